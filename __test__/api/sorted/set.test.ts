// SortedSet against a sorted array, after every write.

import { deepStrictEqual as same, ok, throws } from 'node:assert/strict'
import fc from 'fast-check'
import { SortedMap, SortedSet } from 'ferromap'
import { test } from 'vitest'
import { INVALID_OPTION, OUT_OF_RANGE, WRONG_TYPE, coded } from '../../support/errors'
import { SWEPT_KINDS, sweep } from '../../support/misuse'
import { range } from '../../support/random'
import { KEY_CASES, Model, check, numbered } from './model'

const itemsOf = (model) => model.entries.map(([item]) => item)

/** As a set has it, the first of equal items stays. */
const addAll = (model, items) => items.forEach((item) => model.has(item) || model.set(item))

function modelOf(items, options) {
  const model = new Model([], options)
  addAll(model, items)
  return model
}

const WRITES = {
  add: (set, model, [item]) => (set.add(item), addAll(model, [item])),
  extend: (set, model, items) => (set.extend(items), addAll(model, items)),
  extendByIterator: (set, model, items) => (set.extend(items.values()), addAll(model, items)),
  delete: (set, model, [item]) => same(set.delete(item), model.delete(item)),
  take(set, model, [item]) {
    same(set.take(item), itemsOf(model)[model.indexOf(item)])
    model.delete(item)
  },
  deleteMany(set, model, items) {
    same(set.deleteMany(items), items.filter((item) => model.delete(item)).length)
  },
  deleteRange(set, model, items) {
    const [gt, lte] = [items[0], items.at(-1)]
    const start = model.upperBound(gt)
    same(
      set.deleteRange({ gt, lte }),
      model.entries.splice(start, model.upperBound(lte) - start).length,
    )
  },
  shift: (set, model) => same(set.shift(), model.entries.shift()?.[0]),
  pop: (set, model) => same(set.pop(), model.entries.pop()?.[0]),
  extractIf(set, model) {
    const isChosen = (item) => model.indexOf(item) % 5 === 0
    const extracted = set.extractIf(isChosen)
    same(extracted, itemsOf(model).filter(isChosen))
    for (const item of extracted) model.delete(item)
  },
  rebuild: (set) => set.shrinkToFit().reserve(9),
}

function checkReads(set, model, item) {
  const items = itemsOf(model)
  const [lower, upper] = [model.lowerBound(item), model.upperBound(item)]
  same([set.size, [...set], set.first(), set.last()], [items.length, items, items[0], items.at(-1)])
  same(
    [set.has(item), set.get(item), set.indexOf(item), set.lowerBound(item), set.upperBound(item)],
    [model.has(item), items[model.indexOf(item)], model.indexOf(item), lower, upper],
  )
  same(
    [set.lower(item), set.floor(item), set.ceiling(item), set.higher(item), set.at(lower)],
    [items[lower - 1], items[upper - 1], items[lower], items[upper], items[lower]],
  )
  same(
    set.findBy((other) => model.compare(other, item)),
    set.get(item),
  )
  same([...set.upperBoundMany([item]), set.countRange({ lt: item })], [upper, lower])
  same([...set.range({ lt: item, reverse: true })], items.slice(0, lower).toReversed())
  const visited = []
  set.forEachInRange({ gt: item }, (each) => visited.push(each))
  same([visited, Array.from(set.slice(upper))], [items.slice(upper), visited])
}

test.each(KEY_CASES)('%s: reads after each write', (_, options, key) => {
  const write = fc.tuple(fc.constantFrom(...Object.values(WRITES)), fc.nat(199), fc.nat(90))
  const writes = fc.array(write, { minLength: 25, maxLength: 25 })
  check(2, fc.array(key, { minLength: 200, maxLength: 200 }), writes, (pool, steps) => {
    const first = pool.slice(0, 150)
    const [set, model] = [new SortedSet(first, options), modelOf(first, options)]
    for (const [apply, start, length] of steps) {
      apply(set, model, pool.slice(start, start + length + 1))
      checkReads(set, model, pool[start])
    }
    same([...set.toColumns().keys], itemsOf(model))
  })
})

