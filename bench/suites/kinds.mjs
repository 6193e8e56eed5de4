// IndexMap with declared kinds, beside Map.

import {
  count,
  distinctKeys,
  keysAndQueries,
  lookups,
  stringOf,
  uint32,
} from '../support/lookups.mjs'
import { residentBytes } from '../support/memory.mjs'
import { seededUint32 } from '../support/random.mjs'
import { median } from '../support/statistics.mjs'
import { freshCopies } from '../support/strings.mjs'

const create = async (keys, values = 'u32') =>
  new (await import('ferromap')).IndexMap(undefined, { keys, values })

/** Contenders that differ only in the map that `setUp` is given. */
const beside = (keys, setUp, values) => ({
  ferromap: async () => setUp(await create(keys, values)),
  Map: () => setUp(new Map()),
})

/** The sum of the first and last results, and of one in every thousand between. */
const sample = (results) => {
  let sum = results.at(-1)
  for (let i = 0; i < results.length; i += 1000) sum += results[i]
  return sum
}

function batchGet(map, getAll) {
  const { keys, queries } = keysAndQueries(1e6, uint32, 1e6)
  keys.forEach((key, index) => map.set(key, index))
  const [batch, out] = [Uint32Array.from(queries), new Uint32Array(queries.length)]
  return { operations: batch.length, run: () => sample(getAll(map, batch, out)) }
}

function getInLoop(map, keys, out) {
  for (let i = 0; i < keys.length; i++) out[i] = map.get(keys[i]) ?? 0
  return out
}

function building(build) {
  const keys = Uint32Array.from(distinctKeys(1e6, uint32))
  const values = keys.map((_, index) => index)
  return { operations: keys.length, run: () => build(keys, values).get(keys.at(-1)) }
}

function setInLoop(keys, values) {
  const map = new Map()
  for (let i = 0; i < keys.length; i++) map.set(keys[i], values[i])
  return map
}

const freshStringGets = (length, size) => (map) =>
  lookups(map, keysAndQueries(size, stringOf(length)), { fresh: true })

/** Overwrites: the keys are all present, so the map keeps its size from one sample to the next. */
const freshStringSets = (length, size) => (map) => {
  const { keys } = keysAndQueries(size, stringOf(length), 0)
  keys.forEach((key, index) => map.set(key, index))
  const next = seededUint32(5)
  const writes = Array.from({ length: 200_000 }, () => keys[next() % size])
  return {
    operations: writes.length,
    prepare: freshCopies(writes),
    run(batch) {
      for (let i = 0; i < batch.length; i++) map.set(batch[i], i)
      return map.get(batch[0])
    },
  }
}

const freshStringFills = (length, size) => (map) => {
  const { keys } = keysAndQueries(size, stringOf(length), 0)
  const rounds = Math.ceil(100_000 / size)
  const copy = freshCopies(keys)
  return {
    operations: rounds * size,
    prepare: () => Array.from({ length: rounds }, copy),
    run(batches) {
      for (const batch of batches) {
        map.clear()
        for (let i = 0; i < batch.length; i++) map.set(batch[i], i)
      }
      return map.size
    },
  }
}

function stringRow(verb, setUp, length, size) {
  const targets = size === 1e3 ? { floor: 0.9, goal: 2 } : { floor: 1.5, goal: 3 }
  return {
    name: `${verb}, fresh 'string' keys of ${length}, ${count(size)}`,
    // The shortest keys are held against the last release, not against Map.
    ...(length > 8 && verb !== 'fill' && targets),
    mixed: verb === 'get',
    contenders: beside('string', setUp(length, size)),
  }
}

function freshStringBatches(map, getAll) {
  const { keys, queries } = keysAndQueries(1e6, stringOf(36))
  keys.forEach((key, index) => map.set(key, index))
  return {
    operations: queries.length,
    prepare: freshCopies(queries),
    run: (batch) => getAll(map, batch).findLast((value) => value !== undefined),
  }
}

function getAllInLoop(map, keys) {
  const values = new Array(keys.length)
  for (let i = 0; i < keys.length; i++) values[i] = map.get(keys[i])
  return values
}

/** A Map whose users convert each key, as they must to look it up by content. */
function convertingMap(convert) {
  const map = new Map()
  return { set: (key, value) => map.set(convert(key), value), get: (key) => map.get(convert(key)) }
}

function contentRow(kind, description, makeKey, peer, convert) {
  const setUp = (map) => lookups(map, keysAndQueries(1e5, makeKey))
  return {
    name: `get, ${description}, 100k`,
    floor: 2,
    goal: 4,
    mixed: true,
    contenders: {
      ferromap: async () => setUp(await create(kind)),
      [peer]: () => setUp(convertingMap(convert)),
    },
  }
}

