// Cursors over a linked list that outlive any change to it.

import { type Attachments, type Direction, FORWARD, type SlotCursor } from '../slots/order'
import { SlotNumbers } from '../slots/slot-numbers'
import { type Links, isMovedStamp } from './links'

interface List {
  /** Replaced whenever the slots are renumbered. */
  readonly links: Links
  /** The last slot whose stamp is at most `stamp`, or -1. */
  floor(stamp: number): number
  liveSlots(): Int32Array
}

/**
 * Remembers slots with their stamps. A slot that still has its stamp has not been removed, moved or
 * renumbered; when neither has, the stamps lead back to the place.
 *
 * It skips the entries that are moved to the end that it is heading for, so that a loop which
 * refreshes entries ends.
 */
export class LinkedCursor implements SlotCursor {
  /** The slot last given, or -1 before the first step. */
  private slot = -1
  stamp = NaN
  /** What followed that slot then. */
  private ahead = -1
  private aheadStamp = NaN
  /** Stamps past this were given out after the first step. */
  private horizon = NaN

  constructor(
    private readonly list: List,
    private readonly direction: Direction,
  ) {}

  next(): number {
    const { links } = this.list
    let slot = this.resume(links)
    while (slot >= 0 && this.wasMovedAhead(links.stamp(slot))) slot = this.step(links, slot)
    if (slot < 0) return -1
    this.slot = slot
    this.stamp = links.stamp(slot)
    this.ahead = this.step(links, slot)
    if (this.ahead >= 0) this.aheadStamp = links.stamp(this.ahead)
    return slot
  }

  /** Where the entry last given is now, or -1 if it was removed or moved. */
  current(): number {
    const { links } = this.list
    if (this.slot < 0 || links.stamp(this.slot) === this.stamp) return this.slot
    const slot = this.list.floor(this.stamp)
    return slot >= 0 && links.stamp(slot) === this.stamp ? (this.slot = slot) : -1
  }

  private wasMovedAhead(stamp: number): boolean {
    return stamp * this.direction > this.horizon && isMovedStamp(stamp)
  }

  private step(links: Links, slot: number): number {
    return this.direction === FORWARD ? links.next(slot) : links.prev(slot)
  }

  private resume(links: Links): number {
    if (this.slot >= 0 && links.stamp(this.slot) === this.stamp) return this.step(links, this.slot)
    return this.slot < 0 ? this.begin(links) : this.recover(links)
  }

  private begin(links: Links): number {
    this.horizon = links.clock + 1
    return this.direction === FORWARD ? links.first(0) : links.last(0)
  }

  private recover(links: Links): number {
    if (this.ahead >= 0 && links.stamp(this.ahead) === this.aheadStamp) return this.ahead
    const slot = this.list.floor(this.stamp)
    if (this.direction === FORWARD) return slot < 0 ? links.first(0) : links.next(slot)
    return slot >= 0 && links.stamp(slot) === this.stamp ? links.prev(slot) : slot
  }
}

const UNMET = 1

/** Goes forward as a `LinkedCursor` does, and then meets the entries that were moved out of its way. */
export class LinkedSweepCursor implements SlotCursor {
  private readonly cursor: LinkedCursor
  /** `UNMET` for each entry that was there at the start, until it is given. */
  private readonly marks: SlotNumbers
  /** Once the cursor has ended: the unmet slots, last first, by the numbers of `leftIn`. */
  private left: number[] | undefined = undefined
  private leftIn: Links | undefined = undefined

  constructor(
    private readonly list: List,
    private readonly slots: Attachments,
  ) {
    this.cursor = new LinkedCursor(list, FORWARD)
    this.marks = slots.attach(new SlotNumbers())
    for (const slot of list.liveSlots()) this.marks.cells[slot] = UNMET
  }

  next(): number {
    let slot = this.left === undefined ? this.cursor.next() : -1
    if (slot < 0) slot = this.nextUnmet()
    if (slot >= 0) this.marks.cells[slot] = 0
    return slot
  }

  private nextUnmet(): number {
    const { links } = this.list
    if (links !== this.leftIn) {
      const unmet = this.list.liveSlots().filter((slot) => this.marks.cells[slot] === UNMET)
      this.left = Array.from(unmet).reverse()
      this.leftIn = links
    }
    for (let slot = this.left!.pop(); slot !== undefined; slot = this.left!.pop()) {
      if (links.stamp(slot) !== 0) return slot
    }
    return -1
  }

  close(): void {
    this.slots.detach(this.marks)
  }
}
