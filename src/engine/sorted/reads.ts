// The reads of all four maps. `SortedMap` must extend `Map`, so it cannot inherit them: they are
// copied to its prototype with `mixIn`, and to its type by a merged interface.

import { readSlots } from '../slots/columns/any'
import { readList } from '../slots/columns/batch'
import type { Column, Role } from '../slots/columns/column'
import type { BigIntArray, ColumnOf, Kind, NumberArray } from '../slots/kinds'
import { writeValues } from '../slots/columns/output'
import { slotRange } from '../../native/allocate'
import { checkFunction, checkIterable } from '../../base/checks'
import { Collection } from '../../api/methods/collection'
import { hasSameEntries } from '../../base/contents'
import { outOfRange } from '../../base/errors'
import type { Iter } from '../entries/iterator-base'
import { checkArrayLength } from '../../base/limits'
import { readPosition, sliceBounds } from '../../base/positions'
import {
  EVERYTHING,
  EntryCursor,
  KeyCursor,
  ValueCursor,
  endOf,
  readBounds,
  startOf,
} from './cursor'
import { type SortedEntries, asKind, readSortedEntries } from './entries'
import { readOrder } from './keys'
import { type Merge, difference, intersection, union } from './merge'
import { LOWER_BOUND, RANK, UPPER_BOUND } from './native'
import type { Bound, KeyRange, Settings } from './settings'
import { DERIVE, STATE, type State } from './state'
import type { Store } from './store'

/** What `SortedMap`, `FrozenMap`, `EytzingerMap` and `PgmMap` can all do. */
export abstract class OrderedReads<K, V> extends Collection<K, V> {
  /** @internal */
  abstract get [STATE](): State<K, V>
  /** @internal */
  abstract [DERIVE](entries: SortedEntries<K, V>): this

  get size(): number {
    return this[STATE].store.size
  }

  /** The value of `key`, or `undefined`. */
  get(key: K): V | undefined {
    const { store } = this[STATE]
    const slot = store.find(key)
    return slot < 0 ? undefined : store.values.get(slot)
  }

  has(key: K): boolean {
    return this[STATE].store.find(key) >= 0
  }

  /** The keys in ascending order. */
  keys(): Iter<K> {
    return new KeyCursor(this[STATE], EVERYTHING).typed
  }

  /** The values in the order of their keys. */
  values(): Iter<V> {
    return new ValueCursor(this[STATE], EVERYTHING).typed
  }

  /** The entries in the order of their keys. */
  entries(): Iter<[K, V]> {
    return new EntryCursor(this[STATE], EVERYTHING).typed
  }

  /** Calls `visit` with each entry, in the order of their keys. */
  override forEach(visit: (value: V, key: K, map: this) => void, thisArg?: unknown): void {
    checkFunction('the callback', visit)
    const bound = thisArg === undefined ? visit : Function.prototype.bind.call(visit, thisArg)
    new EntryCursor(this[STATE], EVERYTHING).visitAll(bound, this)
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
    const { store } = this[STATE]
    return store.entryAt(cellAtPosition(store, index))
  }

  /** The key of `at(index)`. */
  keyAt(index: number): K | undefined {
    const { store } = this[STATE]
    const cell = cellAtPosition(store, index)
    return cell < 0 ? undefined : store.keyAt(cell)
  }

  /** The value of `at(index)`. */
  valueAt(index: number): V | undefined {
    const { store } = this[STATE]
    const cell = cellAtPosition(store, index)
    return cell < 0 ? undefined : store.values.get(cell)
  }

  /** The rank of `key`, or -1 if it is absent. */
  indexOf(key: K): number {
    return this[STATE].store.indexOf(key)
  }

  /** How many keys are below `key`. Like every bound, it throws if `key` has no order among them. */
  lowerBound(key: Bound<K>): number {
    const { store } = this[STATE]
    return store.rankOf(store.bound(key, false))
  }

  /** How many keys are below `key` or equal to it. */
  upperBound(key: Bound<K>): number {
    const { store } = this[STATE]
    return store.rankOf(store.bound(key, true))
  }

  /** The entry with the greatest key that is not above `key`, or `undefined`. */
  floor(key: Bound<K>): [K, V] | undefined {
    const { store } = this[STATE]
    return store.entryAt(store.before(store.bound(key, true)))
  }

