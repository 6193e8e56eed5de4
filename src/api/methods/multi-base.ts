// The base of the two multimaps, which differ only in the order of their pairs.

import { readSlots } from '../../engine/slots/columns/any'
import { BatchBuilder, readColumns, readEntries, readItems } from '../../engine/slots/columns/batch'
import type { Column } from '../../engine/slots/columns/column'
import { createColumn } from '../../engine/slots/columns/create'
import {
  type BigIntArray,
  type Columns,
  MAP_OPTION_NAMES,
  type MapOptions,
  type NumberArray,
  readCapacity,
  readKeyKind,
  readValueKind,
} from '../../engine/slots/kinds'
import { writeValues } from '../../engine/slots/columns/output'
import { checkFunction, forEachEntry, readOptions } from '../../base/checks'
import { Collection } from './collection'
import { toArray, withoutNegativeZero } from '../../base/contents'
import type { Iter } from '../../engine/order/iterator-base'
import { checkArrayLength, checkEngineMapSize } from '../../base/limits'
import { createKeyTable } from '../../engine/slots/keys/create'
import type { KeyTable } from '../../engine/slots/keys/key-table'
import { LinkedIterator } from '../../engine/order/iterator'
import { STORE } from './store-map'
import { ReadingIterator } from '../../engine/multi/iterator'
import { findPair, hasSameGroups, removeChosen } from '../../engine/multi/matching'
import type { MultiStore } from '../../engine/multi/multi-store'

export abstract class MultiBase<K, V> extends Collection<K, V, V[]> {
  readonly #store: MultiStore<K, V>

