import { checkFunction } from '../../base/checks'
import { matchesAll, toArray } from '../../base/contents'
import { checkBuiltInSize } from '../../base/limits'
import { ABSENT } from '../../engine/entries/engines'
import type { Iter } from '../../engine/entries/iterator-base'
import { extractWhere, removeWhere } from '../../engine/entries/remove-where'
import type { Items } from '../../engine/entries/set-algebra'
import * as positions from '../../engine/order/positions'
import type { InsertionStore } from '../../engine/order/positions'
import { readItems } from '../../engine/slots/columns/batch'
import type { Columns } from '../../engine/slots/kinds'
import { toJson } from '../interop/json'
import { ITEMS, SET_STORE } from './symbols'

/** What our sets have beyond the members of `Set`. */
export abstract class SetMethods<T> {
  /** @internal */
  abstract get [SET_STORE](): InsertionStore<T, undefined>
  /** @internal */
  abstract get [ITEMS](): Items
  abstract get size(): number
  abstract [Symbol.iterator](): Iter<T>
  abstract clear(): void
  abstract dispose(): void

  /** The stored item that equals `item`, or `undefined`. */
  get(item: T): T | undefined {
    const stored = this[ITEMS].find(item)
    return stored === ABSENT ? undefined : (stored as T)
  }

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

  /** Removes each item, and returns how many were present. */
  deleteMany(items: ArrayLike<T>): number {
    return this[SET_STORE].deleteMany(items)
  }

  /** Removes each item that `keep` refuses, as it goes. */
  retain(keep: (item: T, sameItem: T) => unknown): this {
    checkFunction('the callback', keep)
    removeWhere(this[SET_STORE].sweep(), 'each', (_, item) => !keep(item, item))
    return this
  }

  /** Removes the items that `extract` accepts, and returns them. If it throws, all stay. */
  extractIf(extract: (item: T, sameItem: T) => unknown): T[] {
    checkFunction('the callback', extract)
    const entries = extractWhere(this[SET_STORE].sweep(), (_, item) => extract(item, item))
    return entries.map(([item]) => item)
  }

  /** Removes every item, and returns them in order. */
  drain(): T[] {
    const items = toArray(this)
    this.clear()
    return items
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

  /** As `at`, for code that takes a map too. */
  keyAt(index: number): T | undefined {
    return this.at(index)
  }

  /** As `at`, for code that takes a map too. */
  valueAt(index: number): T | undefined {
    return this.at(index)
  }

  /** The first item, or `undefined`. */
  first(): T | undefined {
    return this.at(0)
  }

  /** The last item, or `undefined`. */
  last(): T | undefined {
    return this.at(-1)
  }

  /**
   * Puts `item` at `index`, whether it is new or not.
   *
   * Shifts the items in between. Throws if `index` would be out of range afterwards. O(n).
   */
  insertAt(index: number, item: T): this {
    positions.insertAt(this[SET_STORE], index, item, undefined)
    return this
  }

  /** Removes the item at `index` and returns it. Keeps the order. Throws if there is none. */
  deleteAt(index: number): T {
    return positions.deleteAt(this[SET_STORE], index)[0]
  }

  /** Removes the item at `index`, moves the last item into its place, and returns the removed one. */
  swapDeleteAt(index: number): T {
    return positions.swapDeleteAt(this[SET_STORE], index)[0]
  }

  /** Removes the last item and returns it, or `undefined`. Amortised O(1). */
  pop(): T | undefined {
    return this.size === 0 ? undefined : this.deleteAt(this.size - 1)
  }

  /** Removes the first item and returns it, or `undefined`. Amortised O(1). */
  shift(): T | undefined {
    return this.size === 0 ? undefined : this.deleteAt(0)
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

  /** Whether `other` has the same items, in any order. */
  equals(other: ReadonlySet<T>): boolean {
    const store = this[SET_STORE]
    return other instanceof Set && matchesAll(other, store.size, (item) => store.find(item))
  }

  /** Whether `other` has the same items in the same order. */
  equalsOrdered(other: ReadonlySet<T>): boolean {
    return this[SET_STORE].hasSameOrder(other)
  }

  /** The items in a built-in `Set`. */
  toSet(): Set<T> {
    checkBuiltInSize(this.size)
    return new Set(this)
  }

  /** The items as an array, which the constructor takes. */
  toJSON(key?: unknown): T[] {
    return toJson(this, key)
  }

  /** Copies of the items, in order, as both keys and values: typed arrays for the numeric kinds. */
  toColumns<Item = T>(this: ReadonlySet<Item>): Columns<Item, Item>
  toColumns(): unknown {
    const { keys, order } = this[SET_STORE]
    const slots = order.liveSlots()
    return { keys: keys.column.copyOut(slots), values: keys.column.copyOut(slots) }
  }

  [Symbol.dispose](): void {
    this.dispose()
  }
}

/** Makes `keys` and `[Symbol.iterator]` the very function that `values` is, as on `Set`. */
export function aliasIterators(Class: { prototype: Set<unknown> }): void {
  const values = Object.getOwnPropertyDescriptor(Class.prototype, 'values')!
  Object.defineProperties(Class.prototype, { keys: values, [Symbol.iterator]: values })
}