  /** The entry with the least key that is not below `key`, or `undefined`. */
  ceiling(key: Bound<K>): [K, V] | undefined {
    const { store } = this[STATE]
    return store.entryAt(store.after(store.bound(key, false)))
  }

  /** The entry with the greatest key below `key`, or `undefined`. */
  lower(key: Bound<K>): [K, V] | undefined {
    const { store } = this[STATE]
    return store.entryAt(store.before(store.bound(key, false)))
  }

  /** The entry with the least key above `key`, or `undefined`. */
  higher(key: Bound<K>): [K, V] | undefined {
    const { store } = this[STATE]
    return store.entryAt(store.after(store.bound(key, true)))
  }

  /** The entries whose keys meet every bound. O(log n) to start, then O(1) for each. */
  range(range?: KeyRange<K>): Iter<[K, V]> {
    const bounds = readBounds(range)
    return new EntryCursor(this[STATE], bounds).typed
  }

  /** Calls `visit` with each entry that `range` would give, at a fraction of an iterator's cost. */
  forEachInRange(range: KeyRange<K>, visit: (value: V, key: K, map: this) => void): void {
    checkFunction('the callback', visit)
    const bounds = readBounds(range)
    new EntryCursor(this[STATE], bounds).visitAll(visit, this)
  }

  /** How many entries `range` would give, without visiting them. O(log n). */
  countRange(range?: KeyRange<K>): number {
    const bounds = readBounds(range)
    const { store } = this[STATE]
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
    const state = this[STATE]
    let found: [K, V] | undefined
    // The store is read anew each time, as the callback may change the map.
    for (let low = 0, high = Infinity; low < (high = Math.min(high, state.store.size));) {
      const rank = (low + high) >>> 1
      const entry = state.store.entryAt(state.store.cellAt(rank))!
      const order = readOrder(locate(entry[0]), 'the callback')
      if (order !== order) throw outOfRange('the result of the callback', 'a number', order)
      if (order === 0) found = entry
      if (order < 0) low = rank + 1
      else high = rank
    }
    return found
  }

  /** The value of each key, or `undefined`. */
  getMany(keys: ArrayLike<K>): (V | undefined)[] {
    const { store } = this[STATE]
    checkArrayLength(readList(keys, 'the keys')[1])
    const slots = store.findMany(keys)
    return readSlots(store.values, slots)
  }

  /**
   * Writes the value of each key, or `missing`, to the start of `out`, and returns `out`.
   *
   * Throws, and writes nothing, if `out` is too short or cannot hold a result exactly.
   */
  getManyInto<Out extends NumberArray>(keys: ArrayLike<K>, out: Out, missing: number): Out
  getManyInto<Out extends BigIntArray>(keys: ArrayLike<K>, out: Out, missing: bigint): Out
  getManyInto(keys: ArrayLike<K>, out: NumberArray | BigIntArray, missing: unknown): unknown {
    const { store } = this[STATE]
    const slots = store.findMany(keys)
    return writeValues(store.values, slots, out, missing)
  }

  /** `indexOf` for each key, at the start of `out` or in a new array. */
  indexOfMany(keys: ArrayLike<K>, out?: Int32Array): Int32Array {
    return this[STATE].store.searchMany(keys, RANK, out)
  }

  /** `lowerBound` for each key, at the start of `out` or in a new array. */
  lowerBoundMany(keys: ArrayLike<Bound<K>>, out?: Int32Array): Int32Array {
    return this[STATE].store.searchMany(keys, LOWER_BOUND, out)
  }

  /** `upperBound` for each key, at the start of `out` or in a new array. */
  upperBoundMany(keys: ArrayLike<Bound<K>>, out?: Int32Array): Int32Array {
    return this[STATE].store.searchMany(keys, UPPER_BOUND, out)
  }

  /** A new map of the entries with ranks from `start` up to `end`, taken as by an array's `slice`. */
  slice(start?: number, end?: number): this {
    const { store } = this[STATE]
    return this[DERIVE](store.copy(...sliceBounds(store.size, start, end)))
  }

