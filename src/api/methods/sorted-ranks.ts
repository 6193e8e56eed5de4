// The methods that sorted maps and sorted sets share: those that give no entry.

import { readPosition, sliceBounds } from '../../base/positions'
import { ranksOf, readBounds } from '../../engine/sorted/bounds'
import type { SortedEngine } from '../../engine/sorted/engine'
import type { SortedEntries } from '../../engine/sorted/entries'
import { LOWER_BOUND, RANK, UPPER_BOUND } from '../../engine/sorted/native'
import { rankMany } from '../../engine/sorted/search-many'
import type { Bound, KeyRange } from '../../engine/sorted/settings'
import { type SortedStore, copyRanks, rankOfKey } from '../../engine/sorted/store'
import { spawn } from './construct'
import { STORE } from './symbols'

/** What any collection in key order can do. The keys of a set are its items. */
export abstract class RankMethods<K> {
  /** @internal */
  abstract get [STORE](): SortedEngine<K, unknown>

  /** The key with that rank, or `undefined`. A negative one counts from the end. */
  keyAt(index: number): K | undefined {
    const { store } = this[STORE]
    const cell = cellAtPosition(store, index)
    return cell < 0 ? undefined : store.keyAt(cell)
  }

  /** The rank of `key`, or -1 if it is absent. */
  indexOf(key: K): number {
    return rankOfKey(this[STORE].store, key)
  }

  /**
   * How many keys are below `key`.
   *
   * @throws If `key` has no order among the keys, as every bound does.
   *
   * @example
   * const map = new SortedMap([[10, 'a'], [20, 'b'], [30, 'c']])
   * map.lowerBound(20) // => 1
   * map.upperBound(20) // => 2
   */
  lowerBound(key: Bound<K>): number {
    const { store } = this[STORE]
    return store.rankOf(store.bound(key, false))
  }

  /** How many keys are below `key` or equal to it. */
  upperBound(key: Bound<K>): number {
    const { store } = this[STORE]
    return store.rankOf(store.bound(key, true))
  }

  /**
   * How many entries `range` would give, without visiting them. O(log n).
   *
   * @throws If a bound has no order among the keys: `NaN`, or of another type.
   *
   * @example
   * const map = new SortedMap([[10, 'a'], [20, 'b'], [30, 'c']])
   * map.countRange({ gte: 15, lte: 30 }) // => 2
   */
  countRange(range?: KeyRange<K>): number {
    const bounds = readBounds(range)
    return ranksOf(this[STORE].store, bounds)[1]
  }

  /** `indexOf` for each key, at the start of `out` or in a new array. */
  indexOfMany(keys: ArrayLike<K>, out?: Int32Array): Int32Array {
    return this[STORE].withStore((store) => rankMany(store, keys, RANK, out))
  }

  /**
   * `lowerBound` for each key, at the start of `out` or in a new array.
   *
   * @throws `RangeError` if `out` is too short, and as `lowerBound` does for a key.
   *
   * @example
   * const map = new SortedMap([[10, 'a'], [20, 'b'], [30, 'c']])
   * map.lowerBoundMany([5, 20, 99]) // => Int32Array.of(0, 1, 3)
   */
  lowerBoundMany(keys: ArrayLike<Bound<K>>, out?: Int32Array): Int32Array {
    return this[STORE].withStore((store) => rankMany(store, keys, LOWER_BOUND, out))
  }

  /** `upperBound` for each key, at the start of `out` or in a new array. */
  upperBoundMany(keys: ArrayLike<Bound<K>>, out?: Int32Array): Int32Array {
    return this[STORE].withStore((store) => rankMany(store, keys, UPPER_BOUND, out))
  }

  /** A new collection of the entries with ranks from `start` up to `end`, taken as by an array's `slice`. */
  slice(start?: number, end?: number): this {
    const { store } = this[STORE]
    return derive(this, copyRanks(store, ...sliceBounds(store.size, start, end)))
  }

  /** A new collection with the same entries and options. */
  clone(): this {
    const { store } = this[STORE]
    return derive(this, copyRanks(store, 0, store.size))
  }

  /** The bytes that it has allocated. What undeclared keys and values refer to is not counted. */
  memoryUsage(): number {
    return this[STORE].store.memoryUsage()
  }

  /** Frees its memory at once. Any later use throws. Never required. */
  dispose(): void {
    this[STORE].dispose()
  }
}

/** The cell of the entry at a user's `index`, or -1. */
export function cellAtPosition(store: SortedStore<unknown, unknown>, index: number): number {
  const rank = readPosition(index, store.size)
  return rank < 0 ? -1 : store.cellAt(rank)
}

/** A collection of the same class and options, which takes the columns of `entries`. */
export function derive<K, C extends RankMethods<K>>(
  like: C,
  entries: SortedEntries<K, unknown>,
): C {
  const copy = spawn(like)
  copy[STORE].load(entries, like[STORE].store.settings)
  return copy
}
