import type { LinkedCursor } from '../order/linked-cursor'
import type { PairCursor } from './pairs'

interface SerialRuns {
  countIn(group: number): number
  firstIn(group: number): number
  serialAt(group: number, index: number): number
}

/** Iterates a MultiMap key by key. It does not see a pair that is added to a key that it has left. */
export class RunCursor implements PairCursor {
  group = -1
  serial = 0
  /** Where the pair was in its run. It can only have come nearer to the front. */
  private index = 0

  constructor(
    private readonly runs: SerialRuns,
    private readonly groups: LinkedCursor,
  ) {}

  get stamp(): number {
    return this.groups.stamp
  }

  next(): number {
    const { runs } = this
    let group = this.group < 0 ? -1 : this.groups.current()
    let index = group < 0 ? 0 : this.indexAfter(group)
    if (group < 0 || index === runs.countIn(group)) {
      group = this.groups.next()
      index = 0
    }
    this.group = group
    if (group < 0) return -1
    this.index = index
    this.serial = runs.serialAt(group, index)
    return runs.firstIn(group) + index
  }

  /** Each step back is paid for by a pair that was removed. */
  private indexAfter(group: number): number {
    const { runs, serial } = this
    let index = Math.min(this.index + 1, runs.countIn(group))
    while (index > 0 && runs.serialAt(group, index - 1) > serial) index--
    return index
  }
}
