// The kind that undeclared values are saved in: the narrowest that gives each back as it was.

import { types } from 'node:util'
import type { Kind } from '../slots/kinds'
import { MAX_JSON_DEPTH } from '../../base/limits'

/** A `Set` holds no more than 2^24. */
const MAX_JSON_OBJECTS = 2 ** 23

/** Whether JSON keeps all of `value` that a structured clone would. `seen` has the objects so far. */
function isJson(value: unknown, seen: Set<object>, depth: number): boolean {
  if (typeof value === 'number') return Number.isFinite(value)
  if (typeof value !== 'object') return typeof value === 'string' || typeof value === 'boolean'
  if (value === null) return true
  // JSON would make two objects of one that is met twice.
  if (seen.has(value) || seen.size === MAX_JSON_OBJECTS || depth === MAX_JSON_DEPTH) return false
  if (types.isProxy(value)) return false
  seen.add(value)
  return isLiteral(value) && Object.values(value).every((item) => isJson(item, seen, depth + 1))
}

/** Whether a literal could make `value`. An array must have no holes, and nothing but elements. */
function isLiteral(value: object): boolean {
  if (Array.isArray(value)) {
    return !value.includes(undefined) && Object.values(value).length === value.length
  }
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === null
}

/** From the narrowest. `Object.is` tells -0 from 0, which only `'f64'` does too. */
const CANDIDATES: readonly [Kind, (value: unknown) => boolean][] = [
  ['u32', (value) => typeof value === 'number' && Object.is(value >>> 0, value)],
  ['i32', (value) => typeof value === 'number' && Object.is(value | 0, value)],
  ['f64', (value) => typeof value === 'number'],
  ['u64', (value) => typeof value === 'bigint' && BigInt.asUintN(64, value) === value],
  ['i64', (value) => typeof value === 'bigint' && BigInt.asIntN(64, value) === value],
  ['string', (value) => typeof value === 'string'],
  ['bytes', (value) => types.isUint8Array(value) && !Buffer.isBuffer(value)],
  ['json', (value) => isJson(value, new Set(), 0)],
]

export function narrowestKind(values: readonly unknown[], count: number): Kind {
  for (const [kind, holds] of CANDIDATES) {
    let slot = 0
    while (slot < count && holds(values[slot])) slot++
    if (slot === count) return kind
  }
  return 'clone'
}
