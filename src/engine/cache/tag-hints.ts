import { lengthened } from '../../native/allocate'
import type { SlotData } from '../slots/order'

const NO_TAGS = new Int32Array(0)

/**
 * The tag of the string in each slot, so that an eviction need not hash it again. They are guesses,
 * which the table checks: no other write keeps them current, and a move just forgets them.
 */
export class TagHints implements SlotData {
  private tags: Int32Array = NO_TAGS

  /** Allocated here and not in `grow`, as only a full cache of short strings has any use for them. */
  covering(slotCount: number): Int32Array {
    return (this.tags = lengthened(Int32Array, this.tags, slotCount))
  }

  grow(): void {}

  prepareMove(): () => void {
    return () => this.clear()
  }

  clear(): void {
    this.tags = NO_TAGS
  }

  memoryUsage(): number {
    return this.tags.byteLength
  }

  dispose(): void {}
}
