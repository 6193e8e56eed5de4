import { deepStrictEqual as same, notDeepStrictEqual, ok, throws } from 'node:assert/strict'
import { inspect } from 'node:util'
import { IndexMap, LinkedMap, LruCache, MultiMap, TrieCounter } from 'ferromap'
import { afterEach, test, vi } from 'vitest'
import { Random, range } from '../../support/random'
import { watched } from '../cache/support'

afterEach(() => vi.restoreAllMocks())

const entriesOf = (keys) => Array.from(keys, (key, i) => [key, i])

test('a LinkedMap keeps its order through shift and shrinkToFit', () => {
  const map = new LinkedMap(entriesOf(range(1000)))
  for (let round = 0; round < 900; round++) {
    map.shift()
    map.shrinkToFit()
  }
  same([...map.keys()], range(100, 900))
})

test.each([
  [LinkedMap, 'moveToBack', 'entries'],
  [LinkedMap, 'setLast', 'entries'],
  [LinkedMap, 'moveToFront', 'entries'],
  [LinkedMap, 'moveToFront', 'reversed'],
  [LruCache, 'get', 'entries'],
  [LruCache, 'set', 'entries'],
  [LruCache, 'getOrInsert', 'entries'],
])('a loop that moves each key meets it once: %o %s %s', (Class, method, iterate) => {
  for (const size of [1, 2, 3, 100]) {
    const map = new Class(entriesOf(range(size)))
    const seen = []
    for (const [key] of map[iterate]()) {
      ok(seen.push(key) <= size)
      map[method](key, 0)
    }
    same(seen, iterate === 'reversed' ? range(size).toReversed() : range(size))
  }
})

test('a loop that refreshes every key in a batch ends', () => {
  const cache = new LruCache(entriesOf(range(100)))
  let rounds = 0
  for (const _ of cache) {
    ok(++rounds <= 100)
    cache.getMany(range(100))
    cache.setMany(range(100), range(100))
  }
})

test('a cache holds undefined', () => {
  const [cache, told] = watched({ max: 2 })
  cache.set('a', undefined).set('b', 1).get('a')
  cache.set('c', 2)
  same([told, cache.has('a')], [[['b', 1, 'evict']], true])
})

test('a cache allocates as it fills, and resize keeps the newest', () => {
  const cache = new LruCache({ max: 1e9 })
  cache.extend(entriesOf('abcde'))
  ok(cache.memoryUsage() < 2 ** 20)
  same([[...cache.resize(2).keys()], cache.max], [['d', 'e'], 2])
})

test('getOrInsert on a full cache stays within max, and a hit refreshes', () => {
  const cache = new LruCache(entriesOf('ab'), { max: 2 })
  same([cache.getOrInsert('a', 9), cache.getOrInsert('c', 9)], [0, 9])
  same([...cache.keys()], ['a', 'c'])
})

test('a cache of 0 entries keeps nothing', () => {
  const [cache, told] = watched({ max: 0 })
  same([cache.set('a', 1).size, new LruCache({ max: 0 }).set('a', 1).size], [0, 0])
  same(told, [['a', 1, 'evict']])
})

test('an entry heavier than the cache is not kept, and evicts nothing else', () => {
  const [cache, told] = watched({ maxWeight: 10, weigh: (value) => value })
  cache.set('a', 4).set('b', 6).set('c', 11).set('d', Infinity)
  same([[...cache.keys()], cache.weight, told], [['a', 'b'], 10, []])
  same([cache.set('a', 11).has('a'), told], [false, [['a', 4, 'replace']]])
})

test('bad limits and weights are refused, and change nothing', () => {
  const weigh = (value) => value
  for (const name of ['max', 'maxWeight', 'ttl']) {
    for (const bad of [-1, NaN]) throws(() => new LruCache({ weigh, [name]: bad }), RangeError)
    for (const bad of ['1', null]) throws(() => new LruCache({ weigh, [name]: bad }), TypeError)
  }
  for (const bad of [{ maxWeight: 1 }, { maxSize: 1 }, { onEvict: 1 }, { weigh: 1 }, 100]) {
    throws(() => new LruCache(bad), { name: 'TypeError', code: /^ERR_FERROMAP_/ })
  }
  const [cache, told] = watched({ max: 1, weigh }, [['a', 1]])
  for (const bad of [-1, NaN]) {
    throws(() => cache.set('a', bad), RangeError)
    throws(() => cache.setMany(['b', 'c'], [1, bad]), RangeError)
    throws(() => cache.resize(bad), RangeError)
  }
  throws(() => cache.set('b', '1'), TypeError)
  same([[...cache], cache.weight, told], [[['a', 1]], 1, []])
})

test('a refused key costs a full cache no entry', () => {
  const cache = new LruCache([[1, 1]], { max: 1, keys: 'u32' })
  throws(() => cache.set(-1, 1), RangeError)
  same([...cache], [[1, 1]])
})

