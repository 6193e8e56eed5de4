// The order of a linked list. An entry keeps its slot when others come, go or move, and a new one
// takes a freed slot before one from `end`.

import { type Attachments, type Direction, FORWARD, type Order } from '../slots/order'
import { LinkedCursor, LinkedSweepCursor } from './linked-cursor'
import { ADDED, Links, ONLY_LIST } from './links'
import { StampIndex } from './stamp-index'

export class LinkedOrder implements Order {
  size = 0
  end = 0
  slotCount = 0
  readonly holeCount = 0
  links: Links = new Links(1)
  /** Made when a cursor first loses its place in the middle of the list. */
  private index: StampIndex | undefined = undefined

  freeSlot(): number {
    const { free } = this.links
    return free >= 0 || this.end === this.slotCount ? free : this.end
  }

  isInUse(slot: number): boolean {
    return this.links.stamp(slot) !== 0
  }

  occupy(slot: number): void {
    if (slot === this.end) this.end++
    else this.links.claim()
    this.links.pushBack(0, slot, ADDED)
    this.size++
  }

  occupyMany(count: number): void {
    this.links.pushAll(this.end, count)
    this.end += count
    this.size += count
  }

  prepareVacate(): void {}

  vacate(slot: number): void {
    this.links.release(0, slot)
    this.size--
  }

  vacateMany(slots: Int32Array): void {
    this.links.releaseAll(0, slots)
    this.size -= slots.length
  }

  moveToBack(slot: number): void {
    this.links.moveToBack(0, slot)
  }

  moveToFront(slot: number): void {
    this.links.moveToFront(0, slot)
  }

  /** `moveToFront` for the slot that was just occupied, which cursors must still take for new. */
  moveNewToFront(slot: number): void {
    this.links.unlink(0, slot)
    this.links.pushFront(0, slot, ADDED)
  }

  // Iteration

  firstSlot(direction: Direction): number {
    return direction === FORWARD ? this.links.first(0) : this.links.last(0)
  }

  /** With `count`, just that many from the front. */
  liveSlots(count: number = this.size): Int32Array {
    return this.links.collect(ONLY_LIST, count)
  }

  cursor(direction: Direction = FORWARD): LinkedCursor {
    return new LinkedCursor(this, direction)
  }

  sweepCursor(slots: Attachments): LinkedSweepCursor {
    return new LinkedSweepCursor(this, slots)
  }

  /** The last slot whose stamp is at most `stamp`, or -1. */
  floor(stamp: number): number {
    const { links } = this
    // A loop that deletes as it goes stays at an end, and needs no index.
    if (this.size === 0 || stamp < links.stamp(links.first(0))) return -1
    if (stamp >= links.stamp(links.last(0))) return links.last(0)
    if (!this.index?.update()) this.index = new StampIndex(links)
    return this.index.floor(stamp)
  }

  // Capacity

  grow(slotCount: number): void {
    this.links.grow(slotCount)
    this.slotCount = slotCount
  }

  prepareMove(from: Int32Array, slotCount: number): () => void {
    const links = this.links.renumbered(from, slotCount)
    return () => this.use(links, from.length, slotCount)
  }

  clear(): void {
    this.use(this.links.emptied(1), 0, 0)
  }

  private use(links: Links, size: number, slotCount: number): void {
    this.links = links
    this.index = undefined
    this.size = this.end = size
    this.slotCount = slotCount
  }

  memoryUsage(): number {
    return this.links.memoryUsage() + (this.index?.memoryUsage() ?? 0)
  }

  dispose(): void {
    this.links.dispose()
  }
}
