import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { COMPILERS, compile } from './support/compile'
import { root } from './support/project'

const settings = COMPILERS.flatMap((compiler) => ['es2022', 'esnext'].map((lib) => [compiler, lib]))

test.each(settings)('the types hold under %s with the library %s', (compiler, lib) => {
  expect(compile(join(import.meta.dirname, 'types'), compiler, lib)).toBe('')
})

test('no public type is any', () => {
  const code = readFileSync(join(root, 'index.d.ts'), 'utf8').replace(/\/\*[^]*?\*\//g, '')
  expect(code.match(/.*(?<!['"])\bany\b.*/g)).toBeNull()
})
