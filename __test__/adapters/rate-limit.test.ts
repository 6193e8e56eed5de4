import { once } from 'node:events'
import { join } from 'node:path'
import express from 'express'
import { rateLimit } from 'express-rate-limit'
import { RateLimitStore } from 'ferromap/express-rate-limit'
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { INVALID_OPTION, OUT_OF_RANGE, WRONG_TYPE } from '../support/errors'
import { Project } from '../support/project'
import { Random, range } from '../support/random'
import { storesOnOnePath } from './support'

const HOUR = 3_600_000

let open
beforeEach(() => {
  open = storesOnOnePath(RateLimitStore)
})

function started(options, windowMs = HOUR) {
  const store = open(options)
  store.init({ windowMs })
  return store
}

/** Stops `Date.now`, and returns what moves it on. The map's own clock still runs. */
function stopClock() {
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => void vi.useRealTimers())
  return (milliseconds) => vi.setSystemTime(Date.now() + milliseconds)
}

test('limiters with different prefixes and windows on one path follow a model each', async () => {
  const [random, wait] = [new Random(1), stopClock()]
  const limiters = [undefined, 'a', 'ab', 'a:'].map((prefix, i) => {
    const windowMs = (i + 1) * HOUR
    return { stores: range(2).map(() => started({ prefix }, windowMs)), windowMs, model: new Map() }
  })
  const KEYS = ['', 'b', ':b', 'ab']
  for (let step = 0; step < 600; step++) {
    const { stores, windowMs, model } = random.pick(limiters)
    const [store, key] = [random.pick(stores), random.pick(KEYS)]
    const choice = random.below(20)
    if (choice < 10) {
      if (!model.has(key))
        model.set(key, { totalHits: 0, resetTime: new Date(Date.now() + windowMs) })
      model.get(key).totalHits++
      expect(await store.increment(key)).toEqual(model.get(key))
    } else if (choice < 17) {
      await store.decrement(key)
      if (model.get(key)?.totalHits > 0) model.get(key).totalHits--
    } else if (choice < 18) await store.resetKey(key).then(() => model.delete(key))
    else if (choice < 19) await store.resetAll().then(() => model.clear())
    else wait(HOUR / 2)

    for (const { stores, model } of limiters) {
      for (const [key, { resetTime }] of model) if (resetTime <= Date.now()) model.delete(key)
      const counts = await Promise.all(KEYS.map((key) => stores[0].get(key)))
      expect(counts).toEqual(KEYS.map((key) => model.get(key)))
    }
  }
})

test('an entry lasts as long as its window, whatever happens in it, and decrement makes none', async () => {
  const store = started()
  await store.decrement('a')
  expect(store.map.size).toBe(0)
  await store.increment('a')
  expect(store.map.remainingTtl('0::a')).toBeLessThanOrEqual(HOUR)
  store.map.setTtl('0::a', HOUR / 2)
  await store.decrement('a')
  await store.increment('a')
  expect(store.map.remainingTtl('0::a')).toBeLessThanOrEqual(HOUR / 2)
})

describe('between the read and the write of one call', () => {
  /** A store with two hits, whose next write comes after `interfere`. */
  async function interrupted(interfere) {
    const wait = stopClock()
    const [store, other] = [started(), started()]
    for (const _ of range(2)) await store.increment('a')
    vi.spyOn(store.map, 'compareAndSet').mockImplementationOnce((...args) => {
      interfere(other, wait)
      return other.map.compareAndSet(...args)
    })
    return store
  }

  const endWindow = (other, wait) => (wait(HOUR), other.map.clear())

  test('another hit is not lost', async () => {
    const store = await interrupted((other) => other.increment('a'))
    expect(await store.increment('a')).toMatchObject({ totalHits: 4 })
  })

  test('the end of the window makes a hit the first of the next', async () => {
    const store = await interrupted(endWindow)
    const count = await store.increment('a')
    expect(count).toEqual({ totalHits: 1, resetTime: new Date(Date.now() + HOUR) })
  })

  test('the end of the window leaves a decrement nothing to do', async () => {
    const store = await interrupted(endWindow)
    await store.decrement('a')
    expect(store.map.size).toBe(0)
  })
})

test('counters in the documented layout are read', async () => {
  const store = open({ prefix: 'api' })
  store.map.set('3:api:ada', Buffer.from('0000000000001c40000000000000b042', 'hex'))
  expect(await store.get('ada')).toEqual({ totalHits: 7, resetTime: new Date(2 ** 44) })
})

test('a window can be endless', async () => {
  const store = started({}, Infinity)
  await store.increment('a')
  expect(await store.increment('a')).toEqual({ totalHits: 2, resetTime: new Date(8.64e15) })
})

