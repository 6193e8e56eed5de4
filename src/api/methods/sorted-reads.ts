// The reads of the four maps that keep their keys in order.

import { checkFunction, checkIterable, readCallback } from '../../base/checks'
import { readPosition, sliceBounds } from '../../base/positions'
import type { Iter } from '../../engine/entries/iterator-base'
import { endOf, readBounds, startOf } from '../../engine/sorted/bounds'
import { type SetOperation, type Other, combine } from '../../engine/sorted/combine'
import { RangeCursor } from '../../engine/sorted/cursor'
import { SortedEngine } from '../../engine/sorted/engine'
import type { SortedEntries } from '../../engine/sorted/entries'
import type { Merge } from '../../engine/sorted/merge'
import { LOWER_BOUND, RANK, UPPER_BOUND } from '../../engine/sorted/native'
import { findBy } from '../../engine/sorted/queries'
import { rankMany } from '../../engine/sorted/search-many'
import type { Bound, KeyRange } from '../../engine/sorted/settings'
import { type SortedStore, copyRanks, rankOfKey } from '../../engine/sorted/store'
import { spawn } from './construct'
import { ENGINE } from './symbols'

/** What `SortedMap`, `FrozenMap`, `EytzingerMap` and `PgmMap` can all do. */
export abstract class SortedReadMethods<K, V> {
  /** @internal */
  abstract get [ENGINE](): SortedEngine<K, V>

  get size(): number {
    return this[ENGINE].store.size
  }

  /** The value of `key`, or `undefined`. */
  get(key: K): V | undefined {
    const { store } = this[ENGINE]
    const cell = store.find(key)
    return cell < 0 ? undefined : store.values.get(cell)
  }

  has(key: K): boolean {
    return this[ENGINE].store.find(key) >= 0
  }

  /** The keys in ascending order. */
  keys(): Iter<K> {
    return new RangeCursor<K, V, K>(this[ENGINE], 'keys').typed
  }

  /** The values in the order of their keys. */
  values(): Iter<V> {
    return new RangeCursor<K, V, V>(this[ENGINE], 'values').typed
  }

  /** The entries in the order of their keys. */
  entries(): Iter<[K, V]> {
    return new RangeCursor<K, V, [K, V]>(this[ENGINE], 'entries').typed
  }

  /** Calls `visit` with each entry, in the order of their keys. */
  forEach(visit: (value: V, key: K, map: this) => void, thisArg?: unknown): void {
    const callback = readCallback(visit, thisArg)
    new RangeCursor(this[ENGINE], 'entries').visitAll(callback, this)
  }

  /** The entry with the least key, or `undefined`. */
  first(): [K, V] | undefined {
    return this.at(0)
  }

  /** The entry with the greatest key, or `undefined`. */
  last(): [K, V] | undefined {
    return this.at(-1)
  }

  /** The entry with that rank, or `undefined`. A negative one counts from the end. */
  at(index: number): [K, V] | undefined {
    const { store } = this[ENGINE]
    return store.entryAt(cellAtPosition(store, index))
  }

  /** The key of `at(index)`. */
  keyAt(index: number): K | undefined {
    const { store } = this[ENGINE]
    const cell = cellAtPosition(store, index)
    return cell < 0 ? undefined : store.keyAt(cell)
  }

  /** The value of `at(index)`. */
  valueAt(index: number): V | undefined {
    const { store } = this[ENGINE]
    const cell = cellAtPosition(store, index)
    return cell < 0 ? undefined : store.values.get(cell)
  }

  /** The rank of `key`, or -1 if it is absent. */
  indexOf(key: K): number {
    return rankOfKey(this[ENGINE].store, key)
  }

  /** How many keys are below `key`. Like every bound, it throws if `key` has no order among them. */
  lowerBound(key: Bound<K>): number {
    const { store } = this[ENGINE]
    return store.rankOf(store.bound(key, false))
  }

  /** How many keys are below `key` or equal to it. */
  upperBound(key: Bound<K>): number {
    const { store } = this[ENGINE]
    return store.rankOf(store.bound(key, true))
  }

  /** The entry with the greatest key that is not above `key`, or `undefined`. */
  floor(key: Bound<K>): [K, V] | undefined {
    const { store } = this[ENGINE]
    return store.entryAt(store.before(store.bound(key, true)))
  }

  /** The entry with the least key that is not below `key`, or `undefined`. */
  ceiling(key: Bound<K>): [K, V] | undefined {
    const { store } = this[ENGINE]
    return store.entryAt(store.after(store.bound(key, false)))
  }

  /** The entry with the greatest key below `key`, or `undefined`. */
  lower(key: Bound<K>): [K, V] | undefined {
    const { store } = this[ENGINE]
    return store.entryAt(store.before(store.bound(key, false)))
  }

  /** The entry with the least key above `key`, or `undefined`. */
  higher(key: Bound<K>): [K, V] | undefined {
    const { store } = this[ENGINE]
    return store.entryAt(store.after(store.bound(key, true)))
  }

