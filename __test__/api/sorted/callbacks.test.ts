// A callback may change the copy of a key that it is given, and may read the map as often as it likes.

import assert from 'node:assert/strict'
import { PgmMap, SortedMap } from 'ferromap'
import { describe, test } from 'vitest'
import { storeOf } from '../../support/internals'
import { range } from '../../support/random'
import { CLASSES, numbered } from './model'

/** Two keys in order, and a change that turns the second into the first and is true of it alone. */
const KINDS = [
  ['tuple', () => [['a'], ['a', 1]], (key) => key.pop() === 1],
  ['bytes', () => [Uint8Array.of(0), Uint8Array.of(1)], (key) => key[0]-- === 1],
]

describe.each(KINDS)('a callback that changes its %s key', (kind, makeKeys, spoil) => {
  const [first, second] = makeKeys()

  describe.each([SortedMap, PgmMap].map((Class) => [Class.name, Class]))('of a %s', (_, Class) => {
    test.each([kind, 'any'])('has the right entry removed, if the keys are %s', (keys) => {
      const [retained, extracted] = [0, 1].map(() => new Class(numbered(makeKeys()), { keys }))
      retained.retain((_value, key) => !spoil(key))
      assert.equal(extracted.extractIf((_value, key) => spoil(key)).length, 1)
      for (const map of [retained, extracted]) assert.deepEqual([...map], [[first, 0]])
    })
  })

  test('has the right entries merged', () => {
    const map = new SortedMap([[first, 'mine']]).mergeWith([[second, 'theirs']], {
      filter: (_value, key) => spoil(key),
    })
    map.mergeWith([[second, '!']], { merge: (mine, theirs, key) => (spoil(key), mine + theirs) })
    assert.deepEqual(
      [...map],
      [
        [first, 'mine'],
        [second, 'theirs!'],
      ],
    )
  })

  test.each(CLASSES.map((Class) => [Class.name, Class]))(
    'has the right entry of a %s found',
    (_, Class) => {
      const found = new Class(numbered(makeKeys())).findBy((key) => (spoil(key) ? 0 : -1))
      assert.deepEqual(found, [second, 1])
    },
  )
})

describe('reading a PgmMap after a write', () => {
  function edited() {
    const map = new PgmMap(numbered([0, 1, 2]))
    map.delete(1)
    return map
  }

  /** Keys whose getter reads `map` often enough for its index to fall due. */
  const readingKeys = (map) =>
    Object.defineProperty([0, 2], 0, { get: () => (range(1000).map(() => map.get(2)), 0) })

  test('it equals itself, however often it is asked, and is indexed again', () => {
    const map = edited()
    for (let i = 0; i < 300; i++) assert.equal(map.equals(map), true)
    assert.equal(storeOf(map, 'engine').store.isFrozen, true)
  })

  test.each([
    ['getMany', (map, keys) => map.getMany(keys), [0, 2]],
    ['getManyInto', (map, keys) => map.getManyInto(keys, new Int32Array(2), -1), [0, 2]],
    ['indexOfMany', (map, keys) => map.indexOfMany(keys), [0, 1]],
    ['lowerBoundMany', (map, keys) => map.lowerBoundMany(keys), [0, 1]],
    ['upperBoundMany', (map, keys) => map.upperBoundMany(keys), [1, 2]],
  ])('from within %s is no change', (_, search, expected) => {
    const map = edited()
    assert.deepEqual([...search(map, readingKeys(map))], expected)
  })
})