  /** @internal */
  constructor(
    pairs: Iterable<readonly [K, V]> | null | undefined,
    options: MapOptions<K, V> | undefined,
    Store: new (keys: KeyTable<K>, values: Column<V>) => MultiStore<K, V>,
  ) {
    super()
    const { keys, values, capacity } = readOptions(options, MAP_OPTION_NAMES)
    this.#store = new Store(
      createKeyTable(readKeyKind(keys)),
      createColumn(readValueKind(values), 'a value'),
    )
    if (readCapacity(capacity) > 0) this.#store.reserve(capacity!)
    if (pairs !== undefined && pairs !== null) forEachEntry(pairs, (k, v) => this.add(k, v))
  }

  /** @internal */
  get [STORE](): MultiStore<K, V> {
    return this.#store.usable()
  }

  /** The number of pairs. */
  get size(): number {
    return this[STORE].size
  }

  /** The number of distinct keys. */
  get keyCount(): number {
    return this[STORE].groups.size
  }

  /** How many pairs fit, at best, before the map next has to grow. */
  get capacity(): number {
    return this[STORE].capacity
  }

  /** The first value of `key`, or `undefined`. O(1). */
  get(key: K): V | undefined {
    const slot = this.#firstOf(key)
    return slot < 0 ? undefined : this.#store.values.get(slot)
  }

  #firstOf(key: K): number {
    const group = this.#store.groups.keys.find(key)
    return group < 0 ? -1 : this.#store.firstIn(group)
  }

  #firstOfEach(keys: ArrayLike<K>): Int32Array {
    const store = this[STORE]
    const slots = store.groups.findMany(keys)
    for (let i = 0; i < slots.length; i++) if (slots[i] >= 0) slots[i] = store.firstIn(slots[i])
    return slots
  }

  /** The values of `key` in a new array, in the order they were added. It is empty if there are none. */
  getAll(key: K): V[] {
    const store = this.#store
    const group = store.groups.keys.find(key)
    return group < 0 ? [] : store.valuesOf(group)
  }

  /** How many values `key` has. O(1). */
  count(key: K): number {
    const store = this.#store
    const group = store.groups.keys.find(key)
    return group < 0 ? 0 : store.countIn(group)
  }

  has(key: K): boolean {
    return this.#store.groups.keys.find(key) >= 0
  }

  /**
   * Whether `key` has `value`. Values compare as `Map` compares keys, but by content if their kind
   * is `'bytes'` or `'json'`. O(values of the key).
   */
  hasEntry(key: K, value: V): boolean {
    return findPair(this.#store, key, value) !== undefined
  }

  /** Adds a pair, even if it is already there. Amortised O(1). */
  add(key: K, value: V): this {
    const store = this.#store
    store.add(key, store.values.check(value))
    return this
  }

  /** Adds a pair for `key` and each value. If one is refused, none is added. */
  addAll(key: K, values: Iterable<V>): this {
    const store = this[STORE]
    const keys = new BatchBuilder(store.groups.keys.column)
    keys.push(key)
    store.addBatch(keys, readItems(store.values, values, 'the values'))
    return this
  }

  /** Makes `value` the only value of `key`. The key keeps its place in `keys()`. */
  set(key: K, value: V): this {
    const store = this.#store
    const checked = store.values.check(value)
    const group = store.groups.keys.find(key)
    if (group < 0) store.add(key, checked)
    else store.replace(group, checked)
    store.tidy()
    return this
  }

  /** Returns the first value of `key`, after adding `value` if it had none. */
  getOrInsert(key: K, value: V): V {
    return this.getOrInsertComputed(key, () => value)
  }

  /** Returns the first value of `key`, after adding `compute(key)` if it had none. */
  getOrInsertComputed(key: K, compute: (key: K) => V): V {
    checkFunction('the callback', compute)
    const slot = this.#firstOf(key)
    if (slot >= 0) return this.#store.values.get(slot)
    return this.#replaceFirst(key, compute(withoutNegativeZero(key)))
  }

  /**
   * Replaces the first value of `key` by what `next` makes of it, or of `undefined`, and returns
   * that. The pair keeps its place, and the key its other values.
   */
  update(key: K, next: (value: V | undefined, key: K) => V): V {
    checkFunction('the callback', next)
    const slot = this.#firstOf(key)
    const first = slot < 0 ? undefined : this.#store.values.get(slot)
    return this.#replaceFirst(key, next(first, withoutNegativeZero(key)))
  }

  #replaceFirst(key: K, value: V): V {
    const store = this.#store
    const checked = store.values.check(value)
    const slot = this.#firstOf(key)
    if (slot < 0) store.add(key, checked)
    else store.values.set(slot, checked)
    return value
  }

  /** Removes `key` with all its values. Returns whether it was present. */
  delete(key: K): boolean {
    const store = this.#store
    const group = store.groups.keys.find(key)
    if (group < 0) return false
    store.discardGroup(group)
    store.tidy()
    return true
  }

  /** Removes the first pair that `hasEntry` would find, and returns whether there was one. */
  deleteEntry(key: K, value: V): boolean {
    const found = findPair(this.#store, key, value)
    if (found === undefined) return false
    this.#store.discardPair(...found)
    this.#store.tidy()
    return true
  }

  /** Removes `key` and returns its values. The array is empty if it was absent. */
  take(key: K): V[] {
    const store = this.#store
    const group = store.groups.keys.find(key)
    if (group < 0) return []
    const values = store.valuesOf(group)
    store.discardGroup(group)
    store.tidy()
    return values
  }

  /** Removes every pair, and gives back their memory. */
  clear(): void {
    this[STORE].clear()
  }

  /** Each key once, in the order they arrived. */
  keys(): Iter<K> {
    return new LinkedIterator<K>(this[STORE].groups, 'keys').typed
  }

  /** The value of each pair, in the order of `entries()`. */
  values(): Iter<V> {
    const store = this[STORE]
    return new ReadingIterator(store.cursor(), (slot) => store.values.get(slot)).typed
  }

  /** Each pair. */
  entries(): Iter<[K, V]> {
    const store = this[STORE]
    const cursor = store.cursor()
    const read = (slot: number): [K, V] => [
      store.groups.keys.column.get(cursor.group),
      store.values.get(slot),
    ]
    return new ReadingIterator(cursor, read).typed
  }

  /** Each key with a new array of its values, in the order of `keys()`. */
  groups(): Iter<[K, V[]]> {
    const store = this[STORE]
    const read = (group: number): [K, V[]] => [
      store.groups.keys.column.get(group),
      store.valuesOf(group),
    ]
    return new ReadingIterator(store.groups.cursor(), read).typed
  }

  /** Removes the pairs that `keep` refuses. If it throws, all stay. */
  retain(keep: (value: V, key: K) => unknown): this {
    checkFunction('the callback', keep)
    removeChosen(this[STORE], (value, key) => !keep(value, key))
    return this
  }

  /** Removes the pairs that `extract` accepts, and returns them. If it throws, all stay. */
  extractIf(extract: (value: V, key: K) => unknown): [K, V][] {
    checkFunction('the callback', extract)
    const extracted: [K, V][] = []
    removeChosen(this[STORE], (value, key) => {
      if (!extract(value, key)) return false
      checkArrayLength(extracted.push([key, value]))
      return true
    })
    return extracted
  }

  /** Removes every pair, and returns them in order. */
  drain(): [K, V][] {
    const pairs = toArray(this)
    this.clear()
    return pairs
  }

  /** The first value of each key, or `undefined`. */
  getMany(keys: ArrayLike<K>): (V | undefined)[] {
    const slots = this.#firstOfEach(keys)
    return readSlots(this.#store.values, slots)
  }

  /**
   * Writes the first value of each key, or `missing`, to the start of `out`, and returns `out`.
   *
   * Throws, and writes nothing, if `out` is too short or cannot hold a result exactly.
   */
  getManyInto<Out extends NumberArray>(keys: ArrayLike<K>, out: Out, missing: number): Out
  getManyInto<Out extends BigIntArray>(keys: ArrayLike<K>, out: Out, missing: bigint): Out
  getManyInto(keys: ArrayLike<K>, out: NumberArray | BigIntArray, missing: unknown): unknown {
    const slots = this.#firstOfEach(keys)
    return writeValues(this.#store.values, slots, out, missing)
  }

  /** Adds a pair for each key and the value at the same index. If one is refused, none is added. */
  addMany(keys: ArrayLike<K>, values: ArrayLike<V>): this {
    const store = this[STORE]
    store.addBatch(...readColumns(store.groups.keys.column, store.values, keys, values))
    store.tidy()
    return this
  }

  /** Does a `set` of each key and the value at the same index. If one is refused, none is set. */
  setMany(keys: ArrayLike<K>, values: ArrayLike<V>): this {
    const store = this[STORE]
    store.replaceBatch(...readColumns(store.groups.keys.column, store.values, keys, values))
    store.tidy()
    return this
  }

  /** Adds each pair. If one is refused, or the iterable throws, none is added. */
  extend(pairs: Iterable<readonly [K, V]>): this {
    const store = this[STORE]
    store.addBatch(...readEntries(store.groups.keys.column, store.values, pairs))
    store.tidy()
    return this
  }

  /** Removes each key with all its values, and returns how many keys were present. */
  deleteMany(keys: ArrayLike<K>): number {
    const store = this[STORE]
    const groups = store.groups.findMany(keys)
    const before = store.groups.size
    for (const group of groups)
      if (group >= 0 && store.countIn(group) > 0) store.discardGroup(group)
    store.tidy()
    return before - store.groups.size
  }

  /** A copy, with the same options. It shares undeclared keys and values. */
  clone(): this {
    const copy = new (this.constructor as new () => this)()
    copy[STORE].cloneFrom(this[STORE])
    return copy
  }

  /** Whether `other` has the same keys, in any order, each with the same values in the same order. */
  equals(other: Iterable<readonly [K, V]> & { readonly size: number }): boolean {
    return hasSameGroups(this[STORE], other)
  }

  /** A built-in `Map` from each key to an array of its values. */
  override toMap(): Map<K, V[]> {
    checkEngineMapSize(this.keyCount)
    return new Map(this.groups())
  }

  /** Copies of the key and the value of each pair, in order: typed arrays for the numeric kinds. */
  toColumns<Key = K, Value = V>(this: Iterable<[Key, Value]>): Columns<Key, Value>
  toColumns(): unknown {
    const store = this[STORE]
    const keys = store.groups.keys.column.copyOut(store.liveOwners())
    return { keys, values: store.values.copyOut(store.liveSlots()) }
  }

  /** Makes room for that many more pairs. */
  reserve(additional: number): this {
    this[STORE].reserve(additional)
    return this
  }

  /** Gives back spare memory, but keeps room for `min` pairs. O(n). */
  shrinkToFit(min?: number): this {
    this[STORE].shrinkToFit(min)
    return this
  }

  /** The bytes that the map has allocated. What undeclared keys and values refer to is not counted. */
  memoryUsage(): number {
    return this[STORE].memoryUsage()
  }

  /** Frees the map's memory at once. Any later use throws. Never required. */
  dispose(): void {
    this.#store.dispose()
  }
}
