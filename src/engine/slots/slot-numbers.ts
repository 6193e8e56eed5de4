import { addon } from '../../native'
import { allocate, free, lengthened } from '../../native/allocate'
import type { SlotData } from './order'

const NO_CELLS = new Float64Array(0)
const ZERO = new Float64Array(1)

/** A number for each slot, such as the weights of a cache. */
export class SlotNumbers implements SlotData {
  cells: Float64Array = NO_CELLS

  grow(slotCount: number): void {
    this.cells = lengthened(Float64Array, this.cells, slotCount)
  }

  /** Sets slot `i` to slot `from[i]` of `source`. */
  gather(source: SlotNumbers, from: Int32Array): void {
    addon.gatherNumbers(source.cells, from, ZERO, this.cells)
  }

  prepareMove(from: Int32Array, slotCount: number): () => void {
    const cells = allocate(Float64Array, slotCount)
    addon.gatherNumbers(this.cells, from, ZERO, cells)
    return () => (this.cells = cells)
  }

  clear(): void {
    this.cells = NO_CELLS
  }

  memoryUsage(): number {
    return this.cells.byteLength
  }

  dispose(): void {
    free(this.cells)
  }
}
