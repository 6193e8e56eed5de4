// The pairs of a MultiMap: a value column in which each key has a run of slots, side by side.

import { checkInteger } from '../../base/checks'
import { pastLimit } from '../../base/errors'
import { addon } from '../../native'
import { allocateSlots } from '../../native/allocate'
import type { LinkedOrder } from '../order/linked-order'
import { AnyColumn, blankArray } from '../slots/columns/any'
import { maxItems } from '../slots/columns/batch'
import { type Checked, type Column, pick } from '../slots/columns/column'
import { grownCapacity, isMostlyEmpty, shrinkIfPossible } from '../slots/growth'
import type { Attachments } from '../slots/order'
import { SlotNumbers } from '../slots/slot-numbers'
import type { PairSweep, Pairs } from './pairs'
import { RunCursor, RunSweep } from './run-cursor'
import { COUNT, INCOMING, ROOM, Runs } from './runs'

/** Adding alone never uses up this many slots for each pair. */
const MAX_SLOTS_PER_PAIR = 5
/** Fewer wasted slots than this are never worth a packing. */
const MIN_PACKED_SLOTS = 256

/** The room that a run of `count` moves to, when it needs `more`. Most keys have one value. */
const widened = (count: number, more: number): number =>
  Math.max(count + more, count < 8 ? 4 * count : 2 * count)

export class RunPairs<V> implements Pairs<V> {
  size = 0
  private readonly runs: Runs
  /** Slots from here on belong to no run. */
  private end = 0
  private reserved = 0
  /** Half of what the column can hold, so that there is always space to move a run to. */
  private maxPairs: number
  /**
   * A number for each pair that ascends along its run, by which a cursor finds its place. Until a
   * run that a cursor may be in loses a pair, there are none, and a pair's is its index in the run.
   */
  private serials: SlotNumbers | undefined = undefined
  private nextSerial = 0
  private hasHadCursor = false

  constructor(
    public values: Column<V>,
    private readonly groups: LinkedOrder,
    groupSlots: Attachments,
  ) {
    this.runs = groupSlots.attach(new Runs())
    this.maxPairs = maxItems(values) / 2
  }

  // Reads

  countIn(group: number): number {
    return this.runs.words[(group << 2) | COUNT]
  }

  firstIn(group: number): number {
    return this.runs.words[group << 2]
  }

  after(slot: number): number {
    return slot + 1
  }

  serialAt(group: number, index: number): number {
    return this.serials === undefined ? index : this.serials.cells[this.firstIn(group) + index]
  }

  valuesOf(group: number): V[] {
    const { values } = this
    const start = this.firstIn(group)
    const count = this.countIn(group)
    if (values instanceof AnyColumn) return values.items.slice(start, start + count)
    const items = blankArray<V>(count) as V[]
    for (let i = 0; i < count; i++) items[i] = values.get(start + i)
    return items
  }

  cursor(): RunCursor {
    this.hasHadCursor = true
    return new RunCursor(this, this.groups.cursor())
  }

  sweep(): PairSweep {
    return new RunSweep(this)
  }

  private listPairs(wantsGroups: boolean): Int32Array {
    const numbers = allocateSlots(this.size)
    addon.listRunPairs(this.runs.words, this.groups.liveSlots(), wantsGroups, numbers)
    return numbers
  }

  liveSlots(): Int32Array {
    return this.listPairs(false)
  }

  liveGroups(): Int32Array {
    return this.listPairs(true)
  }

  groupedSlots(): Int32Array {
    return this.liveSlots()
  }

  // Writes

  append(group: number, value: Checked<V>): void {
    const { words } = this.runs
    const run = group << 2
    const count = words[run | COUNT]
    const isSimple =
      count < words[run | ROOM] && this.size < this.maxPairs && this.serials === undefined
    if (!isSimple) return this.appendWithCare(group, value)
    this.values.set(words[run] + count, value)
    words[run | COUNT] = count + 1
    this.size++
  }

  /** Apart from `append`, so that V8 inlines that. */
  private appendWithCare(group: number, value: Checked<V>): void {
    const count = this.countIn(group)
    const isFull = count === this.runs.words[(group << 2) | ROOM]
    if (isFull || this.size === this.maxPairs) this.widen(group, count)
    this.values.set(this.firstIn(group) + count, value)
    this.claim(group)
  }

  /** Makes room in a full run for one more pair. */
  private widen(group: number, count: number): void {
    const room = widened(count, 1)
    if (this.size < this.maxPairs && this.end + room <= this.values.capacity) this.move(group, room)
    else this.makeRoomFor(allocateSlots(1).fill(group))
  }

  /** Gives a run that much room, at the end of the column, which has the space. */
  private move(group: number, room: number): void {
    const { words } = this.runs
    const { end } = this
    const run = group << 2
    const start = words[run]
    if (start + words[run | ROOM] !== end) {
      const count = words[run | COUNT]
      for (let i = 0; i < count; i++) this.movePair(start + i, end + i)
      words[run] = end
    }
    words[run | ROOM] = room
    this.end = words[run] + room
  }

  /** `to` is unused, and `from` is afterwards. */
  private movePair(from: number, to: number): void {
    this.values.swap(from, to)
    if (this.serials !== undefined) this.serials.cells[to] = this.serials.cells[from]
  }

  makeRoomFor(groups: Int32Array): void {
    const { words } = this.runs
    const pairs = this.size + groups.length
    if (pairs > this.maxPairs) throw pastLimit('pairs', this.maxPairs, pairs)
    const roomNeeded = (run: number): number =>
      words[run | COUNT] + words[run | INCOMING] > words[run | ROOM]
        ? widened(words[run | COUNT], words[run | INCOMING])
        : 0
    try {
      const distinct = groups.filter((group) => words[(group << 2) | INCOMING]++ === 0)
      const slots = distinct.reduce((sum, group) => sum + roomNeeded(group << 2), 0)
      this.makeSpace(slots, pairs)
      for (const group of distinct) {
        const room = roomNeeded(group << 2)
        if (room > 0) this.move(group, room)
      }
    } finally {
      for (const group of groups) words[(group << 2) | INCOMING] = 0
    }
  }

