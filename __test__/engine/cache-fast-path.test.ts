// A cache with only `max` has a `get` and a `set` of its own, and a miss leaves notes for its `set`.

import { ok, deepStrictEqual as same } from 'node:assert/strict'
import { LruCache } from 'ferromap'
import { test } from 'vitest'
import { storeOf } from '../support/internals'
import { Random, range } from '../support/random'

/** The keys in an array, oldest first, and their values in a `Map`. */
class Model {
  order = []
  values = new Map()

  constructor(max) {
    this.max = max
  }

  delete(key) {
    if (!this.values.delete(key)) return false
    this.order.splice(key === key ? this.order.indexOf(key) : this.order.findIndex(Number.isNaN), 1)
    return true
  }

  set(key, value) {
    this.delete(key)
    this.order.push(key === 0 ? 0 : key)
    this.values.set(key, value)
    this.resize(this.max)
  }

  get(key) {
    const value = this.values.get(key)
    if (value !== undefined) this.set(key, value)
    return value
  }

  resize(max) {
    this.max = max
    while (this.order.length > max) this.delete(this.order[0])
  }
}

const KEYS = {
  'short strings': (i) => `k${i}`,
  'long strings': (i) => `a long key, number ${i}`,
  integers: (i) => i || -0,
  'mixed keys': (i) => (i === 7 ? NaN : [`k${i}`, i, `a long key, ${i}`, i / 8, BigInt(i)][i % 5]),
}

/** What may come between a miss of `key` and its `set`. */
const INTERRUPTIONS = [
  (cache, model, key) => [cache, model].forEach((each) => each.set(key, -1)),
  (cache, model, key) => (cache.getOrInsert(key, -2), model.get(key) ?? model.set(key, -2)),
  (cache, model, key) => (cache.setMany([key], [-3]), model.set(key, -3)),
  (cache, model, _, other) => [cache, model].forEach((each) => each.set(other, -4)),
  (cache, model, _, other) => same(cache.get(other), model.get(other)),
  (cache, model, _, other) => same(cache.delete(other), model.delete(other)),
  function addInRoom(cache, model, key) {
    const newest = model.order.at(-1)
    for (const each of [cache, model]) {
      each.delete(newest)
      each.set(key, -5)
    }
  },
  function addInNewRoom(cache, model, key) {
    const { max } = model
    for (const each of [cache, model]) {
      each.resize(max + 1)
      each.set(key, -6)
      each.resize(max)
    }
  },
]

const CASES = [2, 3, 17, 3990, 4100].flatMap((max) => Object.keys(KEYS).map((name) => [max, name]))

test.each(CASES)('a cache of %i with %s agrees with an array', (max, name) => {
  const random = new Random(max)
  const pool = range(2 * max + 3).map(KEYS[name])
  const [cache, model] = [new LruCache({ max }), new Model(max)]
  ok(storeOf(cache, 'engine').fastPath)
  for (const key of pool.slice(0, max)) for (const each of [cache, model]) each.set(key, 0)

  // A large cache takes enough steps to evict from each slot twice.
  const steps = 2000 + 3 * max
  for (let step = 1; step <= steps; step++) {
    const key = random.pick(pool)
    const value = cache.get(key)
    same(value, model.get(key))
    if (random.chance(0.2)) random.pick(INTERRUPTIONS)(cache, model, key, random.pick(pool))
    if (step % 700 === 0) cache.shrinkToFit()
    // This moves short strings to a table of ours, if they were still in the built-in one.
    if (step > steps / 2 && value === undefined && step % 50 === 0) cache.reserve(4000)
    for (const each of [cache, model]) each.set(key, step)
    same(cache.size, model.order.length)
    if (max < 100 || step % 1000 === 0) same([...cache.keys()], model.order)
  }
  same(
    pool.map((key) => cache.peek(key)),
    pool.map((key) => model.values.get(key)),
  )
  // An evicted key that stayed in a table would show in no answer.
  const { builtIn, integers, hashed } = storeOf(cache).keys
  same(builtIn.map.size + integers.size + hashed.size, cache.size)
})

test('a set that follows its miss sees that strings have moved to another table', () => {
  const cache = LruCache.fromColumns(['a', 'b'], [1, 2], { max: 2 }).reserve(3000)
  same(cache.get('c'), undefined)
  cache.reserve(4000).set('c', 3)
  same(cache.getMany(['a', 'b', 'c']), [undefined, 2, 3])
})

test.each(['c', 'a key that is long'])('a missed %j may be set twice after a resize', (key) => {
  const cache = LruCache.fromColumns(['a', 'b'], [1, 2], { max: 2 })
  same(cache.get(key), undefined)
  cache.resize(3).set(key, 3).set(key, 4)
  same(cache.toJSON().flat(), ['a', 1, 'b', 2, key, 4])
})
