import { deepStrictEqual as same, ok, throws } from 'node:assert/strict'
import { IntMap } from 'ferromap'
import { test } from 'vitest'
import { VALUE_KINDS } from '../../support/kinds'
import { replay } from '../../support/map-model'
import { Random, range } from '../../support/random'

const TOP = 2 ** 32 - 1
const entriesOf = (keys) => keys.map((key) => [key, key])

/** Keys in clusters at both bounds, around 2^31 where that is in bounds, and anywhere. */
function keysWithin(min, max, random) {
  const clusters = [min, max - 69, 2 ** 31 - 35, -(2 ** 31) - 35].flatMap((at) => range(70, at))
  const scattered = range(80).map(() => min + random.below(max - min + 1))
  return [...clusters, ...scattered].filter((key) => key >= min && key <= max)
}

function replayWithin(
  { min, max },
  values,
  seed,
  keyPool = keysWithin(min, max, new Random(seed)),
) {
  const outside = [min - 1, max + 1, min + 0.5, NaN, Infinity, min + 2 ** 32, max - 2 ** 32]
  replay(() => new IntMap(undefined, { min, max, values }), {
    values,
    seed,
    steps: 400,
    keyPool,
    compare: (one, other) => one - other,
    removing: {
      splitOffKey({ map, model, key, random }) {
        if (random.chance(0.7)) return
        const from = random.pick([key(), key(), max + 1, min - 1])
        const rest = map.splitOffKey(from)
        same([[...rest], rest.min, rest.max], [model.extractIf(([k]) => k >= from), min, max])
      },
    },
    neutral: {
      ends: ({ map, model }) =>
        same([map.first(), map.last()], [model.entries[0], model.entries.at(-1)]),
      refuseKey({ map, model, random, key, value }) {
        const [bad, good] = [random.pick([...outside, '1', 1n, null]), key()]
        same([map.get(bad), map.has(bad), map.delete(bad)], [undefined, false, false])
        same([map.getMany([bad, good]), map.deleteMany([bad])], [[undefined, model.get(good)], 0])
        const name = typeof bad === 'number' ? 'RangeError' : 'TypeError'
        throws(() => map.set(bad, value()), { name, code: /^ERR_FERROMAP_/ })
        throws(() => map.setMany([good, bad], [value(), value()]), { name, message: /index 1/ })
        throws(() => map.extend([good, bad].map((k) => [k, value()])), { name })
      },
    },
  })
}

test.each(VALUE_KINDS)('IntMap to %s agrees with a sorted array', (values) => {
  replayWithin({ min: 0, max: TOP }, values, 1)
})

test.each([
  { min: 0, max: 0 },
  { min: 3, max: 200 },
  { min: -1000, max: 1000 },
  { min: -(2 ** 31), max: 2 ** 31 - 1 },
  { min: -(2 ** 31) - 20, max: -(2 ** 31) + 20 },
  { min: 2 ** 31 - 20, max: 2 ** 31 + 20 },
  { min: 1.7e12, max: 1.7e12 + TOP },
])('IntMap from $min to $max agrees with a sorted array', (bounds) => {
  replayWithin(bounds, 'any', 2)
})

test.each([
  ['any', 0, 500],
  ['any', -700, 2040],
  ['any', 5, 4000],
  ['u32', 0, 4000],
  ['string', 0, 2500],
])('IntMap to %s from %i agrees on keys within %i, and a rare far one', (values, min, span) => {
  const random = new Random(span)
  const near = range(150).map(() => min + random.below(span))
  replayWithin({ min, max: 2 ** 31 }, values, span, [...near, 9000, 2 ** 31])
})