test.each(KEY_CASES)('%s: the set methods, with each sort of operand', (_, options, key) => {
  const lengths = fc.constantFrom(0, 1, 40, 150)
  const pools = fc.array(key, { minLength: 170, maxLength: 170 })
  check(5, pools, lengths, lengths, (pool, ourLength, theirLength) => {
    const ours = modelOf(pool.slice(0, ourLength), options)
    const theirs = modelOf(pool.slice(ourLength >> 1).slice(0, theirLength), options)
    const only = (one, other) => itemsOf(one).filter((item) => !other.has(item))
    const sorted = (...lists) => itemsOf(modelOf(lists.flat(), options))
    const shared = itemsOf(ours).filter((item) => theirs.has(item))
    const expected = {
      union: sorted(itemsOf(ours), itemsOf(theirs)),
      intersection: shared,
      difference: only(ours, theirs),
      symmetricDifference: sorted(only(ours, theirs), only(theirs, ours)),
      isSubsetOf: only(ours, theirs).length === 0,
      isSupersetOf: only(theirs, ours).length === 0,
      isDisjointFrom: shared.length === 0,
    }
    const set = new SortedSet(itemsOf(ours), options)
    for (const other of [
      new SortedSet(itemsOf(theirs), options),
      new SortedMap(numbered(itemsOf(theirs)), options),
      new Set(structuredClone(itemsOf(theirs).toReversed())),
    ]) {
      for (const [method, answer] of Object.entries(expected)) {
        const result = set[method](other)
        same(result instanceof SortedSet ? [...result] : result, answer, method)
      }
      same([...set], itemsOf(ours))
    }
  })
})

test.each(['union', 'intersection', 'difference', 'symmetricDifference'])(
  'the %s of sets that are sorted alike compares a linear number of items',
  (method) => {
    let calls = 0
    const options = { compare: (a, b) => (calls++, a - b) }
    const [one, other] = [2, 3].map(
      (step) =>
        new SortedSet(
          range(2000).map((i) => i * step),
          options,
        ),
    )
    calls = 0
    one[method](other)
    ok(calls < 3 * 4000, `${calls} calls`)
  },
)

test('items of another type are absent, and cannot be added', () => {
  const numbers = new SortedSet([1, 2], { keys: 'u32' })
  for (const words of [new SortedSet('ab'), new Set('ab')]) {
    same([[...numbers.intersection(words)], [...numbers.difference(words)]], [[], [1, 2]])
    throws(() => numbers.union(words), WRONG_TYPE)
  }
  throws(() => numbers.union(new SortedSet([-1])), OUT_OF_RANGE)
  throws(() => numbers.extend([3, 0.5]), OUT_OF_RANGE)
  same([...numbers], [1, 2])
})

test('of equal items the first stays, however they come', () => {
  const options = { compare: (a, b) => a.toLowerCase().localeCompare(b.toLowerCase()) }
  const many = range(40).flatMap((i) => [`a${i}`, `A${i}`])
  for (const set of [
    new SortedSet(many, options),
    new SortedSet(['a1'], options).extend(['A1', 'b', 'B']).add('B'),
    new SortedSet(['a1'], options).extend(['A1', ...many]),
    new SortedSet(['a1'], options).union(new SortedSet(['A1'], options)),
  ]) {
    same([...set].join(), [...set].join().toLowerCase())
  }
})

test('takes a typed array and leaves it alone, and refuses NaN and options for values', () => {
  const numbers = Float64Array.of(2, -0, 2)
  same([[...new SortedSet(numbers)], numbers], [[0, 2], Float64Array.of(2, -0, 2)])
  throws(() => new SortedSet(Float64Array.of(1, NaN)), OUT_OF_RANGE)
  throws(() => new SortedSet(null, { values: 'u32' }), INVALID_OPTION)
})

test('fromSorted checks the order, and keeps the room that was asked for', () => {
  ok(SortedSet.fromSorted([1, 2], { capacity: 500 }).capacity >= 500)
  throws(() => SortedSet.fromSorted([1, 1]), coded('RangeError', 'UNSORTED'))
})

test("a subclass's add sees each item of the constructor, and a loop sees what it adds", () => {
  class Halves extends SortedSet {
    add(item) {
      return super.add(item / 2)
    }
  }
  const [set, seen] = [new Halves([8, 2]), []]
  set.forEach((item, sameItem) => (seen.push([item, sameItem]), item === 1 && set.add(4)))
  same(seen, [...new Set([1, 2, 4]).entries()])
})

for (const { kinds, key } of SWEPT_KINDS) {
  const { keys = 'any' } = kinds
  sweep(`SortedSet of ${keys}`, { make: () => new SortedSet(null, { keys }), key })
}
