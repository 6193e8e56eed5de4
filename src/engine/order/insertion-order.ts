// Insertion order. Entries take ascending slots, and a deleted one leaves a hole until there are
// enough to repay closing them all. The slot before `end` is never a hole.

import { addon } from '../../native'
import { allocateSlots, slotRange } from '../../native/allocate'
import { type Direction, FORWARD, type Order } from '../slots/order'
import { Holes } from './holes'
import { EpochLog, InsertionCursor } from './insertion-cursor'

export class InsertionOrder implements Order {
  size = 0
  end = 0
  slotCount = 0
  /** The first slot in use. */
  head = 0
  /** Covers every slot, if there is one. */
  holes: Holes | undefined = undefined
  /** How many positions were looked for among the holes, since the last delete. */
  searches = 0
  private log: EpochLog | undefined = undefined

  get holeCount(): number {
    return this.end - this.size
  }

  freeSlot(): number {
    return this.end < this.slotCount ? this.end : -1
  }

  occupy(): void {
    this.end++
    this.size++
  }

  occupyMany(count: number): void {
    this.end += count
    this.size += count
  }

  prepareVacate(slot?: number): void {
    if (slot !== this.end - 1) this.holes ??= new Holes(this.slotCount)
  }

  vacate(slot: number): void {
    const { holes } = this
    this.size--
    this.searches = 0
    if (slot < this.end - 1) {
      holes!.flip(slot)
      if (slot === this.head) this.head = holes!.nextLive(slot)
      return
    }
    while (slot > 0 && holes?.has(slot - 1)) holes.flip(--slot)
    this.end = slot
    if (slot === 0) this.head = 0
    this.log?.record(undefined, slot)
  }

  vacateMany(slots: Int32Array): void {
    for (let i = 0; i < slots.length; i++) this.vacate(slots[i])
  }

  // Iteration

  firstSlot(direction: Direction): number {
    if (this.size === 0) return -1
    return direction === FORWARD ? this.head : this.end - 1
  }

  liveSlots(): Int32Array {
    return this.slotsBetween(0, this.size)
  }

  /** It only goes forward. */
  cursor(): InsertionCursor {
    return new InsertionCursor(this, (this.log ??= new EpochLog()))
  }

  /** No read moves an entry here, and a cursor keeps its position when the user does. */
  sweepCursor(): InsertionCursor {
    return this.cursor()
  }

  // Positions

  /** Whether no hole lies between two entries. */
  get isDense(): boolean {
    return this.end - this.head === this.size
  }

  /** The slots of the positions from `start` up to `end`. */
  slotsBetween(start: number, end: number): Int32Array {
    if (this.isDense || start === end) return slotRange(this.head + start, this.head + end)
    const slots = allocateSlots(end - start)
    addon.liveSlots(this.holes!.words, this.slotAt(start), slots)
    return slots
  }

  /** The slot of a position that is in range. */
  slotAt(position: number): number {
    if (this.isDense || position === 0) return this.head + position
    return position === this.size - 1 ? this.end - 1 : this.holes!.slotAt(position)
  }

  /** The position of a slot that is in use. */
  positionOf(slot: number): number {
    return this.isDense ? slot - this.head : this.holes!.positionOf(slot)
  }

  /** Replaces each slot but -1 by its position. */
  toPositions(slots: Int32Array): Int32Array {
    if (this.holeCount > 0) this.holes!.toPositions(slots)
    return slots
  }

  // Capacity

  /** Only an order without holes grows. */
  grow(slotCount: number): void {
    this.slotCount = slotCount
    this.holes = undefined
  }

  /**
   * Takes that many slots and puts those up to `end` last, with no entry renumbered. Then it vacates
   * `vacant`. Whole or not at all.
   */
  extend(slotCount: number, end: number, vacant: number[]): void {
    const holes = this.holeCount + vacant.length > 0 ? new Holes(slotCount) : undefined
    if (this.holes) holes?.words.set(this.holes.words.subarray(0, holes.words.length))
    this.holes = holes
    this.slotCount = slotCount
    this.occupyMany(end - this.end)
    for (const slot of vacant) this.vacate(slot)
  }

  /** The entry from `from[i]` gets position `i`. A cursor keeps its position. */
  prepareMove(_from: Int32Array, slotCount: number): () => void {
    return () => {
      if (this.holeCount > 0) this.log?.record(this.holes!.words, this.size)
      this.end = this.size
      this.head = 0
      this.grow(slotCount)
    }
  }

  clear(): void {
    this.size = this.end = this.head = 0
    this.grow(0)
    this.log?.record(undefined, 0)
  }

  memoryUsage(): number {
    return this.holes?.memoryUsage() ?? 0
  }

  dispose(): void {}
}
