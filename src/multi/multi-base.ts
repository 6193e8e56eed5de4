// The base of the two multimaps, which differ only in the order of their pairs.

import { BatchBuilder, readColumns, readEntries, readItems } from '../columns/batch'
import { createColumn } from '../columns/create'
import {
  type BigIntArray,
  type Columns,
  MAP_OPTION_NAMES,
  type MapOptions,
  type NumberArray,
  readCapacity,
  readKeyKind,
  readValueKind,
} from '../columns/kinds'
import { checkFunction, forEachEntry, readOptions } from '../common/checks'
import { Collection } from '../common/collection'
import { toArray, withoutNegativeZero } from '../common/contents'
import type { Iter } from '../common/iterator'
import { checkArrayLength, checkEngineMapSize } from '../common/limits'
import { createKeyTable } from '../keys/create'
import { LinkedIterator } from '../linked/iterator'
import { createStore } from '../store/insertion-store'
import { STORE } from '../store/store-map'
import { ReadingIterator } from './cursors'
import { findPair, hasSameGroups } from './matching'
import { PairStore } from './pair-store'

export abstract class MultiBase<K, V> extends Collection<K, V, V[]> {
  readonly #store: PairStore<K, V>

  /** @internal */
  constructor(
    pairs: Iterable<readonly [K, V]> | null | undefined,
    options: MapOptions<K, V> | undefined,
    isOrdered: boolean,
  ) {
    super()
    const { keys, values, capacity } = readOptions(options, MAP_OPTION_NAMES)
    this.#store = new PairStore(
      createKeyTable(readKeyKind(keys)),
      createColumn(readValueKind(values), 'a value'),
      isOrdered,
    )
    if (readCapacity(capacity) > 0) this.#store.reserve(capacity!)
    if (pairs !== undefined && pairs !== null) forEachEntry(pairs, (k, v) => this.add(k, v))
  }

  /** @internal */
  get [STORE](): PairStore<K, V> {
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

  /** How many pairs fit before the map next has to grow. */
  get capacity(): number {
    return this[STORE].capacity
  }

  /** The first value of `key`, or `undefined`. O(1). */
  get(key: K): V | undefined {
    const store = this.#store
    const slot = store.firstOf(key)
    return slot < 0 ? undefined : store.values.get(slot)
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
    return group < 0 ? 0 : store.links.count(group)
  }

  has(key: K): boolean {
    return this.#store.groups.keys.find(key) >= 0
  }

  /**
   * Whether `key` has `value`. Values compare as `Map` compares keys, but by content if their kind
   * is `'bytes'` or `'json'`. O(values of the key).
   */
  hasEntry(key: K, value: V): boolean {
    return findPair(this.#store, key, value) >= 0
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
    const batch = readItems(store.values, values, 'the values')
    store.usable().addAll(keys, batch)
    return this
  }

  /** Makes `value` the only value of `key`. The key keeps its place in `keys()`. */
  set(key: K, value: V): this {
    const store = this.#store
    store.replace(key, store.values.check(value))
    return this
  }

  /** Returns the first value of `key`, after adding `value` if it had none. */
  getOrInsert(key: K, value: V): V {
    return this.getOrInsertComputed(key, () => value)
  }

  /** Returns the first value of `key`, after adding `compute(key)` if it had none. */
  getOrInsertComputed(key: K, compute: (key: K) => V): V {
    checkFunction('the callback', compute)
    const slot = this.#store.firstOf(key)
    if (slot >= 0) return this.#store.values.get(slot)
    return this.#replaceFirst(key, compute(withoutNegativeZero(key)))
  }

  /**
   * Replaces the first value of `key` by what `next` makes of it, or of `undefined`, and returns
   * that. The pair keeps its place, and the key its other values.
   */
  update(key: K, next: (value: V | undefined, key: K) => V): V {
    checkFunction('the callback', next)
    const slot = this.#store.firstOf(key)
    const first = slot < 0 ? undefined : this.#store.values.get(slot)
    return this.#replaceFirst(key, next(first, withoutNegativeZero(key)))
  }

  #replaceFirst(key: K, value: V): V {
    this.#store.replaceFirst(key, this.#store.values.check(value))
    return value
  }

  /** Removes `key` with all its values. Returns whether it was present. */
  delete(key: K): boolean {
    return this.#store.delete(key)
  }

  /** Removes the first pair that `hasEntry` would find, and returns whether there was one. */
  deleteEntry(key: K, value: V): boolean {
    return this.#store.removeFound(findPair(this.#store, key, value))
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
    return new ReadingIterator(store.cursor(), (slot) => store.pairIn(slot)).typed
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

  /** Removes each pair that `keep` refuses, as it goes. */
  retain(keep: (value: V, key: K) => unknown): this {
    checkFunction('the callback', keep)
    const store = this[STORE]
    const cursor = store.cursor()
    for (let slot = cursor.next(); slot >= 0; slot = cursor.next()) {
      if (!keep(store.values.get(slot), store.keyIn(slot))) store.removeFound(cursor.current())
    }
    return this
  }

  /** Removes the pairs that `extract` accepts, and returns them. If it throws, all stay. */
  extractIf(extract: (value: V, key: K) => unknown): [K, V][] {
    checkFunction('the callback', extract)
    const store = this[STORE]
    const extracted: [K, V][] = []
    // Equal pairs can be told apart only by their stamps, which outlast any move of the slots.
    const stamps = createStore<number, undefined>({ keys: 'f64' }, 'unit')
    const cursor = store.cursor()
    for (let slot = cursor.next(); slot >= 0; slot = cursor.next()) {
      const [pair, stamp] = [store.pairIn(slot), store.links.stamp(slot)]
      if (!extract(pair[1], pair[0])) continue
      checkArrayLength(extracted.push(pair))
      stamps.set(stamp, undefined)
    }
    store.noteRemoved(
      store.liveSlots().filter((at) => stamps.keys.find(store.links.stamp(at)) >= 0),
    )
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
    return this[STORE].getMany(keys)
  }

  /**
   * Writes the first value of each key, or `missing`, to the start of `out`, and returns `out`.
   *
   * Throws, and writes nothing, if `out` is too short or cannot hold a result exactly.
   */
  getManyInto<Out extends NumberArray>(keys: ArrayLike<K>, out: Out, missing: number): Out
  getManyInto<Out extends BigIntArray>(keys: ArrayLike<K>, out: Out, missing: bigint): Out
  getManyInto(keys: ArrayLike<K>, out: NumberArray | BigIntArray, missing: unknown): unknown {
    return this[STORE].getManyInto(keys, out, missing)
  }

  /** Adds a pair for each key and the value at the same index. If one is refused, none is added. */
  addMany(keys: ArrayLike<K>, values: ArrayLike<V>): this {
    const store = this[STORE]
    store.addBatch(...readColumns(store.groups.keys.column, store.values, keys, values))
    return this
  }

  /** Does a `set` of each key and the value at the same index. If one is refused, none is set. */
  setMany(keys: ArrayLike<K>, values: ArrayLike<V>): this {
    const store = this[STORE]
    store.replaceBatch(...readColumns(store.groups.keys.column, store.values, keys, values))
    return this
  }

  /** Adds each pair. If one is refused, or the iterable throws, none is added. */
  extend(pairs: Iterable<readonly [K, V]>): this {
    const store = this[STORE]
    store.addBatch(...readEntries(store.groups.keys.column, store.values, pairs))
    return this
  }

  /** Removes each key with all its values, and returns how many keys were present. */
  deleteMany(keys: ArrayLike<K>): number {
    return this[STORE].deleteMany(keys)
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
    const { keys: owners, values } = store.toColumns()
    return { keys: store.groups.keys.column.copyOut(owners as Int32Array), values }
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
