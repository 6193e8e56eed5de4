// Remembers, for each slice of the number line, the run where a search there last ended.
//
// A shortcut is checked against its run before it is taken, so no write has to maintain them. Where
// keys are evenly spread they spare most searches the branches of the tree.

import { allocate } from '../../native/allocate'
import { SHIFT } from './node-pool'
import type { RunTree } from './run-tree'

/** With this many slices to a run, few of them straddle two. */
const SLICES_PER_RUN = 16
/** The slices are fitted to the keys again after this many misses. */
const MISSES_PER_FIT = 256

const NO_SLICES = new Uint16Array(1)

const powerOfTwoFrom = (number: number): number => 2 ** Math.ceil(Math.log2(number))

export class Shortcuts {
  private slices = NO_SLICES
  /** Slices per unit: a power of two, so that fitting again seldom changes it. */
  private scale = NaN
  private misses = 0

  /** A run whose keys span `key`, or -1. */
  runOf({ runs }: RunTree, key: number): number {
    const { slices } = this
    const { digests } = runs
    const run = slices[(key * this.scale) & (slices.length - 1)]
    return digests[run << SHIFT] <= key && key <= digests[runs.endOf(run << SHIFT) - 1] ? run : -1
  }

  /** Notes that `runOf` missed, and that `key` belongs in `run`. */
  remember(tree: RunTree, key: number, run: number): void {
    if (++this.misses === MISSES_PER_FIT) this.fit(tree)
    const { slices } = this
    if (slices !== NO_SLICES) slices[(key * this.scale) & (slices.length - 1)] = run
  }

  private fit(tree: RunTree): void {
    const { digests, end } = tree.runs
    const count = SLICES_PER_RUN * end
    this.misses = 0
    this.scale = powerOfTwoFrom(count / (digests[tree.lastGap() - 1] - digests[tree.cellAt(0)]))
    const length = powerOfTwoFrom(2 * count)
    if (length !== this.slices.length) this.slices = allocate(Uint16Array, length)
  }

  memoryUsage(): number {
    return this.slices === NO_SLICES ? 0 : this.slices.byteLength
  }
}