  /** A new map with the same entries and options. */
  clone(): this {
    const { store } = this[STATE]
    return this[DERIVE](store.copy(0, store.size))
  }

  /**
   * A new map with the keys of both. A key that both have gets `merge(mine, theirs, key)`, or else
   * their value. O(n + m) if `other` is sorted the same way.
   */
  union(other: Iterable<readonly [K, V]>, merge?: (mine: V, theirs: V, key: K) => V): this {
    return combine(this, other, union, merge)
  }

  /** As `union`, but with only the keys that both have. O(m log n) if one map is much smaller. */
  intersection(other: Iterable<readonly [K, V]>, merge?: (mine: V, theirs: V, key: K) => V): this {
    return combine(this, other, intersection, merge)
  }

  /** A new map without the keys of `other`. O(n + m) if `other` is sorted the same way. */
  difference(other: Iterable<readonly [K, unknown]>): this {
    return combine(this, other as Iterable<readonly [K, V]>, difference, undefined)
  }

  /**
   * Whether `other` has the same entries, in any order. Values compare as `Map` compares keys, but
   * by content if their kind is `'bytes'` or `'json'`.
   */
  equals(other: Iterable<readonly [K, V]> & { readonly size: number }): boolean {
    const { store } = this[STATE]
    const { version } = store
    const find = (key: unknown): number => {
      store.checkVersion(version)
      return store.find(key)
    }
    const valueAt = (slot: number): V => store.values.get(slot)
    return hasSameEntries(other, store.size, store.values.kind, find, valueAt)
  }

  /** Copies of the keys and the values, in order: typed arrays for the numeric kinds. */
  toColumns(): { keys: ColumnOf<K>; values: ColumnOf<V> } {
    const { store } = this[STATE]
    const { keys, values, count } = store.view()
    const slots = slotRange(0, count)
    const copyOut = <T>(column: Column<T>, kind: Kind, role: Role): ColumnOf<T> =>
      asKind(column, count, kind, role).copyOut(slots) as ColumnOf<T>
    return {
      keys: copyOut(keys, store.settings.keys, 'a key'),
      values: copyOut(values, store.settings.values, 'a value'),
    }
  }

  /** The bytes that the map has allocated. What undeclared keys and values refer to is not counted. */
  memoryUsage(): number {
    return this[STATE].store.memoryUsage()
  }

  /** Frees the map's memory at once. Any later use throws. Never required. */
  dispose(): void {
    this[STATE].dispose()
  }
}

function cellAtPosition(store: Store<unknown, unknown>, index: number): number {
  const rank = readPosition(index, store.size)
  return rank < 0 ? -1 : store.cellAt(rank)
}

/**
 * Calls `work` with the entries of `other` in the order of `settings`, in any kind that has them.
 * Those whose keys are not `among` the keys of a map may be left out.
 */
export function readOther<K, V, T>(
  settings: Settings,
  other: Iterable<readonly [K, V]>,
  work: (entries: SortedEntries<K, V>) => T,
  among?: State<K, V>,
): T {
  checkIterable('the entries', other)
  const state = (other as Partial<OrderedReads<K, V>>)[STATE]
  if (state && state.store.settings.compare === settings.compare) {
    const isFew = among !== undefined && state.store.isWorthSearching(among.store.size)
    return state.read(work, isFew ? among.store.view() : undefined)
  }
  // A comparator is only ever shown keys of the declared kind.
  const keys = settings.compare ? settings.keys : 'any'
  return work(readSortedEntries({ ...settings, keys, values: 'any' }, other))
}

type Operation = typeof union

export function combine<K, V, M extends OrderedReads<K, V>>(
  map: M,
  other: Iterable<readonly [K, V]>,
  operation: Operation,
  merge: Merge<K, V> | undefined,
): M {
  if (merge !== undefined) checkFunction('merge', merge)
  const state = map[STATE]
  const { settings } = state.store
  const withTheirs = (theirs: SortedEntries<K, V>): SortedEntries<K, V> =>
    state.read(
      (mine) => operation(settings, mine, theirs, merge),
      operation === intersection ? theirs : undefined,
    )
  return map[DERIVE](
    readOther(settings, other, withTheirs, operation === union ? undefined : state),
  )
}