test.each(['any', 'f64'])(
  'a map to %s that fills up, drifts and thins out keeps its entries',
  (values) => {
    const [map, model, random] = [new IntMap(null, { values }), new Map(), new Random(3)]
    const phases = [
      [6000, () => random.below(20_000), () => -1],
      [6000, (step) => 20_000 + 40 * step, () => random.below(20_000)],
      [9000, () => random.below(300_000), (step) => 20_000 + 40 * step],
      [4000, (step) => step * 1e6, () => random.below(300_000)],
    ]
    for (const [steps, added, deleted] of phases) {
      for (let step = 0; step < steps; step++) {
        const [key, doomed] = [added(step), deleted(step)]
        same(map.set(key, step).get(key), model.set(key, step).get(key))
        same([map.delete(doomed), map.size], [model.delete(doomed), model.size])
      }
      same(
        [...map],
        [...model].toSorted(([one], [other]) => one - other),
      )
    }
  },
)

test('keys reach the greatest safe integer', () => {
  const bounds = { min: 2 ** 53 - 500, max: 2 ** 53 - 1 }
  const keys = range(500, bounds.min)
  same([...new IntMap(entriesOf(keys.toReversed()), bounds)], entriesOf(keys))
})

test('bounds are checked, and max defaults to what fits', () => {
  for (const bad of [{ min: 1, max: 0 }, { min: 0.5 }, { max: 2 ** 32 }, { min: -1, max: TOP }]) {
    throws(() => new IntMap(null, bad), RangeError)
  }
  for (const bad of [{ min: '1' }, { max: null }, { keys: 'u32' }]) {
    throws(() => new IntMap(null, bad), TypeError)
  }
  const maxOf = (min) => new IntMap(null, { min }).max
  same([undefined, 10, -10].map(maxOf), [TOP, TOP, TOP - 10])
})

test('-0 is 0, and undefined is a value', () => {
  const map = new IntMap([[-0, undefined]])
  same([[...map], map.has(0), map.has(-0), map.has(1)], [[[0, undefined]], true, true, false])
})

test('the keys of toColumns are typed to fit the bounds', () => {
  const keysOf = (min, max) => new IntMap([[max, 0]], { min, max }).toColumns().keys
  same(keysOf(0, TOP), Uint32Array.of(TOP))
  same(keysOf(-9, -1), Int32Array.of(-1))
  same(keysOf(-1, 2 ** 31), Float64Array.of(2 ** 31))
})

test('typed keys are read by value', () => {
  const map = IntMap.fromColumns([TOP, 1], [7, 8], { values: 'u32' })
  same(map.getManyInto(Int32Array.of(-1, 1), new Uint32Array(2), 0), Uint32Array.of(0, 8))
  throws(() => map.setMany(Int32Array.of(-1), [1]), RangeError)
})

test('a large key does not allocate the range below it', () => {
  ok(new IntMap(entriesOf([0, TOP])).memoryUsage() < 8192)
  const scattered = new IntMap(entriesOf(range(1000).map((i) => i * 4e6)))
  ok(scattered.memoryUsage() < 1500 * scattered.size)
})

test.each([40, 100, 130, 300, 5000])(
  'keys %i apart have room for four pages each at most',
  (gap) => {
    const map = new IntMap()
    for (const i of range(3000)) ok(map.set(i * gap, i).capacity <= 32 * Math.max(4 * map.size, 64))
  },
)

test('dense keys take little more than their values', () => {
  const map = IntMap.fromColumns(range(100_000), range(100_000), { values: 'u32' })
  ok(map.memoryUsage() < 7 * map.size)
})

test('keys that drift reuse their pages', () => {
  const map = new IntMap()
  for (let key = 0; key < 300_000; key++) {
    map.set(key, key).delete(key - 1000)
    if (key % 97 === 0) same(map.get(key - 500), key < 500 ? undefined : key - 500)
  }
  same([...map.keys()], range(1000, 299_000))
  ok(map.memoryUsage() < 50 * map.size)
})

test('reserve makes room, and emptying gives it back', () => {
  const reserved = new IntMap(null, { capacity: 5000 })
  const { capacity } = reserved
  for (const key of range(5000, 17)) reserved.set(key, key)
  same([reserved.capacity, capacity >= 5000], [capacity, true])
  const map = new IntMap(entriesOf(range(50_000)))
  map.retain((key) => key % 20_000 === 0)
  same([[...map.keys()], map.memoryUsage() < 20_000], [[0, 20_000, 40_000], true])
})
