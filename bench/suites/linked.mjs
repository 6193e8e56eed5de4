// LruCache beside lru-cache and mnemonist, and LinkedMap beside Map.

import { count, distinctKeys, int32, keysAndQueries, stringOf } from '../support/lookups.mjs'
import { freshCopies } from '../support/strings.mjs'

/** Reads each key, and sets it on a miss. The keys are twice as many as fit, so half are hits. */
function caching(cache, max, { makeKey, fresh }) {
  // Enough that a sample does not find the keys of the last one still cached.
  const { keys, queries } = keysAndQueries(max, makeKey, Math.max(200_000, 2 * max))
  keys.forEach((key, i) => cache.set(key, i))
  return {
    operations: queries.length,
    prepare: fresh ? freshCopies(queries) : () => queries,
    run(batch) {
      let sum = 0
      for (let i = 0; i < batch.length; i++) {
        const value = cache.get(batch[i])
        if (value === undefined) cache.set(batch[i], i)
        else sum = (sum + value) | 0
      }
      return sum
    },
  }
}

const KEYS = {
  integers: { makeKey: int32, floor: 1 },
  'fresh strings of 8': {
    makeKey: stringOf(8),
    fresh: true,
    headline: 'LruCache, 100k fresh short strings',
  },
  'reused strings of 8': { makeKey: stringOf(8), floor: 0.85 },
  'reused strings of 40': { makeKey: stringOf(40), floor: 0.85 },
  'fresh strings of 40': { makeKey: stringOf(40), fresh: true, floor: 0.85 },
}

function cacheRow(what, max) {
  const { floor, headline } = KEYS[what]
  const contender = (create) => async () => caching(await create(), max, KEYS[what])
  return {
    name: `LruCache, half hits, ${what}, ${count(max)}`,
    floor,
    goal: 2,
    mixed: true,
    headline: max === 1e5 ? headline : undefined,
    contenders: {
      ferromap: contender(async () => new (await import('ferromap')).LruCache({ max })),
      'lru-cache': contender(async () => new (await import('lru-cache')).LRUCache({ max })),
      'mnemonist LRUMap': contender(async () => new (await import('mnemonist')).LRUMap(max)),
      'mnemonist LRUCache': contender(async () => new (await import('mnemonist')).LRUCache(max)),
    },
  }
}

function moving(map, moveToBack) {
  const keys = distinctKeys(1e5, int32)
  keys.forEach((key, i) => map.set(key, i))
  const moves = keysAndQueries(keys.length / 2, int32).queries
  return {
    operations: moves.length,
    run() {
      for (let i = 0; i < moves.length; i++) moveToBack(map, moves[i])
      return map.keys().next().value
    },
  }
}

function reinsert(map, key) {
  const value = map.get(key)
  map.delete(key)
  map.set(key, value)
}

export default [
  ...[1e3, 1e5].flatMap((max) => Object.keys(KEYS).map((what) => cacheRow(what, max))),
  cacheRow('integers', 1e6),
  cacheRow('fresh strings of 8', 1e6),
  {
    name: 'LinkedMap.moveToBack, 100k',
    contenders: {
      ferromap: async () =>
        moving(new (await import('ferromap')).LinkedMap(), (map, key) => map.moveToBack(key)),
      'Map, delete and set': () => moving(new Map(), reinsert),
    },
  },
]
