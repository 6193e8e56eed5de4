import * as positions from '../../engine/order/positions'
import { type InsertionStore, slotToRead, slotToWrite } from '../../engine/order/positions'
import { readSlots } from '../../engine/slots/columns/any'
import { ENGINE } from './symbols'

/** The methods by position that take or give a value. */
export abstract class MapPositionMethods<K, V> {
  /** @internal */
  abstract get [ENGINE](): InsertionStore<K, V>

  /**
   * The entry at `index`, or `undefined`. A negative index counts from the end.
   *
   * O(1), and at worst O(log n) after deletes, as are the other reads by position.
   *
   * @example
   * const map = new IndexMap([['a', 1], ['b', 2], ['c', 3]])
   * map.at(-1) // => ['c', 3]
   * map.at(3) // => undefined
   */
  at(index: number): [K, V] | undefined {
    const store = this[ENGINE]
    const slot = slotToRead(store, index)
    return slot < 0 ? undefined : store.entryIn(slot)
  }

  /** The key at `index`, or `undefined`. A negative index counts from the end. */
  keyAt(index: number): K | undefined {
    const store = this[ENGINE]
    const slot = slotToRead(store, index)
    return slot < 0 ? undefined : store.keys.column.get(slot)
  }

  /** The value at `index`, or `undefined`. A negative index counts from the end. */
  valueAt(index: number): V | undefined {
    const store = this[ENGINE]
    const slot = slotToRead(store, index)
    return slot < 0 ? undefined : store.values.get(slot)
  }

  /**
   * Replaces the value at `index`.
   *
   * @throws `RangeError` if no entry has that position. A negative one does not count from the end.
   */
  setAt(index: number, value: V): this {
    const checked = this[ENGINE].values.check(value)
    this[ENGINE].values.set(slotToWrite(this[ENGINE], index), checked)
    return this
  }

  /**
   * Sets `key`, and puts its entry at `index`, whether it is new or not.
   *
   * Shifts the entries in between. O(n).
   *
   * @throws `RangeError` if `index` would be out of range afterwards.
   *
   * @example
   * const map = new IndexMap([['a', 1], ['b', 2], ['c', 3]])
   * Array.from(map.insertAt(0, 'c', 30).keys()) // => ['c', 'a', 'b']
   */
  insertAt(index: number, key: K, value: V): this {
    positions.insertAt(this[ENGINE], index, key, value)
    return this
  }

  /**
   * Removes the entry at `index` and returns it. Keeps the order.
   *
   * @throws `RangeError` if no entry has that position. A negative one does not count from the end.
   */
  deleteAt(index: number): [K, V] {
    return positions.deleteAt(this[ENGINE], index)
  }

  /**
   * Removes the entry at `index`, moves the last entry into its place, and returns the removed one.
   *
   * @throws `RangeError` if no entry has that position. A negative one does not count from the end.
   */
  swapDeleteAt(index: number): [K, V] {
    return positions.swapDeleteAt(this[ENGINE], index)
  }

  /**
   * Sorts the entries in place. Stable. If `compare` throws, the order stays as it was.
   *
   * @example
   * const map = new IndexMap([['a', 1], ['b', 2], ['c', 3]])
   * map.sort(([, one], [, other]) => other - one).first() // => ['c', 3]
   */
  sort(compare: (one: [K, V], other: [K, V]) => number): this {
    const store = this[ENGINE]
    const read = (slots: Int32Array): [K, V][] =>
      readSlots(store.keys.column, slots).map((key, i) => [key as K, store.values.get(slots[i])])
    positions.sortBy(store, read, compare)
    return this
  }

  /**
   * Sorts the entries in place by their keys: as a `SortedMap` does, unless `compare` is given.
   * Keys of different types are ordered as in a tuple.
   *
   * @throws Without `compare`, if a key is of a type that has no order, such as an object.
   */
  sortKeys(compare?: (one: K, other: K) => number): this {
    positions.sortKeys(this[ENGINE], compare)
    return this
  }
}
