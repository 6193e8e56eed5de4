// What has left a collection is collected, while the collection and an iterator of it live on.

import { deepStrictEqual as same } from 'node:assert/strict'
import * as ferromap from 'ferromap'
import { test } from 'vitest'
import { collect } from '../support/collect'

const SUBJECTS = [
  ...['IndexMap', 'IndexSet', 'VecMap', 'VecSet', 'LinkedMap', 'LruCache'].map((name) => [name]),
  ...['MultiMap', 'OrderedMultiMap', 'Counter', 'IntMap', 'Resources'].map((name) => [name]),
  ['IndexMap', { capacity: 10 }],
  ['IndexSet', { capacity: 10 }],
  ['VecMap', { equals: Object.is }],
  ['VecSet', { equals: Object.is }],
  ['LruCache', { max: 3 }],
  ['LruCache', { max: 3, ttl: 1e9, weigh: () => 1, onEvict() {} }],
]

const REMOVALS = {
  clear: (target) => target.clear(),
  drain: (target) => target.drain(),
  dispose: (target) => target.dispose(),
  delete: (target, key) => target.delete(key),
  deleteMany: (target, key) => target.deleteMany([key]),
  take: (target, key) => target.take(key),
  retain: (target, key) => target.retain((_, each) => each !== key),
  extractIf: (target, key) => target.extractIf((_, each) => each === key),
  deleteEntry(target, key) {
    target.add(key, 'stays').deleteEntry(key, target.get(key))
    return 'only the value'
  },
  set: (target, key) => (target.set(key, 1), 'only the value'),
  resize: (cache) => cache.resize(0),
  max: (cache) => cache.resize(3).set(1, 1).set(2, 2).set(3, 3),
}

/** Gives what must live on, and references to what must not. */
function fillAndRemove(name, options, method, withIterator) {
  const target = new ferromap[name](null, options)
  const newKey = (number) => ({ IntMap: number, Resources: Symbol() })[name] ?? {}
  const keys = [1, 2, 3].map(newKey)
  const values = keys.map(() => (name === 'Counter' ? 1 : {}))
  keys.forEach((key, i) => (target.add ?? target.set).call(target, key, values[i]))
  const iterator = withIterator ? target.entries() : undefined
  iterator?.next()
  // That takes an IndexMap out of its built-in table, which the iterator holds until its next step.
  if (withIterator) target.reserve(1)
  iterator?.next()

  const keepsKey = REMOVALS[method](target, keys[0]) === 'only the value'
  const gone = [keepsKey || keys[0], values[0]].filter((item) => item === Object(item))
  return { alive: [target, iterator], references: gone.map((item) => new WeakRef(item)) }
}

test.each(Object.keys(REMOVALS))('%s lets go of keys and values', async (method) => {
  const cases = SUBJECTS.filter(([name]) => method in ferromap[name].prototype)
    .filter(([name]) => method !== 'max' || name === 'LruCache')
    .flatMap(([name, options]) =>
      [false, true].map((withIterator) => ({
        title: `${name} ${Object.keys(options ?? {})} ${withIterator}`,
        ...fillAndRemove(name, options, method, withIterator),
      })),
    )
  await collect(cases.flatMap(({ references }) => references))
  const leaks = cases.filter(({ references }) => references.some((each) => each.deref()))
  same([cases.length > 0, leaks.map(({ title }) => title)], [true, []])
})
