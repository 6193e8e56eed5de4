// A key table and a value column over the same slots. A subclass keeps the order of the slots.
//
// A user's callback or getter may change the store, and that may move every entry. So nothing here
// holds a slot across one.

import { readSlots } from './columns/any'
import {
  type Batch,
  maxItems,
  readColumns,
  readEntries,
  readQueries,
  withMisses,
} from './columns/batch'
import { type Checked, type Column, pick } from './columns/column'
import type { BigIntArray, NumberArray } from './kinds'
import { writeValues } from './columns/output'
import { allocateSlots } from '../../native/allocate'
import { checkInteger } from '../../base/checks'
import { hasSameEntries } from '../../base/contents'
import { disposed, isOutOfMemory, pastLimit } from '../../base/errors'
import { DISPOSED_KEYS } from './keys/disposed'
import type { KeyTable } from './keys/key-table'

/** Walks the slots of a store in its order, and stays valid whatever is done to the store. */
export interface Cursor {
  /** The next slot, or from the first time that there is none, -1. */
  next(): number
}

/** Columns below this grow fourfold, since the cost of a small one is in allocating it. */
const MAX_SMALL_CAPACITY = 256
const MIN_GROWN_CAPACITY = 8
/** About what the objects of an empty collection take. */
const FIXED_BYTES = 400

export abstract class Store<K, V> {
  keys: KeyTable<K>
  values: Column<V>
  size = 0
  /** Slots from here on are unused. Some below may be too. */
  end = 0
  /** How many slots both columns have. */
  slots: number
  /** The capacity that the user asked for. The store does not shrink below it unasked. */
  reserved = 0

  /** Both columns have at least `slots` slots. */
  constructor(keys: KeyTable<K>, values: Column<V>, slots: number) {
    this.keys = keys
    this.values = values
    this.slots = slots
  }

  /** Adds an entry for the key that `keys.find` has just missed, and returns its slot. */
  abstract append(key: K, value: Checked<V>): number
  abstract remove(slot: number): void
  abstract cursor(): Cursor
  /** The slots in use, in order. */
  abstract liveSlots(): Int32Array
  /** Puts the `count` slots from `end` on last in the order. It must not fail. */
  protected abstract noteAppended(count: number): void
  /** Makes sure that `noteRemoved` cannot fail. */
  protected abstract prepareRemoval(): void
  /** Takes these slots, whose keys and values have been released, out of the order. */
  protected abstract noteRemoved(slots: Int32Array): void
  /** Moves the entries, in order, to the first slots of columns with that many slots. */
  protected abstract compact(slots: number): void
  /** Forgets the order: the store has just been emptied. */
  protected abstract noteCleared(): void
  protected abstract orderBytes(): number

  get isDisposed(): boolean {
    return this.keys === DISPOSED_KEYS
  }

  /** This store, unless it was disposed. */
  usable(): this {
    if (this.isDisposed) throw disposed()
    return this
  }

  /** Returns the slot. */
  set(key: K, value: V): number {
    const checked = this.values.check(value)
    const slot = this.keys.find(key)
    if (slot < 0) return this.append(key, checked)
    this.values.set(slot, checked)
    return slot
  }

  delete(key: unknown): boolean {
    return this.removeFound(this.keys.find(key))
  }

  /** Removes `slot` unless it is -1, and returns whether it did. */
  removeFound(slot: number): boolean {
    if (slot >= 0) this.remove(slot)
    return slot >= 0
  }

  takeEntry(slot: number): [K, V] {
    const entry = this.entryIn(slot)
    this.remove(slot)
    return entry
  }

  /** Stores an entry in the unused `slot`, whole or not at all. */
  protected fill(slot: number, key: K, value: Checked<V>): void {
    this.keys.add(key, slot)
    try {
      this.values.set(slot, value)
    } catch (error) {
      this.keys.remove(slot)
      throw error
    }
  }

  entryIn(slot: number): [K, V] {
    return [this.keys.column.get(slot), this.values.get(slot)]
  }

  // Capacity

  get capacity(): number {
    return this.size + this.slots - this.end
  }

  get maxEntries(): number {
    return Math.min(maxItems(this.keys.column), maxItems(this.values))
  }

  protected resize(slots: number): void {
    this.keys.column.resize(slots)
    this.values.resize(slots)
    this.slots = slots
  }

  /** Makes sure that `count` slots from `end` on exist. It may move the entries. */
  makeRoom(count: number): void {
    if (this.end + count <= this.slots) return
    const { size, maxEntries } = this
    if (size + count > maxEntries) throw pastLimit('entries', maxEntries, size + count)
    const grown = Math.max(size * (size < MAX_SMALL_CAPACITY ? 4 : 2), MIN_GROWN_CAPACITY)
    const slots = Math.min(Math.max(grown, size + count, this.reserved), maxEntries)
    if (this.end > size) this.compact(slots)
    else this.resize(slots)
  }

  reserve(additional: number): void {
    const wanted = this.size + checkInteger('the number of entries', additional)
    if (wanted > this.maxEntries) throw pastLimit('entries', this.maxEntries, wanted)
    if (wanted > this.capacity) {
      if (this.end > this.size) this.compact(Math.max(wanted, this.slots))
      else this.makeRoom(additional)
    }
    this.keys.reserve(wanted)
    this.reserved = Math.max(this.reserved, wanted)
  }

