// The base of the Sets. It has no state, and leaves Set's own table unused.

import { readItems } from '../../engine/slots/columns/batch'
import { allocateSlots } from '../../native/allocate'
import { checkFunction, checkIterable, readCallback } from '../../base/checks'
import { adaptSubclass, holdPlaceInSet } from '../interop/built-in'
import { matchesAll, toArray } from '../../base/contents'
import type { Columns } from '../../engine/slots/kinds'
import { toJson } from '../interop/json'
import type { Iter } from '../../engine/order/iterator-base'
import { checkArrayLength, checkEngineMapSize } from '../../base/limits'
import type { InsertionStore } from '../../engine/order/insertion-store'
import { KeyIterator, TwinIterator } from '../../engine/order/iterators'
import { STORE } from './store-map'
import * as positional from '../../engine/order/positional'
import { SPAWN, slotToRead, slotToWrite } from '../../engine/order/positional'
import * as algebra from '../../engine/order/set-algebra'
import { type SetLike, readOperand } from '../../engine/order/set-algebra'

function combine<T, C extends PositionalSet<T>>(
  set: C,
  other: SetLike<unknown>,
  operation: typeof algebra.union,
): C {
  let result!: C
  operation(set[STORE], readOperand(set[STORE], other), (contents) => {
    result = positional.copyOf<C>(set, (store) =>
      contents === 'copy' ? store.liveSlots() : allocateSlots(0),
    )
    return result[STORE]
  })
  return result
}

export abstract class PositionalSet<T> extends Set<T> {
  constructor() {
    super()
    holdPlaceInSet(this)
  }

  abstract override has(item: T): boolean
  abstract override add(item: T): this
  abstract dispose(): void

  /** @internal */
  abstract get [STORE](): InsertionStore<T, undefined>

  /** @internal */
  [SPAWN](): this {
    return new (this.constructor as new () => this)()
  }

  override get size(): number {
    return this[STORE].size
  }

  /** How many items fit before the set next has to grow. */
  get capacity(): number {
    return this[STORE].capacity
  }

  /** Removes `item`, and keeps the order of the rest. Returns whether it was present. Amortised O(1). */
  override delete(item: T): boolean {
    return this[STORE].delete(item)
  }

  /** Removes every item, and gives back their memory. */
  override clear(): void {
    this[STORE].clear()
  }

  override values(): Iter<T> {
    return new KeyIterator(this[STORE]).typed
  }

  override keys(): Iter<T> {
    return new KeyIterator(this[STORE]).typed
  }

  override [Symbol.iterator](): Iter<T> {
    return new KeyIterator(this[STORE]).typed
  }

  override entries(): Iter<[T, T]> {
    return new TwinIterator(this[STORE]).typed
  }

  override forEach(visit: (item: T, sameItem: T, set: this) => void, thisArg?: unknown): void {
    const callback = readCallback(visit, thisArg)
    for (const item of new KeyIterator(this[STORE]).typed) callback(item, item, this)
  }

  /** The stored item that equals `item`, or `undefined`. */
  get(item: T): T | undefined {
    const { keys } = this[STORE]
    const slot = keys.find(item)
    return slot < 0 ? undefined : keys.column.get(slot)
  }

  /** Removes the stored item that equals `item` and returns it, or `undefined`. */
  take(item: T): T | undefined {
    const store = this[STORE]
    const slot = store.keys.find(item)
    return slot < 0 ? undefined : store.takeEntry(slot)[0]
  }

  /** Adds each item. If one is refused, or the iterable throws, none is added. */
  extend(items: Iterable<T>): this {
    const store = this[STORE]
    store.setBatch(readItems(store.keys.column, items, 'the items'))
    return this
  }

  /** Removes each item, and returns how many were present. */
  deleteMany(items: ArrayLike<T>): number {
    return this[STORE].deleteMany(items)
  }

  /** Removes each item that `keep` refuses, as it goes. */
  retain(keep: (item: T, sameItem: T) => unknown): this {
    checkFunction('the callback', keep)
    for (const item of this) if (!keep(item, item)) this[STORE].delete(item)
    return this
  }

