// Compiles programs against today's index.d.ts, as a strict user would.

import { copyFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { binOf } from '../../scripts/lib/shell.mjs'
import { Project } from './project'

export const COMPILERS = ['typescript-5.5', 'typescript-newest']

/** Compiles every file of `folder`, and returns what the compiler says. Throws if it fails. */
export function compile(folder, compiler, lib) {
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
  return project.node(binOf(compiler, 'tsc'))
}
