// A `get` moves its key to the back, where a naive iterator meets it again, for ever.

import { ok, deepStrictEqual as same } from 'node:assert/strict'
import { LruCache } from 'ferromap'
import { test } from 'vitest'
import { range } from '../../support/random'

const LOOPS = {
  keys(cache, visit) {
    for (const key of cache.keys()) visit(key)
  },
  values(cache, visit) {
    for (const value of cache.values()) visit(value)
  },
  forEach: (cache, visit) => cache.forEach(visit),
}

test.each(Object.keys(LOOPS))('a loop of %s that gets each key meets it once', (name) => {
  for (const size of [1, 2, 3, 100]) {
    const cache = LruCache.fromColumns(range(size), range(size), { max: size })
    const seen = []
    LOOPS[name](cache, (key) => ok(seen.push(cache.get(key)) <= size))
    same([seen, [...cache.keys()]], [range(size), range(size)])
  }
})
