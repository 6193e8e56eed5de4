// Which keys have an order, and why the others are refused.

import type { KeyKind } from '../../slots/kinds'
import { coded, outOfRange, wrongType } from '../../../base/errors'
import { isBytes } from '../../../base/typed-arrays'
import type { Settings } from '../settings'

/** What all keys of one map are. Those under a `compare` option may be anything. */
export type KeyType = 'number' | 'bigint' | 'string' | 'bytes' | 'tuple' | 'compared'

const TYPES: Record<KeyKind, KeyType> = {
  // Until the first key says otherwise.
  any: 'number',
  i32: 'number',
  u32: 'number',
  f64: 'number',
  i64: 'bigint',
  u64: 'bigint',
  string: 'string',
  bytes: 'bytes',
  tuple: 'tuple',
}

const NAMES: Record<KeyType, string> = {
  number: 'a number',
  bigint: 'a bigint',
  string: 'a string',
  bytes: 'a Uint8Array',
  tuple: 'an array',
  compared: 'something that compare can order',
}

export const typeOfKind = (kind: KeyKind): KeyType => TYPES[kind]

/** The type of the keys of a map that has none. */
export const initialType = ({ keys, compare }: Settings): KeyType =>
  compare ? 'compared' : TYPES[keys]

/** Whether the first key decides the type of the rest. */
export const infersType = ({ keys, compare }: Settings): boolean => keys === 'any' && !compare

export function typeOfKey(key: unknown): KeyType | undefined {
  const type = typeof key
  if (type === 'number' || type === 'string' || type === 'bigint') return type
  return Array.isArray(key) ? 'tuple' : isBytes(key) ? 'bytes' : undefined
}

export const holdsNaN = (key: unknown): boolean =>
  key !== key || (Array.isArray(key) && Array.prototype.includes.call(key, NaN))

/** The type of `key`, which is the first of its map. */
export function inferType(key: unknown, subject: string): KeyType {
  const type = typeOfKey(key)
  if (type !== undefined) return type
  const expected = 'a number, a bigint, a string, a Uint8Array or an array, unless compare is given'
  throw wrongType(subject, expected, key)
}

/** Why `key` has no place among keys of that type. */
export function unordered(type: KeyType, key: unknown, subject: string): Error {
  if (type === 'compared') return outOfRange(subject, NAMES[type], key)
  if (typeOfKey(key) !== type && !(type === 'bigint' && key !== key)) {
    return wrongType(subject, `${NAMES[type]}, like every key of this map`, key)
  }
  return outOfRange(subject, Array.isArray(key) ? 'free of NaN' : 'a number with an order', NaN)
}

export function mixedTypes(mine: KeyType, theirs: KeyType): TypeError {
  const message = `each key must be ${NAMES[mine]}, like those of this map, got ${NAMES[theirs]}`
  return coded(new TypeError(message), 'INVALID_TYPE')
}
