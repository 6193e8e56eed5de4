// IndexMap with undeclared keys and values, beside Map.

import {
  count,
  distinctKeys,
  int32,
  keysAndQueries,
  lookups,
  stringOf,
} from '../support/lookups.mjs'
import { liveBytes } from '../support/memory.mjs'
import { freshCopies } from '../support/strings.mjs'

const POINTER_BYTES = 8

/** A row whose contenders differ only in the class that `setUp` is given. */
const row = (name, setUp, fields) => ({
  name,
  mixed: true,
  ...fields,
  contenders: {
    ferromap: async () => setUp((await import('ferromap')).IndexMap),
    Map: () => setUp(Map),
  },
})

function fill(Class, keys) {
  const map = new Class()
  for (let i = 0; i < keys.length; i++) map.set(keys[i], i)
  return map
}

function filling(Class, makeKey) {
  const keys = distinctKeys(1e6, makeKey)
  return {
    operations: keys.length,
    prepare: typeof keys[0] === 'string' ? freshCopies(keys) : () => keys,
    run: (batch) => fill(Class, batch).size,
  }
}

function creating(Class, size, makeKey) {
  const keys = distinctKeys(size, makeKey)
  const operations = Math.ceil(200_000 / Math.max(size, 2))
  // The maps are kept for a while, so that V8 cannot leave them unmade.
  const recent = Array.from({ length: 16 })
  return {
    operations,
    run() {
      for (let i = 0; i < operations; i++) recent[i & 15] = fill(Class, keys)
      return recent[0].size
    },
  }
}

/** The bytes of one map among many, each of which has been iterated. The keys are shared. */
function weighing(Class, size) {
  const keys = distinctKeys(size, stringOf(8))
  function makeMaps(length) {
    const maps = Array.from({ length }, () => fill(Class, keys))
    for (const map of maps) map.forEach(() => {})
    return maps
  }
  return {
    async measure() {
      // Code and type feedback are paid for once, and are not part of a map.
      makeMaps(2000)
      const before = await liveBytes()
      const maps = makeMaps(Math.ceil(2e6 / (size + 10)))
      const bytes = (await liveBytes()) - before
      return { cost: bytes / maps.length - POINTER_BYTES, answer: maps[0].size }
    },
  }
}

function iterating(Class, size, sum) {
  const map = fill(Class, distinctKeys(size, int32))
  const rounds = Math.ceil(100_000 / size)
  return {
    operations: rounds * size,
    run() {
      let total = 0
      for (let round = 0; round < rounds; round++) total = (total + sum(map)) | 0
      return total
    },
  }
}

function sumByLoop(map) {
  let sum = 0
  for (const [key, value] of map) sum = (sum + (key ^ value)) | 0
  return sum
}

function sumByCallback(map) {
  let sum = 0
  map.forEach((value, key) => (sum = (sum + (key ^ value)) | 0))
  return sum
}

// Map's cost climbs with the holes at its front until it rehashes. One run spans a whole such cycle.
function queueing(Class) {
  const size = 1e5
  const map = fill(
    Class,
    Array.from({ length: size }, (_, i) => i),
  )
  let next = size
  return {
    operations: size,
    run() {
      for (let i = 0; i < size; i++) {
        map.delete(map.keys().next().value)
        map.set(next++, i)
      }
      return map.keys().next().value
    },
  }
}

const double = (bits) => bits / 3 + 0.1
const object = (id) => ({ id })
const fileName = (bits) => `${stringOf(7)(bits)}.json`

const KEYS = {
  integers: int32,
  fractions: double,
  objects: object,
  'strings of 8': stringOf(8),
  'strings of 12': stringOf(12),
  'strings of 12 that end alike': fileName,
  'strings of 36': stringOf(36),
}

const HEADLINES = {
  'get, integers, 1M': 'IndexMap get, 1M integers',
  'get, fresh strings of 8, 1M': 'IndexMap get, 1M fresh short strings',
}

/** A row for each size. `keys` is a name in `KEYS`, after "fresh" or "reused" if they are strings. */
const getRows = (keys, sizes, targets) =>
  sizes.map((size) => {
    const name = `get, ${keys}, ${count(size)}`
    const makeKey = KEYS[keys.replace(/^(fresh|reused) /, '')]
    const fresh = keys.startsWith('fresh')
    const setUp = (Class) => lookups(new Class(), keysAndQueries(size, makeKey), { fresh })
    return row(name, setUp, { ...targets, headline: HEADLINES[name] })
  })

const LEVEL = { floor: 0.8, goal: 1 }
const FRESH = { floor: 1.2, goal: 3 }
const REUSED = { floor: 0.6, goal: 1 }

// The rows at 1k for numbers and short strings have no floor: real programs decide at which size a
// map leaves the built-in table.
export default [
  ...[0, 2, 9, 20, 100].map((size) =>
    row(`bytes of a map of ${size}, after a forEach`, (Class) => weighing(Class, size), {
      ...LEVEL,
      unit: 'bytes',
      mixed: false,
    }),
  ),
  ...[0, 3, 4, 20, 32, 500].flatMap((size) => {
    // At a power of two the built-in table is just full, and ours has to grow for its placeholder.
    const targets = size === 4 || size === 32 ? {} : { floor: 0.7, goal: 1 }
    const create = (name, makeKey) => row(name, (Class) => creating(Class, size, makeKey), targets)
    if (size === 0) return create('create an empty map', int32)
    return [
      create(`create and fill ${size}, integers`, int32),
      create(`create and fill ${size}, strings`, stringOf(8)),
    ]
  }),
  ...['integers', 'fractions'].flatMap((keys) => [
    ...getRows(keys, [50], LEVEL),
    ...getRows(keys, [1e3]),
    ...getRows(keys, [5e3, 1e5], { floor: 1, goal: 2.5 }),
    ...getRows(keys, [1e6], { floor: 1.2, goal: 2.5 }),
  ]),
  ...getRows('fresh strings of 8', [50], LEVEL),
  ...getRows('fresh strings of 8', [1e3]),
  ...getRows('fresh strings of 8', [5e3, 1e5, 1e6], FRESH),
  ...getRows('fresh strings of 12', [5e3, 1e5, 1e6], FRESH),
  ...getRows('fresh strings of 12 that end alike', [1e3]),
  ...getRows('fresh strings of 12 that end alike', [5e3], FRESH),
  ...getRows('reused strings of 8', [50], LEVEL),
  ...['reused strings of 8', 'reused strings of 12'].flatMap((keys) => [
    ...getRows(keys, [1e3]),
    ...getRows(keys, [5e3, 1e5, 1e6], REUSED),
  ]),
  ...getRows('reused strings of 12 that end alike', [1e3]),
  ...getRows('reused strings of 12 that end alike', [5e3], REUSED),
  ...['reused strings of 36', 'fresh strings of 36', 'objects'].flatMap((keys) =>
    getRows(keys, [50, 1e3, 1e6], LEVEL),
  ),
  row('fill 1M, integers', (Class) => filling(Class, int32)),
  row('fill 1M, fresh strings of 8', (Class) => filling(Class, stringOf(8))),
  ...[50, 1e5].flatMap((size) =>
    Object.entries({ 'for...of': sumByLoop, forEach: sumByCallback }).map(([way, sum]) =>
      row(`${way}, ${count(size)}`, (Class) => iterating(Class, size, sum), {
        floor: 0.75,
        goal: 1.5,
      }),
    ),
  ),
  row('delete the oldest and add one, 100k', queueing, { floor: 50, goal: 300 }),
]
