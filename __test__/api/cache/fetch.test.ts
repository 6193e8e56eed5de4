import { deepStrictEqual as same, fail, ok, rejects } from 'node:assert/strict'
import { getEventListeners } from 'node:events'
import { LruCache } from 'ferromap'
import { describe, test } from 'vitest'
import { collect } from '../../support/collect'
import { DISPOSED, INVALID_OPTION, OUT_OF_RANGE, WRONG_TYPE } from '../../support/errors'
import { range } from '../../support/random'
import { fakeClock, manualLoader, outcomeOf, settled, watched } from './support'

const clock = fakeClock()

const FAILURE = new Error('the load failed')
const throwFailure = () => {
  throw FAILURE
}
const never = () => new Promise(() => {})

test('callers share one load, which takes no place, and whose lifetime starts when it ends', async () => {
  const [cache, [load, calls]] = [new LruCache({ max: 1 }).set('old', 0), manualLoader()]
  const waits = [cache.fetch('a', load, { ttl: 10 }), cache.fetch('a', fail, { ttl: 99 })]
  same([[...cache.keys()], calls.length], [['old'], 1])
  clock.now = 50
  calls[0].resolve(undefined)
  same(await Promise.all(waits), [undefined, undefined])
  same([await cache.fetch('a', fail), cache.remainingTtl('a'), cache.size], [undefined, 10, 1])
})

test('bad arguments reject, and call no loader', async () => {
  const cache = new LruCache([[1, 1]], { keys: 'u32' })
  await rejects(cache.fetch(1), WRONG_TYPE)
  await rejects(cache.fetch('1', fail), WRONG_TYPE)
  await rejects(cache.fetch(-1, fail), OUT_OF_RANGE)
  await rejects(cache.fetch(1, fail, { ttl: -1 }), OUT_OF_RANGE)
  await rejects(cache.fetch(1, fail, { signal: new AbortController() }), WRONG_TYPE)
  await rejects(cache.fetch(1, fail, new AbortController().signal), WRONG_TYPE)
  await rejects(cache.fetch(1, fail, { forceRefresh: true }), INVALID_OPTION)
  for (const key of [1, 2]) {
    await rejects(cache.fetch(key, fail, { signal: AbortSignal.abort(FAILURE) }), FAILURE)
  }
  cache.dispose()
  await rejects(cache.fetch(1, fail), DISPOSED)
})

test('a value that the cache refuses is a rejection, and one too heavy is only not kept', async () => {
  const cache = new LruCache({ values: 'u32', maxWeight: 5, weigh: (value) => value })
  await rejects(
    cache.fetch('a', () => 'text'),
    WRONG_TYPE,
  )
  same([await cache.fetch('a', () => 9), cache.size], [9, 0])
  same([await cache.fetch('a', () => 3), cache.size], [3, 1])
})

test('an error of onEvict reaches the callers, and the value is kept', async () => {
  const cache = new LruCache([['old', 0]], { max: 1, onEvict: throwFailure })
  await rejects(
    cache.fetch('a', () => 1),
    FAILURE,
  )
  same([...cache], [['a', 1]])
})

describe('a loader', () => {
  test('that throws at once rejects, and is not remembered', async () => {
    const cache = new LruCache()
    await rejects(cache.fetch('a', throwFailure), FAILURE)
    same(await cache.fetch('a', () => 1), 1)
  })

  test('that never settles is left behind by an abort', async () => {
    const [cache, controller] = [new LruCache(), new AbortController()]
    const wait = cache.fetch('a', never, { signal: controller.signal })
    controller.abort(FAILURE)
    await rejects(wait, FAILURE)
    same(await cache.fetch('a', () => 1), 1)
  })

  test.each([
    ['sets its key', (cache) => cache.set('a', 'set'), [['a', 'set']]],
    ['deletes its key', (cache) => cache.delete('a'), []],
    ['clears the cache', (cache) => cache.clear(), []],
    ['fetches its key', (cache) => cache.fetch('a', fail), [['a', 1]]],
    ['fills the cache', (cache) => cache.setMany(range(50), range(50)), [['a', 1]]],
  ])('that %s still answers', async (_, meddle, contents) => {
    const cache = new LruCache({ max: 1 })
    same(await cache.fetch('a', () => (meddle(cache), 1)), 1)
    same([...cache], contents)
  })

  test('that disposes of the cache still answers', async () => {
    const cache = new LruCache({ keys: 'string' })
    same(await cache.fetch('a', () => (cache.dispose(), 1)), 1)
  })

  test('may fetch other keys', async () => {
    const cache = new LruCache({ max: 5 })
    const fibonacci = async (n) =>
      n < 2 ? n : (await cache.fetch(n - 1, fibonacci)) + (await cache.fetch(n - 2, fibonacci))
    same(await cache.fetch(50, fibonacci), 12_586_269_025)
  })

  test("that aborts its caller's signal is aborted", async () => {
    const [cache, controller] = [new LruCache(), new AbortController()]
    let context
    const load = (_, given) => (controller.abort(FAILURE), (context = { ...given }), 1)
    await rejects(cache.fetch('a', load, { signal: controller.signal }), FAILURE)
    await settled()
    same([context.signal.reason, cache.size], [FAILURE, 0])
  })

  test('or its caller may change the key that it was given', async () => {
    const [cache, key] = [new LruCache({ keys: 'tuple' }), ['a', 1]]
    const wait = cache.fetch(key, (given) => given.pop())
    key.push(2)
    same(await Promise.all([wait, cache.fetch(['a', 1], fail)]), [1, 1])
    same([...cache], [[['a', 1], 1]])
  })
})

