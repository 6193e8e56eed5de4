// Each mutable class keeps a window of ever new keys, as in a server, and must stop growing.

import { deepStrictEqual as same, ok } from 'node:assert/strict'
import { test } from 'vitest'
import { inChild } from '../support/child'

const DECLARED = { keys: 'string', values: 'json' }
const MAPS = [
  'IndexMap',
  'VecMap',
  'LinkedMap',
  'LruCache',
  'MultiMap',
  'OrderedMultiMap',
  'SortedMap',
  'PgmMap',
]
const CASES = [
  ...MAPS.flatMap((name) => [
    [name, {}],
    [name, DECLARED],
  ]),
  ...['IndexSet', 'VecSet', 'Counter'].flatMap((name) => [
    [name, {}],
    [name, { keys: 'string' }],
  ]),
  ['LruCache', { max: 1500, ttl: 1e9 }],
  ['IntMap', {}],
  ['IntMap', { values: 'json' }],
  ['TrieCounter', {}],
  ['SpellDict', {}],
  ['Resources', {}],
]

/** The bytes in use after each lap. A leak of four bytes a step adds 100,000 to each. */
async function churn(ferromap, [name, options]) {
  const [WINDOW, STEPS, LAPS] = [2000, 25_000, 12]
  const collection = new ferromap[name](null, options)
  const isMap = collection.total === undefined && !(collection instanceof Set)
  const words = (i) => (Math.imul(i, 0x9e3779b1) >>> 0).toString(36).repeat(1 + (i % 3))
  const keyOf = { IntMap: (i) => 7 * i, Resources: () => Symbol() }[name] ?? words
  const put = (key, i) =>
    (collection.add ?? collection.set).call(collection, key, isMap ? 'x'.repeat(i % 40) : 1)

  const keys = []
  const laps = []
  for (let i = 0; laps.length < LAPS;) {
    for (const end = i + STEPS; i < end; i++) {
      if (i >= WINDOW) collection.delete(keys[i % WINDOW])
      put((keys[i % WINDOW] = keyOf(i)), i)
      if (i % 5 === 0 && isMap) collection.set(keys[(i % WINDOW) >> 1], 'y'.repeat(i % 60))
      if (i % 100 === 0) collection.entries().next()
      if (i % 5000 === 0) collection.clone()
    }
    // Native objects are finalised between turns of the event loop.
    for (let turn = 0; turn < 2; turn++) await new Promise(setImmediate).then(() => gc())
    const { heapUsed, external, rss } = process.memoryUsage()
    laps.push({ counted: heapUsed + external, rss })
  }
  return { size: collection.size, laps }
}

test.each(CASES)('%s with %j levels off under churn', (name, options) => {
  const { size, laps } = inChild(churn, { argument: [name, options] })
  // The least of several laps, since a collection grows and shrinks in cycles.
  const least = (some, measure) => Math.min(...some.map((lap) => lap[measure]))
  const growth = (measure) => least(laps.slice(-3), measure) - least(laps.slice(2, 5), measure)
  same(size, options.max ?? 2000)
  ok(growth('counted') < 2 ** 19, `the heap and the buffers grew by ${growth('counted')} bytes`)
  ok(growth('rss') < 2 ** 25, `the process grew by ${growth('rss')} bytes`)
})
