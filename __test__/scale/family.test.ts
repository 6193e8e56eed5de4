import { deepStrictEqual as same, ok, throws } from 'node:assert/strict'
import { IntMap, LinkedMap, LruCache, MultiMap, OrderedMultiMap } from 'ferromap'
import { test } from 'vitest'
import { inChild } from '../support/child'
import { PAST_LIMIT } from '../support/errors'

const TEN_MILLION = 1e7
const PAST_MAP_LIMIT = 2 ** 24 + 1

test('a cache of 10M takes 50M keys, in memory that stays level', () => {
  const cache = new LruCache({ max: TEN_MILLION })
  for (let key = 0; key < 2 * TEN_MILLION; key++) cache.set(key, key)
  const bytes = cache.memoryUsage()
  for (let key = 2 * TEN_MILLION; key < 5 * TEN_MILLION; key++) cache.set(key, key)
  same([cache.size, cache.first(), cache.memoryUsage()], [TEN_MILLION, [4e7, 4e7], bytes])
  ok(bytes < 70 * TEN_MILLION)
})

test.each([LinkedMap, IntMap])('$name holds more than a Map can, and gives it back', (Class) => {
  const map = new Class()
  for (let key = 0; key < PAST_MAP_LIMIT; key++) map.set(key, key)
  same([map.size, map.last()], [PAST_MAP_LIMIT, [2 ** 24, 2 ** 24]])
  for (const key of map.keys()) if (key < 2 ** 24) map.delete(key)
  same([map.toJSON(), map.memoryUsage() < 2 ** 16], [[[2 ** 24, 2 ** 24]], true])
})

test.each([
  [MultiMap, 1],
  [MultiMap, 1e6],
  [OrderedMultiMap, 1],
  [OrderedMultiMap, 1e6],
])('%o holds 10M pairs under %i keys, and drains as a queue', (Class, keys) => {
  const map = new Class(null, { keys: 'u32', values: 'u32' })
  for (let i = 0; i < TEN_MILLION; i++) map.add(i % keys, i)
  same([map.size, map.keyCount, map.count(0)], [TEN_MILLION, keys, TEN_MILLION / keys])
  ok(map.memoryUsage() < 80 * TEN_MILLION)
  map.retain((value) => value % 3 !== 0)
  for (const [key, value] of map) map.deleteEntry(key, value)
  same([map.size, map.keyCount, map.memoryUsage() < 2 ** 16], [0, 0, true])
})

test('the limits on pairs and on pages are refused, and lose nothing', () => {
  const pairs = new MultiMap()
  for (let i = 0; i < 2 ** 25; i++) pairs.add(i & 1023, i)
  for (const key of [0, 'new']) throws(() => pairs.add(key, 0), PAST_LIMIT)
  same([pairs.size, pairs.keyCount, pairs.getAll(1).at(-1)], [2 ** 25, 1024, 2 ** 25 - 1023])

  const keys = Uint32Array.from({ length: 2 ** 21 }, (_, i) => 32 * i)
  const map = new IntMap()
  throws(() => map.setMany(keys, keys), PAST_LIMIT)
  same(map.size, 0)
})

test('2,000 collections of 1 MiB, made and dropped in one loop, take bounded memory', () => {
  const mebibytes = inChild((ferromap) => {
    const value = new Uint8Array(1 << 20)
    for (const name of ['LinkedMap', 'LruCache', 'MultiMap', 'OrderedMultiMap', 'IntMap']) {
      for (let i = 0; i < 2000; i++) new ferromap[name](null, { values: 'bytes' }).set(i, value)
    }
    return globalThis.peakMebibytes()
  })
  ok(mebibytes < 400, `${mebibytes} MiB`)
})
