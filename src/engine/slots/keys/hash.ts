// The hash functions. Those that the core has too, in `hashed::hash`, must give its results.

import { addon } from '../../../native'
import type * as Bindings from '../../../native/bindings'
import { unitAt, unitCount } from '../../../base/strings'

export const LAYOUT: Bindings.TableLayout = addon.tableLayout()

const { mixFirst: MIX_FIRST, mixSecond: MIX_SECOND } = LAYOUT
/** The random multipliers of this process. */
export const SECRET: Int32Array = Int32Array.from(LAYOUT.secret)

const { imul } = Math

const words = new Int32Array(2)
const double = new Float64Array(words.buffer)
const integer = new BigInt64Array(words.buffer)

export function mix(value: number): number {
  const spread = imul(value ^ (value >>> 16), MIX_FIRST)
  return imul(spread ^ (spread >>> 15), MIX_SECOND)
}

let seedsDrawn = 0

export function drawSeed(): number {
  seedsDrawn = (seedsDrawn + 1) | 0
  return mix(seedsDrawn ^ SECRET[2]) ^ SECRET[3]
}

const tagWords = (low: number, high: number): number =>
  (mix(low ^ SECRET[0]) + imul(high, SECRET[1] | 1)) | 0

export function tagDouble(key: number): number {
  if (key !== key) return tagWords(0, 0x7ff80000)
  double[0] = key + 0
  return tagWords(words[0], words[1])
}

/** Sees only the low 64 bits. */
export function tagInt64(key: bigint): number {
  integer[0] = key
  return tagWords(words[0], words[1])
}

/** A longer string is likely a slice or a rope, and V8 caches its hash where we cannot. */
export const MAX_SHORT_STRING = 12

const [M0, M1, M2, M3, M4, M5, M6, M7, M8, M9, M10, M11, LENGTH_MULTIPLIER] = SECRET

/** Unrolled, so that V8 folds the multipliers into the code. */
export function tagShortString(key: string): number {
  const length = unitCount(key)
  let sum = imul(length, LENGTH_MULTIPLIER)
  /* oxlint-disable no-fallthrough */
  // prettier-ignore
  switch (length) {
    case 12: sum = (sum + imul(unitAt(key, 11), M11)) | 0
    case 11: sum = (sum + imul(unitAt(key, 10), M10)) | 0
    case 10: sum = (sum + imul(unitAt(key, 9), M9)) | 0
    case 9: sum = (sum + imul(unitAt(key, 8), M8)) | 0
    case 8: sum = (sum + imul(unitAt(key, 7), M7)) | 0
    case 7: sum = (sum + imul(unitAt(key, 6), M6)) | 0
    case 6: sum = (sum + imul(unitAt(key, 5), M5)) | 0
    case 5: sum = (sum + imul(unitAt(key, 4), M4)) | 0
    case 4: sum = (sum + imul(unitAt(key, 3), M3)) | 0
    case 3: sum = (sum + imul(unitAt(key, 2), M2)) | 0
    case 2: sum = (sum + imul(unitAt(key, 1), M1)) | 0
    case 1: sum = (sum + imul(unitAt(key, 0), M0)) | 0
  }
  /* oxlint-enable no-fallthrough */
  return sum
}

/** V8's own hash reads only the low 64 bits of a bigint, so these are not left to it. */
export function tagBigInt(key: bigint): number {
  if (BigInt.asIntN(64, key) === key) return tagInt64(key)
  const digits = key.toString(32)
  let tag = 0
  for (let start = 0; start < digits.length; start += MAX_SHORT_STRING) {
    tag = (mix(tag) + tagShortString(digits.slice(start, start + MAX_SHORT_STRING))) | 0
  }
  return tag
}