  /** The entries whose keys meet every bound. O(log n) to start, then O(1) for each. */
  range(range?: KeyRange<K>): Iter<[K, V]> {
    const bounds = readBounds(range)
    return new RangeCursor<K, V, [K, V]>(this[ENGINE], 'entries', bounds).typed
  }

  /** Calls `visit` with each entry that `range` would give, at a fraction of an iterator's cost. */
  forEachInRange(range: KeyRange<K>, visit: (value: V, key: K, map: this) => void): void {
    checkFunction('the callback', visit)
    const bounds = readBounds(range)
    new RangeCursor(this[ENGINE], 'entries', bounds).visitAll(visit, this)
  }

  /** How many entries `range` would give, without visiting them. O(log n). */
  countRange(range?: KeyRange<K>): number {
    const bounds = readBounds(range)
    const { store } = this[ENGINE]
    const start = store.rankOf(startOf(store, bounds))
    return Math.max(store.rankOf(endOf(store, bounds)) - start, 0)
  }

  /**
   * The first entry for whose key `locate` gives 0, or `undefined`.
   *
   * `locate` must be negative for keys below the target and positive for those above. O(log n) calls.
   */
  findBy(locate: (key: K) => number): [K, V] | undefined {
    checkFunction('the callback', locate)
    return findBy(this[ENGINE], locate)
  }

  /** `indexOf` for each key, at the start of `out` or in a new array. */
  indexOfMany(keys: ArrayLike<K>, out?: Int32Array): Int32Array {
    return this[ENGINE].withStore((store) => rankMany(store, keys, RANK, out))
  }

  /** `lowerBound` for each key, at the start of `out` or in a new array. */
  lowerBoundMany(keys: ArrayLike<Bound<K>>, out?: Int32Array): Int32Array {
    return this[ENGINE].withStore((store) => rankMany(store, keys, LOWER_BOUND, out))
  }

  /** `upperBound` for each key, at the start of `out` or in a new array. */
  upperBoundMany(keys: ArrayLike<Bound<K>>, out?: Int32Array): Int32Array {
    return this[ENGINE].withStore((store) => rankMany(store, keys, UPPER_BOUND, out))
  }

  /** A new map of the entries with ranks from `start` up to `end`, taken as by an array's `slice`. */
  slice(start?: number, end?: number): this {
    const { store } = this[ENGINE]
    return derive(this, copyRanks(store, ...sliceBounds(store.size, start, end)))
  }

  /** A new map with the same entries and options. */
  clone(): this {
    const { store } = this[ENGINE]
    return derive(this, copyRanks(store, 0, store.size))
  }

  /**
   * A new map with the keys of both. A key that both have gets `merge(mine, theirs, key)`, or else
   * their value. O(n + m) if `other` is sorted the same way.
   */
  union(other: Iterable<readonly [K, V]>, merge?: (mine: V, theirs: V, key: K) => V): this {
    return combined(this, 'union', other, merge)
  }

  /** As `union`, but with only the keys that both have. O(m log n) if one map is much smaller. */
  intersection(other: Iterable<readonly [K, V]>, merge?: (mine: V, theirs: V, key: K) => V): this {
    return combined(this, 'intersection', other, merge)
  }

  /** A new map without the keys of `other`. O(n + m) if `other` is sorted the same way. */
  difference(other: Iterable<readonly [K, unknown]>): this {
    return combined(this, 'difference', other as Iterable<readonly [K, V]>)
  }

  /** The bytes that the map has allocated. What undeclared keys and values refer to is not counted. */
  memoryUsage(): number {
    return this[ENGINE].store.memoryUsage()
  }

  /** Frees the map's memory at once. Any later use throws. Never required. */
  dispose(): void {
    this[ENGINE].dispose()
  }
}

function cellAtPosition(store: SortedStore<unknown, unknown>, index: number): number {
  const rank = readPosition(index, store.size)
  return rank < 0 ? -1 : store.cellAt(rank)
}

/** A map of the same class and options, which takes the columns of `entries`. */
function derive<K, V, M extends SortedReadMethods<K, V>>(map: M, entries: SortedEntries<K, V>): M {
  const copy = spawn(map)
  copy[ENGINE].load(entries, map[ENGINE].store.settings)
  return copy
}

/** The engine of `other` if that is sorted as `engine` is, and needs no sorting again. */
export function readOther<K, V>(
  engine: SortedEngine<K, V>,
  other: Iterable<readonly [K, V]>,
): Other<K, V> {
  checkIterable('the entries', other)
  const theirs: unknown = (other as { [ENGINE]?: unknown })[ENGINE]
  const isSortedAlike =
    theirs instanceof SortedEngine &&
    theirs.store.settings.compare === engine.store.settings.compare
  return isSortedAlike ? theirs : other
}

export function combined<K, V, M extends SortedReadMethods<K, V>>(
  map: M,
  operation: SetOperation,
  other: Iterable<readonly [K, V]>,
  merge?: Merge<K, V>,
): M {
  if (merge !== undefined) checkFunction('merge', merge)
  const engine = map[ENGINE]
  return derive(map, combine(engine, operation, readOther(engine, other), merge))
}
