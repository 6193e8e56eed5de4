// Every class under every common deep comparison. Jest's is in install/jest.

import assert from 'node:assert'
import { runInNewContext } from 'node:vm'
import { deepEqual as hoek } from '@hapi/hoek'
import { dequal } from 'dequal'
import fastDeepEqual from 'fast-deep-equal/es6'
import { Counter, FrozenMap, IndexMap, IndexSet, MultiMap, OrderedMultiMap } from 'ferromap'
import lodash from 'lodash'
import { chai, describe, expect, test } from 'vitest'
import { CLASSES, collectionOf, isCounter } from '../../support/classes'
import { range } from '../../support/random'

const passes = (check) => (one, other) => {
  try {
    check(one, other)
    return true
  } catch (error) {
    if (error.name !== 'AssertionError') throw error
    return false
  }
}

const COMPARISONS = Object.entries({
  deepEqual: passes(assert.deepEqual),
  deepStrictEqual: passes(assert.deepStrictEqual),
  fastDeepEqual,
  dequal,
  hoek,
  lodash: lodash.isEqual,
  chai: chai.util.eql,
  toEqual: passes((one, other) => expect(one).toEqual(other)),
  toStrictEqual: passes((one, other) => expect(one).toStrictEqual(other)),
})
const ALL = COMPARISONS.map(([name]) => name)

/** The comparisons that find them equal. Each gets new ones, since comparing refreshes a cache. */
const findingEqual = (makeOne, makeOther) =>
  COMPARISONS.filter(([, isEqual]) => isEqual(makeOne(), makeOther())).map(([name]) => name)

function expectUnequal(makeOne, makeOther) {
  expect([...findingEqual(makeOne, makeOther), ...findingEqual(makeOther, makeOne)]).toEqual([])
}

describe.each(CLASSES)('%s', (name) => {
  const making = (pairs) => () => collectionOf(name, pairs)

  test.each([1, 20])('of %i entries equals its like, and no other', (size) => {
    const pairs = range(size).map((id) => [id, 100 + id])
    expect(findingEqual(making(pairs), making(pairs))).toEqual(ALL)
    const rest = pairs.slice(1)
    for (const other of [rest, [[0, 7], ...rest], [[99, 100], ...rest]]) {
      expectUnequal(making(pairs), making(other))
    }
  })

  test.skipIf(isCounter(name) || name.endsWith('Set'))('has its values compared deeply', () => {
    const holding = (id) => making([[1, { list: [{ id }] }]])
    expect(findingEqual(holding(1), holding(1))).toEqual(ALL)
    expectUnequal(holding(1), holding(2))
  })
})

describe.each([IndexMap, IndexSet])('$name that has outgrown the built-in table', (Class) => {
  const making = (size, last, use) => () => {
    const collection = collectionOf(Class.name, [...range(size).map((id) => [id, 1]), [size, last]])
    use(collection)
    return collection
  }

  test.each([
    ['by a read of a position', 3, (collection) => collection.at(1)],
    ['by its size', 5000, () => {}],
  ])('%s', (_, size, use) => {
    // Not the assertions, whose report of a difference takes seconds at this size.
    for (const isEqual of [hoek, dequal, fastDeepEqual]) {
      expect(isEqual(making(size, 1, use)(), making(size, 1, use)())).toBe(true)
      expect(isEqual(making(size, 1, use)(), making(size, 2, use)())).toBe(false)
    }
  })
})

test.each([IndexMap, MultiMap, FrozenMap])('$name has keys of content compared', (Class) => {
  const making = (key) => () =>
    new Class(
      [
        [key, 1],
        [['z'], 2],
      ],
      { keys: 'tuple' },
    )
  expectUnequal(making(['a', 1]), making(['a', 2]))
  expect(findingEqual(making(['a', 1]), making(['a', 1]))).toEqual(ALL)
})

test('the order in which keys came does not count, but where a runner iterates', () => {
  const exceptRunners = ALL.filter((name) => !name.startsWith('to'))
  const keys = ['a', 1, '1', NaN, 2n, null, Symbol('key'), { id: 1 }, { id: 2 }]
  for (const make of [
    (items) => new Counter(items),
    (items) => new MultiMap(items.map((key) => [key, 0])),
  ]) {
    expect(
      findingEqual(
        () => make(keys),
        () => make(keys.toReversed()),
      ),
    ).toEqual(exceptRunners)
  }
})

test("the order of a key's values counts, and all of an OrderedMultiMap's", () => {
  const making = (Class, text) => () => new Class(text.split(' ').map((pair) => [...pair]))
  expectUnequal(making(MultiMap, 'a1 a2'), making(MultiMap, 'a2 a1'))
  expectUnequal(making(OrderedMultiMap, 'a1 b2'), making(OrderedMultiMap, 'b2 a1'))
  expectUnequal(making(MultiMap, 'ab'), making(MultiMap, 'ba'))
})

test.each(CLASSES.filter(([name]) => name !== 'Resources'))(
  'a %s takes a Set of another realm for a set',
  (name) => {
    const collection = collectionOf(name, [[1, 1]])
    const foreign = runInNewContext('new Set(items)', { items: [...collection] })
    for (const method of ['equals', 'equalsOrdered'].filter((each) => each in collection)) {
      expect(collection[method](foreign), method).toBe(collection instanceof Set)
    }
  },
)
