// The key-ordered maps, on uniform keys and on the starts of real IPv4 ranges.

import { loadIpRanges } from '../support/data.mjs'
import { seededRandom, seededUint32, shuffle } from '../support/random.mjs'
import { freshCopies } from '../support/strings.mjs'

const QUERIES = 200_000

const ferromap = () => import('ferromap')
const loadBTree = async () => (await import('sorted-btree')).default.default
const loadOrderedMap = async () => (await import('js-sdsl')).OrderedMap
const subtract = (a, b) => a - b

/** `keys` are distinct and in random order. `points` fall anywhere among them. */
function uniform(Type, count, next) {
  const keys = new Set()
  while (keys.size < count) keys.add(next())
  return { keys: Type.from(keys), points: Type.from({ length: QUERIES }, next) }
}

/** Small enough for V8 to hold unboxed, which is the best case for the peers. */
function integers(count) {
  const next = seededUint32()
  return uniform(Uint32Array, count, () => next() >>> 2)
}

const DATA = {
  '1k integers': () => integers(1000),
  '1M integers': () => integers(1_000_000),
  '1M floats': () => uniform(Float64Array, 1_000_000, seededRandom()),
  'IP ranges': () => ({
    keys: shuffle(Uint32Array.from(new Set(loadIpRanges().starts))),
    points: Uint32Array.from({ length: QUERIES }, seededUint32()),
  }),
}

/** Half are keys and half are not, in random order. */
function hitsAndMisses({ keys, points }) {
  const next = seededUint32(2)
  return points.map((point) => (next() & 1 ? keys[next() % keys.length] : point))
}

function filled(map, keys, method = 'set') {
  for (let i = 0; i < keys.length; i++) map[method](keys[i], i)
  return map
}

/** Each mutable map, empty, and how it does each job. */
const MUTABLE = {
  async SortedMap() {
    const { SortedMap } = await ferromap()
    return {
      fill: (keys) => filled(new SortedMap(), keys),
      get: (map, key) => map.get(key),
      floor: (map, key) => map.floor(key)?.[1],
      scan(map, low, high) {
        let sum = 0
        map.forEachInRange({ gte: low, lt: high }, (value) => void (sum += value))
        return sum
      },
      iterate(map, low, high) {
        let sum = 0
        for (const entry of map.range({ gte: low, lt: high })) sum += entry[1]
        return sum
      },
    }
  },
  async 'sorted-btree'() {
    const BTree = await loadBTree()
    return {
      fill: (keys) => filled(new BTree(undefined, subtract), keys),
      get: (map, key) => map.get(key),
      floor: (map, key) => map.getPairOrNextLower(key)?.[1],
      scan(map, low, high) {
        let sum = 0
        map.forRange(low, high, false, (_key, value) => void (sum += value))
        return sum
      },
      iterate(map, low, high) {
        let sum = 0
        for (const entry of map.entries(low)) {
          if (entry[0] >= high) break
          sum += entry[1]
        }
        return sum
      },
    }
  },
  async 'js-sdsl'() {
    const OrderedMap = await loadOrderedMap()
    return {
      fill: (keys) => filled(new OrderedMap([], subtract), keys, 'setElement'),
      get: (map, key) => map.getElementByKey(key),
      floor(map, key) {
        const place = map.reverseLowerBound(key)
        return place.isAccessible() ? place.pointer[1] : undefined
      },
      scan(map, low, high) {
        let sum = 0
        const end = map.lowerBound(high)
        for (const place = map.lowerBound(low); !place.equals(end); place.next()) {
          sum += place.pointer[1]
        }
        return sum
      },
    }
  },
}

const frozen = (name) => async () => {
  const Class = (await ferromap())[name]
  return {
    fill: (keys) => Class.fromColumns(keys, Array.from(keys.keys())),
    get: (map, key) => map.get(key),
    floor: (map, key) => map.floor(key)?.[1],
  }
}

const { SortedMap: sortedMap, ...PEERS } = MUTABLE

const each = (libraries, job) =>
  Object.fromEntries(
    Object.entries(libraries).map(([name, load]) => [name, async () => job(await load())]),
  )

function lookUps(map, queries, read) {
  return {
    operations: queries.length,
    run() {
      let sum = 0
      for (let i = 0; i < queries.length; i++) sum += read(map, queries[i]) ?? -1
      return sum
    },
  }
}

const setting = (data) => (library) => {
  const { keys } = DATA[data]()
  const rounds = Math.ceil(50_000 / keys.length)
  // A new order each round, or the processor would learn the branches of a small map by heart.
  const random = seededRandom(3)
  const orders = Array.from({ length: rounds }, () => shuffle(keys.slice(), random))
  return {
    operations: rounds * keys.length,
    run: () => orders.reduce((sum, order) => sum + library.get(library.fill(order), keys[0]), 0),
  }
}

const getting = (data) => (library) => {
  const input = DATA[data]()
  return lookUps(library.fill(input.keys), hitsAndMisses(input), library.get)
}

const flooring = (data) => (library) => {
  const { keys, points } = DATA[data]()
  return lookUps(library.fill(keys), points, library.floor)
}

