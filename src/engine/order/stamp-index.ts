// Finds a place in a linked list by its stamp, in amortised O(log n).
//
// It is a sorted copy of the list that no write has to keep current. An item is stale once its slot
// has another stamp, and new slots only ever join the ends, so each search first copies those.

import { allocate } from '../../native/allocate'
import type { Links } from './links'

const MIN_MARGIN = 16

export class StampIndex {
  private readonly stamps: Float64Array
  /** The slot of each item. For one that was found stale, `~index` of an earlier item to try. */
  private readonly slots: Int32Array
  // The items lie from `start` up to `end`, with room on either side.
  private start: number
  private end: number

  constructor(private readonly links: Links) {
    const size = links.count(0)
    const margin = (size >> 2) + MIN_MARGIN
    this.stamps = allocate(Float64Array, size + 2 * margin)
    this.slots = allocate(Int32Array, size + 2 * margin)
    this.start = this.end = margin
    for (let slot = links.first(0); slot >= 0; slot = links.next(slot)) this.put(this.end++, slot)
  }

  private put(index: number, slot: number): void {
    this.slots[index] = slot
    this.stamps[index] = this.links.stamp(slot)
  }

  /** Copies the slots that have joined the list. False if they do not fit: make a new index. */
  update(): boolean {
    const { links, stamps } = this
    if (this.start === this.end) return links.count(0) === 0
    const [least, greatest] = [stamps[this.start], stamps[this.end - 1]]
    const front: number[] = []
    const back: number[] = []
    for (let at = links.first(0); at >= 0 && links.stamp(at) < least; at = links.next(at)) {
      if (front.push(at) >= this.start) return false
    }
    for (let at = links.last(0); at >= 0 && links.stamp(at) > greatest; at = links.prev(at)) {
      if (back.push(at) > stamps.length - this.end) return false
    }
    while (front.length > 0) this.put(--this.start, front.pop()!)
    while (back.length > 0) this.put(this.end++, back.pop()!)
    return true
  }

  /** The last slot whose stamp is at most `stamp`, or -1. */
  floor(stamp: number): number {
    const { slots, stamps, start } = this
    let [low, high] = [start, this.end]
    while (low < high) {
      const middle = (low + high) >>> 1
      if (stamps[middle] <= stamp) low = middle + 1
      else high = middle
    }
    let found = low - 1
    while (found >= start && this.isStale(found)) found = this.before(found)
    // Path compression, so that no later search steps over these stale items one by one.
    for (let index = low - 1; index > found;) {
      const earlier = this.before(index)
      slots[index] = ~found
      index = earlier
    }
    return found < start ? -1 : slots[found]
  }

  private isStale(index: number): boolean {
    const slot = this.slots[index]
    return slot < 0 || this.links.stamp(slot) !== this.stamps[index]
  }

  private before(staleIndex: number): number {
    return this.slots[staleIndex] < 0 ? ~this.slots[staleIndex] : staleIndex - 1
  }

  memoryUsage(): number {
    return this.stamps.byteLength + this.slots.byteLength
  }
}
