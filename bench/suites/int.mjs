// IntMap beside Map, on a random half of the integers below twice its size.

import { count, lookups } from '../support/lookups.mjs'
import { seededRandom, shuffle } from '../support/random.mjs'

const QUERIES = 200_000

function keysAndQueries(size, stride = 1) {
  const all = shuffle(Array.from({ length: 2 * size }, (_, i) => i * stride))
  const random = seededRandom(11)
  const queries = Array.from({ length: QUERIES }, () => all[Math.floor(random() * all.length)])
  return { keys: all.slice(0, size), queries }
}

function fill(map, keys) {
  for (let i = 0; i < keys.length; i++) map.set(keys[i], i)
  return map.size
}

function filling(Class, size) {
  const { keys } = keysAndQueries(size)
  const rounds = Math.ceil(QUERIES / size)
  return {
    operations: rounds * size,
    run() {
      let total = 0
      for (let round = 0; round < rounds; round++) total += fill(new Class(), keys)
      return total
    },
  }
}

function overwriting(Class, size) {
  const { keys } = keysAndQueries(size)
  const random = seededRandom(13)
  const writes = Array.from({ length: QUERIES }, () => keys[Math.floor(random() * size)])
  const map = new Class()
  fill(map, keys)
  return { operations: writes.length, run: () => fill(map, writes) }
}

const row = (name, setUp, settings = { floor: 3, goal: 6, mixed: true }) => ({
  name: `IntMap ${name}`,
  ...settings,
  contenders: {
    ferromap: async () => setUp((await import('ferromap')).IntMap),
    Map: () => setUp(Map),
  },
})

export default [
  ...[1e3, 1e5, 1e6].flatMap((size) => [
    {
      ...row(`get, ${count(size)}`, (Class) => lookups(new Class(), keysAndQueries(size))),
      headline: size === 1e6 ? 'IntMap get, 1M' : undefined,
    },
    row(`set of a present key, ${count(size)}`, (Class) => overwriting(Class, size)),
    row(`fill, ${count(size)}`, (Class) => filling(Class, size)),
  ]),
  row(
    'get, 100k keys that lie far apart',
    (Class) => lookups(new Class(), keysAndQueries(1e5, 5000)),
    {},
  ),
]
