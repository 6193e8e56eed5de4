// Runs and compiles every ```js and ```ts block of the README and of docs/, and every `@example` of index.d.ts.

import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import * as ferromap from 'ferromap'
import { describe, expect, test } from 'vitest'
import { docCommentExamplesOf, examplesOf } from './support/examples'
import { compileExamples, pagesOf, runExamples, runPage } from './support/manual'
import { root } from './support/project'

const declarations = readFileSync(join(root, 'index.d.ts'), 'utf8')
const exported = Object.keys(ferromap).filter((name) => typeof ferromap[name] === 'function')
const commentExamples = docCommentExamplesOf(declarations, exported)

test.each(pagesOf(root))('the examples of %s run', runPage)

test('the examples of index.d.ts run', () => {
  expect(commentExamples).toHaveLength(declarations.split('@example').length - 1)
  runExamples('index.d.ts', commentExamples)
})

test('every example compiles under strict TypeScript', () => {
  const pages = pagesOf(root).map(([name, text]) => [name, examplesOf(text)])
  expect(compileExamples([...pages, ['index.d.ts', commentExamples]])).toBe('')
})

test('an example that is not strict fails to compile, and is named by its line', () => {
  const examples = examplesOf('# Page\n```js\nnew Map([[1, 2]]).get(1).toFixed()\n```')
  expect(() => compileExamples([['page.md', examples]])).toThrow('page.md-2.mts(3,')
})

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

  test('checks the claims of a doc comment, up to its next tag', () => {
    const comment = (claim) =>
      `/**\n * @example\n * new IndexSet('ab').size // => ${claim}\n * @throws Never.\n */`
    const runComment = (claim) =>
      runExamples('a.d.ts', docCommentExamplesOf(comment(claim), exported))
    runComment(2)
    expect(() => runComment(3)).toThrow('a.d.ts-2.mjs:3')
  })

  test('checks the claims of TypeScript', () => {
    expect(() => runPage('page.md', '```ts\nconst two: number = 2 // => 3\n```')).toThrow('2 !== 3')
  })

  test('refuses a claim that it cannot check', () => {
    expect(() => run('if (true) {} // => 1')).toThrow('on line 3')
  })
})
