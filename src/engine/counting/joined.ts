// How a batch of strings crosses to the addon: joined, which V8 does faster than any loop of ours
// copies them, and with the length of each.

import { readList } from '../slots/columns/batch'
import { allocateAlone } from '../../native/allocate'
import { pastLimit, wrongType } from '../../base/errors'
import { MAX_KEY_BYTES } from '../../base/limits'

export type Joined = [pieces: string[], lengths: Uint32Array]

/** In code units, as for a declared `'string'` key that takes two bytes to each. */
const MAX_KEY_LENGTH = MAX_KEY_BYTES / 2
/** A piece is joined while its keys are still in the cache. */
const PIECE_KEYS = 512
const PIECE_UNITS = 1 << 16

export const isKey = (key: unknown): key is string =>
  typeof key === 'string' && key.length <= MAX_KEY_LENGTH

/** The error for a `key` that is not a string, or is too long. */
export function keyError(key: unknown): Error {
  return typeof key === 'string'
    ? pastLimit('the length of a key', MAX_KEY_LENGTH, key.length)
    : wrongType('a key', 'a string', key)
}

function refuse(index: number, item: unknown): never {
  const error = keyError(item)
  error.message += ` (at index ${index})`
  throw error
}

/** Leaves out each item that is not a valid key, and calls `skip` for it. By default, that throws. */
export function joinKeys(
  keys: unknown,
  subject: string,
  skip: (index: number, item: unknown) => void = refuse,
): Joined {
  const [list, total] = readList(keys, subject)
  const lengths = allocateAlone(Uint32Array, total)
  const pieces: string[] = []
  // One array serves every piece: new ones would be more garbage than the keys have bytes.
  const piece: string[] = []
  let count = 0
  for (let index = 0; index < total;) {
    const first = count
    for (
      let units = 0;
      index < total && count - first < PIECE_KEYS && units < PIECE_UNITS;
      index++
    ) {
      const item = list[index]
      if (isKey(item)) {
        piece[count - first] = item
        units += lengths[count++] = item.length
      } else {
        skip(index, item)
      }
    }
    piece.length = count - first
    pieces.push(piece.join(''))
  }
  return [pieces, lengths.subarray(0, count)]
}
