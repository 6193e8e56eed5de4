// Inputs that have broken other maps.

import { ok, deepStrictEqual as same, throws } from 'node:assert/strict'
import { IndexMap, IndexSet } from 'ferromap'
import { test } from 'vitest'
import { DISPOSED, INVALID_OPTION, OUT_OF_RANGE, WRONG_TYPE, coded } from '../../support/errors'
import { storeOf } from '../../support/internals'
import { Random, range } from '../../support/random'

const mapOf = (keys, options?) =>
  new IndexMap(
    keys.map((key, index) => [key, index]),
    options,
  )

test.each([0, 100])('keys that look alike stay apart, after %i others', (others) => {
  const alike = [1, '1', 1n, '', NaN, -0, 'constructor', '__proto__', Object.freeze({})]
  const map = mapOf([...range(others, 5), ...alike])
  same([...map.keys()].slice(others), alike.with(5, 0))
  same(map.getMany(alike), range(9, others))
  same([map.get(0), map.has('toString'), map.has({})], [others + 5, false, false])
})

test.each(['any', 'string'])('lone surrogates are keys of their own, as %s', (keys) => {
  const texts = ['\ud800', '\udc00', '\ufffd', ...range(20).map(String)]
  const map = mapOf(texts, { keys })
  same([[...map.keys()], map.getMany(texts)], [texts, range(23)])
})

test('a key that is added again goes last', () => {
  const map = mapOf([...'abcd'])
  map.delete('b')
  same([[...map.set('b', 9).keys()].join(''), map.keyAt(1)], ['acdb', 'c'])
})

test.each([1e3, 1e5])('a queue of %i moves each entry a bounded number of times', (size) => {
  const map = mapOf(range(size))
  const store = storeOf(map)
  const { move } = store
  let moved = 0
  store.move = (order, slots) => {
    moved += order.length
    move.call(store, order, slots)
  }
  const rounds = 300_000
  for (let key = size; key < size + rounds; key++) {
    map.delete(map.keys().next().value)
    map.set(key, key)
    // So the next look for the oldest key skips no holes.
    if (store.keys.column.get(store.order.head) !== key - size + 1) ok(false, `at ${key}`)
  }
  ok(moved > 0 && moved <= 2 * rounds, `${moved} moves`)
  ok(store.order.slotCount <= 4 * size)
})

test('a map that was emptied gives back its memory', () => {
  const map = mapOf(range(100_000))
  const full = map.memoryUsage()
  map.retain((_, key) => key % 1000 === 0)
  ok(map.memoryUsage() < full / 20)
  same(
    [...map.keys()],
    range(100).map((i) => 1000 * i),
  )
})

test('positions stay right among many holes, and reading closes them', () => {
  const random = new Random(1)
  const map = mapOf(range(20_000))
  const kept = range(20_000).filter((key) => random.chance(0.6) || !map.delete(key))
  same([...map.indexOfMany(kept)], range(kept.length))
  for (let pass = 0; pass < 2; pass++) {
    kept.forEach((key, index) => same([map.keyAt(index), map.indexOf(key)], [key, index]))
  }
  same(storeOf(map).order.holes, undefined)
})

test('a comparator that throws or changes the map leaves it consistent', () => {
  const map = mapOf([3, 1, 2])
  throws(() => map.sortKeys(() => JSON.parse('{')), SyntaxError)
  same([...map.keys()], [3, 1, 2])
  throws(() => map.sort(() => (map.delete(1), -1)), coded('Error', 'CONCURRENT_CHANGE'))
  same([...map.keys(), map.get(2)], [3, 2, 2])
  throws(() => mapOf([{}, {}]).sortKeys(), WRONG_TYPE)
  throws(() => mapOf([1, NaN], { keys: 'f64' }).sortKeys(), OUT_OF_RANGE)
})

test('a hashed key suits every map of its kind, and no other', () => {
  const bytes = Uint8Array.of(1, 2)
  const map = mapOf([Uint8Array.of(1, 2)], { keys: 'bytes' })
  const hashed = new IndexSet(null, { keys: 'bytes' }).hashKey(bytes)
  bytes.fill(0)
  same(map.getHashed(hashed), 0)
  same([...new IndexSet(null, { keys: 'bytes' }).addHashed(hashed)], [Uint8Array.of(1, 2)])
  throws(() => new IndexMap().getHashed(hashed), WRONG_TYPE)
  throws(() => map.getHashed(bytes), WRONG_TYPE)
  throws(() => map.hashKey('text'), WRONG_TYPE)
})

test('bad options throw at once', () => {
  for (const options of [{ key: 'u32' }, { keys: 'json' }, { values: 'tuple' }, { keys: null }]) {
    throws(() => new IndexMap(null, options), INVALID_OPTION)
  }
  throws(() => new IndexSet(null, { values: 'u32' }), INVALID_OPTION)
  for (const options of [null, 'u32', { capacity: '1' }]) {
    throws(() => new IndexMap(null, options), WRONG_TYPE)
  }
  throws(() => new IndexMap(null, { capacity: -1 }), OUT_OF_RANGE)
})

test.each([
  ['a new map', () => new IndexMap()],
  ['a map', () => mapOf(range(50_000))],
  ['a declared map', () => mapOf(range(50_000), { keys: 'u32', values: 'json' })],
  ['a set', () => new IndexSet(range(50))],
])('%s that was disposed throws on use', (_, create) => {
  const collection = create()
  const iterator = collection.entries()
  collection[Symbol.dispose]()
  collection.dispose()
  throws(() => iterator.next(), DISPOSED)
  throws(() => collection.size, DISPOSED)
  for (const method of ['get', 'has', 'delete', 'keys', 'clear', 'clone', 'set', 'add']) {
    if (method in collection) throws(() => collection[method](1, 1), DISPOSED, method)
  }
})

test('the short cut of get and set follows the map through clear and copy', () => {
  class Prefilled extends IndexMap {
    constructor() {
      super(range(20).map((key) => [key, 'old']))
    }
  }
  const map = new Prefilled()
  map.clear()
  same([map.get(5), map.set(6, 'new').size], [undefined, 1])
  const copy = map.clone()
  same([copy.get(5), copy.get(6), [...copy.set(7, 'new').keys()]], [undefined, 'new', [6, 7]])
})

test.each([IndexMap, IndexSet])('splice of an $name refuses items to insert', (Class) => {
  const collection = new Class([['a', 1]])
  throws(() => collection.splice(0, 1, ['b', 2]), WRONG_TYPE)
  same(collection.toJSON(), [['a', 1]])
})
