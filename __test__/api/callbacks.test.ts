// The callback of retain or extractIf may change the copy of a key that it is given, and the
// collection itself. It is still asked once about each entry, and the right entries go.

import { ok, deepStrictEqual as same } from 'node:assert/strict'
import * as ferromap from 'ferromap'
import { describe, test } from 'vitest'
import { collectionOf } from '../support/classes'
import { Random, range } from '../support/random'

const { Counter, LinkedMap, LruCache, MultiMap, OrderedMultiMap, VecMap } = ferromap

const keysOf = (collection) => Array.from(collection.entries(), ([key]) => key)

/** Each removes the entries that `isChosen(value, key)` accepts. */
const SWEEPS = Object.entries({
  retain: (collection, isChosen) => void collection.retain((value, key) => !isChosen(value, key)),
  extractIf: (collection, isChosen) => collection.extractIf(isChosen),
})

/** Two keys, and a change that turns the second into the first and is true of the second alone. */
const SPOILERS = [
  ['tuple', () => [['a'], ['a', 1], ['b']], (key) => key.pop() === 1],
  ['bytes', () => [0, 1, 9].map((byte) => Uint8Array.of(byte)), (key) => key[0]-- === 1],
]

const WITH_CONTENT_KEYS = [
  ...['IndexMap', 'IndexSet', 'VecMap', 'VecSet', 'LinkedMap', 'LruCache'].map((name) => [name]),
  ...['MultiMap', 'OrderedMultiMap', 'Counter', 'SortedSet'].map((name) => [name]),
  ['LruCache', { ttl: 1e9, weigh: () => 1, onEvict() {} }],
]

describe.each(SPOILERS)('a callback that changes its %s key', (keys, makeKeys, spoil) => {
  const [first, second, third] = makeKeys()

  test.each(WITH_CONTENT_KEYS)('has the right entry of a %s removed', (name, options) => {
    for (const [, sweep] of SWEEPS) {
      // A removal by the callback makes the slots doubtful, and the sweep then goes by key.
      for (const deletesThird of [false, true]) {
        const collection = new ferromap[name](null, { keys, ...options })
        for (const key of makeKeys()) (collection.add ?? collection.set).call(collection, key, 1)
        const extracted = sweep(collection, (_, key) => {
          const isChosen = spoil(key)
          if (isChosen && deletesThird) collection.delete(third)
          return isChosen
        })
        same(keysOf(collection), deletesThird ? [first] : [first, third])
        if (extracted) same(extracted, [collection instanceof Set ? second : [second, 1]])
      }
    }
  })

  const sortedMaps = ['SortedMap', 'PgmMap'].flatMap((name) => [[name], [name, { keys: 'any' }]])
  const maps = WITH_CONTENT_KEYS.filter(([name]) => !/Set/.test(name))
  test.each([...maps, ...sortedMaps])('writes to the right entry of a %s', (name, options) => {
    for (const method of ['update', 'getOrInsertComputed']) {
      const collection = new ferromap[name](null, { keys, ...options }).set(first, 1)
      collection[method](makeKeys()[1], (...args) => (spoil(args.at(-1)), 2))
      same(
        [...collection],
        [
          [first, 1],
          [second, 2],
        ],
      )
    }
  })

  test.each(['SortedMap', 'PgmMap'])('writes the first key of an undeclared %s', (name) => {
    const map = new ferromap[name]()
    map.update(makeKeys()[1], (_, key) => (spoil(key), 2))
    same([...map], [[second, 2]])
  })

  test("changes no later repeat among a Counter's elements", () => {
    const counter = new Counter([second, second, second], { keys })
    same(Array.from(counter.elements(), spoil), [true, true, true])
  })

  test('has the right entry of a cache weighed', () => {
    const cache = new LruCache({ keys, weigh: (_, key) => Number(spoil(key)) })
    same([...cache.set(makeKeys()[1], 2)], [[second, 2]])
  })
})

describe.each([
  ['tuple', (id) => [id]],
  ['bytes', (id) => Uint8Array.of(id)],
])('an iterator that reuses one array for each %s key', (keys, keyOf) => {
  function* reusing(wrap = (key) => key) {
    const key = keyOf(0)
    for (key[0] of [1, 2, 2]) yield wrap(key)
  }
  const items = [1, 2, 2].map(keyOf)
  const toEntry = (key) => [key, 1]

  test.each([
    'addAll',
    'subtractAll',
    'unionWith',
    'intersectWith',
    'intersection',
    'isSubsetOf',
    'isSupersetOf',
  ])("is read as a list is by a Counter's %s", (method) => {
    const [actual, expected] = [reusing(), items].map((given) =>
      new Counter(items, { keys })[method](given),
    )
    same(actual, expected)
  })

  test.each([...WITH_CONTENT_KEYS, ['SortedMap'], ['PgmMap']])('extends a %s', (name, options) => {
    const wrap = /Set/.test(name) ? (key) => key : toEntry
    const [actual, expected] = [reusing(wrap), items.map(wrap)].map((given) => [
      ...new ferromap[name](null, { keys, ...options }).extend(given),
    ])
    same(actual, expected)
  })
})