/** js-sdsl has one way to scan a range, which serves for both. */
const scanning = (method) => (data) => (library) => {
  const scan = library[method] ?? library.scan
  const [width, scans] = [100, 5000]
  const { keys } = DATA[data]()
  const [map, sorted, next] = [library.fill(keys), keys.toSorted(), seededUint32(4)]
  const starts = Array.from({ length: scans }, () => next() % (keys.length - width))
  const bounds = starts.map((start) => [sorted[start], sorted[start + width]])
  return {
    operations: scans * width,
    run: () => bounds.reduce((sum, [low, high]) => sum + scan(map, low, high), 0),
  }
}

function binarySearch(keys, key) {
  let low = 0
  for (let high = keys.length; low < high;) {
    const middle = (low + high) >>> 1
    if (keys[middle] < key) low = middle + 1
    else high = middle
  }
  return low
}

function checksum(ranks) {
  let sum = 0
  for (let i = 0; i < ranks.length; i++) sum = (sum + ranks[i]) | 0
  return sum
}

function lowerBounds(name, data) {
  const job = async (prepare) => {
    const { keys, points } = DATA[data]()
    const [search, ranks] = [await prepare(keys), new Int32Array(points.length)]
    return { operations: points.length, run: () => checksum(search(points, ranks)) }
  }
  return {
    [name]: () =>
      job(async (keys) => {
        const map = (await frozen(name)()).fill(keys)
        return (points, ranks) => map.lowerBoundMany(points, ranks)
      }),
    'binary search': () =>
      job((keys) => {
        const sorted = keys.toSorted()
        return (points, ranks) => {
          for (let i = 0; i < points.length; i++) ranks[i] = binarySearch(sorted, points[i])
          return ranks
        }
      }),
  }
}

function freshStrings(create) {
  const next = seededUint32()
  const text = (number) => `user:${number.toString(36)}`
  const numbers = Uint32Array.from({ length: 1_000_000 }, next)
  const map = create(Array.from(numbers, (number, i) => [text(number), i]))
  const points = Uint32Array.from({ length: QUERIES }, next)
  return {
    operations: QUERIES,
    prepare: freshCopies(Array.from(hitsAndMisses({ keys: numbers, points }), text)),
    run(queries) {
      let sum = 0
      for (let i = 0; i < queries.length; i++) sum += map.get(queries[i]) ?? -1
      return sum
    },
  }
}

const JOBS = {
  set: setting,
  get: getting,
  'range scan by callback': scanning('scan'),
  'range scan by iterator': scanning('iterate'),
}

const LARGE = ['1M integers', '1M floats', 'IP ranges']

export default [
  ...Object.entries(JOBS).flatMap(([name, job]) =>
    ['1k integers', '1M integers', 'IP ranges'].map((data) => ({
      name: `SortedMap ${name}, ${data}`,
      floor: 1.2,
      goal: 3,
      headline: name === 'set' && data === '1M integers' ? 'SortedMap set, 1M' : undefined,
      contenders: each(MUTABLE, job(data)),
    })),
  ),
  ...LARGE.map((data) => ({
    name: `FrozenMap floor, ${data}`,
    floor: 4,
    goal: 10,
    mixed: data === '1M integers',
    headline: data === '1M integers' ? 'FrozenMap floor, 1M' : undefined,
    contenders: each({ FrozenMap: frozen('FrozenMap'), ...PEERS }, flooring(data)),
  })),
  ...Object.entries({
    EytzingerMap: frozen('EytzingerMap'),
    PgmMap: frozen('PgmMap'),
    SortedMap: sortedMap,
  }).map(([name, load]) => ({
    name: `${name} floor, 1M integers`,
    contenders: each({ [name]: load, ...PEERS }, flooring('1M integers')),
  })),
  ...[
    ['FrozenMap', 10, 30],
    ['EytzingerMap', 8, 15],
    ['PgmMap', 4, 10],
  ].flatMap(([name, floor, goal]) =>
    LARGE.map((data) => ({
      name: `${name} lowerBoundMany, ${data}`,
      floor,
      goal,
      contenders: lowerBounds(name, data),
    })),
  ),
  {
    name: 'FrozenMap get, 1M fresh strings',
    floor: 1,
    goal: 2,
    contenders: {
      async FrozenMap() {
        const { FrozenMap } = await ferromap()
        return freshStrings((entries) => new FrozenMap(entries))
      },
      Map: () => freshStrings((entries) => new Map(entries)),
    },
  },
  {
    name: 'PgmMap index bytes, IP ranges',
    unit: 'bytes',
    floor: 50,
    goal: 200,
    contenders: {
      PgmMap: () => ({
        async measure() {
          const map = (await frozen('PgmMap')()).fill(DATA['IP ranges']().keys)
          return { cost: map.indexBytes, answer: map.size }
        },
      }),
      'the keys': () => ({
        measure() {
          const { keys } = DATA['IP ranges']()
          return { cost: keys.byteLength, answer: keys.length }
        },
      }),
    },
  },
]
