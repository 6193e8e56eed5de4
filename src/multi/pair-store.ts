// The pairs of a multimap: a value column, with a list through it for each key and, if the map is
// ordered, one more through all of it.
//
// A key has at least one pair. Removing pairs moves no slot until `tidy`.

import { blankArray } from '../columns/any'
import type { Batch } from '../columns/batch'
import { type Checked, type Column, pick } from '../columns/column'
import { NOTHING } from '../columns/unit'
import { allocateSlots } from '../common/allocate'
import { isOutOfMemory } from '../common/errors'
import type { KeyTable } from '../keys/key-table'
import { ADDED, Links, ONLY_LIST } from '../linked/links'
import { ListStore } from '../linked/list-store'
import { type Direction, FORWARD } from '../linked/walk'
import { GroupedCursor, OrderedCursor, type PairCursor } from './cursors'
import { KeyStore } from './key-store'
import { Owners } from './owners'

/** Regrouping costs about as much for this many pairs as following one link. */
const PAIRS_PER_STRAY = 4
/** Fewer links than this are never worth straightening. */
const MIN_STRAYS = 256

export class PairStore<K, V> extends ListStore<number, V> {
  declare keys: Owners
  groups: KeyStore<K>
  order: Links | undefined
  /** The clock of `links` when the pairs of each key were last put side by side. */
  private groupedAt = 0
  /** How many links have been followed since. */
  private strays = 0

  constructor(keys: KeyTable<K>, values: Column<V>, isOrdered: boolean) {
    super(new Owners(), values, 0)
    this.groups = new KeyStore(keys, this)
    this.order = isOrdered ? new Links(1) : undefined
  }

  // Reads

  keyIn(slot: number): K {
    return this.groups.keys.column.get(this.keys.column.get(slot))
  }

  pairIn(slot: number): [K, V] {
    return [this.keyIn(slot), this.values.get(slot)]
  }

  /** The slot of the first pair of `key`, or -1. */
  firstOf(key: unknown): number {
    const group = this.groups.keys.find(key)
    return group < 0 ? -1 : this.links.first(group)
  }

  /** `firstOf` each key. */
  override findMany(keys: unknown): Int32Array {
    const slots = this.groups.findMany(keys)
    for (let i = 0; i < slots.length; i++) if (slots[i] >= 0) slots[i] = this.links.first(slots[i])
    return slots
  }

  /** The values of the key in slot `group`. It may move the pairs. */
  valuesOf(group: number): V[] {
    const { links, values } = this
    const count = links.count(group)
    const items = blankArray<V>(count) as V[]
    let slot = links.first(group)
    if (this.isSideBySide(group)) {
      for (let i = 0; i < count; i++) items[i] = values.get(slot + i)
    } else {
      for (let i = 0; i < count; i++, slot = links.next(slot)) items[i] = values.get(slot)
      this.noteStrays(count)
    }
    return items
  }

  isSideBySide(group: number): boolean {
    const { links, groupedAt } = this
    const last = links.last(group)
    const count = links.count(group)
    if (last - links.first(group) + 1 !== count) return false
    // Pairs that were there at the last regrouping still ascend, so no other lies among them.
    return count === 1 || links.clock === groupedAt || links.stamp(last) <= groupedAt
  }

  /**
   * Call after following links, holding no slot of a pair. Each is likely a cache miss, so once
   * they have cost as much as putting the pairs of each key side by side, it does that.
   */
  noteStrays(count: number): void {
    if (this.order !== undefined) return
    this.strays += count
    if (this.strays <= this.slots / PAIRS_PER_STRAY + MIN_STRAYS) return
    this.strays = 0
    try {
      this.compact(this.slots)
    } catch (error) {
      if (!isOutOfMemory(error)) throw error
    }
  }

  cursor(direction: Direction = FORWARD): PairCursor {
    return this.order ? new OrderedCursor(this, direction) : new GroupedCursor(this)
  }

  liveSlots(): Int32Array {
    return this.order ? this.order.collect(ONLY_LIST, this.size) : this.groupedSlots()
  }

  groupedSlots(): Int32Array {
    return this.links.collect(this.groups.liveSlots(), this.size)
  }

  // Writes

  add(key: K, value: Checked<V>): void {
    const group = this.groups.keys.find(key)
    if (group >= 0) this.append(group, value)
    else this.addFirst(key, value)
  }

  /** Adds the key that `find` has just missed, with its first value. */
  private addFirst(key: K, value: Checked<V>): void {
    const group = this.groups.append(key, NOTHING)
    try {
      this.append(group, value)
    } catch (error) {
      this.groups.discard(group)
      throw error
    }
  }

  append(group: number, value: Checked<V>): number {
    const slot = this.vacantSlot()
    this.values.set(slot, value)
    this.link(group, slot)
    return slot
  }

  private link(group: number, vacantSlot: number): void {
    this.keys.add(group, vacantSlot)
    this.occupy(vacantSlot)
    this.links.pushBack(group, vacantSlot, ADDED)
    this.order?.pushBack(0, vacantSlot, ADDED)
  }

  /** Makes `value` the only one of `key`. */
  replace(key: K, value: Checked<V>): void {
    const group = this.groups.keys.find(key)
    if (group < 0) return this.addFirst(key, value)
    // The first pair is reused, so that an iterator that has passed it does not meet the key again.
    this.values.set(this.links.first(group), value)
    this.keepFirst(group)
    this.tidy()
  }

