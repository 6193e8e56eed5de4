// The reads of the four maps that keep their keys in order.

import { checkFunction, checkIterable, readCallback } from '../../base/checks'
import type { Iter } from '../../engine/entries/iterator-base'
import { readBounds } from '../../engine/sorted/bounds'
import { type SetOperation, type Other, combine } from '../../engine/sorted/combine'
import { RangeCursor } from '../../engine/sorted/cursor'
import { SortedEngine } from '../../engine/sorted/engine'
import type { Merge } from '../../engine/sorted/merge'
import { findBy } from '../../engine/sorted/queries'
import type { Bound, KeyRange } from '../../engine/sorted/settings'
import { include } from './include'
import { RankMethods, cellAtPosition, derive } from './sorted-ranks'
import { ENGINE, STORE } from './symbols'

// oxlint-disable-next-line no-unused-vars -- it must have the parameters of the class
export interface SortedReadMethods<K, V> extends RankMethods<K> {}

/** What `SortedMap`, `FrozenMap`, `EytzingerMap` and `PgmMap` can all do. */
export abstract class SortedReadMethods<K, V> {
  /** @internal */
  abstract get [ENGINE](): SortedEngine<K, V>

  /** @internal */
  get [STORE](): SortedEngine<K, V> {
    return this[ENGINE]
  }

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

  /** The value of `at(index)`. */
  valueAt(index: number): V | undefined {
    const { store } = this[ENGINE]
    const cell = cellAtPosition(store, index)
    return cell < 0 ? undefined : store.values.get(cell)
  }

  /**
   * The entry with the greatest key that is not above `key`, or `undefined`.
   *
   * @throws If `key` has no order among the keys: `NaN`, or of another type.
   *
   * @example
   * const map = new SortedMap([[10, 'a'], [20, 'b'], [30, 'c']])
   * map.floor(25) // => [20, 'b']
   * map.floor(5) // => undefined
   */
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

  /**
   * The entries whose keys meet every bound. O(log n) to start, then O(1) for each.
   *
   * @throws If a bound has no order among the keys: `NaN`, or of another type.
   *
   * @example
   * const map = new SortedMap([[10, 'a'], [20, 'b'], [30, 'c']])
   * Array.from(map.range({ gt: 10, reverse: true })) // => [[30, 'c'], [20, 'b']]
   */
  range(range?: KeyRange<K>): Iter<[K, V]> {
    const bounds = readBounds(range)
    return new RangeCursor<K, V, [K, V]>(this[ENGINE], 'entries', bounds).typed
  }

  /**
   * Calls `visit` with each entry that `range` would give, at a fraction of an iterator's cost.
   *
   * @throws If a bound has no order among the keys: `NaN`, or of another type.
   *
   * @example
   * const map = new SortedMap([[10, 'a'], [20, 'b'], [30, 'c']])
   * let text = ''
   * map.forEachInRange({ lt: 30 }, (value) => (text += value))
   * text // => 'ab'
   */
  forEachInRange(range: KeyRange<K>, visit: (value: V, key: K, map: this) => void): void {
    checkFunction('the callback', visit)
    const bounds = readBounds(range)
    new RangeCursor(this[ENGINE], 'entries', bounds).visitAll(visit, this)
  }

  /**
   * The first entry for whose key `locate` gives 0, or `undefined`.
   *
   * `locate` must be negative for keys below the target and positive for those above. O(log n) calls.
   *
   * @example
   * const map = new SortedMap([['ant', 1], ['bee', 2], ['bug', 3]])
   * map.findBy((key) => key[0].localeCompare('b')) // => ['bee', 2]
   */
  findBy(locate: (key: K) => number): [K, V] | undefined {
    checkFunction('the callback', locate)
    return findBy(this[ENGINE], locate)
  }

  /**
   * A new map with the keys of both. A key that both have gets `merge(mine, theirs, key)`, or else
   * their value. O(n + m) if `other` is sorted the same way.
   *
   * @example
   * const stock = new SortedMap([['a', 1], ['b', 2]])
   * stock.union([['b', 5]], (mine, theirs) => mine + theirs).get('b') // => 7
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
}

include(SortedReadMethods, RankMethods)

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
