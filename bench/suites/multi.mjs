// MultiMap beside mnemonist's and a Map of arrays, with ten values for a key on average.

import { count, int32, keysAndQueries, stringOf } from '../support/lookups.mjs'
import { freshCopies } from '../support/strings.mjs'

const VALUES_PER_KEY = 10

// The peers hand out the arrays that they hold. Ours makes a copy.
const CONTENDERS = {
  async ferromap() {
    const { MultiMap } = await import('ferromap')
    return {
      create: () => new MultiMap(),
      add: (map, key, value) => map.add(key, value),
      read: (map, key) => map.getAll(key),
    }
  },
  async mnemonist() {
    const { MultiMap } = await import('mnemonist')
    return {
      create: () => new MultiMap(),
      add: (map, key, value) => map.set(key, value),
      read: (map, key) => map.get(key) ?? [],
    }
  },
  'Map of arrays': () => ({
    create: () => new Map(),
    add(map, key, value) {
      const values = map.get(key)
      if (values === undefined) map.set(key, [value])
      else values.push(value)
    },
    read: (map, key) => map.get(key) ?? [],
  }),
}

function fill({ create, add }, keys) {
  const map = create()
  for (let i = 0; i < keys.length; i++) add(map, keys[i], i)
  return map
}

function sumOf({ read }, map, keys) {
  let sum = 0
  for (let i = 0; i < keys.length; i++) {
    const values = read(map, keys[i])
    for (let j = 0; j < values.length; j++) sum = (sum + values[j]) | 0
  }
  return sum
}

const inputOf = (keys) => (typeof keys[0] === 'string' ? freshCopies(keys) : () => keys)

/** Adds every pair, and then reads each key once. */
function addingAndReading(multimap, keys) {
  const distinct = [...new Set(keys)]
  const rounds = Math.ceil(200_000 / keys.length)
  const input = inputOf(keys)
  return {
    operations: rounds * keys.length,
    prepare: () => Array.from({ length: rounds }, input),
    run: (batches) =>
      batches.reduce((sum, batch) => sum ^ sumOf(multimap, fill(multimap, batch), distinct), 0),
  }
}

function reading(multimap, keys) {
  const map = fill(multimap, keys)
  const queries = Array.from({ length: 200_000 }, (_, i) => keys[(i * 7919) % keys.length])
  return {
    operations: queries.length,
    prepare: inputOf(queries),
    run: (batch) => sumOf(multimap, map, batch),
  }
}

const row = (work, setUp, what, makeKey, size) => ({
  name: `MultiMap ${work}, ${count(size)} ${what}`,
  floor: size < 1e5 ? 0.7 : 1,
  goal: 2,
  mixed: true,
  contenders: Object.fromEntries(
    Object.entries(CONTENDERS).map(([name, load]) => [
      name,
      async () =>
        setUp(await load(), keysAndQueries(size / 2, makeKey, VALUES_PER_KEY * size).queries),
    ]),
  ),
})

export default [1e3, 1e5].flatMap((size) => [
  row('add and read', addingAndReading, 'integers', int32, size),
  row('add and read', addingAndReading, 'fresh strings of 8', stringOf(8), size),
  row('getAll', reading, 'integers', int32, size),
  row('getAll', reading, 'fresh strings of 8', stringOf(8), size),
])
