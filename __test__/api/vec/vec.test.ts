import { deepStrictEqual as same, ok, throws } from 'node:assert/strict'
import { VecMap, VecSet } from 'ferromap'
import { test } from 'vitest'
import { KIND_PAIRS, VALUE_KINDS } from '../../support/kinds'
import { replay } from '../../support/map-model'
import { POSITIONAL } from '../../support/positional-model'
import { Random, range } from '../../support/random'

const sameValueZero = (one, other) => [one].includes(other)
const equals = (one, other) => one.toLowerCase() === other.toLowerCase()
const text = (set) => [...set].join('')

test.each(VALUE_KINDS)('VecMap to %s, with equals, agrees with an array', (values) => {
  const create = (kinds) => new VecMap(undefined, { ...kinds, equals: sameValueZero })
  replay(create, { values, steps: 300, poolSize: 100, ...POSITIONAL })
})

test.each(KIND_PAIRS)('VecMap from %s to %s agrees with an array', (keys, values) => {
  replay((kinds) => new VecMap(undefined, kinds), { keys, values, steps: 100, ...POSITIONAL })
})

test('the first of equal keys stays, and the last gives the value', () => {
  const map = VecMap.fromColumns([...'aBAb'], [1, 2, 3, 4], { equals }).set('A', 5)
  same([text(map.keys()), [...map.values()], map.indexOf('b')], ['aB', [5, 4], 1])
  same([map.deleteMany([...'bBc']), map.clone().get('A'), map.slice().has('A')], [1, 5, true])
  const groups = VecMap.groupBy('aAb', (letter) => letter, { equals })
  same(groups.get('A'), ['a', 'A'])
  same([new VecSet('aB', { equals }).get('b'), new VecSet('aB', { equals }).take('A')], ['B', 'a'])
})

test('the set methods use equals, whatever the other set compares by', () => {
  const random = new Random(3)
  const letters = () => random.list(7, () => random.pick([...'abcdeABCDE']))
  const folded = (items) => [...new Set(text(items).toLowerCase())].toSorted()
  for (let round = 0; round < 500; round++) {
    const ours = new VecSet(letters(), { equals })
    const theirs = random.chance(0.5) ? new Set(letters()) : new VecSet(letters(), { equals })
    const [one, other] = [folded(ours), folded(theirs)]
    const both = one.filter((item) => other.includes(item))
    const either = folded([...one, ...other])
    const without = (items) => items.filter((item) => !both.includes(item))
    const results = { union: either, intersection: both, difference: without(one) }
    for (const [method, items] of Object.entries(results)) {
      const result = ours[method](theirs)
      same([folded(result), result.size], [items, items.length])
      ok(items.every((item) => result.has(item.toUpperCase())))
    }
    same(folded(ours.symmetricDifference(theirs)), without(either))
    same(
      [ours.isSubsetOf(theirs), ours.isSupersetOf(theirs), ours.isDisjointFrom(theirs)],
      [both.length === one.length, both.length === other.length, both.length === 0],
    )
  }
})

test('a copy compares no keys', () => {
  let calls = 0
  const set = new VecSet(range(100), { equals: (one, other) => (calls++, one === other) })
  calls = 0
  same([set.clone().size, set.slice(10).size, set.splitOff(50).size, calls], [100, 90, 50, 0])
})

test('an equals that throws leaves a batch undone', () => {
  const set = new VecSet('abc', { equals })
  throws(() => set.extend(['d', 'e', null]), TypeError)
  throws(() => set.deleteMany(['a', 'b', null]), TypeError)
  same([text(set), text(set.add('d'))], ['abc', 'abcd'])
})

test.each([
  ['clear', (map) => map.clear(), ''],
  ['shift', (map) => map.shift(), 'bc'],
  ['set', (map) => map.set('z', 0), 'abcz'],
  ['reverse', (map) => map.reverse(), 'cba'],
  ['shrinkToFit', (map) => map.shrinkToFit(), 'abc'],
])('an equals that calls %s stops the call that ran it', (_, change, left) => {
  const calls = [
    (map) => map.get('c'),
    (map) => map.set('d', 1),
    (map) => map.setMany([...'de'], [1, 2]),
    (map) => map.deleteMany([...'ab']),
  ]
  for (const call of calls) {
    const pending = []
    const map = VecMap.fromColumns([...'abc'], range(3), {
      equals: (one, other) => (pending.pop()?.(map), one === other),
    })
    pending.push(change)
    throws(() => call(map), { code: 'ERR_FERROMAP_CONCURRENT_CHANGE' })
    same([text(map.keys()), map.size], [left, left.length])
  }
})

test('an equals that answers at random corrupts nothing', () => {
  const random = new Random(9)
  const map = new VecMap(undefined, { equals: () => random.chance(0.05), values: 'u32' })
  for (let round = 0; round < 300; round++) {
    const keys = range(random.below(40))
    try {
      if (round % 3 === 0) map.deleteMany(keys)
      else map.shrinkToFit().setMany(keys, keys)
    } catch (error) {
      same(error.code, 'ERR_FERROMAP_CONCURRENT_CHANGE')
    }
    same([...map].filter((entry) => entry.every(Number.isInteger)).length, map.size)
  }
})

test('equals must be a function, and goes with undeclared keys', () => {
  for (const Class of [VecMap, VecSet]) {
    throws(() => new Class(null, { equals: true }), { code: 'ERR_FERROMAP_INVALID_TYPE' })
    throws(() => new Class(null, { equals, keys: 'string' }), { code: /INVALID_OPTION/ })
  }
})