  /** Replaces the first value of `key`, or adds one. */
  replaceFirst(key: K, value: Checked<V>): void {
    const slot = this.firstOf(key)
    if (slot < 0) this.addFirst(key, value)
    else this.values.set(slot, value)
  }

  /** Leaves the key only its first pair, and makes that the last of an ordered map. */
  private keepFirst(group: number): void {
    while (this.links.count(group) > 1) this.discard(this.links.last(group))
    this.order?.moveToBack(0, this.links.first(group))
  }

  // Removal

  remove(slot: number): void {
    this.discard(slot)
    this.tidy()
  }

  /** Removes a pair, and its key with the last one. */
  discard(slot: number): void {
    const group = this.keys.column.get(slot)
    this.values.release(slot)
    this.links.release(group, slot)
    this.order?.release(0, slot)
    this.size--
    if (this.links.count(group) === 0) this.groups.discard(group)
  }

  /** Removes the key in slot `group`, unless that is -1 or unused. Returns whether it did. */
  discardGroup(group: number): boolean {
    const count = group < 0 ? 0 : this.links.count(group)
    for (let left = count; left > 0; left--) this.discard(this.links.last(group))
    return count > 0
  }

  override delete(key: unknown): boolean {
    const wasPresent = this.discardGroup(this.groups.keys.find(key))
    this.tidy()
    return wasPresent
  }

  /** Returns how many keys were removed. */
  override deleteMany(keys: unknown): number {
    let count = 0
    for (const group of this.groups.findMany(keys)) if (this.discardGroup(group)) count++
    this.tidy()
    return count
  }

  /** Removes the pairs in these slots. */
  noteRemoved(slots: Int32Array): void {
    for (const slot of slots) this.discard(slot)
    this.tidy()
  }

  override tidy(): void {
    super.tidy()
    this.groups.tidy()
  }

  // Batches

  /** Makes sure that a pair can be added for each value, and then adds the absent keys. */
  private prepare(keys: Batch<K>, values: Batch<V>): Int32Array {
    this.usable().makeRoom(values.count)
    this.values.reserveFor(values.column)
    return this.groups.addKeys(keys)
  }

  /** Adds a pair for each key and the value at its index. */
  addBatch(keys: Batch<K>, values: Batch<V>): void {
    this.appendAll(this.prepare(keys, values), values.column)
    this.tidy()
  }

  /** Adds a pair for `key` and each value. */
  addAll(key: Batch<K>, values: Batch<V>): void {
    if (values.count === 0) return
    const owners = allocateSlots(values.count)
    this.appendAll(owners.fill(this.prepare(key, values)[0]), values.column)
  }

  /** `replace` for each key and the value at its index. */
  replaceBatch(keys: Batch<K>, values: Batch<V>): void {
    const slots = this.prepare(keys, values)
    slots.forEach((group, i) => {
      if (this.links.count(group) > 0) this.keepFirst(group)
      else this.link(group, this.vacantSlot())
      slots[i] = this.links.first(group)
    })
    this.values.scatter(values.column, slots)
    this.tidy()
  }

  /** There must be room from `end` on. */
  private appendAll(owners: Int32Array, values: Column<V>): void {
    const { end } = this
    const count = owners.length
    ;(this.keys.column.cells as Int32Array).set(owners, end)
    this.noteAppended(count)
    // The owners are stored, so their list can say where the values go.
    for (let i = 0; i < count; i++) owners[i] = end + i
    this.values.scatter(values, owners)
    this.end += count
    this.size += count
  }

  protected noteAppended(count: number): void {
    const { end } = this
    this.links.pushAll(end, count, this.keys.column.cells.subarray(end) as Int32Array)
    this.order?.pushAll(end, count)
  }

  // Copies

  /** Becomes a copy of `source`, with its kinds and its order of keys. */
  cloneFrom(source: PairStore<K, V>): void {
    const [groups, slots] = [source.groups.liveSlots(), source.liveSlots()]
    const newGroups = allocateSlots(source.groups.end)
    groups.forEach((group, i) => (newGroups[group] = i))
    const owners = slots.map((slot) => newGroups[source.keys.column.get(slot)])
    const values = pick(source.values, slots)
    this.values = values
    this.clear()
    this.makeRoom(slots.length)
    this.values.reserveFor(values)
    this.groups.copyFrom(source.groups, groups)
    this.appendAll(owners, values)
  }

  // Capacity

  protected override resize(slots: number): void {
    this.order?.resize(slots)
    super.resize(slots)
  }

  protected override reorder(slots: Int32Array, capacity: number): void {
    const order = this.order?.renumbered(slots, capacity)
    super.reorder(slots, capacity)
    this.order = order
    if (order === undefined) this.groupedAt = this.links.clock
    this.strays = 0
  }

  override shrinkToFit(min?: number): void {
    super.shrinkToFit(min)
    this.groups.shrinkToFit()
  }

  protected override noteCleared(): void {
    super.noteCleared()
    this.order &&= this.order.emptied(1)
    if (this.isDisposed) this.groups.dispose()
    else this.groups.clear()
  }

  protected override orderBytes(): number {
    return super.orderBytes() + (this.order?.memoryUsage() ?? 0) + this.groups.memoryUsage()
  }

  override dispose(): void {
    const { order } = this
    super.dispose()
    order?.dispose()
  }
}