  shrinkToFit(min = 0): void {
    const slots = Math.max(Math.min(checkInteger('the capacity', min), this.capacity), this.size)
    this.shrinkTo(slots)
    this.reserved = Math.min(this.reserved, slots)
    this.keys.column.shrink()
    this.values.shrink()
  }

  protected shrinkTo(slots: number): void {
    this.compact(slots)
    this.keys.shrinkTo(slots)
  }

  /** Gives back the room of a store that has become much smaller, if there is memory to do so. */
  protected shrinkIfPossible(): void {
    try {
      this.shrinkTo(Math.min(Math.max(2 * this.size, this.reserved), this.slots))
    } catch (error) {
      if (!isOutOfMemory(error)) throw error
    }
  }

  /** Moves the entry in slot `order[i]` to slot `i`, whole or not at all. */
  protected moveEntries(order: Int32Array, slots: number): void {
    const values = pick(this.values, order, slots)
    this.keys.reorder(order, slots)
    this.values = values
    this.slots = slots
    this.end = order.length
  }

  clear(): void {
    this.reset(this.keys.empty(), this.values.empty())
  }

  private reset(keys: KeyTable<K>, values: Column<V>): void {
    this.keys.retire()
    this.keys = keys
    this.values = values
    this.size = this.end = this.slots = this.reserved = 0
    this.noteCleared()
  }

  memoryUsage(): number {
    return FIXED_BYTES + this.keys.memoryUsage() + this.values.memoryUsage() + this.orderBytes()
  }

  dispose(): void {
    if (this.isDisposed) return
    this.keys.dispose()
    this.values.dispose()
    this.reset(DISPOSED_KEYS, this.values)
  }

  // Batches

  /** The slot of each key, or -1. */
  findMany(keys: unknown): Int32Array {
    const queries = readQueries(this.keys.column, keys)
    const slots = allocateSlots(queries.count)
    this.usable().keys.findMany(queries, slots)
    return withMisses(queries, slots)
  }

  getMany(keys: unknown): (V | undefined)[] {
    const slots = this.findMany(keys)
    return readSlots(this.values, slots)
  }

  getManyInto<A extends NumberArray | BigIntArray>(keys: unknown, out: A, missing: unknown): A {
    const slots = this.findMany(keys)
    return writeValues(this.values, slots, out, missing)
  }

  /**
   * Adds the keys that are absent, and returns the slot of every key. The caller then sets the
   * values, which cannot fail if they are these `values`.
   */
  addKeys(keys: Batch<K>, values?: Batch<V>): Int32Array {
    const slots = allocateSlots(keys.count)
    let most = keys.count
    this.usable()
    // Before growing for a batch, see how much of it is new.
    if (this.size > 0 && this.end + most > this.slots) {
      this.keys.findMany(keys, slots)
      for (let i = 0; i < slots.length; i++) if (slots[i] >= 0) most--
    }
    this.makeRoom(most)
    if (values) this.values.reserveFor(values.column)
    const added = this.keys.addMany(keys, this.end, most, slots)
    this.noteAppended(added)
    this.end += added
    this.size += added
    return slots
  }

  /** Sets each key to the value at its index. A set gives no values. */
  setBatch(keys: Batch<K>, values?: Batch<V>): void {
    const { slots } = this
    const targets = this.addKeys(keys, values)
    if (values) this.values.scatter(values.column, targets)
    // Room was made for every key, and most may have been repeats.
    if (this.slots > slots && this.size < this.slots / 8) this.shrinkIfPossible()
  }

  setMany(keys: unknown, values: unknown): void {
    this.setBatch(...readColumns(this.keys.column, this.values, keys, values))
  }

  extend(entries: Iterable<readonly [K, V]>): void {
    this.setBatch(...readEntries(this.keys.column, this.values, entries))
  }

  /** Returns how many entries were removed. */
  deleteMany(keys: unknown): number {
    const queries = readQueries(this.keys.column, keys)
    const slots = allocateSlots(queries.count)
    this.usable().prepareRemoval()
    const count = this.keys.removeMany(queries, slots)
    for (let i = 0; i < count; i++) this.values.release(slots[i])
    this.noteRemoved(slots.subarray(0, count))
    return count
  }

  // Copies

  /** Becomes a store of the kinds of `source`, with a copy of the entries in these of its slots. */
  copyFrom(source: Store<K, V>, slots: Int32Array): void {
    const count = slots.length
    const keys = pick(source.keys.column, slots)
    const values = pick(source.values, slots)
    this.reset(source.keys.empty(), source.values.empty())
    this.setBatch({ column: keys, count }, { column: values, count })
  }

  toColumns(): { keys: ArrayLike<K>; values: ArrayLike<V> } {
    const slots = this.liveSlots()
    return { keys: this.keys.column.copyOut(slots), values: this.values.copyOut(slots) }
  }

  hasSameEntries(other: unknown): boolean {
    const locate = (key: unknown): number => this.keys.find(key)
    return hasSameEntries(other, this.size, this.values.kind, locate, (slot) =>
      this.values.get(slot),
    )
  }
}
