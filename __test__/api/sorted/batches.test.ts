// A batch that an error, a limit or the memory stops has changed nothing.

import assert from 'node:assert/strict'
import { PgmMap, SortedMap, SortedSet } from 'ferromap'
import { describe, test } from 'vitest'
import { storeOf } from '../../support/internals'
import { range } from '../../support/random'
import { Model, checkContents, checkKey } from './model'

const NO_MEMORY = new RangeError('no memory')

/** Makes `method` throw on its call with that number, as it would if an allocation failed. */
function failOn(owner, method, call) {
  const original = owner[method]
  owner[method] = (...args) => {
    if (call-- === 0) throw NO_MEMORY
    return original.apply(owner, args)
  }
}

const text = (number) => `key ${String(number).padStart(6, '0')}`

describe.each([SortedMap, PgmMap].map((Class) => [Class.name, Class]))('%s', (_, Class) => {
  const cases = [
    ['declared values', { values: 'u32' }, Number, Number],
    ['bigint values', { keys: 'u32', values: 'i64' }, Number, BigInt],
    ['undeclared values', {}, Number, String],
    ['numbers with records', { values: 'json' }, Number, (n) => [n]],
    ['undeclared strings', {}, text, Number],
    ['records', { keys: 'string', values: 'string' }, text, (n) => 'v'.repeat(n % 90)],
    ['compared keys', { compare: (a, b) => b - a }, Number, Number],
  ].filter(([, options]) => Class !== PgmMap || !options.compare)

  describe.each(cases)('%s', (_name, options, keyOf, valueOf) => {
    const entries = range(2000).map((i) => [keyOf(100 * i), valueOf(i)])
    // Every fifth key is present, and the rest crowd into a few leaves.
    const batch = range(240).map((i) => [keyOf(20 * i), valueOf(7 * i + 1)])

    /** Tries the batch with the failure at each call in turn, until none is left to fail. */
    function checkEveryFailure(method, ownerOf) {
      for (let call = 0; ; call++) {
        const map = new Class(entries, options)
        const keys = map.keys()
        keys.next()
        failOn(ownerOf(storeOf(map, 'engine').tree()), method, call)
        const model = new Model(entries, options)
        try {
          map.extend(batch)
        } catch (error) {
          assert.equal(error, NO_MEMORY)
          checkContents(map, model)
          assert.deepEqual(keys.next().value, model.entries[1][0])
          for (const [key] of batch.slice(0, 30)) checkKey(map, model, key)
          map.extend(batch)
          checkContents(map, new Model([...entries, ...batch], options))
          continue
        }
        checkContents(map, new Model([...entries, ...batch], options))
        return assert.ok(call > 0)
      }
    }

    test('when the leaves cannot grow', () =>
      checkEveryFailure('reserveSplit', (store) => store.tree))

    if (options.values === 'string') {
      test.each(['keys', 'values'])('when the arena of the %s cannot grow', (column) =>
        checkEveryFailure('moveArena', (store) => store[column]),
      )
      test('when the old values cannot be replaced', () =>
        checkEveryFailure('scatter', (store) => store.values))
    }
  })
})

test('a batch that only overwrites leaves the index of a PgmMap alone', () => {
  const map = PgmMap.fromColumns(range(999), range(999), { values: 'u32' })
  const bytes = map.memoryUsage()
  map.setMany(range(40, 100), range(40))
  assert.deepEqual([map.memoryUsage(), map.getMany([99, 100, 139])], [bytes, [99, 0, 39]])
})

test('a comparator may throw, or change the map, at any point of a batch', () => {
  const entries = range(100).map((i) => [10 * i, 'old'])
  const batch = range(12).map((i) => [200 + 5 * i, 'new'])
  for (const isChanging of [false, true]) {
    for (let call = 11; call < 70; call++) {
      let left = Infinity
      const compare = (a, b) => {
        if (left-- === 0) assert.ok(isChanging && map.shift(), 'stop')
        return a - b
      }
      const map = new SortedMap(entries, { compare })
      left = call
      assert.throws(() => map.extend(batch), isChanging ? /changed it/ : /stop/)
      const kept = [...map].filter(([, value]) => !isChanging || value === 'old')
      assert.deepEqual(kept, entries.slice(Number(isChanging)))
    }
  }
})

describe.each([3, 100])('a deleteMany of %i keys removes none', (count) => {
  const failure = new Error('a bad key')
  const fail = () => {
    throw failure
  }

  test('if the comparator throws at the last', () => {
    const set = new SortedSet(range(200), { compare: (a, b) => (a < 0 || b < 0 ? fail() : a - b) })
    assert.throws(() => set.deleteMany([...range(count), -1]), failure)
    assert.deepEqual([...set], range(200))
  })

  test.each([SortedMap, PgmMap])('from a $name if a getter in the last tuple throws', (Class) => {
    const keys = range(200).map((id) => [id])
    const map = Class.fromColumns(keys, range(200))
    const last = Object.defineProperty([], 0, { get: fail })
    assert.throws(() => map.deleteMany([...keys.slice(0, count), last]), failure)
    assert.deepEqual([...map.keys()], keys)
  })
})
