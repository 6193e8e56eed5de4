// A small, undeclared MultiMap is a Map of arrays, until it is large or meets a method that needs runs.

import { ok, deepStrictEqual as same, throws } from 'node:assert/strict'
import { MultiMap } from 'ferromap'
import { test } from 'vitest'
import { bytesAllocatedBy } from '../support/allocations'
import { DISPOSED } from '../support/errors'
import { Random, range } from '../support/random'

const MAX_SMALL_PAIRS = 2 ** 14
const KEYS = [...range(20, 1), ...'abc', 'a long string of a key', NaN, -0, 0.5, 7n, undefined, {}]

function add(map, model, key, value) {
  ok(map.add(key, value) === map)
  if (model.has(key)) model.get(key).push(value)
  else model.set(key, [value])
}

function filled(size) {
  const random = new Random(size)
  const [map, model] = [new MultiMap(), new Map()]
  for (const i of range(size)) add(map, model, random.pick(KEYS), i % 5 ? i : undefined)
  return [map, model]
}

const pairsOf = (model) => [...model].flatMap(([key, values]) => values.map((v) => [key, v]))

/** By the methods that leave a map small. */
function checkReads(map, model) {
  same([map.size, map.keyCount], [pairsOf(model).length, model.size])
  for (const key of [...KEYS, 'absent']) {
    const values = model.get(key) ?? []
    same(
      [map.has(key), map.count(key), map.get(key), map.getAll(key)],
      [model.has(key), values.length, values[0], values],
    )
    map.getAll(key).push('into a copy')
  }
}

test('answers alike just before and after it grows out of its arrays', () => {
  const [map, model] = filled(MAX_SMALL_PAIRS - 1)
  for (const key of [NaN, 'new', 1]) {
    checkReads(map, model)
    add(map, model, key, 'late')
  }
  checkReads(map, model)
  same([...map.groups()], [...model])
})

test('leaves its arrays by size alone, and not before', () => {
  const [map] = filled(MAX_SMALL_PAIRS)
  // The arrays of a small map cannot be reached, but the runs are what allocates.
  same(
    bytesAllocatedBy(() => filled(1000)),
    0,
  )
  ok(bytesAllocatedBy(() => map.add(1, 1)) > 0)
})

const PROMOTERS = {
  entries: (map, model) => same([...map], pairsOf(model)),
  keys: (map, model) => same([...map.keys()], [...model.keys()]),
  getMany: (map, model) => same(map.getMany([NaN, 0]), [model.get(NaN)?.[0], model.get(0)?.[0]]),
  delete: (map, model) => same(map.delete(0), model.delete(0)),
  set: (map, model) => (map.set(NaN, 'only'), model.set(NaN, ['only'])),
  clear: (map, model) => (map.clear(), model.clear()),
  reserve: (map) => map.reserve(10),
  clone: (map, model) => checkReads(map.clone(), model),
  equals: (map, model) => ok(map.equals(new MultiMap(pairsOf(model)))),
  'a callback that adds'(map, model) {
    map.getOrInsertComputed('new', () => (add(map, model, 2, 'inner'), 'outer'))
    model.set('new', ['outer'])
  },
  'an iterable that adds'(map, model) {
    map.addAll(2, {
      *[Symbol.iterator]() {
        add(map, model, 2, 'inner')
        yield 'outer'
      },
    })
    model.get(2).push('outer')
  },
}

test.each(Object.entries(PROMOTERS))('answers alike before and after %s', (_, promote) => {
  for (const size of [0, 1, 10, 300]) {
    const [map, model] = filled(size)
    checkReads(map, model)
    promote(map, model)
    for (const key of [-0, 1, 'last']) add(map, model, key, 'late')
    checkReads(map, model)
    same([...map], pairsOf(model))
  }
})

test('an iterator of a small map sees what is added later', () => {
  const map = new MultiMap([['a', 1]])
  const iterator = map.values()
  map.add('b', 3).add('a', 2)
  same([...iterator], [1, 2, 3])
})

test('a small map that was disposed throws on use', () => {
  const [map] = filled(10)
  map.dispose()
  for (const name of ['size', 'keyCount']) throws(() => map[name], DISPOSED)
  for (const name of ['get', 'getAll', 'count', 'has', 'add']) throws(() => map[name](1), DISPOSED)
})
