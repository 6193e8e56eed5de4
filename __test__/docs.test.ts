// Runs every ```js block of the README and of docs/.

import { describe, expect, test } from 'vitest'
import { pagesOf, runPage } from './support/manual'
import { root } from './support/project'

test.each(pagesOf(root))('the examples of %s run', runPage)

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
