// The accesses that the cache rows replay: a seeded skewed trace, or one from a file.

import { readFileSync } from 'node:fs'
import { seededRandom } from './random.mjs'

/** The file that the runner's `--trace` names, if any. */
export const traceFile = () => process.env.FERROMAP_BENCH_TRACE

/**
 * `length` accesses by Zipf's law: of `keyCount` keys, the nth most popular has weight `n ** -skew`.
 * Keys are numbered from 0 as they first appear, as the rows of a table are.
 */
export function skewedTrace({ length = 200_000, keyCount = 200_000, skew = 0.9, seed = 17 } = {}) {
  const totals = new Float64Array(keyCount)
  for (let rank = 0, sum = 0; rank < keyCount; rank++) totals[rank] = sum += (rank + 1) ** -skew

  const random = seededRandom(seed)
  const keyOfRank = new Int32Array(keyCount).fill(-1)
  const trace = new Int32Array(length)
  for (let i = 0, seen = 0; i < length; i++) {
    const rank = firstAbove(totals, random() * totals[keyCount - 1])
    if (keyOfRank[rank] < 0) keyOfRank[rank] = seen++
    trace[i] = keyOfRank[rank]
  }
  return trace
}

function firstAbove(ascending, value) {
  let [low, high] = [0, ascending.length - 1]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (ascending[middle] > value) high = middle
    else low = middle + 1
  }
  return low
}

/** The keys of a file that is a run of big-endian 32-bit integers. */
export function readTrace(path) {
  const bytes = readFileSync(path)
  const isPacked = /\.(xz|gz|bz2|zst|zip)$/i.test(path)
  if (isPacked || bytes.length === 0 || bytes.length % 4 !== 0) {
    const got = isPacked ? 'is compressed: unpack it first' : `has ${bytes.length} bytes`
    throw new Error(`a trace must be a run of big-endian 32-bit keys, but ${path} ${got}`)
  }
  const trace = new Int32Array(bytes.length / 4)
  for (let i = 0; i < trace.length; i++) trace[i] = bytes.readInt32BE(4 * i)
  return trace
}

/** An `Int32Array` of keys: those of `--trace`, or else a `skewedTrace` of that shape. */
export const loadTrace = (shape) => (traceFile() ? readTrace(traceFile()) : skewedTrace(shape))

/** The trace as an array of `makeKey(key)`, which is called once for each different key. */
export function keysOf(trace, makeKey) {
  const made = new Map()
  return Array.from(trace, (key) => made.get(key) ?? made.set(key, makeKey(key)).get(key))
}