test('shutdown detaches one store, and the counters stay', async () => {
  const store = started()
  await store.increment('a')
  await store.shutdown()
  await expect(store.increment('a')).rejects.toMatchObject({ code: 'ERR_FERROMAP_DISPOSED' })
  expect(await started().increment('a')).toMatchObject({ totalHits: 2 })
})

test('bad options are refused, and a bad window counts nothing', async () => {
  const refusal = ({ name, code }) => expect.objectContaining({ name, code })
  expect(() => open({ whenFull: 'evict' })).toThrow(refusal(INVALID_OPTION))
  expect(() => open({ prefix: 1 })).toThrow(refusal(WRONG_TYPE))
  const store = open()
  for (const [windowMs, error] of [
    ['60000', WRONG_TYPE],
    [NaN, OUT_OF_RANGE],
    [0, OUT_OF_RANGE],
  ]) {
    expect(() => store.init({ windowMs })).toThrow(refusal(error))
    await expect(store.increment('a')).rejects.toThrow("the limiter's windowMs must be")
  }
  expect(store.map.size).toBe(0)
})

describe('in Express', () => {
  /** A server behind a limiter for each of `settings`. The path of a request names its client. */
  async function serve(...settings) {
    const logged = []
    const log = (error) => logged.push(error.code)
    const common = { windowMs: HOUR, limit: 2, logger: { warn: log, error: log } }
    const limiters = settings.map((own) =>
      rateLimit({ ...common, keyGenerator: ({ path }) => path, ...own }),
    )
    const server = express()
      .use(limiters, (request, response) => response.status(request.query.fail ? 400 : 200).end())
      .use((error, _request, response, _next) => response.status(500).end(error.code))
      .listen(0, '127.0.0.1')
    onTestFinished(() => server.close().closeAllConnections())
    await once(server, 'listening')
    async function answers(...paths) {
      const results = []
      for (const path of paths) {
        const response = await fetch(`http://127.0.0.1:${server.address().port}${path}`)
        const text = await response.text()
        results.push(response.status === 500 ? text : response.status)
      }
      return results
    }
    return { answers, logged, limiters }
  }

  test('a client is limited, until its key is reset', async () => {
    const { answers, logged, limiters } = await serve({ store: open() })
    expect(await answers('/a', '/a', '/a', '/b')).toEqual([200, 200, 429, 200])
    expect(await limiters[0].getKey('/a')).toMatchObject({ totalHits: 3 })
    await limiters[0].resetKey('/a')
    expect(await answers('/a')).toEqual([200])
    expect(logged).toEqual([])
  })

  test('skipSuccessfulRequests counts only the failures', async () => {
    const { answers } = await serve({ store: open(), skipSuccessfulRequests: true })
    const paths = ['/a', '/a', '/a', '/a?fail=1', '/a?fail=1', '/a']
    expect(await answers(...paths)).toEqual([200, 200, 200, 400, 400, 429])
  })

  test.each([
    ['one path and no prefix', () => [open(), open()], ['ERR_ERL_DOUBLE_COUNT']],
    ['two prefixes', () => [open({ prefix: 'a' }), open({ prefix: 'b' })], []],
    ['two paths', () => [open(), storesOnOnePath(RateLimitStore)()], []],
  ])('the check for double counting is right about %s', async (_, stores, codes) => {
    const { answers, logged } = await serve(...stores().map((store) => ({ store })))
    await answers('/a')
    expect(logged).toEqual(codes)
  })

  test.each([
    [false, 'ERR_FERROMAP_FULL'],
    [true, 200],
  ])('when full, known clients are still limited; passOnStoreError %s', async (pass, answer) => {
    const store = open({ maxBytes: 2 ** 14 })
    const { answers } = await serve({ store, passOnStoreError: pass })
    expect(await answers('/old')).toEqual([200])
    await Promise.allSettled(range(2000).map((i) => store.increment(`${i}`)))
    expect(await answers('/new', '/new', '/new')).toEqual([answer, answer, answer])
    expect(await answers('/old', '/old')).toEqual([200, 429])
  })

  test('four workers of a cluster let exactly the limit through', () => {
    const project = new Project()
    onTestFinished(() => project.remove())
    const answers = JSON.parse(project.node(join(import.meta.dirname, 'limited-cluster.mjs')))
    const passed = answers.filter(({ status }) => status === 200)
    expect(passed).toHaveLength(250)
    expect(answers.filter(({ status }) => status === 429)).toHaveLength(150)
    expect(passed.map(({ remaining }) => remaining).sort((a, b) => a - b)).toEqual(range(250))
    expect(new Set(answers.map(({ worker }) => worker)).size).toBe(4)
  })
})
