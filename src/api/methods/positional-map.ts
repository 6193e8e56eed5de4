// The base of the Maps whose entries have positions.

import type { InsertionStore } from '../../engine/order/insertion-store'
import { STORE, StoreMap } from './store-map'
import * as positional from '../../engine/order/positional'
import { SPAWN, slotToRead, slotToWrite } from '../../engine/order/positional'

export abstract class PositionalMap<K, V> extends StoreMap<K, V> {
  /** @internal */
  abstract override get [STORE](): InsertionStore<K, V>

  /** @internal */
  [SPAWN](): this {
    return new (this.constructor as new () => this)()
  }

  /**
   * The entry at `index`, or `undefined`. A negative index counts from the end.
   *
   * O(1), and at worst O(log n) after deletes, as are the other reads by position.
   */
  at(index: number): [K, V] | undefined {
    const store = this[STORE]
    const slot = slotToRead(store, index)
    return slot < 0 ? undefined : store.entryIn(slot)
  }

  /** The key at `index`, or `undefined`. A negative index counts from the end. */
  keyAt(index: number): K | undefined {
    const store = this[STORE]
    const slot = slotToRead(store, index)
    return slot < 0 ? undefined : store.keys.column.get(slot)
  }

  /** The value at `index`, or `undefined`. A negative index counts from the end. */
  valueAt(index: number): V | undefined {
    const store = this[STORE]
    const slot = slotToRead(store, index)
    return slot < 0 ? undefined : store.values.get(slot)
  }

  /** The first entry, or `undefined`. O(1). */
  first(): [K, V] | undefined {
    const store = this[STORE]
    return store.size === 0 ? undefined : store.entryIn(store.head)
  }

  /** The last entry, or `undefined`. O(1). */
  last(): [K, V] | undefined {
    const store = this[STORE]
    return store.size === 0 ? undefined : store.entryIn(store.end - 1)
  }

  /** The position of `key`, or -1. */
  indexOf(key: K): number {
    return positional.indexOf(this[STORE], key)
  }

  /** The position of each key, or -1, at the start of `out` or in a new array. */
  indexOfMany(keys: ArrayLike<K>, out?: Int32Array): Int32Array {
    return positional.indexOfMany(this[STORE], keys, out)
  }

  /** Replaces the value at `index`. Throws if there is none. */
  setAt(index: number, value: V): this {
    const store = this[STORE]
    const checked = store.values.check(value)
    store.values.set(slotToWrite(store.usable(), index), checked)
    return this
  }

  /**
   * Sets `key`, and puts its entry at `index`, whether it is new or not.
   *
   * Shifts the entries in between. Throws if `index` would be out of range afterwards. O(n).
   */
  insertAt(index: number, key: K, value: V): this {
    positional.insertAt(this[STORE], index, key, value)
    return this
  }

  /** Removes the entry at `index` and returns it. Keeps the order. Throws if there is none. */
  deleteAt(index: number): [K, V] {
    const store = this[STORE]
    return store.takeEntry(slotToWrite(store, index))
  }

  /**
   * Removes `key` and moves the last entry into its place. Returns whether it was present.
   *
   * Changes the order; `delete` does not. O(1).
   */
  swapDelete(key: K): boolean {
    const store = this[STORE]
    return positional.swapRemove(store, store.keys.find(key))
  }

  /** Removes the entry at `index`, moves the last entry into its place, and returns the removed one. */
  swapDeleteAt(index: number): [K, V] {
    return positional.swapRemoveAt(this[STORE], index)
  }

  /** Removes the last entry and returns it, or `undefined`. Amortised O(1). */
  pop(): [K, V] | undefined {
    const store = this[STORE]
    return store.size === 0 ? undefined : store.takeEntry(store.end - 1)
  }

  /** Removes the first entry and returns it, or `undefined`. Amortised O(1). */
  shift(): [K, V] | undefined {
    const store = this[STORE]
    return store.size === 0 ? undefined : store.takeEntry(store.head)
  }

  /** Exchanges the entries at two positions. O(1). */
  swap(one: number, other: number): this {
    positional.swap(this[STORE], one, other)
    return this
  }

  /** Moves the entry at `from` to `to`, and shifts those in between. O(distance). */
  move(from: number, to: number): this {
    positional.move(this[STORE], from, to)
    return this
  }

  /** A copy, with the same options. It shares undeclared keys and values. */
  clone(): this {
    return positional.slice(this)
  }

  /** A copy of the entries from `start` up to `end`, which mean what they do to an array. */
  slice(start?: number, end?: number): this {
    return positional.slice(this, start, end)
  }

  /** Removes `count` entries from `start` on, or all the rest, and returns them as a map. */
  splice(start: number, count?: number): this {
    positional.refuseSplicedItems(arguments)
    return positional.splice(this, start, count)
  }

  /** Removes the entries from `index` on, and returns them as a map. */
  splitOff(index: number): this {
    return positional.splitOff(this, index)
  }

  /** Keeps at most the first `size` entries. */
  truncate(size: number): this {
    positional.truncate(this[STORE], size)
    return this
  }

  /** Reverses the order in place. O(n). */
  reverse(): this {
    positional.reverse(this[STORE])
    return this
  }

  /** Sorts the entries in place. Stable. If `compare` throws, the order stays as it was. */
  sort(compare: (one: [K, V], other: [K, V]) => number): this {
    const store = this[STORE]
    positional.sortBy(store, (slots) => positional.readEntriesIn(store, slots), compare)
    return this
  }

  /** Sorts the entries in place by their keys: as a `SortedMap` does, unless `compare` is given. */
  sortKeys(compare?: (one: K, other: K) => number): this {
    positional.sortKeys(this[STORE], compare)
    return this
  }

  /** As `equals`, but the order must be the same too. */
  equalsOrdered(other: Iterable<readonly [K, V]> & { readonly size: number }): boolean {
    return positional.equalsOrdered(this[STORE], other, true)
  }
}
