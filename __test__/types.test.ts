// Compiles the programs in types/ against index.d.ts, as a strict user would.

import { copyFileSync, readFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { binOf } from '../scripts/lib/shell.mjs'
import { Project, root } from './support/project'

const folder = join(import.meta.dirname, 'types')

const settings = ['typescript-5.5', 'typescript-newest'].flatMap((compiler) =>
  ['es2022', 'esnext'].map((lib) => [compiler, lib]),
)

test.each(settings)('the types hold under %s with the library %s', (compiler, lib) => {
  const project = new Project().link()
  onTestFinished(() => project.remove())
  const files = readdirSync(folder)
  for (const file of files) copyFileSync(join(folder, file), project.path(file))
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    skipLibCheck: false,
    noEmit: true,
    module: 'nodenext',
    target: 'es2022',
    lib: [lib],
    types: [],
  }
  project.write('tsconfig.json', JSON.stringify({ compilerOptions, files }))
  expect(project.node(binOf(compiler, 'tsc'))).toBe('')
})

test('no public type is any', () => {
  const code = readFileSync(join(root, 'index.d.ts'), 'utf8').replace(/\/\*[^]*?\*\//g, '')
  expect(code.match(/.*(?<!['"])\bany\b.*/g)).toBeNull()
})
