// What a program written for Map or Set can observe, beside the built-in where that has it.

import { notDeepStrictEqual as differ, ok, deepStrictEqual as same, throws } from 'node:assert'
import { createRequire } from 'node:module'
import { inspect } from 'node:util'
import { IndexMap, IndexSet } from 'ferromap'
import lodash from 'lodash'
import { describe, test } from 'vitest'
import { WRONG_TYPE } from '../../support/errors'
import { range } from '../../support/random'

const pairs = (count) => range(count).map((i) => [i, `v${i}`])

/** What `scenario` returns, or the class of what it throws. */
function outcome(scenario, Class) {
  try {
    return scenario(Class)
  } catch (error) {
    return error.constructor
  }
}

/** An iterable that writes down how it is used. */
function spied(items, log) {
  const iterator = items.values()
  return {
    [Symbol.iterator]: () => ({
      next: () => (log.push('next'), iterator.next()),
      return: () => (log.push('return'), {}),
    }),
  }
}

const MAP_SCENARIOS = {
  'no entries': (M) => [new M().size, new M(null).size, new M(undefined).size],
  'entries that are not iterable': (M) => new M(7),
  'an entry that is not an object': (M) => new M(['ab']),
  'entries that are array-like, short or long': (M) => [...new M([{ 0: 1, 1: 2 }, [], [3, 4, 5]])],
  'a call without new': (M) => M(),
  'a method on another object': (M) => M.prototype.get.call({}, 1),
  'a bad entry closes the iterator'(M) {
    const log = []
    return [outcome(() => new M(spied([[1, 2], 3, [4, 5]], log))), log]
  },
  'the constructor uses an overridden set'(M) {
    class Doubling extends M {
      set(key, value) {
        return super.set(key, 2 * value)
      }
    }
    return [...new Doubling([[1, 2]])]
  },
  'the constructor refuses a set that is no function'(M) {
    class Broken extends M {}
    Broken.prototype.set = 1
    return [new Broken().size, outcome(() => new Broken([]))]
  },
  'missing arguments': (M) => [[...new M().set()], new M().set().has(), new M().get()],
  '-0 is stored as 0': (M) =>
    [0, 20].map((size) => [...new M([[-0, -0], ...pairs(size).slice(1)])]),
  'forEach passes the value, the key, the map and thisArg'(M) {
    const map = new M(pairs(2))
    const calls = []
    map.forEach(function (...args) {
      calls.push([this, args.length, args[0], args[1], args[2] === map])
    }, 'self')
    return calls
  },
  'forEach without a function': (M) => new M().forEach(),
  'forEach sees additions, deletions and a clear'(M) {
    const map = new M(pairs(300))
    const seen = []
    map.forEach((_, key) => {
      seen.push(key)
      if (key === 3) for (const doomed of range(280, 5)) map.delete(doomed)
      if (key === 290) map.clear()
      if (key === 290 || key === 'a') map.set(key === 'a' ? 'b' : 'a')
    })
    return seen
  },
  'a finished iterator stays finished'(M) {
    const map = new M()
    const [finished, waiting] = [map.keys(), map.keys()]
    finished.next()
    map.set(1, 1)
    return [finished.next(), waiting.next()]
  },
  'an iterator is iterable, and survives a break'(M) {
    const keys = new M(pairs(3)).keys()
    for (const key of keys) if (key === 0) break
    return [keys[Symbol.iterator]() === keys, [...keys]]
  },
  'iterators have the helpers of the engine': (M) => new M(pairs(3)).keys().drop?.(1).toArray(),
  'a frozen map can change': (M) => [...Object.freeze(new M()).set(1, 2).set(NaN, 3)],
  'built-ins read it': (M) => [Object.fromEntries(new M(pairs(2))), new Map(new M(pairs(2)))],
  'its own properties and tag': (M) => [Reflect.ownKeys(new M()), String(new M())],
}

const SET_SCENARIOS = {
  'items from a string': (S) => [...new S('hello')],
  'items that are not iterable': (S) => new S({}),
  'the constructor uses an overridden add'(S) {
    class Doubling extends S {
      add(item) {
        return super.add(2 * item)
      }
    }
    return [...new Doubling([1, 2])]
  },
  '-0 and NaN': (S) => [...new S([-0, 0, NaN, NaN])],
  'entries have the item twice': (S) => [...new S('ab').entries()],
  'forEach passes the item twice, the set and thisArg'(S) {
    const set = new S('a')
    const calls = []
    set.forEach(function (one, other, owner) {
      calls.push([this, one, other, owner === set])
    }, 'self')
    return calls
  },
  'its own properties and tag': (S) => [Reflect.ownKeys(new S()), String(new S())],
}