  /** Removes the items that `extract` accepts, and returns them. If it throws, all stay. */
  extractIf(extract: (item: T, sameItem: T) => unknown): T[] {
    checkFunction('the callback', extract)
    const extracted: T[] = []
    for (const item of this) if (extract(item, item)) checkArrayLength(extracted.push(item))
    this[STORE].deleteMany(extracted)
    return extracted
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
    const store = this[STORE]
    const slot = slotToRead(store, index)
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

  /** The position of `item`, or -1. */
  indexOf(item: T): number {
    return positional.indexOf(this[STORE], item)
  }

  /** The position of each item, or -1, at the start of `out` or in a new array. */
  indexOfMany(items: ArrayLike<T>, out?: Int32Array): Int32Array {
    return positional.indexOfMany(this[STORE], items, out)
  }

  /**
   * Puts `item` at `index`, whether it is new or not.
   *
   * Shifts the items in between. Throws if `index` would be out of range afterwards. O(n).
   */
  insertAt(index: number, item: T): this {
    positional.insertAt(this[STORE], index, item, undefined)
    return this
  }

  /** Removes the item at `index` and returns it. Keeps the order. Throws if there is none. */
  deleteAt(index: number): T {
    const store = this[STORE]
    return store.takeEntry(slotToWrite(store, index))[0]
  }

  /**
   * Removes `item` and moves the last item into its place. Returns whether it was present.
   *
   * Changes the order; `delete` does not. O(1).
   */
  swapDelete(item: T): boolean {
    const store = this[STORE]
    return positional.swapRemove(store, store.keys.find(item))
  }

  /** Removes the item at `index`, moves the last item into its place, and returns the removed one. */
  swapDeleteAt(index: number): T {
    return positional.swapRemoveAt(this[STORE], index)[0]
  }

  /** Removes the last item and returns it, or `undefined`. Amortised O(1). */
  pop(): T | undefined {
    return this.size === 0 ? undefined : this.deleteAt(this.size - 1)
  }

  /** Removes the first item and returns it, or `undefined`. Amortised O(1). */
  shift(): T | undefined {
    return this.size === 0 ? undefined : this.deleteAt(0)
  }

  /** Exchanges the items at two positions. O(1). */
  swap(one: number, other: number): this {
    positional.swap(this[STORE], one, other)
    return this
  }

  /** Moves the item at `from` to `to`, and shifts those in between. O(distance). */
  move(from: number, to: number): this {
    positional.move(this[STORE], from, to)
    return this
  }

  /** A copy, with the same options. */
  clone(): this {
    return positional.slice(this)
  }

  /** A copy of the items from `start` up to `end`, which mean what they do to an array. */
  slice(start?: number, end?: number): this {
    return positional.slice(this, start, end)
  }

  /** Removes `count` items from `start` on, or all the rest, and returns them as a set. */
  splice(start: number, count?: number): this {
    positional.refuseSplicedItems(arguments)
    return positional.splice(this, start, count)
  }

  /** Removes the items from `index` on, and returns them as a set. */
  splitOff(index: number): this {
    return positional.splitOff(this, index)
  }

  /** Keeps at most the first `size` items. */
  truncate(size: number): this {
    positional.truncate(this[STORE], size)
    return this
  }

  /** Reverses the order in place. O(n). */
  reverse(): this {
    positional.reverse(this[STORE])
    return this
  }

  /**
   * Sorts the items in place: as a `SortedMap` sorts keys, unless `compare` is given.
   *
   * Stable. If `compare` throws, the order stays as it was.
   */
  sort(compare?: (one: T, other: T) => number): this {
    positional.sortKeys(this[STORE], compare)
    return this
  }

  /** As `sort`, for code that takes a map too. */
  sortKeys(compare?: (one: T, other: T) => number): this {
    return this.sort(compare)
  }

  /** A new set, with the same options, of the items in either. Ours come first. */
  union(other: SetLike<T>): this
  union<U>(other: SetLike<U>): Set<T | U>
  union(other: SetLike<unknown>): this {
    return combine(this, other, algebra.union)
  }

  /** A new set, with the same options, of the items in both, in the order of the smaller. */
  intersection(other: SetLike<T>): this
  intersection<U>(other: SetLike<U>): Set<T & U>
  intersection(other: SetLike<unknown>): this {
    return combine(this, other, algebra.intersection)
  }

  /** A new set, with the same options, of our items that `other` lacks. */
  difference(other: SetLike<unknown>): this {
    return combine(this, other, algebra.difference)
  }

  /** A new set, with the same options, of the items in just one of the two. Ours come first. */
  symmetricDifference(other: SetLike<T>): this
  symmetricDifference<U>(other: SetLike<U>): Set<T | U>
  symmetricDifference(other: SetLike<unknown>): this {
    return combine(this, other, algebra.symmetricDifference)
  }

  /** Whether `other` has each of our items. */
  isSubsetOf(other: SetLike<unknown>): boolean {
    return algebra.isSubsetOf(this[STORE], readOperand(this[STORE], other))
  }

  /** Whether we have each item of `other`. */
  isSupersetOf(other: SetLike<unknown>): boolean {
    return algebra.isSupersetOf(this[STORE], readOperand(this[STORE], other))
  }

  /** Whether no item is in both. */
  isDisjointFrom(other: SetLike<unknown>): boolean {
    return algebra.isDisjointFrom(this[STORE], readOperand(this[STORE], other))
  }

  /** Whether `other` has the same items, in any order. */
  equals(other: ReadonlySet<T>): boolean {
    const store = this[STORE]
    return other instanceof Set && matchesAll(other, store.size, (item) => store.keys.find(item))
  }

  /** Whether `other` has the same items in the same order. */
  equalsOrdered(other: ReadonlySet<T>): boolean {
    return positional.equalsOrdered(this[STORE], other, false)
  }

  /** The items in a built-in `Set`. */
  toSet(): Set<T> {
    checkEngineMapSize(this.size)
    return new Set(this)
  }

  /** The items as an array, which the constructor takes. */
  toJSON(key?: unknown): T[] {
    return toJson(this, key)
  }

  /** Copies of the items, in order, as both keys and values: typed arrays for the numeric kinds. */
  toColumns<Item = T>(this: ReadonlySet<Item>): Columns<Item, Item>
  toColumns(): unknown {
    const store = this[STORE]
    const slots = store.liveSlots()
    return { keys: store.keys.column.copyOut(slots), values: store.keys.column.copyOut(slots) }
  }

  /** Makes room for that many more items, so that adding them never pauses to grow the table. */
  reserve(additional: number): this {
    this[STORE].reserve(additional)
    return this
  }

  /** Gives back spare memory, but keeps room for `min` items. O(n). */
  shrinkToFit(min?: number): this {
    this[STORE].shrinkToFit(min)
    return this
  }

  /** The bytes that the set has allocated. What undeclared items refer to is not counted. */
  memoryUsage(): number {
    return this[STORE].memoryUsage()
  }

  [Symbol.dispose](): void {
    this.dispose()
  }
}

adaptSubclass(PositionalSet)

/** Fills a new set as `Set`'s constructor does: through its `add`, which a subclass may override. */
export function addEach<T>(set: Set<T>, items: Iterable<T>): void {
  const { add } = set
  checkFunction('the method add', add)
  checkIterable('the items', items)
  for (const item of items) add.call(set, item)
}
