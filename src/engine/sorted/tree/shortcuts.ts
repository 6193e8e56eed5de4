// A cache in front of the tree. It remembers, for each slice of the number line, the leaf where a
// search there last ended.
//
// A shortcut is checked against its leaf before it is taken, so no write has to maintain them. Where
// keys are evenly spread they spare most searches the branches of the tree.

import { allocate } from '../../../native/allocate'
import { SHIFT } from './node-pool'
import type { CountedTree } from './counted-tree'

/** With this many slices to a leaf, few of them straddle two. */
const SLICES_PER_LEAF = 16
/** The slices are fitted to the keys again after this many misses. */
const MISSES_PER_FIT = 256

const NO_SLICES = new Uint16Array(1)

const powerOfTwoFrom = (number: number): number => 2 ** Math.ceil(Math.log2(number))

export class Shortcuts {
  private slices = NO_SLICES
  /** Slices per unit: a power of two, so that fitting again seldom changes it. */
  private scale = NaN
  private misses = 0

  /** A leaf whose keys span `key`, or -1. */
  leafOf({ leaves }: CountedTree, key: number): number {
    const { slices } = this
    const { digests } = leaves
    const leaf = slices[(key * this.scale) & (slices.length - 1)]
    return digests[leaf << SHIFT] <= key && key <= digests[leaves.endOf(leaf << SHIFT) - 1]
      ? leaf
      : -1
  }

  /** Notes that `leafOf` missed, and that `key` belongs in `leaf`. */
  remember(tree: CountedTree, key: number, leaf: number): void {
    if (++this.misses === MISSES_PER_FIT) this.fit(tree)
    const { slices } = this
    if (slices !== NO_SLICES) slices[(key * this.scale) & (slices.length - 1)] = leaf
  }

  private fit(tree: CountedTree): void {
    const { digests, end } = tree.leaves
    const count = SLICES_PER_LEAF * end
    this.misses = 0
    this.scale = powerOfTwoFrom(count / (digests[tree.lastGap() - 1] - digests[tree.cellAt(0)]))
    const length = powerOfTwoFrom(2 * count)
    if (length !== this.slices.length) this.slices = allocate(Uint16Array, length)
  }

  memoryUsage(): number {
    return this.slices === NO_SLICES ? 0 : this.slices.byteLength
  }
}
