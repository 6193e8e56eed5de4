// Undeclared keys start in a built-in Map. Numbers move to a table of ours at 16 keys, and short
// strings at 4,000, and no answer may show it.

import { ok, deepStrictEqual as same } from 'node:assert/strict'
import * as ferromap from 'ferromap'
import { describe, test } from 'vitest'
import { storeOf } from '../support/internals'
import { Random, range } from '../support/random'

const ODD = [NaN, -0, 0n, '0', '', 2 ** 31, -(2 ** 31), 2n ** 70n, undefined, null, true, Symbol()]
const MAKERS = [
  (i) => i,
  (i) => `k${i}`,
  (i) => i + 0.5,
  (i) => `${i}`.padEnd(12 + (i % 2), '.'),
  (i) => BigInt(i),
  (i) => ({ i }),
  (i) => `${i}`,
]
const keyPool = (count, makers) => [
  ...ODD,
  ...range(count, 1).map((i) => makers[i % makers.length](i)),
]

const CLASSES = [
  'IndexMap',
  'IndexSet',
  'VecMap',
  'VecSet',
  'LinkedMap',
  'LruCache',
  'MultiMap',
  'OrderedMultiMap',
  'Counter',
]

/** A collection, with a `Map` for its contents. Each class has its own tests of order. */
class Pair {
  model = new Map()
  clock = 0

  constructor(name) {
    this.target = new ferromap[name]()
    this.isSet = this.target instanceof Set
    // This also takes a class that starts in a built-in table out of it.
    const store = storeOf(this.target)
    this.store = store.groups ?? store
  }

  entryFor(key) {
    const entry = [key, this.isSet ? (key === 0 ? 0 : key) : ++this.clock]
    this.model.set(...entry)
    return entry
  }

  set(key) {
    this.target[this.isSet ? 'add' : 'set'](...this.entryFor(key))
  }

  setMany(keys) {
    const values = keys.map((key) => this.entryFor(key)[1])
    if (this.isSet) this.target.extend(keys)
    else this.target.setMany(keys, values)
  }

  check(keys) {
    const { target, model } = this
    same(target.size, model.size)
    for (const key of keys) {
      const isRight = model.has(key) ? Object.is(target.get(key), model.get(key)) : !target.has(key)
      if (!isRight)
        same([key, target.has(key), target.get(key)], [key, model.has(key), model.get(key)])
    }
  }

  checkAll(pool) {
    this.check(pool)
    const entries = [...this.target.entries()]
    same(new Set(entries.map(([key]) => key)).size, this.model.size)
    ok(
      entries.every(([key, value]) => !Object.is(key, -0) && Object.is(this.model.get(key), value)),
    )
  }
}

function change(pair, random, key) {
  const { target, model } = pair
  const position = () => random.below(target.size)
  random.pick([
    () => pair.set(key()),
    () => pair.set(key()),
    () => pair.setMany(random.list(3, key)),
    (k = key()) => same(target.delete(k), model.delete(k)),
    (k = key()) => same(target.swapDelete?.(k) ?? target.delete(k), model.delete(k)),
    () => target.size > 0 && target.swap?.(position(), position()),
    () => random.chance(0.2) && target.shrinkToFit(),
    () => random.chance(0.2) && target.reverse?.(),
  ])()
}

const CROSSINGS = {
  set: (pair, keys) => keys.forEach((key) => pair.set(key)),
  'a batch': (pair, keys) => pair.setMany(keys),
  reserve: (pair, keys) => pair.target.reserve(keys.length),
}

describe.each(CLASSES)('%s', (name) => {
  // The multimaps reserve room for pairs, and not for keys.
  const ways = Object.keys(CROSSINGS).filter((way) => way !== 'reserve' || !name.includes('Multi'))

  test.each(ways)('passes 16 keys by %s', (way) => {
    for (const seed of range(12)) {
      const random = new Random(seed)
      const pool = keyPool(40, seed % 3 ? MAKERS : [random.pick(MAKERS)])
      const pair = new Pair(name)
      const few = range(12).map(() => random.pick(pool))
      for (const step of range(70)) {
        if (step === 30) {
          same(pair.store.keys.hashesNumbers, false)
          CROSSINGS[way](pair, pool)
          same(pair.store.keys.hashesNumbers, true)
        }
        change(pair, random, () => random.pick(step < 30 ? few : pool))
        pair.checkAll(pool)
      }
    }
  })

  test.each(ways)('passes 4,000 keys by %s, and empties again', (way) => {
    const random = new Random(name.length)
    const pool = keyPool(4200, MAKERS)
    const pair = new Pair(name)
    function churn(end) {
      for (let step = 0; step < 60; step++) {
        const touched = [...ODD]
        const key = () => pool[random.below(random.pick([30, end]))]
        change(pair, random, () => touched[touched.push(key()) - 1])
        pair.check(touched)
      }
      pair.checkAll(pool)
    }
    CROSSINGS.set(pair, pool.slice(0, 3900))
    churn(3900)
    same(pair.store.keys.hashesStrings, false)
    CROSSINGS[way](pair, pool.slice(3900))
    same(pair.store.keys.hashesStrings, true)
    pair.checkAll(pool)
    churn(pool.length)
    const gone = pool.slice(ODD.length)
    same(pair.target.deleteMany(gone), gone.filter((key) => pair.model.delete(key)).length)
    churn(100)
  })
})
