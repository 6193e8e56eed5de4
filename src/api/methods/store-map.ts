// The base of the Maps that keep their entries in a store.
//
// Each subclass holds the store in a private field and has its own `get`, `has` and `set`: V8 learns
// types for each function, and shared ones would slow down in a program that uses several classes.

import type { BigIntArray, Columns, NumberArray } from '../../engine/slots/kinds'
import type { Iter } from '../../engine/order/iterator-base'
import { ABSENT, ERASE, MapBase, READ, WRITE } from './map-base'
import {
  EntryIterator,
  KeyIterator,
  ValueIterator,
  visitEntries,
} from '../../engine/order/iterators'
import type { Store } from '../../engine/slots/store'

/** A getter of the collection's store, which throws once that is disposed. */
export const STORE: unique symbol = Symbol('store')

export abstract class StoreMap<K, V> extends MapBase<K, V> {
  /** @internal */
  abstract get [STORE](): Store<K, V>

  get size(): number {
    return this[STORE].size
  }

  /** How many entries fit before the map next has to grow. */
  get capacity(): number {
    return this[STORE].capacity
  }

  /** @internal */
  [READ](key: K): V | typeof ABSENT {
    const store = this[STORE]
    const slot = store.keys.find(key)
    return slot < 0 ? ABSENT : store.values.get(slot)
  }

  /** @internal */
  [WRITE](key: K, value: V): void {
    this[STORE].set(key, value)
  }

  /** @internal */
  [ERASE](key: K): void {
    this[STORE].delete(key)
  }

  /** Removes `key`, and keeps the order of the rest. Returns whether it was present. Amortised O(1). */
  delete(key: K): boolean {
    return this[STORE].delete(key)
  }

  /** Removes every entry, and gives back their memory. */
  clear(): void {
    this[STORE].clear()
  }

  keys(): Iter<K> {
    return new KeyIterator(this[STORE]).typed
  }

  values(): Iter<V> {
    return new ValueIterator(this[STORE]).typed
  }

  entries(): Iter<[K, V]> {
    return new EntryIterator(this[STORE]).typed
  }

  override forEach(visit: (value: V, key: K, map: this) => void, thisArg?: unknown): void {
    visitEntries(this[STORE], this, visit, thisArg)
  }

  /** The value of each key, or `undefined`. */
  getMany(keys: ArrayLike<K>): (V | undefined)[] {
    return this[STORE].getMany(keys)
  }

  /**
   * Writes the value of each key, or `missing`, to the start of `out`, and returns `out`.
   *
   * Throws, and writes nothing, if `out` is too short or cannot hold a result exactly.
   */
  getManyInto<Out extends NumberArray>(keys: ArrayLike<K>, out: Out, missing: number): Out
  getManyInto<Out extends BigIntArray>(keys: ArrayLike<K>, out: Out, missing: bigint): Out
  getManyInto(keys: ArrayLike<K>, out: NumberArray | BigIntArray, missing: unknown): unknown {
    return this[STORE].getManyInto(keys, out, missing)
  }

  /** Sets each key to the value at the same index. If one is refused, none is set. */
  setMany(keys: ArrayLike<K>, values: ArrayLike<V>): this {
    this[STORE].setMany(keys, values)
    return this
  }

  /** Sets each entry. If one is refused, or the iterable throws, none is set. */
  extend(entries: Iterable<readonly [K, V]>): this {
    this[STORE].extend(entries)
    return this
  }

  /** Removes each key, and returns how many were present. */
  deleteMany(keys: ArrayLike<K>): number {
    return this[STORE].deleteMany(keys)
  }

  /**
   * Whether `other` has the same entries, in any order. Values compare as `Map` compares keys, but
   * by content if their kind is `'bytes'` or `'json'`.
   */
  equals(other: Iterable<readonly [K, V]> & { readonly size: number }): boolean {
    return this[STORE].hasSameEntries(other)
  }

  /** Copies of the keys and the values, in order: typed arrays for the numeric kinds. */
  toColumns<Key = K, Value = V>(this: ReadonlyMap<Key, Value>): Columns<Key, Value>
  toColumns(): unknown {
    return this[STORE].toColumns()
  }

  /** Makes room for that many more entries, so that adding them never pauses to grow the table. */
  reserve(additional: number): this {
    this[STORE].reserve(additional)
    return this
  }

  /** Gives back spare memory, but keeps room for `min` entries. O(n). */
  shrinkToFit(min?: number): this {
    this[STORE].shrinkToFit(min)
    return this
  }

  /** The bytes that the map has allocated. What undeclared keys and values refer to is not counted. */
  memoryUsage(): number {
    return this[STORE].memoryUsage()
  }
}
