// Searches the jump table of a B+ tree over numbers. The core's `sorted::jumps` has the layout.
//
// This is most searches of a `FrozenMap`. It is kept short, so that V8 inlines all of it in the
// caller, and the processor starts one search while it waits for the memory of another.

import type { Column } from '../../slots/columns/column'
import { MAX_CACHED_KEYS, prefetchValues } from '../prefetch'
import { FANOUT, type NumberKeys, floatsBelow, intsBelow } from './number-keys'

export class JumpTable {
  private readonly hasInts: boolean
  /** Buckets per unit. */
  private readonly scale: number
  private readonly lastBucket: number

  constructor(
    private readonly jumps: Int32Array,
    private readonly keys: NumberKeys,
    private readonly least: number,
    private readonly greatest: number,
  ) {
    this.hasInts = keys.ints.length > 0
    this.scale = (jumps.length - 1) / (greatest - least)
    this.lastBucket = jumps.length - 2
  }

  /** The store's `bound`, or a negative number if the tree must be asked. */
  bound(key: number, isUpper: boolean, values: Column<unknown>): number {
    const { jumps, lastBucket } = this
    const { count } = this.keys
    if (!(key >= this.least && key < this.greatest)) return key > this.greatest ? count : -1
    const scaled = (key - this.least) * this.scale
    const bucket = scaled > lastBucket ? lastBucket : scaled | 0
    const start = jumps[bucket]
    if (jumps[bucket + 1] - start >= FANOUT || start + FANOUT > count) return -1
    if (count > MAX_CACHED_KEYS) prefetchValues(values, start, start + 7)
    return this.hasInts === true
      ? this.amongInts(start, key, isUpper)
      : this.amongFloats(start, key, isUpper)
  }

  private amongInts(start: number, key: number, isUpper: boolean): number {
    const { ints, flip } = this.keys
    const query = isUpper ? Math.floor(key) + 1 : Math.ceil(key)
    return start + intsBelow(ints, start, query ^ flip, flip)
  }

  private amongFloats(start: number, key: number, isUpper: boolean): number {
    const { floats } = this.keys
    const rank = start + floatsBelow(floats, start, key)
    return isUpper ? rank + +(floats[rank] === key) : rank
  }
}
