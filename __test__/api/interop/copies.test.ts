// Every class under JSON.stringify, structuredClone and lodash's copies.

import { Counter, FrozenMap, IndexMap, MultiMap } from 'ferromap'
import lodash from 'lodash'
import { describe, expect, test } from 'vitest'
import { CLASSES, collectionOf, isCounter } from '../../support/classes'

const PAIRS = [
  [1, 10],
  [2, 20],
]

describe.each(CLASSES)('%s', (name, Class) => {
  test.skipIf(isCounter(name))('in a cycle is refused by JSON.stringify', () => {
    const link = {}
    link.owner = collectionOf(name, [[1, link]])
    for (const start of [link, link.owner]) {
      expect(() => JSON.stringify(start)).toThrow(TypeError)
      expect(() => JSON.stringify(start)).toThrow(/circular/)
    }
    const withoutOwner = (key, value) => (key === 'owner' ? undefined : value)
    expect(JSON.stringify(link.owner, withoutOwner)).toContain('{}')
  })

  test('met twice is no cycle, and toJSON gives a new array each time', () => {
    const collection = collectionOf(name, PAIRS)
    const text = JSON.stringify([...collection])
    expect(JSON.stringify([collection, collection])).toBe(`[${text},${text}]`)
    expect(collection.toJSON()).not.toBe(collection.toJSON())
  })

  test('is refused by structuredClone', () => {
    expect(() => structuredClone(collectionOf(name, PAIRS))).toThrow(/could not be cloned/)
  })

  test.each(['clone', 'cloneDeep'])("is copied by lodash's %s", (method) => {
    const original = collectionOf(name, PAIRS)
    const entries = [...original]
    const copy = lodash[method](original)
    original.dispose()
    expect(copy.constructor).toBe(Class)
    expect([...copy]).toEqual(entries)
    expect(copy.equals(collectionOf(name, PAIRS))).toBe(true)
  })
})

test('a counter in a cycle is refused by JSON.stringify', () => {
  const counter = new Counter()
  counter.add(counter)
  expect(() => JSON.stringify(counter)).toThrow(/circular/)
})

test('JSON.stringify sees each change, and keeps no deleted entry alive', async () => {
  const map = new IndexMap(PAIRS)
  const deleted = new WeakRef(map.getOrInsert(3, {}))
  expect(JSON.stringify(map)).toBe('[[1,10],[2,20],[3,{}]]')
  expect(JSON.stringify(map.set(1, 0))).toBe('[[1,0],[2,20],[3,{}]]')
  map.delete(3)
  await new Promise(setImmediate)
  globalThis.gc()
  expect(deleted.deref()).toBeUndefined()
  JSON.stringify(map)
  map.delete(2)
  expect(JSON.stringify(map)).toBe('[[1,0]]')
})

test('cloneDeep keeps the options, the subclass and the fields of nested collections', () => {
  class Tally extends Counter {
    tags = ['new']
  }
  const inner = new FrozenMap(PAIRS)
  const state = { tally: new Tally([[1]], { keys: 'tuple' }), lists: new MultiMap([[1, inner]]) }
  state.tally.tags.push('used')
  const { tally, lists } = lodash.cloneDeep(state)
  expect([tally.add([1]), state.tally.get([1])]).toEqual([2, 1])
  expect([tally.constructor, tally.tags]).toEqual([Tally, ['new', 'used']])
  expect(tally.tags).not.toBe(state.tally.tags)
  expect(lists.get(1).toJSON()).toEqual(PAIRS)
})

test('a copy by lodash leaves the original as it was', () => {
  const counter = new Counter('a')
  const keys = Reflect.ownKeys(counter)
  lodash.cloneDeep(counter)
  expect([Reflect.ownKeys(counter), String(counter)]).toEqual([keys, '[object Counter]'])
})
