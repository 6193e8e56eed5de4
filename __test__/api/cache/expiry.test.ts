import { deepStrictEqual as same, ok, throws } from 'node:assert/strict'
import { inspect } from 'node:util'
import { LruCache } from 'ferromap'
import { describe, test } from 'vitest'
import { OUT_OF_RANGE, WRONG_TYPE } from '../../support/errors'
import { storeOf } from '../../support/internals'
import { Random, range } from '../../support/random'
import { fakeClock, watched } from './support'

const clock = fakeClock()

describe('a lifetime for each entry', () => {
  test('needs no ttl on the cache, and ends on the millisecond', () => {
    const cache = new LruCache({ max: 5 }).set('old', 0).set('a', 1, { ttl: 5 })
    clock.now = 4
    same([cache.get('a'), cache.remainingTtl('a'), cache.remainingTtl('old')], [1, 1, Infinity])
    clock.now = 5
    same([cache.remainingTtl('a'), cache.get('a'), cache.get('old')], [undefined, undefined, 0])
  })

  test("takes the place of the cache's until the next set", () => {
    const cache = new LruCache({ ttl: 10 }).set('a', 1, { ttl: Infinity }).set('b', 2, { ttl: 50 })
    clock.now = 20
    same([cache.remainingTtl('a'), cache.remainingTtl('b')], [Infinity, 30])
    same(cache.set('a', 1).remainingTtl('a'), 10)
    cache.update('b', (value) => value + 1)
    same(cache.remainingTtl('b'), 50)
  })

  test('is seen by an iterator that was open before it', () => {
    const cache = new LruCache().set('a', 1)
    const keys = cache.keys()
    cache.set('b', 2, { ttl: 1 })
    clock.now = 1
    same([...keys], ['a'])
  })

  test.each(['set', 'getOrInsert', 'getOrInsertComputed', 'update'])(
    'is checked by %s, hit or miss',
    (method) => {
      const cache = new LruCache().set('a', 1)
      for (const key of ['a', 'b']) {
        const write = (ttl) => () => cache[method](key, () => 2, { ttl })
        for (const bad of [-1, NaN]) throws(write(bad), OUT_OF_RANGE)
        for (const bad of ['5', null, 5n]) throws(write(bad), WRONG_TYPE)
      }
      same([...cache], [['a', 1]])
    },
  )

  test('is not taken from the third argument that forEach passes', () => {
    const cache = new LruCache()
    new LruCache([['a', 'a']], { ttl: 5 }).forEach(cache.set, cache)
    Object.assign(['b'], { ttl: 'none' }).forEach(cache.getOrInsert, cache)
    for (const other of [5, 'text', null, { size: 1 }]) cache.set('c', 1, other)
    same(
      [...cache.keys()].map((key) => cache.remainingTtl(key)),
      [Infinity, Infinity, Infinity],
    )
    same([cache.set.length, cache.getOrInsert.length], [2, 2])
  })

  test('may be given by a getter among the keys of a delete', () => {
    const cache = new LruCache({ max: 2 })
    const keys = Object.defineProperty([], 0, { get: () => (cache.set('a', 1, { ttl: 1 }), 'a') })
    same(cache.deleteMany(keys), 1)
    clock.now = 5
    same([cache.purgeExpired(), cache.size], [0, 0])
  })

  test.each([{}, { ttl: 9 }, { keys: 'string' }])(
    'of 0 evicts no live entry, with %j',
    (options) => {
      const cache = new LruCache({ max: 2, ...options }).set('a', 1, { ttl: 5 }).set('b', 2)
      same([...cache.set('c', 3, { ttl: 0 }).keys()], ['a', 'b'])
    },
  )

  test('never seems longer than it was given', () => {
    clock.now = 0.1
    same(new LruCache().set('a', 1, { ttl: 0.2 }).remainingTtl('a'), 0.2)
    same(new LruCache({ ttl: 9 }).set('a', 1, { ttl: 0 }).has('a'), false)
  })
})

test('a cache in which nothing expires has no parts for it, and reads no clock', () => {
  const [plain, unused] = [{}, { sliding: true, staleIfError: 5 }].map((options) =>
    LruCache.fromColumns(range(100), range(100), { max: 100, ...options }),
  )
  plain.set(0, 0)
  unused.set(0, 0, { ttl: Infinity }).getOrInsert(1, 1, {})
  same([unused.remainingTtl(1), [...unused].length], [Infinity, 100])
  same([unused.memoryUsage(), clock.reads], [plain.memoryUsage(), 0])
  ok(storeOf(unused, 'engine').fastPath)
})

test('the new options are checked', () => {
  for (const name of ['staleWhileRevalidate', 'staleIfError']) {
    for (const bad of [-1, NaN]) throws(() => new LruCache({ [name]: bad }), OUT_OF_RANGE)
    for (const bad of ['1', true]) throws(() => new LruCache({ [name]: bad }), WRONG_TYPE)
  }
  for (const bad of [1, null]) throws(() => new LruCache({ sliding: bad }), WRONG_TYPE)
})

test('sliding restarts the lifetime on the reads that refresh, and on no others', () => {
  const READS = [
    [(cache) => cache.get('a'), 50],
    [(cache) => cache.getMany(['a']), 50],
    [(cache) => cache.getManyInto(['a'], new Float64Array(1), 0), 50],
    [(cache) => cache.getOrInsert('a', 2, { ttl: 7 }), 50],
    [(cache) => cache.fetch('a', () => 2), 50],
    [(cache) => [cache.peek('a'), cache.has('a'), cache.remainingTtl('a'), [...cache]], 20],
  ]
  for (const [read, remaining] of READS) {
    const cache = new LruCache({ ttl: 10, sliding: true }).set('a', 1, { ttl: 50 }).clone()
    clock.now += 30
    read(cache)
    same(cache.remainingTtl('a'), remaining, String(read))
  }
})

