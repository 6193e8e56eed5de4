// The pairs of a MultiMap: a value column in which each key has a run of slots, side by side.
// The core's `links::runs` has the layout.

import { addon } from '../../native'
import { AnyColumn, blankArray } from '../slots/columns/any'
import { type Batch, maxItems } from '../slots/columns/batch'
import { type Checked, type Column, pick } from '../slots/columns/column'
import { NOTHING } from '../slots/columns/unit'
import { allocate, allocateSlots, free, slotRange } from '../../native/allocate'
import { checkInteger } from '../../base/checks'
import { isOutOfMemory, pastLimit } from '../../base/errors'
import type { KeyTable } from '../slots/keys/key-table'
import { Measures } from '../cache/measures'
import { GroupStore, type MultiStore, type PairCursor } from './multi-store'
import { RunCursor } from './run-cursor'

const COUNT = 1
const ROOM = 2
const INCOMING = 3
const RUN_WORDS = 4

const NO_RUNS = new Int32Array(0)
/** A column below this grows fourfold, since the cost of a small one is in allocating it. */
const MAX_SMALL_SLOTS = 4096
const MIN_SLOTS = 16
/** Adding alone never uses up this many slots for each pair. */
const MAX_SLOTS_PER_PAIR = 5
/** Fewer spare slots than this are never worth giving back. */
const MIN_FREED_SLOTS = 256

/** The room that a run of `count` moves to, when it needs `more`. */
const widened = (count: number, more: number): number =>
  Math.max(count + more, count < 8 ? 4 * count : 2 * count)

export class RunStore<K, V> implements MultiStore<K, V> {
  readonly groups: GroupStore<K>
  values: Column<V>
  size = 0
  private runs: Int32Array = NO_RUNS
  /** Slots from here on belong to no run. */
  private end = 0
  private reserved = 0
  /** Half of what the column can hold, so that there is always space to move a run to. */
  private maxPairs: number
  /**
   * A number for each pair that ascends along its run, by which a cursor finds its place. Until a
   * run that a cursor may be in loses a pair, there are none, and a pair's is its index in the run.
   */
  private serials: Measures | undefined = undefined
  private nextSerial = 0
  private hasHadCursor = false

  constructor(keys: KeyTable<K>, values: Column<V>) {
    this.groups = new GroupStore(keys, this)
    this.values = values
    this.maxPairs = maxItems(values) / 2
  }

  usable(): this {
    this.groups.usable()
    return this
  }

  // Reads

  countIn(group: number): number {
    return this.runs[(group << 2) | COUNT]
  }

