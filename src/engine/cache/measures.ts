// A number for each slot, such as the weights of a cache.

import { addon } from '../../native'
import { allocate, free } from '../../native/allocate'

const NO_CELLS = new Float64Array(0)
const ZERO = new Float64Array(1)

export class Measures {
  cells: Float64Array = NO_CELLS

  /** Only grows. */
  resize(slots: number): void {
    const cells = allocate(Float64Array, Math.max(slots, this.cells.length))
    cells.set(this.cells)
    this.cells = cells
  }

  /** A copy with that many slots, whose slot `i` is our slot `order[i]`. */
  renumbered(order: Int32Array, slots: number): Measures {
    const measures = new Measures()
    measures.resize(slots)
    addon.gatherNumbers(this.cells, order, ZERO, measures.cells)
    return measures
  }

  dispose(): void {
    free(this.cells)
  }
}
