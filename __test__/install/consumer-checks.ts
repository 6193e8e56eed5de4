// What must hold in a user's project, however the package was installed.

import { existsSync, readFileSync, readdirSync, rmSync, symlinkSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { binOf } from '../../scripts/lib/shell.mjs'
import { asCommonJs, examplesOf, programOf } from '../support/examples'
import { Project, root } from '../support/project'

/** The environment of a user's terminal: without the settings that `npm run` passes down. */
export const userEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cache)$)/.test(name)),
)

/** A PATH with Node, npm and a shell, but no Rust, even if they all share a folder. */
export function withoutRust(project) {
  const folders = process.env.PATH.split(delimiter)
  for (const name of ['node', 'npm', 'sh']) {
    const found = folders.map((folder) => join(folder, name)).find(existsSync)
    symlinkSync(found, project.path(`.bin/${name}`))
  }
  return { ...userEnv, PATH: join(project.folder, '.bin') }
}

export const filesOf = (project, name) =>
  readdirSync(join(project.folder, 'node_modules', name), { recursive: true }).sort()

/** Declares the tests of one route. `install` is given a new project, which this returns. */
export function checkConsumer(install) {
  const project = new Project()
  beforeAll(() => {
    project.write('package.json', '{ "private": true }')
    install(project)
  })
  afterAll(() => project.remove())

  const [example] = examplesOf(readFileSync(join(root, 'README.md'), 'utf8'))
  const program = `${programOf(example)}\nconsole.log('<end of example>')`

  test.each([
    ['import', 'example.mjs', program],
    ['require', 'example.cjs', asCommonJs(program)],
  ])("the README's example runs through %s", (_, file, source) => {
    expect(project.node(project.write(file, source))).toContain('<end of example>')
    rmSync(project.path('hits.map'))
  })

  test("the adapters load alone, by import and by require, and have the package's SharedMap", () => {
    const source = `
      import { SharedMap } from 'ferromap'
      import { RateLimitStore } from 'ferromap/express-rate-limit'
      import { KeyvStore } from 'ferromap/keyv'
      const stores = [new KeyvStore('cache.map'), new RateLimitStore('limits.map')]
      console.log(stores.map(({ map }) => map instanceof SharedMap).join())`
    expect(project.node(project.write('stores.mjs', source))).toBe('true,true')
    expect(project.node(project.write('stores.cjs', asCommonJs(source)))).toBe('true,true')
  })

  test('a consumer type-checks', () => {
    const source = readFileSync(join(import.meta.dirname, 'consumer.ts'))
    const files = ['consumer.mts', 'consumer.cts'].map((file) => project.write(file, source))
    const flags = ['--strict', '--noEmit', '--module', 'nodenext', '--target', 'es2022']
    expect(project.node(binOf('typescript', 'tsc'), ...flags, ...files)).toBe('')
  })

  return project
}