test('fractional weights do not drift', () => {
  const cache = new LruCache({ max: 2, weigh: (value) => value })
  for (let i = 0; i < 10_000; i++) cache.set(i, i % 7 === 0 ? 1e12 / 3 : 0.1 * (i % 13))
  ok(Math.abs(cache.set('a', 0.25).set('b', 0.5).weight - 0.75) < 1e-12)
})

test('ttl counts from the last set, and size counts expired entries until they are met', () => {
  let now = 0
  vi.spyOn(performance, 'now').mockImplementation(() => now)
  const [cache, told] = watched({ ttl: 10 }, entriesOf('abc'))
  now = 9
  cache.set('b', 5).get('a')
  now = 10
  same([cache.size, cache.has('a'), cache.size], [3, false, 2])
  same([cache.first(), cache.size], [['b', 5], 1])
  same(
    told.map(([key, , reason]) => `${key} ${reason}`),
    ['b replace', 'a expire', 'c expire'],
  )
})

test('expired entries count in no comparison, and are not printed', () => {
  let now = 0
  vi.spyOn(performance, 'now').mockImplementation(() => now)
  function stale() {
    now = 0
    const cache = new LruCache({ ttl: 10 }).set('old', 1)
    now = 10
    return cache.set('new', 2)
  }
  for (const Class of [IndexMap, LinkedMap, LruCache, MultiMap, TrieCounter]) {
    const fresh = new Class(new Map([['new', 2]]))
    ok(fresh.equals(stale()) && (fresh.equalsOrdered?.(stale()) ?? true), Class.name)
  }
  ok(stale().equals(stale()))
  notDeepStrictEqual(stale(), new LruCache().set('new', 2).set('other', 3))
  same(inspect(stale()), "LruCache(1) { 'new' => 2 }")
})

test('the callback hears of every way out, but not of a value that is set again', () => {
  const [cache, told] = watched({}, entriesOf('abcdefgh'))
  cache.set('h', 7)
  cache.delete('a')
  cache.take('b')
  cache.shift()
  cache.deleteMany(['d', 'd'])
  cache.retain((_, key) => key !== 'e')
  cache.extractIf((_, key) => key === 'f')
  cache.dispose()
  same(
    told,
    entriesOf('abcdefgh').map((entry) => [...entry, 'delete']),
  )
})

test('a callback may use the cache, in a chain of any length', () => {
  const cache = new LruCache({
    max: 2,
    onEvict(_, key) {
      ok(cache.size <= 2 && !cache.has(key))
      if (key < 100_000) cache.set(key + 3, 0)
    },
  })
  cache.set(0, 0).set(1, 0).set(2, 0)
  same([...cache.keys()], [100_001, 100_002])
})

test('a callback that throws is still told of every entry', () => {
  const told = []
  const onEvict = (_, key) => {
    throw new Error(`failure ${told.push(key)}`)
  }
  const cache = new LruCache(entriesOf('abc'), { onEvict })
  throws(() => cache.resize(1), { message: 'failure 1' })
  same([told, [...cache.keys()]], [['a', 'b'], ['c']])
})

test('churn reuses memory, and emptying gives it back', () => {
  const cache = new LruCache({ max: 1000, keys: 'string', values: 'string' })
  for (let i = 0; i < 100_000; i++) cache.set(`key ${i}`, `value ${i}`)
  ok(cache.memoryUsage() < 200_000)
  const map = LinkedMap.fromColumns(range(100_000), range(100_000))
  while (map.size > 10) map.pop()
  ok(map.memoryUsage() < 50_000)
})

test.each(['weigh', 'onEvict'])('%s may clear, shrink, resize or dispose of the cache', (hook) => {
  const random = new Random(2)
  const key = () => random.below(30)
  const calls = [
    (cache) => cache.set(key(), key()),
    (cache) => cache.setMany(range(20).map(key), range(20)),
    (cache) => cache.getMany(range(40).map(key)),
    (cache) => cache.deleteMany([key(), key()]),
    (cache) => [cache.shift(), cache.last(), cache.get(key()), cache.clone()],
    (cache) => cache.retain(() => random.chance(0.8)),
    (cache) => cache.resize(key()),
    (cache) => cache.shrinkToFit(),
    (cache) => (random.chance(0.1) ? cache.dispose() : cache.clear()),
  ]
  let now = 0
  vi.spyOn(performance, 'now').mockImplementation(() => now)
  for (let round = 0; round < 150; round++) {
    let budget = 0
    const meddle = () => (budget-- > 0 && random.pick(calls)(cache), 2)
    const cache = new LruCache({ keys: 'u32', ttl: 5, weigh: () => 2, [hook]: meddle })
    try {
      for (let step = 0; step < 40; step++, now++) {
        budget = 2
        random.pick(calls)(cache)
        budget = 0
        const keys = [...cache.keys()]
        same([cache.size, cache.weight], [keys.length, 2 * keys.length])
        ok(keys.length <= cache.max && keys.every((k) => cache.has(k)))
      }
    } catch (error) {
      if (error.code !== 'ERR_FERROMAP_DISPOSED') throw error
    }
  }
})