describe.each(SWEEPS)('%s', (method, sweep) => {
  test('asks about a key of a cache that its callback has refreshed', () => {
    const cache = LruCache.fromColumns(range(3), range(3), { max: 3 })
    const asked = []
    sweep(cache, (_, key) => (asked.push(key), cache.get(1), key === 1))
    same([asked.sort(), keysOf(cache).sort()], [range(3), [0, 2]])
  })

  const toBack = (map, key) => map.moveToBack(key)
  const toFront = (map, key) => map.moveToFront(key)
  const setAgain = (name) => (map, key) => map.has(key) && map[name](key, key)
  const CACHE_MOVES = [
    toBack,
    toFront,
    setAgain('set'),
    (cache, key) => cache.get(key),
    (cache, key) => cache.getMany(range(40, key)),
  ]

  test.each([
    ['LinkedMap', LinkedMap, {}, [toBack, toFront, setAgain('setFirst'), setAgain('setLast')]],
    ['LruCache', LruCache, { max: 1000 }, CACHE_MOVES],
    ['LruCache with options', LruCache, { keys: 'u32', ttl: 1e9, onEvict() {} }, CACHE_MOVES],
    ['MultiMap', MultiMap, {}, [setAgain('set')]],
    ['OrderedMultiMap', OrderedMultiMap, {}, [setAgain('set')]],
  ])('asks once about each entry of a %s, wherever they are moved', (_, Class, options, moves) => {
    for (const seed of range(120)) {
      const random = new Random(seed)
      const size = 1 + random.below(random.pick([4, 60]))
      const map = Class.fromColumns(range(size), range(size), options)
      const [unasked, kept] = [new Set(range(size)), new Set(range(size))]
      const chosen = []
      const extracted = sweep(map, (_value, key) => {
        ok(unasked.delete(key), `seed ${seed}: asked about ${key} again`)
        for (const each of random.list(2, () => random.pick([key, random.below(size)]))) {
          random.pick(moves)(map, each)
        }
        if (random.chance(0.1)) map.shrinkToFit()
        if (random.chance(0.1)) {
          const other = random.below(size)
          for (const keys of [map, unasked, kept]) keys.delete(other)
        }
        return random.chance(0.5) && chosen.push([key, key]) && (kept.delete(key), true)
      })
      same([unasked, new Set(keysOf(map)), map.size], [new Set(), kept, kept.size], `seed ${seed}`)
      if (extracted) same(extracted, chosen)
    }
  })

  test.each([
    'IndexMap',
    'IndexSet',
    'VecMap',
    'VecSet',
    'LinkedMap',
    'LruCache',
    'MultiMap',
    'OrderedMultiMap',
    'IntMap',
    'Counter',
    'TrieCounter',
    'SpellDict',
  ])('removes no entry of a %s that has taken the slot of a chosen one', (name) => {
    for (const compacts of [false, true]) {
      const collection = collectionOf(
        name,
        range(4).map((id) => [id, 1]),
      )
      const keys = keysOf(collection)
      const newcomer = typeof keys[0] === 'string' ? '9' : 9e6
      sweep(collection, (_, key) => {
        if (key !== keys[3]) return false
        collection.delete(keys[3])
        if (compacts) collection.delete(keys[0])
        if (compacts) collection.shrinkToFit()
        ;(collection.add ?? collection.set).call(collection, newcomer, 1)
        return true
      })
      same(keysOf(collection), [...keys.slice(compacts ? 1 : 0, 3), newcomer])
    }
  })

  test('removes no entry of a full cache that has evicted the chosen one', () => {
    const cache = LruCache.fromColumns(range(2), range(2), { max: 2 })
    sweep(cache, (_, key) => key === 0 && cache.set(2, 2))
    same(keysOf(cache), [1, 2])
  })

  test.each([
    ['swap', (map) => map.swap(0, 1)],
    ['move', (map) => map.move(0, 3)],
    ['reverse', (map) => map.reverse()],
  ])('removes the chosen entry after its callback calls %s', (_, reorder) => {
    const map = VecMap.fromColumns(range(4), range(4))
    let calls = 0
    sweep(map, () => calls++ === 0 && reorder(map))
    same(keysOf(map).sort(), [1, 2, 3], method)
  })
})
