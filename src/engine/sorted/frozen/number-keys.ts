// Branch-free searches of ascending numbers: a mispredicted branch costs more than a few compares.
//
// Each comes twice, because V8 learns the type of an array per function. One for `Int32Array` serves
// unsigned keys too: flipping the top bit with `flip` gives them the order of signed ones.

import { addon } from '../../../native'
import type { Column } from '../../slots/columns/column'
import { NumericColumn } from '../../slots/columns/numeric'
import { asFloats, asInts } from '../native'
import { MAX_CACHED_KEYS, prefetchValues } from '../prefetch'

/** How many digests a node of the B+ tree, or a block of its keys, holds. */
export const FANOUT: number = addon.FANOUT

const NO_CELLS = new Int32Array(0)

export const isInt32Kind = ({ kind }: Column<unknown>): boolean => kind === 'i32' || kind === 'u32'

/** A frozen key column as plain arrays, in which an index takes the last steps of a search. */
export class NumberKeys {
  readonly count: number
  readonly flip: number
  /** Empty unless the keys are 32-bit integers. */
  readonly ints: Int32Array
  /** Empty unless the keys are doubles. */
  readonly floats: Float64Array

  constructor(keys: Column<unknown>, count: number) {
    const cells = keys instanceof NumericColumn ? keys.cells : NO_CELLS
    this.count = count
    this.flip = keys.kind === 'u32' ? 1 << 31 : 0
    this.ints = asInts(isInt32Kind(keys) ? cells : NO_CELLS)
    this.floats = asFloats(keys.kind === 'f64' ? cells : NO_CELLS)
  }

  /** The lower bound of a flipped `query`, in the block from `start`. Prefetches its `values`. */
  amongInts(start: number, query: number, values: Column<unknown>): number {
    const { ints, flip, count } = this
    // Only the last block can be short, or have all of its keys below the query.
    if (start + FANOUT >= count) return searchInts(ints, start, count - start, query, flip)
    if (count > MAX_CACHED_KEYS) prefetchValues(values, start, start + 7)
    return start + intsBelow(ints, start, query, flip)
  }

  amongFloats(start: number, query: number, values: Column<unknown>): number {
    const { floats, count } = this
    if (start + FANOUT >= count) return searchFloats(floats, start, count - start, query)
    if (count > MAX_CACHED_KEYS) prefetchValues(values, start, start + 7)
    return start + floatsBelow(floats, start, query)
  }
}

/** How many of the first 15 integers from `at` are below `query`. */
export function intsBelow(ints: Int32Array, at: number, query: number, flip: number): number {
  const quarters =
    +((ints[at + 3] ^ flip) < query) +
    +((ints[at + 7] ^ flip) < query) +
    +((ints[at + 11] ^ flip) < query)
  const from = at + (quarters << 2)
  return (
    (quarters << 2) +
    +((ints[from] ^ flip) < query) +
    +((ints[from + 1] ^ flip) < query) +
    +((ints[from + 2] ^ flip) < query)
  )
}

export function floatsBelow(floats: Float64Array, at: number, query: number): number {
  const quarters =
    +(floats[at + 3] < query) + +(floats[at + 7] < query) + +(floats[at + 11] < query)
  const from = at + (quarters << 2)
  return (
    (quarters << 2) +
    +(floats[from] < query) +
    +(floats[from + 1] < query) +
    +(floats[from + 2] < query)
  )
}

/** The lower bound of `query`, which is at most `width` after `start`. */
export function searchInts(
  ints: Int32Array,
  start: number,
  width: number,
  query: number,
  flip: number,
): number {
  if (width === 0) return start
  while (width > 1) {
    const half = width >> 1
    start += Math.imul(half, +((ints[start + half] ^ flip) < query))
    width -= half
  }
  return start + +((ints[start] ^ flip) < query)
}

export function searchFloats(
  floats: Float64Array,
  start: number,
  width: number,
  query: number,
): number {
  if (width === 0) return start
  while (width > 1) {
    const half = width >> 1
    start += Math.imul(half, +(floats[start + half] < query))
    width -= half
  }
  return start + +(floats[start] < query)
}
