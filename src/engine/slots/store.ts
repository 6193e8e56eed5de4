// The heart of every hashed collection: a key table, a value column and an order, over the same slots.
//
// A user's callback or getter may change the store, and that may move every entry. So arguments are
// checked first, and nothing here holds a slot while a user's code can run.

import { hasSameEntries, hasSize, isSet, sameValue } from '../../base/contents'
import { disposed } from '../../base/errors'
import { allocateSlots } from '../../native/allocate'
import type { EntryCursor } from '../entries/cursor'
import { ABSENT, type CapacityEngine, type MapEngine } from '../entries/engines'
import type { Sweep } from '../entries/remove-where'
import type { BatchEngine, ReadSlots } from './batch-engine'
import { AnyColumn } from './columns/any'
import {
  type Batch,
  type Queries,
  maxItems,
  readColumns,
  readEntries,
  readQueries,
  withMisses,
} from './columns/batch'
import { type Checked, type Column, pick } from './columns/column'
import { AnyKeys } from './keys/any'
import { createKeyTable } from './keys/create'
import { DISPOSED_KEYS } from './keys/disposed'
import type { KeyBatch, KeyTable } from './keys/key-table'
import type { KeyKind } from './kinds'
import type { Direction, Order, SlotCursor } from './order'
import { type Saved, checkNoKeyRepeats } from './saved'
import { type SlotContents, Slots } from './slots'
import { StoreCursor, StoreSweep } from './store-cursors'

/** About what the objects of an empty store take. */
const FIXED_BYTES = 400

const NO_KEYS = new AnyKeys()

