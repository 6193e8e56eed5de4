// The pairs of an OrderedMultiMap: a value column with one list through all of it, and another list
// for each key, whose number is the key's group.

import { addon } from '../../native'
import { allocate, allocateSlots, free, lengthened } from '../../native/allocate'
import { LinkedOrder } from '../order/linked-order'
import { ADDED, Links } from '../order/links'
import { blankArray } from '../slots/columns/any'
import { maxItems } from '../slots/columns/batch'
import { type Checked, type Column, pick } from '../slots/columns/column'
import type { Attachments, Direction, SlotData } from '../slots/order'
import { type SlotContents, Slots } from '../slots/slots'
import { LinkedPairCursor, LinkedPairSweep } from './linked-pair-cursor'
import type { PairCursor, PairSweep, Pairs } from './pairs'

const NO_GROUPS = new Int32Array(0)
const ZERO = new Int32Array(1)

export class LinkedPairs<V> implements Pairs<V>, SlotContents {
  readonly order: LinkedOrder = new LinkedOrder()
  private readonly slots: Slots = new Slots(this.order, this)
  /** The list of each key. */
  private lists = new Links(0)
  /** The group of each pair. */
  groupOf: Int32Array = NO_GROUPS

  constructor(
    public values: Column<V>,
    private readonly groups: LinkedOrder,
    groupSlots: Attachments,
  ) {
    groupSlots.attach(this.listEnds())
  }

  /** The ends of the lists are kept by group. They are counted, cleared and freed with the pairs. */
  private listEnds(): SlotData {
    return {
      grow: (groupCount) => this.lists.growLists(groupCount),
      prepareMove: (from, groupCount) =>
        this.lists.prepareListOrder(from, groupCount, this.groupOf),
      clear() {},
      memoryUsage: () => 0,
      dispose() {},
    }
  }

  // Reads

  get size(): number {
    return this.order.size
  }

  countIn(group: number): number {
    return this.lists.count(group)
  }

  firstIn(group: number): number {
    return this.lists.first(group)
  }

  after(slot: number): number {
    return this.lists.next(slot)
  }

  valuesOf(group: number): V[] {
    const { lists, values } = this
    const items = blankArray<V>(lists.count(group)) as V[]
    for (let i = 0, slot = lists.first(group); slot >= 0; slot = lists.next(slot)) {
      items[i++] = values.get(slot)
    }
    return items
  }

  cursor(direction?: Direction): PairCursor {
    return new LinkedPairCursor(this, this.order.cursor(direction))
  }

  sweep(): PairSweep {
    return new LinkedPairSweep(this, this.slots)
  }

  /** A number that no other pair ever has. The lists of the keys never move a pair, so it stays. */
  idOf(slot: number): number {
    return this.lists.stamp(slot)
  }

  liveSlots(): Int32Array {
    return this.order.liveSlots()
  }

  liveGroups(): Int32Array {
    const groups = allocateSlots(this.size)
    addon.gatherNumbers(this.groupOf, this.liveSlots(), ZERO, groups)
    return groups
  }

  groupedSlots(): Int32Array {
    return this.lists.collect(this.groups.liveSlots(), this.size)
  }

  // Writes

  append(group: number, value: Checked<V>): void {
    if (this.order.freeSlot() < 0) this.slots.makeRoom(1)
    this.values.set(this.order.freeSlot(), value)
    this.claim(group)
  }

  claim(group: number): void {
    const slot = this.order.freeSlot()
    this.groupOf[slot] = group
    this.order.occupy(slot)
    this.lists.pushBack(group, slot, ADDED)
  }

  makeRoomFor(groups: Int32Array): void {
    this.slots.makeRoom(groups.length)
  }

  claimAll(groups: Int32Array): Int32Array {
    const { end } = this.order
    this.groupOf.set(groups, end)
    this.lists.pushAll(end, groups.length, groups)
    this.order.occupyMany(groups.length)
    for (let i = 0; i < groups.length; i++) groups[i] = end + i
    return groups
  }

  // Removal

  prepareRemoval(): void {}

  /** It also makes that pair the last of all. */
  keepFirst(group: number): void {
    while (this.countIn(group) > 1) this.remove(group, this.lists.last(group))
    this.order.moveToBack(this.firstIn(group))
  }

  remove(group: number, slot: number): void {
    this.values.release(slot)
    this.lists.release(group, slot)
    this.order.vacate(slot)
  }

  removeGroup(group: number): void {
    while (this.countIn(group) > 0) this.remove(group, this.lists.last(group))
  }

  removeMany(slots: Int32Array): void {
    for (const slot of slots) this.remove(this.groupOf[slot], slot)
  }

  tidy(): void {
    this.slots.tidy()
  }

  // Capacity

  get capacity(): number {
    return this.slots.capacity
  }

  get maxEntries(): number {
    return maxItems(this.values)
  }

  grow(slotCount: number): void {
    this.lists.grow(slotCount)
    this.groupOf = lengthened(Int32Array, this.groupOf, slotCount)
    this.values.resize(slotCount)
  }

  move(from: Int32Array, slotCount: number): void {
    const lists = this.lists.renumbered(from, slotCount)
    const groupOf = allocate(Int32Array, slotCount)
    addon.gatherNumbers(this.groupOf, from, ZERO, groupOf)
    this.values = pick(this.values, from, slotCount)
    this.lists = lists
    this.groupOf = groupOf
  }

  reserve(additional: number): void {
    this.slots.reserve(additional)
  }

  shrinkToFit(min: number): void {
    this.slots.shrinkToFit(min)
    this.values.shrink()
  }

  clear(values: Column<V>): void {
    this.values = values
    this.lists = this.lists.emptied(0)
    this.groupOf = NO_GROUPS
    this.slots.clear()
  }

  memoryUsage(): number {
    const index = this.slots.memoryUsage() + this.lists.memoryUsage() + this.groupOf.byteLength
    return this.values.memoryUsage() + index
  }

  dispose(): void {
    for (const part of [this.values, this.lists, this.slots]) part.dispose()
    free(this.groupOf)
    this.clear(this.values)
  }
}
