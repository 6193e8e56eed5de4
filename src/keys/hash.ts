// The hash functions. Those that the core has too, in `hashed::hash`, must give its results.

import { addon } from '../addon'
import type * as Bindings from '../addon/bindings'
import { unitAt, unitCount } from '../common/strings'
import { scratch } from '../columns/codecs/scratch'

export const LAYOUT: Bindings.TableLayout = addon.tableLayout()

const { mixFirst: MIX_FIRST, mixSecond: MIX_SECOND } = LAYOUT
/** The random multipliers of this process. */
export const SECRET: Int32Array = Int32Array.from(LAYOUT.secret)
const BLOCK_UNITS = SECRET.length

const words = new Int32Array(2)
const double = new Float64Array(words.buffer)
const integer = new BigInt64Array(words.buffer)

export function mix(value: number): number {
  const spread = Math.imul(value ^ (value >>> 16), MIX_FIRST)
  return Math.imul(spread ^ (spread >>> 15), MIX_SECOND)
}

let seedsDrawn = 0

/** Each table has its own, or filling one in the bucket order of another would be quadratic. */
export function drawSeed(): number {
  seedsDrawn = (seedsDrawn + 1) | 0
  return mix(seedsDrawn ^ SECRET[2]) ^ SECRET[3]
}

const tagWords = (low: number, high: number): number =>
  (mix(low ^ SECRET[0]) + Math.imul(high, SECRET[1] | 1)) | 0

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

/** For a string shorter than a block. */
export function tagShortString(key: string): number {
  const length = unitCount(key)
  let sum = Math.imul(length, SECRET[BLOCK_UNITS - 1])
  for (let i = 0; i < length; i++) sum = (sum + Math.imul(unitAt(key, i), SECRET[i])) | 0
  return sum
}

/** V8's own hash reads only the low 64 bits of a bigint, so these are not left to it. */
export function tagBigInt(key: bigint): number {
  if (BigInt.asIntN(64, key) === key) return tagInt64(key)
  const digits = key.toString(32)
  let tag = 0
  for (let start = 0; start < digits.length; start += BLOCK_UNITS - 1) {
    tag = (mix(tag) + tagShortString(digits.slice(start, start + BLOCK_UNITS - 1))) | 0
  }
  return tag
}

/** The tag of the record in the scratch. */
export function tagScratch(secret: Int32Array): number {
  const { words: record } = scratch
  const count = (scratch.length + 3) >> 2
  let sum = 0
  for (let i = 0; i < count; i++) {
    const unit = (2 * i) & (BLOCK_UNITS - 1)
    if (unit === 0) sum = mix(sum)
    const word = record[i]
    sum =
      (sum + Math.imul(word & 0xffff, secret[unit]) + Math.imul(word >>> 16, secret[unit + 1])) | 0
  }
  return sum
}
