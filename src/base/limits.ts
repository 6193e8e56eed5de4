// The documented limits. Each is checked before any work is done.

import { pastLimit } from './errors'

/** V8 ends the process when an array nears 2^27 elements, so none here passes half of that. */
export const MAX_ARRAY_LENGTH: number = 2 ** 26
/** For a collection whose keys and values are both declared, and so need no array. */
export const MAX_ENTRIES: number = 2 ** 29
const BUILT_IN_SIZE_LIMIT: number = 2 ** 24
export const MAX_KEY_BYTES: number = 2 ** 26
export const MAX_VALUE_BYTES: number = 2 ** 30
export const MAX_TUPLE_LENGTH: number = 2 ** 16
export const MAX_JSON_DEPTH = 1000

export function checkArrayLength(length: number): void {
  if (length > MAX_ARRAY_LENGTH) throw pastLimit('the items of an array', MAX_ARRAY_LENGTH, length)
}

export function checkBuiltInSize(size: number): void {
  if (size > BUILT_IN_SIZE_LIMIT) {
    throw pastLimit('the size of a built-in Map or Set', BUILT_IN_SIZE_LIMIT, size)
  }
}
