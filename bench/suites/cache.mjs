// LruCache beside lru-cache and mnemonist. Each access reads a key, and sets it on a miss.
// A whole run starts with no cache, and replays 200,000 accesses that follow Zipf's law. A first run
// does so once, in a process whose code is cold too. "Half hits" is a full cache under uniform keys.

import { count, int32, keysAndQueries, stringOf } from '../support/lookups.mjs'
import { freshCopies } from '../support/strings.mjs'
import { keysOf, loadTrace } from '../support/trace.mjs'

/** Each gives a function that makes a cache from its options. */
const ours = async () => {
  const { LruCache } = await import('ferromap')
  return (options) => new LruCache(options)
}
const lruCache = (settings) => async () => {
  const { LRUCache } = await import('lru-cache')
  return (options) => new LRUCache({ ...options, ...settings })
}
const mnemonist = (name) => async () => {
  const { [name]: Class } = await import('mnemonist')
  return ({ max }) => new Class(max)
}

const PLAIN = {
  ferromap: ours,
  'lru-cache': lruCache(),
  'mnemonist LRUMap': mnemonist('LRUMap'),
  'mnemonist LRUCache': mnemonist('LRUCache'),
}

/** By default lru-cache reads the clock once, and again only after a timer has fired. */
const CLOCKS = [
  { label: '', floor: 1, goal: 2, peer: lruCache({ ttlResolution: 0 }) },
  { label: ', beside a cached clock', peer: lruCache() },
]

const contendersOf = (libraries, setUp) =>
  Object.fromEntries(
    Object.entries(libraries).map(([name, load]) => [name, async () => setUp(await load(), name)]),
  )

function replay(cache, keys) {
  let sum = 0
  for (let i = 0; i < keys.length; i++) {
    const value = cache.get(keys[i])
    if (value === undefined) cache.set(keys[i], i)
    else sum = (sum + value) | 0
  }
  return sum
}

const HOUR = 3_600_000

/** The lifetimes are mixed, and none ends during a run, so that the answers can be compared. */
function replayWithTtls(cache, keys) {
  let sum = 0
  for (let i = 0; i < keys.length; i++) {
    const value = cache.get(keys[i])
    if (value === undefined) cache.set(keys[i], i, { ttl: HOUR + 1000 * (i & 1023) })
    else sum = (sum + value) | 0
  }
  return sum
}

const scatter = (key) => Math.imul(key, 0x9e3779b1)
const flatStringOf = (length) => (key) =>
  Buffer.from(stringOf(length)(scatter(key) >>> 0)).toString()

const TRACE_KEYS = {
  integers: { makeKey: int32, floor: 1 },
  'scattered integers': { makeKey: scatter, floor: 1 },
  'reused strings of 8': { makeKey: flatStringOf(8), floor: 0.85 },
  'reused strings of 40': { makeKey: flatStringOf(40), floor: 0.85 },
  'fresh strings of 40': { makeKey: flatStringOf(40), fresh: true, floor: 0.85 },
}

function accesses(keys, fresh) {
  return { operations: keys.length, prepare: fresh ? freshCopies(keys) : () => keys }
}

function traceOf(what) {
  const { makeKey, fresh } = TRACE_KEYS[what]
  return accesses(keysOf(loadTrace(), makeKey), fresh)
}

const wholeRunRow = (what, max) => ({
  name: `LruCache, whole run, ${what}, ${count(max)}`,
  floor: TRACE_KEYS[what].floor,
  goal: 2,
  mixed: true,
  headline:
    what === 'reused strings of 8' && max === 1e3 ? 'LruCache, 1k reused short strings' : undefined,
  contenders: contendersOf(PLAIN, (create) => ({
    ...traceOf(what),
    run: (keys) => replay(create({ max }), keys),
  })),
})

