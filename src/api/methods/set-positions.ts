import * as positions from '../../engine/order/positions'
import type { InsertionStore } from '../../engine/order/positions'
import { readItems } from '../../engine/slots/columns/batch'
import type { Columns } from '../../engine/slots/kinds'
import { SET_STORE } from './symbols'

/** What the sets in insertion order have beyond `SetMethods`. */
export abstract class SetPositionMethods<T> {
  /** @internal */
  abstract get [SET_STORE](): InsertionStore<T, undefined>

  /** Removes the stored item that equals `item` and returns it, or `undefined`. */
  take(item: T): T | undefined {
    const store = this[SET_STORE]
    const slot = store.find(item)
    return slot < 0 ? undefined : positions.takeEntry(store, slot)[0]
  }

  /** Adds each item. If one is refused, or the iterable throws, none is added. */
  extend(items: Iterable<T>): this {
    const store = this[SET_STORE]
    store.setBatch(readItems(store.keys.column, items, 'the items'))
    return this
  }

  /**
   * The item at `index`, or `undefined`. A negative index counts from the end.
   *
   * O(1), and at worst O(log n) after deletes.
   */
  at(index: number): T | undefined {
    const store = this[SET_STORE]
    const slot = positions.slotToRead(store, index)
    return slot < 0 ? undefined : store.keys.column.get(slot)
  }

  /**
   * Puts `item` at `index`, whether it is new or not.
   *
   * Shifts the items in between. O(n).
   *
   * @throws `RangeError` if `index` would be out of range afterwards.
   */
  insertAt(index: number, item: T): this {
    positions.insertAt(this[SET_STORE], index, item, undefined)
    return this
  }

  /**
   * Removes the item at `index` and returns it. Keeps the order.
   *
   * @throws `RangeError` if no item has that position. A negative one does not count from the end.
   */
  deleteAt(index: number): T {
    return positions.deleteAt(this[SET_STORE], index)[0]
  }

  /**
   * Removes the item at `index`, moves the last item into its place, and returns the removed one.
   *
   * @throws `RangeError` if no item has that position. A negative one does not count from the end.
   */
  swapDeleteAt(index: number): T {
    return positions.swapDeleteAt(this[SET_STORE], index)[0]
  }

  /**
   * Sorts the items in place: as a `SortedMap` sorts keys, unless `compare` is given.
   *
   * Stable. If `compare` throws, the order stays as it was.
   */
  sort(compare?: (one: T, other: T) => number): this {
    positions.sortKeys(this[SET_STORE], compare)
    return this
  }

  /** As `sort`, for code that takes a map too. */
  sortKeys(compare?: (one: T, other: T) => number): this {
    return this.sort(compare)
  }

  /** Whether `other` has the same items in the same order. */
  equalsOrdered(other: ReadonlySet<T>): boolean {
    return this[SET_STORE].hasSameOrder(other)
  }

  /** Copies of the items, in order, as both keys and values: typed arrays for the numeric kinds. */
  toColumns<Item = T>(this: ReadonlySet<Item>): Columns<Item, Item>
  toColumns(): unknown {
    const { keys, order } = this[SET_STORE]
    const slots = order.liveSlots()
    return { keys: keys.column.copyOut(slots), values: keys.column.copyOut(slots) }
  }
}
