// Cursors over the pairs of a MultiMap.

import { allocateSlots } from '../../native/allocate'
import type { LinkedCursor } from '../order/linked-cursor'
import { BatchBuilder } from '../slots/columns/batch'
import { NumericColumn } from '../slots/columns/numeric'
import type { PairCursor, PairSweep } from './pairs'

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

/** Knows a pair by the stamp of its key and then its serial, which ascend with the order. */
export class RunSweep implements PairSweep {
  private readonly cursor: RunCursor
  /** A stamp and a serial for each chosen pair. */
  private readonly names = new BatchBuilder(new NumericColumn<number>('f64', 'a key'))

  constructor(private readonly runs: { cursor(): RunCursor }) {
    this.cursor = runs.cursor()
  }

  get group(): number {
    return this.cursor.group
  }

  next(): number {
    return this.cursor.next()
  }

  choose(): void {
    this.names.push(this.cursor.stamp)
    this.names.push(this.cursor.serial)
  }

  takeChosen(): Int32Array {
    const { column, count } = this.names
    const slots = allocateSlots(count / 2)
    const cursor = this.runs.cursor()
    let [name, found] = [0, 0]
    for (let slot = cursor.next(); slot >= 0 && name < count;) {
      const order = cursor.stamp - column.get(name) || cursor.serial - column.get(name + 1)
      if (order === 0) slots[found++] = slot
      if (order >= 0) name += 2
      if (order <= 0) slot = cursor.next()
    }
    this.names.count = 0
    return slots.subarray(0, found)
  }
}
