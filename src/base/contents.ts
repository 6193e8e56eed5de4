// The contents of any collection, copied out or compared.

import { isDeepStrictEqual, types } from 'node:util'
import { isObject } from './checks'
import { checkArrayLength, checkBuiltInSize } from './limits'
import { isBytes } from './typed-arrays'

export interface Sized<T> extends Iterable<T> {
  readonly size: number
}

export function toArray<T>(collection: Sized<T>): T[] {
  checkArrayLength(collection.size)
  return Array.from(collection)
}

export function toMap<K, V>(collection: Sized<[K, V]>): Map<K, V> {
  checkBuiltInSize(collection.size)
  return new Map(collection)
}

/** A getter of how many items a collection yields, if its `size` may count expired ones too. */
export const LIVE_SIZE: unique symbol = Symbol('live size')

export const liveSize = (collection: Sized<unknown>): number =>
  (collection as { [LIVE_SIZE]?: number })[LIVE_SIZE] ?? collection.size

/** A `Set` of any realm, or a proxy of one. */
export const isSet = (value: unknown): boolean => value instanceof Set || types.isSet(value)

/** Whether `value` is a collection of that many items. */
export const hasSize = (value: unknown, size: number): value is Sized<unknown> =>
  isObject(value) &&
  Symbol.iterator in value &&
  'size' in value &&
  liveSize(value as Sized<unknown>) === size

/** Equality as `Map` has it for keys. */
export const sameValueZero = (one: unknown, other: unknown): boolean =>
  one === other || (one !== one && other !== other)

/** `key` as `Map` stores it. */
export const withoutNegativeZero = <K>(key: K): K => (Object.is(key, -0) ? (0 as K) : key)

/** Whether `theirs` equals `mine`, which a column of that kind gave. Copies compare by content. */
export function sameValue(kind: string, mine: unknown, theirs: unknown): boolean {
  if (kind === 'bytes') return isBytes(theirs) && Buffer.compare(mine as Uint8Array, theirs) === 0
  if (sameValueZero(mine, theirs)) return true
  return (kind === 'json' || kind === 'clone') && isDeepStrictEqual(mine, theirs)
}

/**
 * Whether `other` has `size` items, and each matches a different item of ours. `match` gives a
 * number that stands for the item of ours, such as its slot, or -1.
 */
export function matchesAll(
  other: unknown,
  size: number,
  match: (item: unknown) => number,
): boolean {
  if (!hasSize(other, size)) return false
  // Bits in pages, since the numbers may be sparse. Two arrays in a Map can match one tuple here.
  const matched = new Map<number, Int32Array>()
  let count = 0
  for (const item of other) {
    const id = match(item)
    if (id < 0) return false
    let page = matched.get(id >>> 9)
    if (page === undefined) matched.set(id >>> 9, (page = new Int32Array(16)))
    if (page[(id >>> 5) & 15] & (1 << id)) return false
    page[(id >>> 5) & 15] |= 1 << id
    count++
  }
  return count === size
}

/** `matchesAll` for a map. `locate` gives the number for a key, and `valueAt` the value there. */
export function hasSameEntries(
  other: unknown,
  size: number,
  valueKind: string,
  locate: (key: unknown) => number,
  valueAt: (id: number) => unknown,
): boolean {
  if (isSet(other)) return false
  return matchesAll(other, size, (entry) => {
    if (!Array.isArray(entry)) return -1
    const [key, value] = entry
    const id = locate(key)
    return id >= 0 && sameValue(valueKind, valueAt(id), value) ? id : -1
  })
}
