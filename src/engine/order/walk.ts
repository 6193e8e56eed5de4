// A place in a linked list that outlives any change to the list.
//
// It remembers slots with their stamps. A slot that still has its stamp has not been removed, moved
// or renumbered; when neither has, the stamps lead back to the place.

import type { Links } from './links'

export const FORWARD = 1
export const BACKWARD = -1
export type Direction = typeof FORWARD | typeof BACKWARD

export class Walk {
  private readonly direction: Direction
  /** The slot last given, or -1 before the first step. */
  private slot = -1
  private stamp = NaN
  /** What followed that slot then. */
  private ahead = -1
  private aheadStamp = NaN
  /** Stamps past this were given out after the first step. */
  private horizon = NaN

  constructor(direction: Direction) {
    this.direction = direction
  }

  /** The next slot of `list`, or -1. Skips those that were moved past its end since the first step. */
  next(links: Links, list: number): number {
    let slot = this.resume(links, list)
    while (slot >= 0 && this.wasMoved(links.stamp(slot))) slot = this.step(links, slot)
    if (slot < 0) return -1
    this.slot = slot
    this.stamp = links.stamp(slot)
    this.ahead = this.step(links, slot)
    if (this.ahead >= 0) this.aheadStamp = links.stamp(this.ahead)
    links.point(list, slot)
    return slot
  }

  /** Where the entry last given is now, or -1 if it was removed or moved. */
  current(links: Links, list: number): number {
    if (this.slot < 0 || links.stamp(this.slot) === this.stamp) return this.slot
    const slot = links.seek(list, this.stamp)
    return slot >= 0 && links.stamp(slot) === this.stamp ? (this.slot = slot) : -1
  }

  private wasMoved(stamp: number): boolean {
    return stamp * this.direction > this.horizon && stamp % 1 !== 0
  }

  private step(links: Links, slot: number): number {
    return this.direction === FORWARD ? links.next(slot) : links.prev(slot)
  }

  private resume(links: Links, list: number): number {
    if (this.slot >= 0 && links.stamp(this.slot) === this.stamp) return this.step(links, this.slot)
    return this.slot < 0 ? this.begin(links, list) : this.recover(links, list)
  }

  private begin(links: Links, list: number): number {
    this.horizon = links.clock + 1
    return this.direction === FORWARD ? links.first(list) : links.last(list)
  }

  private recover(links: Links, list: number): number {
    if (this.ahead >= 0 && links.stamp(this.ahead) === this.aheadStamp) return this.ahead
    const slot = links.seek(list, this.stamp)
    if (this.direction === FORWARD) return slot < 0 ? links.first(list) : links.next(slot)
    return slot >= 0 && links.stamp(slot) === this.stamp ? links.prev(slot) : slot
  }
}
