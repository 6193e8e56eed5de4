// Runs every ```js block of the README and of docs/.

import { readFileSync, readdirSync } from 'node:fs'
import { basename, join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { examplesOf, programOf } from './support/examples'
import { Project, root } from './support/project'

/** Runs a page's blocks in order, each as a module, in one process and one empty folder. */
function runPage(name, markdown) {
  const project = new Project().link()
  onTestFinished(() => project.remove())
  const imports = examplesOf(markdown).map((example) => {
    const file = `${basename(name)}-${example.line}.mjs`
    project.write(file, programOf(example))
    return `await import('./${file}')\n`
  })
  // Without the last word, a block that called `process.exit` would hide those after it.
  project.write('page.mjs', `${imports.join('')}console.log('<end of page>')`)
  expect(project.node('page.mjs')).toContain('<end of page>')
}

const pages = ['.', 'docs']
  .flatMap((folder) => readdirSync(join(root, folder)).map((file) => join(folder, file)))
  .filter((page) => page.endsWith('.md'))
  .map((page) => [page, readFileSync(join(root, page), 'utf8')])
  .filter(([, markdown]) => examplesOf(markdown).length > 0)

test.each(pages)('the examples of %s run', runPage)

describe('the runner of examples', () => {
  const run = (...lines) => runPage('page.md', ['# Page', '```js', ...lines, '```'].join('\n'))

  test('accepts true claims', () => {
    run(
      "const list = await Promise.resolve(['é']) // => ['é']",
      ';[...list, 1n] // => ["é", 1n]',
      'for (const item of list) item.length // => 1 // in code units',
      'list',
      '  .map((item) => ({ item }))',
      "// => [{ item: 'é' }]",
    )
  })

  test.each(['1 + 1 // => 3', "const two = 2 // => '2'", '1 + 1\n// => 3', 'missing()'])(
    'fails on %j, and names the line',
    (line) => expect(() => run('', line)).toThrow('page.md-2.mjs:4'),
  )

  test('refuses a claim that it cannot check', () => {
    expect(() => run('if (true) {} // => 1')).toThrow('on line 3')
  })
})
