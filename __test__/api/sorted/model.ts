// A sorted array as the model of a key-ordered map, and keys of every kind to try on it.

import assert from 'node:assert/strict'
import fc from 'fast-check'
import { EytzingerMap, FrozenMap, PgmMap, SortedMap } from 'ferromap'

export const CLASSES = [SortedMap, FrozenMap, EytzingerMap, PgmMap]

const TYPES = ['null', 'boolean', 'number', 'bigint', 'string', 'object']
const typeRank = (value) => TYPES.indexOf(value === null ? 'null' : typeof value)

/** The documented order, written the slow and obvious way. */
export function naturalOrder(a, b) {
  if (typeRank(a) !== typeRank(b)) return typeRank(a) - typeRank(b)
  if (a === null || typeof a !== 'object') return a < b ? -1 : a > b ? 1 : 0
  for (let i = 0; i < a.length && i < b.length; i++) {
    const order = naturalOrder(a[i], b[i])
    if (order !== 0) return order
  }
  return a.length - b.length
}

const around = (...centres) =>
  fc.tuple(fc.constantFrom(...centres), fc.integer({ min: -9, max: 9 })).map(([centre, by]) => {
    return typeof centre === 'bigint' ? centre + BigInt(by) : centre + by
  })

const i32 = fc.oneof(fc.integer(), around(0), fc.constantFrom(-(2 ** 31), 2 ** 31 - 1))
const u32 = i32.map((key) => key >>> 0)
const f64 = fc
  .oneof(fc.double({ noNaN: true }), around(0.5, 2 ** 53), fc.constantFrom(Infinity, -Infinity))
  .map((key) => key + 0)
const huge = fc.oneof(fc.bigInt(), around(0n, 2n ** 53n, 2n ** 63n, 2n ** 64n, 2n ** 1100n))
const i64 = huge.map((key) => BigInt.asIntN(64, key))
const u64 = huge.map((key) => BigInt.asUintN(64, key))
const unit = fc.constantFrom('\0', 'a', 'b', 'þ', 'ÿ', 'Ā', '\ud800', '\uffff', '😀')
const text = fc.string({ unit, maxLength: 8 })
const url = fc
  .tuple(fc.constantFrom('', 'ā'.repeat(70), 'b'.repeat(130)), text)
  .map(([path, rest]) => `https://example.com/${path}${rest}`)
const bytes = fc
  .array(fc.constantFrom(0, 1, 254, 255), { maxLength: 9 })
  .map((b) => new Uint8Array(b))
const element = fc.oneof(fc.constant(null), fc.boolean(), f64, huge, text, bytes)
const tuple = fc.array(element, { maxLength: 3 })

const undeclared = { i32, u32, f64, i64, u64, huge, text, url, bytes, tuple }

/** Each is a name, the options, and keys that suit them. */
export const KEY_CASES = [
  ...Object.entries({ i32, u32, f64, i64, u64, string: text, bytes, tuple }).map(([keys, key]) => [
    `'${keys}'`,
    { keys },
    key,
  ]),
  [`'string' with long prefixes`, { keys: 'string' }, url],
  ...Object.entries(undeclared).map(([name, key]) => [`undeclared ${name}`, {}, key]),
  ['compared objects', { compare: (a, b) => a.id - b.id }, i32.map((id) => ({ id }))],
  [`'i32' in reverse`, { keys: 'i32', compare: (a, b) => b - a }, i32],
  [`'string' in reverse`, { keys: 'string', compare: (a, b) => naturalOrder(b, a) }, text],
]

export const casesOf = (Class) =>
  KEY_CASES.filter(([, options]) => Class !== PgmMap || !options.compare)

export class Model {
  constructor(entries, { compare = naturalOrder } = {}) {
    this.compare = compare
    this.entries = []
    for (const [key, value] of entries) this.set(key, value)
  }

  lowerBound(key) {
    let [low, high] = [0, this.entries.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if (this.compare(this.entries[middle][0], key) < 0) low = middle + 1
      else high = middle
    }
    return low
  }

  indexOf(key) {
    const rank = this.lowerBound(key)
    return rank < this.entries.length && this.compare(this.entries[rank][0], key) === 0 ? rank : -1
  }

  upperBound(key) {
    return this.lowerBound(key) + Number(this.has(key))
  }

  has(key) {
    return this.indexOf(key) >= 0
  }

  get(key) {
    return this.entries[this.indexOf(key)]?.[1]
  }

  set(key, value) {
    this.entries.splice(this.lowerBound(key), Number(this.has(key)), [key, value])
  }

  delete(key) {
    return this.entries.splice(this.lowerBound(key), Number(this.has(key))).length > 0
  }
}

/** Every read that takes one key. */
export function checkKey(map, model, key) {
  const [lower, upper] = [model.lowerBound(key), model.upperBound(key)]
  const { entries } = model
  assert.deepEqual(
    [map.get(key), map.has(key), map.indexOf(key), map.lowerBound(key), map.upperBound(key)],
    [model.get(key), model.has(key), model.indexOf(key), lower, upper],
  )
  assert.deepEqual(
    [map.lower(key), map.floor(key), map.ceiling(key), map.higher(key), map.at(lower)],
    [entries[lower - 1], entries[upper - 1], entries[lower], entries[upper], entries[lower]],
  )
}

export function checkBatches(map, model, keys) {
  for (const method of ['indexOf', 'lowerBound', 'upperBound']) {
    const expected = Int32Array.from(keys, (key) => model[method](key))
    assert.deepEqual(map[`${method}Many`](keys), expected)
  }
  assert.deepEqual(
    map.getMany(keys),
    Array.from(keys, (key) => model.get(key)),
  )
}

export function checkRanges(map, model, low, high) {
  for (const [bounds, start, end] of [
    [{ gte: low, lt: high }, model.lowerBound(low), model.lowerBound(high)],
    [{ gt: low, lte: high }, model.upperBound(low), model.upperBound(high)],
    [{ gte: low, gt: high }, Math.max(model.lowerBound(low), model.upperBound(high)), Infinity],
    [{ lte: low, lt: high }, 0, Math.min(model.upperBound(low), model.lowerBound(high))],
  ]) {
    const expected = model.entries.slice(start, end)
    assert.equal(map.countRange(bounds), expected.length)
    assert.deepEqual([...map.range(bounds)], expected)
    assert.deepEqual([...map.range({ ...bounds, reverse: true })], expected.toReversed())
    const visited = []
    map.forEachInRange(bounds, (value, key) => visited.push([key, value]))
    assert.deepEqual(visited, expected)
  }
}

export function checkContents(map, { entries }) {
  assert.equal(map.size, entries.length)
  assert.deepEqual([...map], entries)
  assert.deepEqual([map.first(), map.last()], [entries[0], entries.at(-1)])
}

export const numbered = (keys, from = 0) => Array.from(keys, (key, index) => [key, from + index])

export const check = (runs, ...arbitrariesAndTest) =>
  fc.assert(fc.property(...arbitrariesAndTest), { seed: 4, numRuns: runs })
