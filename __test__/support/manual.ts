// The pages of the manual, and a runner of their examples on today's build.

import { readFileSync, readdirSync } from 'node:fs'
import { basename, join } from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { binOf } from '../../scripts/lib/shell.mjs'
import { examplesOf, programOf } from './examples'
import { Project } from './project'

const LIBRARIES = [
  '@vue/reactivity',
  'cache-manager',
  'express',
  'express-rate-limit',
  'immer',
  'keyv',
  'lodash',
  'mobx',
]

export const runPage = (name, markdown) => runExamples(name, examplesOf(markdown))

/** Runs the examples of a file in order, each as a module, in one process and one empty folder. */
export function runExamples(name, examples) {
  const project = new Project().link().linkDependencies(LIBRARIES)
  onTestFinished(() => project.remove())
  const imports = examples.map((example) => {
    const file = `${basename(name)}-${example.line}.mjs`
    project.write(file, programOf(example))
    return `await import('./${file}')\n`
  })
  // Without the last word, a block that called `process.exit` would hide those after it.
  project.write('page.mjs', `${imports.join('')}console.log('<end of page>')`)
  expect(project.node('page.mjs')).toContain('<end of page>')
}

/**
 * Compiles examples as strict TypeScript, each as a module, in one program. `examplesByFile` has
 * pairs of a file's name and its examples. An error names the file and the line.
 */
export function compileExamples(examplesByFile) {
  const project = new Project()
    .link()
    .linkDependencies([...LIBRARIES, '@types/express', '@types/node', '@types/lodash'])
  onTestFinished(() => project.remove())
  const files = examplesByFile.flatMap(([name, examples]) =>
    examples.map(({ line, code }) =>
      project.write(`${basename(name)}-${line}.mts`, '\n'.repeat(line) + code),
    ),
  )
  const compilerOptions = {
    strict: true,
    skipLibCheck: true,
    noEmit: true,
    module: 'nodenext',
    target: 'esnext',
    lib: ['esnext'],
    types: ['node'],
  }
  project.write('tsconfig.json', JSON.stringify({ compilerOptions, files }))
  return project.node(binOf('typescript-newest', 'tsc'))
}

/** The name and the text of each page of `checkout` that has examples. */
export const pagesOf = (checkout) =>
  ['.', 'docs']
    .flatMap((folder) => readdirSync(join(checkout, folder)).map((file) => join(folder, file)))
    .filter((page) => page.endsWith('.md'))
    .map((page) => [page, readFileSync(join(checkout, page), 'utf8')])
    .filter(([, markdown]) => examplesOf(markdown).length > 0)