  /** Makes sure of that many slots from `end` on, or else packs, which makes room in every run. */
  private makeSpace(slots: number, pairs: number): void {
    const { end, values } = this
    if (end + slots <= values.capacity) return
    const limit = maxItems(values)
    if (end > MAX_SLOTS_PER_PAIR * pairs + MIN_PACKED_SLOTS || end + slots > limit) {
      return this.pack(Math.min(Math.max(3 * pairs, this.reserved), limit), true)
    }
    const capacity = grownCapacity(values.capacity, end + slots, limit)
    this.serials?.grow(capacity)
    values.resize(capacity)
  }

  claim(group: number): void {
    const slot = this.firstIn(group) + this.runs.words[(group << 2) | COUNT]++
    if (this.serials !== undefined) this.serials.cells[slot] = this.nextSerial++
    this.size++
  }

  claimAll(groups: Int32Array): Int32Array {
    addon.claimRunSlots(this.runs.words, groups)
    const { serials } = this
    if (serials !== undefined) for (const slot of groups) serials.cells[slot] = this.nextSerial++
    this.size += groups.length
    return groups
  }

  // Removal

  prepareRemoval(): void {
    if (this.serials !== undefined || !this.hasHadCursor) return
    const serials = new SlotNumbers()
    serials.grow(this.values.capacity)
    for (const group of this.groups.liveSlots()) {
      for (let i = 0; i < this.countIn(group); i++) serials.cells[this.firstIn(group) + i] = i
    }
    this.serials = serials
    this.nextSerial = this.size
  }

  /** Keeps the first `count` pairs of a run. */
  private truncate(group: number, count: number): void {
    const { words } = this.runs
    const run = group << 2
    for (let i = count; i < words[run | COUNT]; i++) this.values.release(words[run] + i)
    this.size -= words[run | COUNT] - count
    words[run | COUNT] = count
    if (count === 0) words[run] = words[run | ROOM] = 0
  }

  keepFirst(group: number): void {
    this.truncate(group, 1)
  }

  removeGroup(group: number): void {
    this.truncate(group, 0)
  }

  /** Closes the gap from the front: finding the pair has cost that much, and a queue nothing. */
  remove(group: number, slot: number): void {
    const { words } = this.runs
    const run = group << 2
    if (words[run | COUNT] === 1) return this.removeGroup(group)
    this.prepareRemoval()
    this.values.release(slot)
    for (let gap = slot; gap > words[run]; gap--) this.movePair(gap - 1, gap)
    words[run]++
    words[run | COUNT]--
    words[run | ROOM]--
    this.size--
  }

  removeMany(slots: Int32Array): void {
    this.prepareRemoval()
    let next = 0
    for (const group of this.groups.liveSlots()) {
      const start = this.firstIn(group)
      let kept = start
      for (let slot = start; slot < start + this.countIn(group); slot++) {
        if (next < slots.length && slot === slots[next]) next++
        else this.movePair(slot, kept++)
      }
      this.truncate(group, kept - start)
    }
  }

  tidy(): void {
    const { size, reserved } = this
    // Runs have spare room of their own, which is no reason to pack.
    if (isMostlyEmpty(this.values.capacity, (MAX_SLOTS_PER_PAIR / 2) * size, reserved))
      this.shrink()
  }

  private shrink(): void {
    shrinkIfPossible(() => this.pack(Math.max(2 * this.size, this.reserved), true))
  }

  // Capacity

  get capacity(): number {
    return this.size + this.values.capacity - this.end
  }

  /** Puts the runs one after another in a new column, each with room for its incoming pairs. */
  private pack(slotCount: number, leavesSlack: boolean): void {
    const { words } = this.runs
    const [groups, from, to] = [this.groups.liveSlots(), this.liveSlots(), allocateSlots(this.size)]
    addon.packedRunSlots(words, groups, leavesSlack, to)
    const values = this.values.empty()
    values.resize(slotCount)
    values.scatter(pick(this.values, from), to)
    if (this.serials !== undefined) {
      const [{ cells }, serials] = [this.serials, new SlotNumbers()]
      serials.grow(slotCount)
      for (let i = 0; i < to.length; i++) serials.cells[to[i]] = cells[from[i]]
      this.serials = serials
    }
    this.values = values
    this.end = addon.packRuns(words, groups, leavesSlack)
  }

  reserve(additional: number): void {
    const pairs = this.size + checkInteger('the number of pairs', additional)
    if (pairs > this.maxPairs) throw pastLimit('pairs', this.maxPairs, pairs)
    if (pairs > this.capacity) this.makeSpace(additional, pairs)
    this.reserved = Math.max(this.reserved, pairs)
  }

  shrinkToFit(min: number): void {
    const kept = Math.min(checkInteger('the capacity', min), this.capacity)
    this.pack(Math.max(kept, this.size), false)
    this.reserved = Math.min(this.reserved, this.values.capacity)
    this.values.shrink()
  }

  clear(values: Column<V>): void {
    this.values = values
    this.maxPairs = maxItems(values) / 2
    this.serials = undefined
    this.size = this.end = this.reserved = 0
  }

  memoryUsage(): number {
    return this.values.memoryUsage() + (this.serials?.memoryUsage() ?? 0)
  }

  dispose(): void {
    this.values.dispose()
    this.serials?.dispose()
    this.clear(this.values)
  }
}
