import { LruCache } from 'ferromap'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { range } from '../../support/random'
import { withCode } from './support'

beforeEach(() => void vi.useFakeTimers({ toFake: ['Date', 'performance'] }))
afterEach(() => void vi.useRealTimers())

/** As in a new process, only the wall clock has gone on. */
function rereadAfter(milliseconds, cache, options) {
  const bytes = cache.toBuffer()
  vi.setSystemTime(Date.now() + milliseconds)
  return LruCache.fromBuffer(bytes, options)
}

const weigh = (value) => value.length

test('a cache keeps its order of use and its limit', () => {
  const cache = new LruCache({ max: 3 }).set('a', 1).set('b', 2).set('c', 3)
  cache.get('a')
  expect([...rereadAfter(0, cache).set('d', 4).keys()]).toEqual(['c', 'a', 'd'])
})

test('entries keep their deadlines, and the time until the load counts', () => {
  const cache = new LruCache({ ttl: 1000 }).set('old', 1)
  vi.advanceTimersByTime(600)
  cache.set('new', 2).set('long', 3, { ttl: 5000 }).set('lasting', 4, { ttl: Infinity })
  const onEvict = vi.fn()
  const loaded = rereadAfter(400, cache, { onEvict })
  expect([loaded.size, loaded.ttl]).toEqual([3, 1000])
  expect([...loaded.keys()].map((key) => loaded.remainingTtl(key))).toEqual([600, 4600, Infinity])
  vi.advanceTimersByTime(600)
  expect(loaded.purgeExpired()).toBe(1)
  expect(onEvict.mock.calls).toEqual([[2, 'new', 'expire']])
})

test('a cache with no ttl keeps that of an entry', () => {
  const loaded = rereadAfter(10, new LruCache().set('a', 1).set('b', 2, { ttl: 50 }))
  expect(['a', 'b'].map((key) => loaded.remainingTtl(key))).toEqual([Infinity, 40])
})

test('a clock that was set back gives no entry more than its lifetime', () => {
  const loaded = rereadAfter(-1e6, new LruCache({ ttl: 100 }).set('a', 1))
  vi.advanceTimersByTime(100)
  expect(loaded.has('a')).toBe(false)
})

test('a sliding entry is renewed by its own lifetime', () => {
  const cache = new LruCache({ ttl: 100, sliding: true }).set('a', 1, { ttl: 500 })
  const loaded = rereadAfter(300, cache)
  loaded.get('a')
  expect(loaded.remainingTtl('a')).toBe(500)
})

test.each([200, Infinity])(
  'a stale entry is there for fetch, in a window of %d',
  async (window) => {
    const cache = new LruCache({ ttl: 100, staleIfError: window }).set('a', 1)
    vi.advanceTimersByTime(150)
    const loaded = rereadAfter(100, cache)
    expect(loaded.get('a')).toBe(undefined)
    expect(await loaded.fetch('a', () => Promise.reject(new Error('down')))).toBe(1)
    expect(rereadAfter(50, loaded).size).toBe(window === Infinity ? 1 : 0)
  },
)

test('a save leaves out what has expired, and calls no callback', () => {
  const onEvict = vi.fn()
  const cache = new LruCache({ ttl: 100, onEvict }).set('a', 'secret')
  vi.advanceTimersByTime(100)
  expect(Buffer.from(cache.toBuffer()).includes('secret')).toBe(false)
  expect(onEvict).not.toHaveBeenCalled()
  expect(rereadAfter(0, new LruCache({ ttl: 0, staleIfError: 5 }).set('a', 1)).size).toBe(1)
})

test('a load asks for weigh, and weighs each entry again', () => {
  const entries = range(4, 1).map((length) => [length, 'x'.repeat(length)])
  const cache = new LruCache(entries, { maxWeight: 10, weigh })
  expect(() => rereadAfter(0, cache)).toThrow(
    expect.objectContaining(withCode('INVALID_OPTION', /option weigh: pass/)),
  )
  const loaded = rereadAfter(0, cache, { weigh })
  expect([loaded.weight, loaded.maxWeight]).toEqual([10, 10])
  expect([[...loaded.set(5, 'xx').keys()], loaded.weight]).toEqual([[3, 4, 5], 9])

  const heavier = rereadAfter(0, cache, {
    weigh: (value, key) => (key === 3 ? 11 : value.length + 2),
  })
  expect([[...heavier.keys()], heavier.weight]).toEqual([[2, 4], 10])
})

test("a subclass's own callbacks serve, unless others are given", () => {
  class Weighed extends LruCache {
    constructor() {
      super({ weigh })
    }
  }
  const bytes = new Weighed().set('a', 'four').toBuffer()
  expect(Weighed.fromBuffer(bytes).weight).toBe(4)
  expect(Weighed.fromBuffer(bytes, { weigh: () => 1 }).weight).toBe(1)
})
