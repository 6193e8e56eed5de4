// The slots whose entries were deleted. The core's `hashed::order` has the layout: a bit for each
// slot and, once positions are asked for, a Fenwick tree over the holes in each word.

import { countBits, lowestBit } from '../../base/bits'
import { addon } from '../../native'
import { allocate } from '../../native/allocate'

export class Holes {
  /** Its length is a power of two, and there is always a live bit after the last slot. */
  readonly words: Int32Array
  private counts: Int32Array | undefined = undefined

  constructor(slots: number) {
    this.words = allocate(Int32Array, 1 << (32 - Math.clz32(slots >>> 5)))
  }

  has(slot: number): boolean {
    return (this.words[slot >> 5] & (1 << slot)) !== 0
  }

  /** Turns a live slot into a hole, or back. */
  flip(slot: number): void {
    this.words[slot >> 5] ^= 1 << slot
    const { counts } = this
    if (counts === undefined) return
    const change = this.has(slot) ? 1 : -1
    for (let node = slot >> 5; node < counts.length; node |= node + 1) counts[node] += change
  }

  /** The first slot from `slot` on that is not a hole. */
  nextLive(slot: number): number {
    const { words } = this
    let word = slot >> 5
    let live = ~words[word] & (-1 << slot)
    while (live === 0) live = ~words[++word]
    return (word << 5) + lowestBit(live)
  }

  private tree(): Int32Array {
    if (this.counts === undefined) {
      const counts = allocate(Int32Array, this.words.length)
      addon.countHoles(this.words, counts)
      this.counts = counts
    }
    return this.counts
  }

  positionOf(slot: number): number {
    const counts = this.tree()
    let before = countBits(this.words[slot >> 5] & ~(-1 << slot))
    for (let words = slot >> 5; words > 0; words &= words - 1) before += counts[words - 1]
    return slot - before
  }

  /** Replaces each slot but -1 by its position. */
  toPositions(slots: Int32Array): void {
    addon.slotsToPositions(this.words, this.tree(), slots)
  }

  slotAt(position: number): number {
    const counts = this.tree()
    let word = 0
    for (let span = counts.length >> 1; span > 0; span >>= 1) {
      const live = (span << 5) - counts[word + span - 1]
      if (live <= position) {
        position -= live
        word += span
      }
    }
    let live = ~this.words[word]
    for (; position > 0; position--) live &= live - 1
    return (word << 5) + lowestBit(live)
  }

  memoryUsage(): number {
    return this.words.byteLength + (this.counts?.byteLength ?? 0)
  }
}