describe.each([
  ['IndexMap', IndexMap, Map, MAP_SCENARIOS],
  ['IndexSet', IndexSet, Set, SET_SCENARIOS],
])('%s behaves as the built-in', (_, Ours, BuiltIn, scenarios) => {
  test.each(Object.entries(scenarios))('%s', (_, scenario) => {
    same(outcome(scenario, Ours), outcome(scenario, BuiltIn))
  })
})

test('import and require give the same classes', () => {
  ok(createRequire(import.meta.url)('ferromap').IndexMap === IndexMap)
})

test('getOrInsertComputed follows the standard', () => {
  const map = new IndexMap()
  const result = map.getOrInsertComputed('key', (key) => (map.set(key, 1), 2))
  same([result, [...map]], [2, [['key', 2]]])
  same(map.getOrInsertComputed(-0, Array.of), [0])
  throws(() => map.getOrInsertComputed('key', 1), WRONG_TYPE)
  throws(() => map.getOrInsertComputed('new', () => JSON.parse('{')), SyntaxError)
  ok(!map.has('new'))
})

test('groupBy follows the standard', () => {
  const groups = IndexMap.groupBy('abcde', (_, index) => (index % 2 === 0 ? -0 : NaN))
  same(groups.toJSON(), [
    [0, ['a', 'c', 'e']],
    [NaN, ['b', 'd']],
  ])
  throws(() => IndexMap.groupBy(null, String), WRONG_TYPE)
  throws(() => IndexMap.groupBy([], null), WRONG_TYPE)
  same(IndexMap.groupBy([1, 2, 3], (n) => [n % 2], { keys: 'tuple' }).get([1]), [1, 3])
})

test('a subclass can build get on getOrInsertComputed', () => {
  class DefaultMap extends IndexMap {
    get(key) {
      return this.getOrInsertComputed(key, () => [])
    }
  }
  const map = new DefaultMap()
  map.get('a').push(1)
  same([map.get('a'), map.clone().constructor], [[1], DefaultMap])
})

describe.each([undefined, { keys: 'u32', values: 'string' }])('with options %j', (options) => {
  const create = (entries) => new IndexMap(entries, options)
  const createSet = (items) => new IndexSet(items, options && { keys: options.keys })

  test('assert and lodash compare the contents', () => {
    const others = [pairs(19), [...pairs(19), [19, 'x']], [...pairs(19), [20, 'v19']]]
    same(create(pairs(20)), create(pairs(20).reverse()))
    same(createSet([1, 2]), createSet([2, 1]))
    differ(createSet([1, 2]), createSet([1, 3]))
    ok(lodash.isEqual(create(pairs(20)), create(pairs(20))))
    for (const entries of others) {
      differ(create(pairs(20)), create(entries))
      ok(!lodash.isEqual(create(pairs(20)), create(entries)))
    }
    same([...lodash.cloneDeep(create(pairs(20)))], pairs(20))
  })

  test('structuredClone throws, and says what to send', () => {
    for (const collection of [create(pairs(1)), create([]), createSet([1])]) {
      throws(() => structuredClone(collection), { name: 'DataCloneError', message: /toJSON/ })
    }
  })

  test('JSON round-trips', () => {
    same([...create(JSON.parse(JSON.stringify(create(pairs(20)))))], pairs(20))
    same(JSON.stringify(createSet([2, 1])), '[2,1]')
  })

  test.each([0, 2, 150, 1500])('%i entries print as a Map prints them', (size) => {
    const print = (collection) => inspect({ collection }, { breakLength: Infinity })
    same(print(create(pairs(size))), print(new Map(pairs(size))).replace('Map', 'IndexMap'))
    same(print(createSet(range(size))), print(new Set(range(size))).replace('Set', 'IndexSet'))
  })
})

test('a cycle prints as [Circular]', () => {
  const map = new IndexMap()
  same(inspect(map.set('self', map)), "<ref *1> IndexMap(1) { 'self' => [Circular *1] }")
})

test('deleted entries, and maps in a cycle, are collected', async () => {
  const kept = new IndexMap(pairs(20))
  const references = (() => {
    const [key, value, cycle] = [{}, {}, new IndexMap(pairs(20))]
    kept.set(key, value).set('last', 0).delete(key)
    cycle.set(cycle, cycle)
    return [key, value, cycle].map((target) => new WeakRef(target))
  })()
  await new Promise(setImmediate)
  globalThis.gc()
  same([kept.size, references.filter((reference) => reference.deref())], [21, []])
})
