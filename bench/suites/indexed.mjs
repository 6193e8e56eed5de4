// IndexMap with undeclared keys and values, beside Map.

import {
  count,
  distinctKeys,
  int32,
  keysAndQueries,
  lookups,
  stringOf,
} from '../support/lookups.mjs'
import { freshCopies } from '../support/strings.mjs'

const SIZES = [1e3, 1e5, 1e6]

/** A row whose contenders differ only in the class that `setUp` is given. */
const row = (name, floor, goal, setUp, headline) => ({
  name,
  floor,
  goal,
  headline,
  mixed: true,
  contenders: {
    ferromap: async () => setUp((await import('ferromap')).IndexMap),
    Map: () => setUp(Map),
  },
})

const getRow = (what, size, floor, goal, makeKey, { fresh, headline } = {}) =>
  row(
    `get, ${what}, ${count(size)}`,
    floor,
    goal,
    (Class) => lookups(new Class(), keysAndQueries(size, makeKey), { fresh }),
    size === 1e6 ? headline : undefined,
  )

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
  const operations = Math.ceil(200_000 / size)
  // The maps are kept for a while, so that the engine cannot leave them unmade.
  const recent = Array.from({ length: 16 })
  return {
    operations,
    run() {
      for (let i = 0; i < operations; i++) recent[i & 15] = fill(Class, keys)
      return recent[0].size
    },
  }
}

function iterating(Class, sum) {
  const map = fill(Class, distinctKeys(1e5, int32))
  return { operations: map.size, run: () => sum(map) }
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

export default [
  ...SIZES.map((size) =>
    getRow('integers', size, 1.2, 2.5, int32, { headline: 'IndexMap get, 1M integers' }),
  ),
  ...SIZES.map((size) => getRow('fractions', size, 1.2, 2.5, double)),
  ...SIZES.map((size) =>
    getRow('fresh strings of 8', size, 1.5, 3, stringOf(8), {
      fresh: true,
      headline: 'IndexMap get, 1M fresh short strings',
    }),
  ),
  getRow('fresh strings of 12', 1e5, 1.5, 3, stringOf(12), { fresh: true }),
  getRow('fresh strings of 12 that end alike', 1e3, 1.5, 3, fileName, { fresh: true }),
  getRow('reused strings of 12 that end alike', 1e3, 0.7, 1, fileName),
  ...[1e3, 1e6].flatMap((size) => [
    getRow('reused strings of 8', size, 0.7, 1, stringOf(8)),
    getRow('reused strings of 12', size, 0.7, 1, stringOf(12)),
    getRow('reused strings of 36', size, 0.7, 1, stringOf(36)),
    getRow('fresh strings of 36', size, 0.7, 1, stringOf(36), { fresh: true }),
    getRow('objects', size, 0.7, 1, object, { headline: 'IndexMap get, 1M objects' }),
  ]),
  row('fill 1M, integers', 1.2, 2.5, (Class) => filling(Class, int32)),
  row('fill 1M, fresh strings of 8', 1.2, 2.5, (Class) => filling(Class, stringOf(8))),
  ...[4, 32, 500].flatMap((size) => [
    row(`create and fill ${size}, integers`, 0.6, 1, (Class) => creating(Class, size, int32)),
    row(`create and fill ${size}, strings`, 0.6, 1, (Class) => creating(Class, size, stringOf(8))),
  ]),
  row('for...of, 100k', 0.7, 1.5, (Class) => iterating(Class, sumByLoop)),
  row('forEach, 100k', 0.7, 1.5, (Class) => iterating(Class, sumByCallback)),
  row('delete the oldest and add one, 100k', 10, 50, queueing),
]
