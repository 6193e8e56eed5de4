// Short strings are hashed by their last units until those clash, and then whole.

import { ok, deepStrictEqual as same } from 'node:assert/strict'
import { Counter, IndexMap, LinkedMap, LruCache, MultiMap } from 'ferromap'
import { test } from 'vitest'
import { meanProbe, storeOf, tablesOf } from '../support/internals'
import { Random, range } from '../support/random'

const id = (i) => `id:${i.toString(36).padStart(4, '0')}`
const file = (i) => `${i}.json`
const setOf = (keys) => new IndexMap(keys.map((key, i) => [key, i]))
const hashesTails = (collection) => storeOf(collection).keys.hashesTails

/** Keys of every sort that shares the table, among which those that end alike come late. */
function pickKey(random, step) {
  const i = random.below(60)
  if (step > 150 && random.chance(0.5)) return file(i)
  return random.pick([id(i), id(i), 'abc'.slice(0, i % 4), i + 0.5, BigInt(i), i])
}

test('keys that differ at the end are hashed by it, until they are many', () => {
  same(
    [30_000, 40_000].map((size) => hashesTails(setOf(range(size).map(id)))),
    [true, false],
  )
})

test.each([1, 5, 20, 100, 1000])('probes stay short if one key in %i ends alike', (period) => {
  const keys = range(30_000).map((i) => (i % period === 0 ? file(1e5 + i) : id(i)))
  const map = setOf(keys)
  ok(!hashesTails(map) && meanProbe(tablesOf(map)[0]) < 1)
  same(map.getMany(keys), range(keys.length))
})

test.each([
  ['IndexMap', () => new IndexMap(), Infinity],
  ['LinkedMap', () => new LinkedMap(), Infinity],
  ['LruCache', () => new LruCache({ max: 30 }), 30],
])('%s agrees with a Map across the change of hash', (name, create, max) => {
  for (const seed of range(20)) {
    const [map, model, random] = [create(), new Map(), new Random(seed)]
    for (const step of range(400)) {
      const key = pickKey(random, step)
      if (name === 'LruCache' || random.chance(0.1)) model.delete(key)
      if (name !== 'LruCache' && !model.has(key)) map.delete(key)
      map.set(key, step)
      model.set(key, step)
      if (model.size > max) model.delete(model.keys().next().value)
      same([...map], [...model])
      ok([...model.keys()].every((present) => map.has(present)))
    }
    ok(!hashesTails(map))
  }
})

test('a Counter and a MultiMap keep their keys across the change of hash', () => {
  const keys = [...range(50).map(id), ...range(50).map(file)]
  const counter = new Counter([...keys, ...keys])
  const multimap = MultiMap.groupBy([...keys, ...keys], (key) => key)
  ok(keys.every((key) => counter.get(key) === 2 && multimap.count(key) === 2))
})

test('a key that a cache missed before the change of hash can be set after it', () => {
  const cache = new LruCache({ max: 20 })
  for (const i of range(20)) cache.set(id(i), i)
  same(cache.get('late key'), undefined)
  for (const i of range(20)) cache.set(file(i), i)
  same([hashesTails(cache), cache.set('late key', 1).peek('late key')], [false, 1])
})

test('a hashed key suits a map with either hash', () => {
  const maps = [setOf(range(50).map(id)), setOf(range(50).map(file))]
  same(maps.map(hashesTails), [true, false])
  for (const hashed of maps.map((map, i) => map.hashKey(`key number ${i}`))) {
    for (const map of maps) same(map.setHashed(hashed, 7).get(hashed.key), 7)
  }
})

test('reserved room outlasts the change of hash', () => {
  const map = setOf(range(20).map(id)).reserve(5000)
  const bytes = map.memoryUsage()
  for (const i of range(5000)) map.set(file(i), i)
  same([hashesTails(map), map.memoryUsage()], [false, bytes])
})