const firstRunRow = (what, max) => ({
  name: `LruCache, first run, ${what}, ${count(max)}`,
  floor: TRACE_KEYS[what].floor,
  goal: 2,
  contenders: contendersOf(PLAIN, (create) => {
    const keys = traceOf(what).prepare()
    globalThis.gc()
    return {
      measure() {
        const start = performance.now()
        const answer = replay(create({ max }), keys)
        return { cost: ((performance.now() - start) * 1e6) / keys.length, answer }
      },
    }
  }),
})

const ttlRow = (what, max, { label, peer, ...targets }) => ({
  name: `LruCache, whole run, a ttl for each entry, ${what}, ${count(max)}${label}`,
  ...targets,
  contenders: contendersOf({ ferromap: ours, 'lru-cache': peer }, (create) => ({
    ...traceOf(what),
    run: (keys) => replayWithTtls(create({ max }), keys),
  })),
})

const neverLoad = () => Promise.reject(new Error('every fetch should be a hit'))

function fetchHits(what, create, name) {
  const { operations, prepare } = traceOf(what)
  const distinct = new Set(prepare())
  const options = { max: distinct.size, ttl: HOUR }
  // lru-cache takes its loader once, and ours with each call.
  const cache = create(name === 'ferromap' ? options : { ...options, fetchMethod: neverLoad })
  const loader = name === 'ferromap' ? neverLoad : undefined
  for (const key of distinct) cache.set(key, cache.size)
  return {
    operations,
    prepare,
    async run(keys) {
      let sum = 0
      for (let i = 0; i < keys.length; i++) sum = (sum + (await cache.fetch(keys[i], loader))) | 0
      return sum
    },
  }
}

const fetchRow = (what, { label, peer, ...targets }) => ({
  name: `LruCache, fetch hits, ${what}${label}`,
  ...targets,
  contenders: contendersOf({ ferromap: ours, 'lru-cache': peer }, (create, name) =>
    fetchHits(what, create, name),
  ),
})

const UNIFORM_KEYS = {
  integers: { makeKey: int32, floor: 1 },
  'fresh strings of 8': {
    makeKey: stringOf(8),
    fresh: true,
    headline: 'LruCache, 100k fresh short strings',
  },
  'reused strings of 8': { makeKey: stringOf(8), floor: 0.85 },
  'reused strings of 40': { makeKey: stringOf(40), floor: 0.85 },
  'fresh strings of 40': { makeKey: stringOf(40), fresh: true, floor: 0.85 },
}

/** The keys are twice as many as fit. */
function halfHitsRow(what, max) {
  const { makeKey, fresh, floor, headline } = UNIFORM_KEYS[what]
  return {
    name: `LruCache, half hits, ${what}, ${count(max)}`,
    floor,
    goal: 2,
    mixed: true,
    headline: max === 1e5 ? headline : undefined,
    contenders: contendersOf(PLAIN, (create) => {
      // Enough that a sample does not find the keys of the last one still cached.
      const { keys, queries } = keysAndQueries(max, makeKey, Math.max(200_000, 2 * max))
      const cache = create({ max })
      keys.forEach((key, i) => cache.set(key, i))
      return { ...accesses(queries, fresh), run: (batch) => replay(cache, batch) }
    }),
  }
}

const SIZES = [1e3, 1e4]
const MAIN_KEYS = ['integers', 'reused strings of 8', 'fresh strings of 40']

export default [
  ...SIZES.flatMap((max) => Object.keys(TRACE_KEYS).map((what) => wholeRunRow(what, max))),
  ...MAIN_KEYS.map((what) => firstRunRow(what, 1e3)),
  ...CLOCKS.flatMap((clock) => [
    ...MAIN_KEYS.map((what) => ttlRow(what, 1e3, clock)),
    ...MAIN_KEYS.map((what) => fetchRow(what, clock)),
  ]),
  ...[1e3, 1e5].flatMap((max) => Object.keys(UNIFORM_KEYS).map((what) => halfHitsRow(what, max))),
  halfHitsRow('integers', 1e6),
  halfHitsRow('fresh strings of 8', 1e6),
]