  firstIn(group: number): number {
    return this.runs[group << 2]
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

  cursor(): PairCursor {
    this.hasHadCursor = true
    return new RunCursor(this)
  }

  private listPairs(wantsOwners: boolean): Int32Array {
    const numbers = allocateSlots(this.size)
    addon.listRunPairs(this.runs, this.groups.liveSlots(), wantsOwners, numbers)
    return numbers
  }

  liveSlots(): Int32Array {
    return this.listPairs(false)
  }

  liveOwners(): Int32Array {
    return this.listPairs(true)
  }

  groupedSlots(): Int32Array {
    return this.liveSlots()
  }

  // Writes

  add(key: K, value: Checked<V>): void {
    const group = this.groups.keys.find(key)
    if (group < 0) return this.addFirst(key, value)
    const { runs, values } = this
    const run = group << 2
    const count = runs[run | COUNT]
    // `append` without its rare cases, which would keep V8 from inlining this.
    const isSimple =
      count < runs[run | ROOM] && this.size < this.maxPairs && this.serials === undefined
    if (!isSimple) return this.append(group, value)
    values.set(runs[run] + count, value)
    runs[run | COUNT] = count + 1
    this.size++
  }

  /** Adds the key that `find` has just missed, with its first value. */
  private addFirst(key: K, value: Checked<V>): void {
    const group = this.groups.append(key, NOTHING)
    try {
      this.append(group, value)
    } catch (error) {
      this.discardGroup(group)
      throw error
    }
  }

  private append(group: number, value: Checked<V>): void {
    const { runs } = this
    const run = group << 2
    const count = runs[run | COUNT]
    if (count === runs[run | ROOM] || this.size === this.maxPairs) this.widen(group, count)
    const slot = runs[run] + count
    this.values.set(slot, value)
    if (this.serials !== undefined) this.serials.cells[slot] = this.nextSerial++
    runs[run | COUNT] = count + 1
    this.size++
  }

  /** Makes room in a full run for one more pair. */
  private widen(group: number, count: number): void {
    const room = widened(count, 1)
    if (this.size < this.maxPairs && this.end + room <= this.values.capacity) this.move(group, room)
    else this.makeRoomFor(allocateSlots(1).fill(group))
  }

  /** Gives a run that much room, at the end of the column, which has the space. */
  private move(group: number, room: number): void {
    const { runs, end } = this
    const run = group << 2
    const start = runs[run]
    if (start + runs[run | ROOM] !== end) {
      const count = runs[run | COUNT]
      for (let i = 0; i < count; i++) this.movePair(start + i, end + i)
      runs[run] = end
    }
    runs[run | ROOM] = room
    this.end = runs[run] + room
  }

  /** `to` is unused, and `from` is afterwards. */
  private movePair(from: number, to: number): void {
    this.values.swap(from, to)
    if (this.serials !== undefined) this.serials.cells[to] = this.serials.cells[from]
  }

  replace(group: number, value: Checked<V>): void {
    if (this.countIn(group) > 1) this.prepareRemoval()
    this.values.set(this.firstIn(group), value)
    this.truncate(group, 1)
  }

  // Removal

  /** Call before a run loses some of its pairs. */
  private prepareRemoval(): void {
    if (this.serials !== undefined || !this.hasHadCursor) return
    const serials = new Measures()
    serials.resize(this.values.capacity)
    for (const group of this.groups.liveSlots()) {
      for (let i = 0; i < this.countIn(group); i++) serials.cells[this.firstIn(group) + i] = i
    }
    this.serials = serials
    this.nextSerial = this.size
  }

  /** Keeps the first `count` pairs of a run, and its key if that is not 0. */
  private truncate(group: number, count: number): void {
    const { runs } = this
    const run = group << 2
    for (let i = count; i < runs[run | COUNT]; i++) this.values.release(runs[run] + i)
    this.size -= runs[run | COUNT] - count
    runs[run | COUNT] = count
    if (count > 0) return
    runs[run] = runs[run | ROOM] = 0
    this.groups.discard(group)
  }

  discardGroup(group: number): void {
    this.truncate(group, 0)
  }

  /** Closes the gap from the front: finding the pair has cost that much, and a queue nothing. */
  discardPair(group: number, slot: number): void {
    const { runs } = this
    const run = group << 2
    if (runs[run | COUNT] === 1) return this.discardGroup(group)
    this.prepareRemoval()
    this.values.release(slot)
    for (let gap = slot; gap > runs[run]; gap--) this.movePair(gap - 1, gap)
    runs[run]++
    runs[run | COUNT]--
    runs[run | ROOM]--
    this.size--
  }

  discardPairs(slots: Int32Array): void {
    if (slots.length === 0) return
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
    this.groups.tidy()
    if (this.values.capacity <= 4 * MAX_SLOTS_PER_PAIR * size + reserved + MIN_FREED_SLOTS) return
    try {
      this.pack(Math.max(2 * size, reserved), true)
    } catch (error) {
      if (!isOutOfMemory(error)) throw error
    }
  }

  // Batches

  /** Makes room for a pair in each of these groups, which may repeat. */
  private makeRoomFor(owners: Int32Array): void {
    const { runs } = this
    const pairs = this.size + owners.length
    if (pairs > this.maxPairs) throw pastLimit('pairs', this.maxPairs, pairs)
    const roomNeeded = (run: number): number =>
      runs[run | COUNT] + runs[run | INCOMING] > runs[run | ROOM]
        ? widened(runs[run | COUNT], runs[run | INCOMING])
        : 0
    const groups = owners.filter((group) => runs[(group << 2) | INCOMING]++ === 0)
    try {
      this.makeSpace(
        groups.reduce((slots, group) => slots + roomNeeded(group << 2), 0),
        pairs,
      )
      for (const group of groups) {
        const room = roomNeeded(group << 2)
        if (room > 0) this.move(group, room)
      }
    } finally {
      for (const group of groups) runs[(group << 2) | INCOMING] = 0
    }
  }

  /** Makes sure of that many slots from `end` on, or else packs, which makes room in every run. */
  private makeSpace(slots: number, pairs: number): void {
    const { end, values } = this
    if (end + slots <= values.capacity) return
    const limit = maxItems(values)
    if (end > MAX_SLOTS_PER_PAIR * pairs + MIN_FREED_SLOTS || end + slots > limit) {
      return this.pack(Math.min(Math.max(3 * pairs, this.reserved), limit), true)
    }
    const grown = Math.max(values.capacity * (end < MAX_SMALL_SLOTS ? 4 : 2), MIN_SLOTS)
    this.resize(Math.min(Math.max(end + slots, grown), limit))
  }

  /** Takes a slot in each of these groups, which may repeat, and overwrites the list with them. */
  private claimAll(owners: Int32Array): Int32Array {
    addon.claimRunSlots(this.runs, owners)
    const { serials } = this
    if (serials !== undefined) for (const slot of owners) serials.cells[slot] = this.nextSerial++
    this.size += owners.length
    return owners
  }

  /** Makes sure that `claimAll` and the `scatter` of `values` cannot fail, or removes the new keys. */
  private prepare(owners: Int32Array, values: Column<V>): void {
    try {
      this.makeRoomFor(owners)
      this.values.reserveFor(values)
    } catch (error) {
      for (const group of owners) {
        const isNew = this.groups.links.stamp(group) !== 0 && this.countIn(group) === 0
        if (isNew) this.discardGroup(group)
      }
      throw error
    }
  }

  addBatch(keys: Batch<K>, values: Batch<V>): void {
    this.appendAll(this.usable().groups.ownersOf(keys, values.count), values.column)
  }

  private appendAll(owners: Int32Array, values: Column<V>): void {
    this.prepare(owners, values)
    this.values.scatter(values, this.claimAll(owners))
  }

  replaceBatch(keys: Batch<K>, values: Batch<V>): void {
    this.usable().prepareRemoval()
    const { groups } = this
    const before = groups.size
    const owners = groups.addKeys(keys)
    const added = slotRange(groups.end - (groups.size - before), groups.end)
    this.prepare(added, values.column)
    this.claimAll(added)
    for (let i = 0; i < owners.length; i++) {
      this.truncate(owners[i], 1)
      owners[i] = this.firstIn(owners[i])
    }
    this.values.scatter(values.column, owners)
  }

  cloneFrom(source: this): void {
    const [owners, column] = [source.liveOwners(), pick(source.values, source.liveSlots())]
    this.values = column
    this.clear()
    this.appendAll(this.groups.copyOwners(source.groups, owners), column)
  }

  // Capacity

  get capacity(): number {
    return this.size + this.values.capacity - this.end
  }

  private resize(slots: number): void {
    this.serials?.resize(slots)
    this.values.resize(slots)
  }

  /** Puts the runs one after another in a column of `slots`, each with room for its incoming pairs. */
  private pack(slots: number, leavesSlack: boolean): void {
    const { runs } = this
    const [groups, from, to] = [this.groups.liveSlots(), this.liveSlots(), allocateSlots(this.size)]
    addon.packedRunSlots(runs, groups, leavesSlack, to)
    const values = this.values.empty()
    values.resize(slots)
    values.scatter(pick(this.values, from), to)
    if (this.serials !== undefined) {
      const [{ cells }, serials] = [this.serials, new Measures()]
      serials.resize(slots)
      for (let i = 0; i < to.length; i++) serials.cells[to[i]] = cells[from[i]]
      this.serials = serials
    }
    this.values = values
    this.end = addon.packRuns(runs, groups, leavesSlack)
  }

  reserve(additional: number): void {
    const pairs = this.size + checkInteger('the number of pairs', additional)
    if (pairs > this.maxPairs) throw pastLimit('pairs', this.maxPairs, pairs)
    if (pairs > this.capacity) this.makeSpace(additional, pairs)
    this.reserved = Math.max(this.reserved, pairs)
  }

  shrinkToFit(min = 0): void {
    const slots = Math.max(Math.min(checkInteger('the capacity', min), this.capacity), this.size)
    this.pack(slots, false)
    this.reserved = Math.min(this.reserved, slots)
    this.values.shrink()
    this.groups.shrinkToFit()
  }

  resizeGroups(groups: number): void {
    const runs = allocate(Int32Array, Math.max(RUN_WORDS * groups, this.runs.length))
    runs.set(this.runs)
    this.runs = runs
  }

  prepareGroupOrder(order: Int32Array, groups: number): () => void {
    const runs = allocate(Int32Array, RUN_WORDS * groups)
    for (let i = 0; i < RUN_WORDS * order.length; i++)
      runs[i] = this.runs[(order[i >> 2] << 2) | (i & 3)]
    return () => (this.runs = runs)
  }

  clear(): void {
    this.groups.clear()
    this.forget()
  }

  private forget(): void {
    this.values = this.values.empty()
    this.maxPairs = maxItems(this.values) / 2
    this.runs = NO_RUNS
    this.serials = undefined
    this.size = this.end = this.reserved = 0
  }

  memoryUsage(): number {
    const index = this.runs.byteLength + (this.serials?.cells.byteLength ?? 0)
    return this.groups.memoryUsage() + this.values.memoryUsage() + index
  }

  dispose(): void {
    this.groups.dispose()
    this.values.dispose()
    this.serials?.dispose()
    free(this.runs)
    this.forget()
  }
}