function sixteenBytes(bits) {
  const bytes = Buffer.allocUnsafe(16)
  for (let at = 0; at < 16; at += 4) bytes.writeInt32LE(Math.imul(bits, at + 1), at)
  return bytes
}

/** A flat string of 16 characters, as a parser would give. */
const flatString = (bits) => Buffer.from(stringOf(16)(bits)).toString()

function fill(map, size, makeKey) {
  const next = seededUint32(3)
  for (let i = 0; i < size; i++) map.set(makeKey(next()), i)
}

function timed(action) {
  const start = performance.now()
  action()
  return performance.now() - start
}

const measured = (measure) => (map) => ({
  measure: async () => ({ cost: await measure(map), answer: map.size }),
})

const growth = (size, makeKey) =>
  measured(async (map) => {
    const before = await residentBytes()
    fill(map, size, makeKey)
    return (await residentBytes()) - before
  })

const collection = measured((map) => {
  fill(map, 5e6, flatString)
  return median(Array.from({ length: 5 }, () => timed(globalThis.gc)))
})

const slowestSet = (makeKey, makeValue = (index) => index) =>
  measured((map) => {
    const next = seededUint32(3)
    let slowest = 0
    for (let i = 0; i < 5e6; i++) {
      const key = makeKey(next())
      const value = makeValue(i)
      const start = performance.now()
      map.set(key, value)
      slowest = Math.max(slowest, performance.now() - start)
    }
    return slowest
  })

const SHAPES = [
  ['u32', 'u32 to u32', uint32],
  ['string', 'strings of 16 to u32', flatString],
]

export default [
  {
    name: 'getManyInto, u32 to u32, 1M',
    floor: 4,
    goal: 10,
    mixed: true,
    headline: 'A batch of look-ups, 1M integers',
    contenders: {
      ferromap: async () =>
        batchGet(await create('u32'), (map, keys, out) => map.getManyInto(keys, out, 0)),
      Map: () => batchGet(new Map(), getInLoop),
    },
  },
  {
    name: 'fromColumns, u32 to u32, 1M',
    floor: 4,
    goal: 10,
    mixed: true,
    contenders: {
      async ferromap() {
        const { IndexMap } = await import('ferromap')
        return building((...columns) =>
          IndexMap.fromColumns(...columns, { keys: 'u32', values: 'u32' }),
        )
      },
      Map: () => building(setInLoop),
    },
  },
  ...[1e3, 1e6].flatMap((size) => [
    ...[8, 16, 36, 80].map((length) => stringRow('get', freshStringGets, length, size)),
    ...[8, 16, 36, 80].map((length) => stringRow('set', freshStringSets, length, size)),
    stringRow('fill', freshStringFills, 36, size),
  ]),
  {
    name: "getMany, fresh 'string' keys of 36, 1M",
    floor: 2.5,
    goal: 6,
    contenders: {
      ferromap: async () =>
        freshStringBatches(await create('string'), (map, keys) => map.getMany(keys)),
      Map: () => freshStringBatches(new Map(), getAllInLoop),
    },
  },
  {
    name: "get, fresh 'string' keys of 16, 1M, beside megahash",
    floor: 2,
    goal: 5,
    contenders: {
      ferromap: async () => freshStringGets(16, 1e6)(await create('string')),
      megahash: async () => freshStringGets(16, 1e6)(new (await import('megahash')).default()),
    },
  },
  contentRow('bytes', "'bytes' keys of 16", sixteenBytes, 'Map on hex', (key) =>
    key.toString('hex'),
  ),
  contentRow(
    'tuple',
    "'tuple' keys of a string and two integers",
    (bits) => [['eu-west', 'us-east'][bits & 1], bits >>> 12, bits & 0xfff],
    'Map on joined strings',
    (key) => key.join(':'),
  ),
  ...SHAPES.flatMap(([kind, shape, makeKey]) =>
    [3e6, 5e6].map((size) => ({
      name: `resident memory, ${shape}, ${count(size)}`,
      headline: kind === 'string' && size === 5e6 ? 'Memory, 5M strings' : undefined,
      unit: 'bytes',
      floor: 1.8,
      goal: 3,
      contenders: beside(kind, growth(size, makeKey)),
    })),
  ),
  {
    name: 'full collection, 5M strings of 16 live',
    headline: 'Garbage collection, 5M strings',
    unit: 'ms',
    floor: 10,
    goal: 50,
    contenders: beside('string', collection),
  },
  ...SHAPES.map(([kind, shape, makeKey]) => ({
    name: `slowest set while growing to 5M, ${shape}`,
    unit: 'ms',
    floor: 12,
    goal: 200,
    contenders: beside(kind, slowestSet(makeKey)),
  })),
  {
    name: 'slowest set while growing to 5M, strings of 16 to strings of 16',
    unit: 'ms',
    floor: 12,
    goal: 200,
    contenders: beside('string', slowestSet(flatString, flatString), 'string'),
  },
]