test('a write that is refused leaves the load attached', async () => {
  const cache = new LruCache({ values: 'u32' })
  const wait = cache.fetch('a', () => 1)
  await rejects(async () => cache.set('a', -1), OUT_OF_RANGE)
  same([await wait, cache.get('a')], [1, 1])
})

test('a signal that many callers share has one listener, and none once they are answered', async () => {
  const [cache, controller] = [new LruCache(), new AbortController()]
  const { signal } = controller
  const listeners = () => getEventListeners(signal, 'abort').length
  const waits = range(100).map((i) => cache.fetch(i % 30, (key) => key, { signal }))
  same(listeners(), 1)
  await Promise.all(waits)
  same(listeners(), 0)

  const outcomes = range(100, 100).map((i) => outcomeOf(cache.fetch(i >> 1, never, { signal })))
  controller.abort(FAILURE)
  await settled()
  ok(outcomes.every(({ error }) => error === FAILURE))
  same(listeners(), 0)
})

test('a load that has ended keeps nothing alive', async () => {
  const [cache, { signal }] = [new LruCache({ max: 0 }), new AbortController()]
  const references = await (async () => {
    const key = {}
    return [key, await cache.fetch(key, () => ({}), { signal })].map((each) => new WeakRef(each))
  })()
  await collect(references)
  same([references.map((each) => each.deref()), cache.size], [[undefined, undefined], 0])
})

describe('a stale value', () => {
  test('is given at once while one load replaces it', async () => {
    const [[cache, told], [load, calls]] = [
      watched({ ttl: 10, staleWhileRevalidate: 5 }, [['a', 'old']]),
      manualLoader(),
    ]
    clock.now = 14
    same([await cache.fetch('a', load), await cache.fetch('a', load)], ['old', 'old'])
    calls[0].resolve('new')
    await settled()
    same([calls.length, cache.get('a'), told], [1, 'new', [['a', 'old', 'replace']]])
  })

  test('survives a failure in the background, which is no unhandled rejection', async () => {
    const cache = new LruCache([['a', 'old']], { ttl: 10, staleWhileRevalidate: 5 })
    clock.now = 10
    for (const load of [throwFailure, () => Promise.reject(FAILURE)]) {
      same(await cache.fetch('a', load), 'old')
      await settled()
    }
    clock.now = 15
    await rejects(cache.fetch('a', throwFailure), FAILURE)
  })

  test('stands in for a load that fails within staleIfError', async () => {
    const cache = new LruCache([['a', 'old']], { ttl: 10, staleIfError: 5 })
    clock.now = 14
    same(await cache.fetch('a', throwFailure), 'old')
    await rejects(
      cache.fetch('a', () => ((clock.now = 15), throwFailure())),
      FAILURE,
    )
  })

  test.each([
    (cache) => same(cache.delete('a'), false),
    (cache) => same(cache.take('a'), undefined),
    (cache) => same(cache.deleteMany(['a']), 0),
    (cache) => same(cache.drain(), []),
  ])('is removed by %s', async (remove) => {
    const [cache, told] = watched({ ttl: 10, staleWhileRevalidate: Infinity }, [['a', 'old']])
    clock.now = 1e9
    remove(cache)
    same([await cache.fetch('a', () => 'new'), told], ['new', [['a', 'old', 'delete']]])
  })
})