describe('expired entries', () => {
  test.each([{ max: 2 }, { maxWeight: 2, weigh: () => 1 }])('go before live ones: %o', (limit) => {
    const [cache, told] = watched({ ...limit, ttl: 100 })
    cache.set('a', 1)
    clock.now = 60
    cache.set('b', 2).get('a')
    clock.now = 120
    same([[...cache.set('c', 3).keys()], told], [['b', 'c'], [['a', 1, 'expire']]])
  })

  const WRITES = {
    set: (cache, i) => cache.set(i, i),
    'set with mixed lifetimes': (cache, i) =>
      cache.set(i, i, { ttl: i % 500 ? 1 + (i % 99) : 1e9 }),
    setMany: (cache, i) => cache.setMany([i, -i], [i, i]),
    getOrInsert: (cache, i) => cache.getOrInsert(i, i),
  }

  test.each(Object.keys(WRITES))('do not pile up under %s of keys that are never read', (way) => {
    for (const keys of ['any', 'i32']) {
      const cache = new LruCache({ ttl: 100, keys })
      for (clock.now = 0; clock.now < 10_000; clock.now++) {
        WRITES[way](cache, clock.now)
        ok(cache.size <= 2048)
      }
      ok(cache.memoryUsage() < 200_000)
    }
  })

  test('go before the storage grows, but only for a new key', () => {
    const [cache, told] = watched({ ttl: 10, keys: 'u32' })
    for (const i of range(2048)) cache.set(i, i)
    same(cache.capacity, 2048)
    clock.now = 10
    throws(() => cache.set(-1, 0), OUT_OF_RANGE)
    same(cache.set(0, 0).size, 2048)
    same([cache.set(5000, 0).size, cache.capacity < 2048], [2, true])
    same(
      told,
      range(2047, 1).map((i) => [i, i, 'expire']),
    )
  })

  test('are reported oldest first, whether few or many', () => {
    const random = new Random(3)
    const [cache, told] = watched({})
    for (const i of range(3000)) cache.set(i, i, { ttl: 1 + random.below(300) })
    for (const i of range(1000)) cache.get(random.below(3000 - i))
    for (const step of [1, 3, 200]) {
      const due = [...cache.keys()].filter((key) => cache.remainingTtl(key) <= step)
      clock.now += step
      same(cache.purgeExpired(), due.length)
      same(
        told.splice(0).map(([key]) => key),
        due,
      )
    }
  })

  /** Counts the reads of deadlines, in the tree and out of it. */
  function countReads(cache) {
    const { deadlines } = storeOf(cache, 'engine').expiry
    const counter = { reads: 0 }
    const get = (array, key) => (counter.reads++, array[key])
    const set = (array, key, value) => Reflect.set(array, key, value)
    for (const name of ['times', 'bounds']) {
      deadlines[name] = new Proxy(deadlines[name], { get, set })
    }
    return counter
  }

  test.each([
    ['set', (cache, i) => cache.set(-1 - i, 0, { ttl: 1 + (i % 50) })],
    ['resize', (cache) => cache.resize(cache.size - 1)],
    ['purgeExpired', (cache) => cache.purgeExpired()],
  ])('are found by %s without a scan', (_, write) => {
    const random = new Random(1)
    const cache = new LruCache({ max: 20_000, sliding: true, capacity: 20_001 })
    for (const i of range(20_000)) cache.set(i, i, { ttl: 1 + random.below(20_000) })
    const counter = countReads(cache)
    for (; clock.now < 500; clock.now++) {
      cache.get(random.below(20_000))
      write(cache, clock.now)
    }
    ok(counter.reads > 0 && counter.reads < 500 * 400, `${counter.reads} reads`)
  })

  test('a loop of shift or pop steps over the stale entries once', () => {
    for (const method of ['shift', 'pop']) {
      const cache = new LruCache({ staleIfError: Infinity })
      for (const i of range(3000)) cache.set(i, i, { ttl: i >= 1000 && i < 2000 ? Infinity : 1 })
      clock.now += 1
      const counter = countReads(cache)
      while (cache[method]());
      same(cache.size, 2000)
      ok(counter.reads < 20 * 3000, `${counter.reads} reads`)
    }
  })
})

test('a stale entry keeps its place, and no read but fetch sees it', () => {
  const [cache, told] = watched({ ttl: 10, staleWhileRevalidate: 5, staleIfError: 20 })
  cache.set('stale', 1).set('fresh', 2, { ttl: 100 })
  clock.now = 29
  const fresh = new Map([['fresh', 2]])
  same([cache.get('stale'), cache.has('stale'), cache.purgeExpired()], [undefined, false, 0])
  same(
    [cache.toMap(), cache.toJSON(), cache.extractIf((value) => value === 1)],
    [fresh, [...fresh], []],
  )
  same([inspect(cache), cache.equals(cache)], ["LruCache(1) { 'fresh' => 2 }", true])
  same([cache.size, cache.clone().size, told], [2, 2, []])
  clock.now = 30
  same([cache.purgeExpired(), told], [1, [['stale', 1, 'expire']]])
})
