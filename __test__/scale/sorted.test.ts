// The key-ordered maps at ten times the size of their benchmarks.

import { deepStrictEqual as same, ok } from 'node:assert/strict'
import { EytzingerMap, FrozenMap, PgmMap, SortedMap } from 'ferromap'
import { test } from 'vitest'
import { inChild } from '../support/child'

const SIZE = 10_000_000
const U32 = { keys: 'u32', values: 'u32' }
const CLASSES = [SortedMap, FrozenMap, EytzingerMap, PgmMap].map((Class) => [Class.name, Class])

/** Visits each rank below `size` once, in no order. The step is a prime. */
const scattered = (i, size = SIZE) => (i * 6_180_341) % size
/** Ascends, with gaps of uneven width. */
const keyOf = (rank) => 400 * rank + ((rank * rank) % 397)

const filled = (array, item) => array.map((_, i) => item(i))

function checkRanks(map, size, key) {
  same([map.size, map.first(), map.last()], [size, [key(0), 0], [key(size - 1), size - 1]])
  const ranks = filled(new Int32Array(100_000), (i) => scattered(i, size))
  const keys = Array.from(ranks, key)
  same(map.lowerBoundMany(keys), ranks)
  same(map.getManyInto(keys, new Int32Array(ranks.length), -1), ranks)
  ok(keys.every((each, i) => map.get(each) === ranks[i] && map.upperBound(each) === ranks[i] + 1))
}

test.each(CLASSES)('%s: 10M numbers in no order', (_, Class) => {
  const ranks = filled(new Uint32Array(SIZE), scattered)
  const map = Class.fromColumns(ranks.map(keyOf), ranks, U32)
  checkRanks(map, SIZE, keyOf)
  ok(map.memoryUsage() < 16 * SIZE, `${map.memoryUsage() / SIZE} bytes an entry`)
  const half = map.slice(SIZE / 2)
  same([map.difference(half).size, half.union(map).size], [SIZE / 2, SIZE])
})

test.each(CLASSES)('%s: 2M strings whose digests tie in two clusters', (_, Class) => {
  const size = SIZE / 5
  const url = (rank) => `https://${rank < size / 2 ? 'a' : 'b'}.example.com/items/${1e7 + rank}`
  const ranks = filled(new Uint32Array(size), (i) => scattered(i, size))
  const map = Class.fromColumns(Array.from(ranks, url), ranks, { keys: 'string', values: 'u32' })
  checkRanks(map, size, url)
})

test.each([
  ['in no order', scattered],
  ['ascending', (i) => i],
  ['descending', (i) => SIZE - 1 - i],
])('a SortedMap takes 10M keys one by one, %s, and gives their memory back', (_, rankAt) => {
  const map = new SortedMap()
  for (let i = 0; i < SIZE; i++) map.set(keyOf(rankAt(i)), rankAt(i))
  checkRanks(map, SIZE, keyOf)
  ok(map.memoryUsage() < 64 * SIZE, `${map.memoryUsage() / SIZE} bytes an entry`)
  for (let i = 100; i < SIZE; i++) map.delete(keyOf(rankAt(i)))
  same(map.size, 100)
  ok(map.memoryUsage() < 100_000, `${map.memoryUsage()} bytes`)
})

test('a window that slides over 10M keys takes no more memory than it did at first', () => {
  const map = new SortedMap(null, { values: 'string' })
  let early
  for (let time = 0; time < SIZE; time++) {
    if (map.set(time, `at ${time % 1000}`).size > 10_000) map.shift()
    if (time === 100_000) early = map.memoryUsage()
  }
  same(map.first(), [SIZE - 10_000, 'at 0'])
  ok(map.memoryUsage() < 2 * early)
})

test('a PgmMap of 10M keys alternates 200,000 writes and reads', () => {
  const ranks = filled(new Uint32Array(SIZE), (i) => i)
  const map = PgmMap.fromColumns(ranks.map(keyOf), ranks, U32)
  for (let i = 0; i < 100_000; i++) {
    const rank = scattered(i)
    ok(map.delete(keyOf(rank)) && map.lowerBound(keyOf(rank)) === rank)
    ok(map.set(keyOf(rank), rank).indexOf(keyOf(rank)) === rank)
  }
  checkRanks(map.shrinkToFit(), SIZE, keyOf)
  same(map.memoryUsage(), 8 * SIZE + map.indexBytes)
})

test('a SortedMap that runs out of memory keeps its entries', () => {
  const [code, isWhole] = inChild(
    ({ SortedMap }) => {
      const map = new SortedMap(null, { values: 'bytes' })
      const value = new Uint8Array(1 << 20)
      let count = 0
      try {
        for (; ; count++) map.set(-count, value.fill(count))
      } catch (error) {
        const isRight = (rank) => map.valueAt(-1 - rank)[0] === rank % 256
        return [error.code, map.size === count && [0, count >> 1, count - 1].every(isRight)]
      }
    },
    { addressSpace: 2500 },
  )
  same([code, isWhole], ['ERR_FERROMAP_OUT_OF_MEMORY', true])
})

test('a short batch that runs out of memory sets nothing', () => {
  const [code, isAsItWas] = inChild(
    ({ SortedMap }) => {
      const map = new SortedMap([[0, Uint8Array.of(0)]], { values: 'bytes' })
      const value = new Uint8Array(1 << 20)
      let count = 0
      try {
        for (; ; count++) {
          const keys = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => i && 7 * count + i)
          map.setMany(keys, Array(8).fill(value.fill(count + 1)))
        }
      } catch (error) {
        return [error.code, map.size === 1 + 7 * count && map.get(0)[0] === count % 256]
      }
    },
    { addressSpace: 2500 },
  )
  same([code, isAsItWas], ['ERR_FERROMAP_OUT_OF_MEMORY', true])
})

test('2,000 maps of 1 MiB, made and dropped in one loop, take bounded memory', () => {
  const mebibytes = inChild((ferromap) => {
    const keys = new Float64Array(1 << 16).map((_, i) => i + 0.5)
    for (const name of ['SortedMap', 'FrozenMap', 'EytzingerMap', 'PgmMap']) {
      for (let i = 0; i < 500; i++) ferromap[name].fromColumns(keys, keys, { values: 'f64' })
    }
    return globalThis.peakMebibytes()
  })
  ok(mebibytes < 400, `${mebibytes} MiB`)
})
