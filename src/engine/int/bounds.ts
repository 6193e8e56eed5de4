// The keys that an IntMap takes. The index of a key is its distance from `min`.

import { readList } from '../slots/columns/batch'
import { allocateAlone, allocateSlots } from '../../native/allocate'
import { checkInteger } from '../../base/checks'

const MAX_INDEX = 2 ** 32 - 1
const { MIN_SAFE_INTEGER, MAX_SAFE_INTEGER } = Number

export class Bounds {
  readonly min: number
  readonly max: number

  constructor(min: unknown = 0, max?: unknown) {
    const highestMin = max === undefined ? MAX_INDEX : MAX_SAFE_INTEGER
    this.min = checkInteger('the option min', min, MIN_SAFE_INTEGER, highestMin)
    const highest = Math.min(this.min + MAX_INDEX, MAX_SAFE_INTEGER)
    this.max =
      max === undefined
        ? Math.min(highest, MAX_INDEX)
        : checkInteger('the option max', max, this.min, highest)
  }

  includes(key: unknown): key is number {
    return Number.isInteger(key) && (key as number) >= this.min && (key as number) <= this.max
  }

  /** Throws if `key` is out of bounds. */
  indexOf(key: unknown, subject = 'a key'): number {
    if (!this.includes(key)) checkInteger(subject, key, this.min, this.max)
    return ((key as number) - this.min) | 0
  }

  /** The index of each key. Throws on one that is out of bounds. */
  indexesOf(keys: unknown): Int32Array {
    const [list, count] = readList(keys, 'the keys')
    const indexes = allocateSlots(count)
    for (let i = 0; i < count; i++) {
      const key = list[i]
      indexes[i] = this.includes(key) ? key - this.min : this.indexOf(key, `the key at index ${i}`)
    }
    return indexes
  }

  /** The index of each key and, if any is out of bounds, a list with -1 for each that is. */
  queriesOf(keys: unknown): [indexes: Int32Array, misses: Int32Array | undefined] {
    const [list, count] = readList(keys, 'the keys')
    const indexes = allocateSlots(count)
    let misses: Int32Array | undefined
    for (let i = 0; i < count; i++) {
      const key = list[i]
      if (this.includes(key)) indexes[i] = key - this.min
      else (misses ??= allocateSlots(count))[i] = -1
    }
    return [indexes, misses]
  }

  /** The keys at these indexes, in the narrowest array that holds every key in bounds. */
  keysAt(indexes: Int32Array): Uint32Array | Int32Array | Float64Array {
    const { min, max } = this
    const { length } = indexes
    let keys: Uint32Array | Int32Array | Float64Array
    if (min >= 0 && max <= MAX_INDEX) keys = allocateAlone(Uint32Array, length)
    else if ((min | 0) === min && (max | 0) === max) keys = allocateAlone(Int32Array, length)
    else keys = allocateAlone(Float64Array, length)
    for (let i = 0; i < length; i++) keys[i] = min + (indexes[i] >>> 0)
    return keys
  }
}