export class Store<K, V, O extends Order = Order>
  implements MapEngine<K, V>, BatchEngine<K, V>, CapacityEngine, SlotContents
{
  readonly slots: Slots
  /** Changes whenever a slot may have stopped holding the entry that it held. */
  generation = 0
  /** Whether it is an `UndeclaredStore`. */
  isUndeclared = false
  /** `keys` if so, and otherwise an empty table. With it, `get` makes one check and not three. */
  undeclaredKeys: AnyKeys<unknown> = NO_KEYS

  /** `keys` and `values` have no slots. */
  constructor(
    public keys: KeyTable<K>,
    public values: Column<V>,
    readonly order: O,
  ) {
    this.slots = new Slots(order, this)
    this.noteKinds()
  }

  private noteKinds(): void {
    const { keys, values } = this
    const isUndeclared = keys instanceof AnyKeys && values instanceof AnyColumn
    this.isUndeclared = isUndeclared
    this.undeclaredKeys = isUndeclared ? keys : NO_KEYS
  }

  get size(): number {
    return this.order.size
  }

  get keyKind(): string {
    return this.keys.column.kind
  }

  get isDisposed(): boolean {
    return this.keys === DISPOSED_KEYS
  }

  /** This store, unless it was disposed. */
  usable(): this {
    if (this.isDisposed) throw disposed()
    return this
  }

  // One key

  /** The slot of `key`, or -1. */
  find(key: unknown): number {
    return this.keys.find(key)
  }

  read(key: K): V | typeof ABSENT {
    const slot = this.keys.find(key)
    return slot < 0 ? ABSENT : this.values.get(slot)
  }

  entryIn(slot: number): [K, V] {
    return [this.keys.column.get(slot), this.values.get(slot)]
  }

  /** Returns the slot. */
  set(key: K, value: V): number {
    const checked = this.values.check(value)
    const slot = this.findOrAppend(key, checked)
    if (slot < 0) return ~slot
    this.values.set(slot, checked)
    return slot
  }

  /** The slot of `key`. If it is absent, it is added last with `value`, and the result is `~slot`. */
  findOrAppend(key: K, value: Checked<V>): number {
    const checked = this.keys.check(key)
    const freeSlot = this.order.freeSlot()
    if (freeSlot < 0) {
      const found = this.keys.find(checked)
      return found < 0 ? ~this.append(checked, value) : found
    }
    const slot = this.keys.findOrAdd(checked, freeSlot)
    return slot === freeSlot ? ~this.fill(slot, value) : slot
  }

  /** Adds an entry for a checked key that is known to be absent, and returns its slot. */
  append(key: K, value: Checked<V>): number {
    if (this.order.freeSlot() < 0) this.slots.makeRoom(1)
    const slot = this.order.freeSlot()
    this.keys.add(key, slot)
    return this.fill(slot, value)
  }

  /** Completes the entry whose key has just taken the free slot, or else takes that key out again. */
  private fill(slot: number, value: Checked<V>): number {
    try {
      this.values.set(slot, value)
    } catch (error) {
      this.keys.remove(slot)
      throw error
    }
    this.order.occupy(slot)
    return slot
  }

  delete(key: unknown): boolean {
    const slot = this.keys.find(key)
    if (slot >= 0) this.remove(slot)
    return slot >= 0
  }

  /** Removes an entry. The others may then move. */
  remove(slot: number): void {
    this.discard(slot)
    this.slots.tidy()
  }

  /** Removes an entry, and leaves the others in their slots. Call `slots.tidy` later. */
  discard(slot: number): void {
    this.order.prepareVacate(slot)
    this.keys.remove(slot)
    this.values.release(slot)
    this.order.vacate(slot)
    this.nextGeneration()
  }

  /** Exchanges the entries of two slots. The order of the slots stays. */
  swap(one: number, other: number): void {
    if (one === other) return
    this.keys.swap(one, other)
    this.values.swap(one, other)
    this.nextGeneration()
  }

  nextGeneration(): void {
    // Kept a small integer, which V8 stores in place.
    this.generation = (this.generation + 1) & 0x3fffffff
  }

  // Iteration

  firstSlot(direction: Direction): number {
    return this.order.firstSlot(direction)
  }

  cursor(direction?: Direction): EntryCursor<K, V> {
    return this.cursorOver(this.order.cursor(direction))
  }

  cursorOver(slots: SlotCursor): EntryCursor<K, V> {
    return new StoreCursor(this, slots)
  }

  sweep(): Sweep<K, V> {
    return new StoreSweep<K, V>(this, this.order.sweepCursor(this.slots), this)
  }

  // Batches

  /** The slot of each key, or -1. */
  findMany(keys: unknown): Int32Array {
    return this.findQueries(readQueries(this.keys.column, keys))
  }

  findQueries(queries: Queries<K>): Int32Array {
    const slots = allocateSlots(queries.count)
    this.usable().keys.findMany(queries, slots)
    return withMisses(queries, slots)
  }

  readMany<T>(keys: unknown, read: ReadSlots<V, T>): T {
    const slots = this.findMany(keys)
    return read(this.values, slots)
  }

  /**
   * Adds the keys that are absent in the slots from the end on, and returns the slot of every key.
   * The caller then sets the values, which cannot fail if they are these `values`.
   */
  addKeys(keys: KeyBatch<K>, values?: Batch<V>): Int32Array {
    const { order } = this.usable()
    const slots = allocateSlots(keys.count)
    let most = keys.count
    // Before growing for a batch, see how much of it is new.
    if (order.size > 0 && order.end + most > order.slotCount) most = this.countAbsent(keys, slots)
    this.slots.makeRoom(most)
    if (values) this.values.reserveFor(values.column)
    order.occupyMany(this.keys.addMany(keys, order.end, most, slots))
    return slots
  }

  /** A key that is listed twice counts twice. `slots` is room to work in. */
  countAbsent(keys: Batch<K>, slots: Int32Array = allocateSlots(keys.count)): number {
    this.keys.findMany(keys, slots)
    let count = 0
    for (let i = 0; i < slots.length; i++) if (slots[i] < 0) count++
    return count
  }

  /** Sets each key to the value at its index. A set gives no values. */
  setBatch(keys: KeyBatch<K>, values?: Batch<V>): void {
    const { slotCount } = this.order
    const slots = this.addKeys(keys, values)
    if (values) this.values.scatter(values.column, slots)
    this.trimAfterBatch(slotCount)
  }

  /** A batch gets room for every key, and most may have been repeats. */
  trimAfterBatch(slotCountBefore: number): void {
    const { size, slotCount } = this.order
    if (slotCount > slotCountBefore && size < slotCount / 8) this.slots.trim()
  }

  setMany(keys: unknown, values: unknown): void {
    this.setBatch(...readColumns(this.keys.column, this.values, keys, values))
  }

  extend(entries: Iterable<readonly [K, V]>): void {
    this.setBatch(...readEntries(this.keys.column, this.values, entries))
  }

  deleteMany(keys: unknown): number {
    return this.deleteQueries(readQueries(this.keys.column, keys))
  }

  deleteQueries(queries: Queries<K>): number {
    const slots = allocateSlots(queries.count)
    this.usable().order.prepareVacate()
    const count = this.keys.removeMany(queries, slots)
    this.vacateMany(slots.subarray(0, count))
    return count
  }

  /** Removes the entries in these different slots. */
  removeMany(slots: Int32Array): void {
    this.order.prepareVacate()
    for (let i = 0; i < slots.length; i++) this.keys.remove(slots[i])
    this.vacateMany(slots)
  }

  private vacateMany(slots: Int32Array): void {
    for (let i = 0; i < slots.length; i++) this.values.release(slots[i])
    this.order.vacateMany(slots)
    this.nextGeneration()
    this.slots.tidy()
  }

  // The whole contents

  /** Takes the kinds of `source`, and a copy of the entries in these of its slots. */
  copyFrom(source: Store<K, V>, slots?: Int32Array): void {
    this.refill(source.keys.empty(), source.capture(slots))
  }

  capture(slots: Int32Array = this.order.liveSlots()): Saved<K, V> {
    const keys = pick(this.keys.column, slots)
    return { keys, values: pick(this.values, slots), count: slots.length }
  }

  /** Entry `i` takes slot `i`. */
  restore(saved: Saved<K, V>): void {
    const table = createKeyTable<K>(saved.keys.kind as KeyKind)
    table.reserve(saved.count)
    this.refill(table, saved)
    checkNoKeyRepeats(this.size, saved.count)
  }

  private refill(table: KeyTable<K>, { keys, values, count }: Saved<K, V>): void {
    this.reset(table, values.empty())
    this.setBatch({ column: keys, count, areDistinct: true }, { column: values, count })
  }

  toColumns(): { keys: ArrayLike<K>; values: ArrayLike<V> } {
    const slots = this.order.liveSlots()
    return { keys: this.keys.column.copyOut(slots), values: this.values.copyOut(slots) }
  }

  hasSameEntries(other: unknown): boolean {
    const locate = (key: unknown): number => this.keys.find(key)
    const valueIn = (slot: number): V => this.values.get(slot)
    return hasSameEntries(other, this.size, this.values.kind, locate, valueIn)
  }

  /** Whether `other` yields our entries in our order: as bare keys, if we are a set. */
  hasSameOrder(other: unknown, slots: SlotCursor = this.order.cursor()): boolean {
    const isBare = this.values.kind === 'unit'
    if (!hasSize(other, this.size) || isSet(other) !== isBare) return false
    for (const item of other) {
      if (!isBare && !Array.isArray(item)) return false
      const [key, value] = isBare ? [item] : (item as unknown[])
      const slot = slots.next()
      if (this.keys.find(key) !== slot || slot < 0) return false
      if (!sameValue(this.values.kind, this.values.get(slot), value)) return false
    }
    return slots.next() < 0
  }

  clear(): void {
    this.reset(this.keys.empty(), this.values.empty())
  }

  private reset(keys: KeyTable<K>, values: Column<V>): void {
    this.replaceColumns(keys, values)
    this.slots.clear()
  }

  /** Takes other keys and values, which the caller has made to fit the order. */
  replaceColumns(keys: KeyTable<K>, values: Column<V>): void {
    this.keys.retire()
    this.keys = keys
    this.values = values
    this.noteKinds()
    this.nextGeneration()
  }

  dispose(): void {
    if (this.isDisposed) return
    this.keys.dispose()
    this.values.dispose()
    this.slots.dispose()
    this.reset(DISPOSED_KEYS, this.values)
  }

  // Capacity

  get capacity(): number {
    return this.slots.capacity
  }

  get maxEntries(): number {
    return Math.min(maxItems(this.keys.column), maxItems(this.values))
  }

  reserve(additional: number): void {
    this.keys.reserve(this.slots.reserve(additional))
  }

  shrinkToFit(min: number): void {
    this.slots.shrinkToFit(min)
    this.keys.column.shrink()
    this.values.shrink()
  }

  memoryUsage(): number {
    const contents = this.keys.memoryUsage() + this.values.memoryUsage()
    return FIXED_BYTES + contents + this.slots.memoryUsage()
  }

  grow(slotCount: number): void {
    this.keys.column.resize(slotCount)
    this.values.resize(slotCount)
  }

  move(from: Int32Array, slotCount: number): void {
    const values = pick(this.values, from, slotCount)
    this.keys.shrinkTo(Math.max(slotCount, this.size))
    this.keys.reorder(from, slotCount)
    this.values = values
    this.nextGeneration()
  }
}

/** A store of undeclared keys and values, for which a class may have paths of its own. */
export type UndeclaredStore<K, V, O extends Order> = Store<K, V, O> & {
  keys: AnyKeys<K>
  values: AnyColumn<V>
}
