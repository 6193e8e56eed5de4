// Cursors over the pairs of an OrderedMultiMap.

import { allocateSlots } from '../../native/allocate'
import type { LinkedOrder } from '../order/linked-order'
import { BatchBuilder } from '../slots/columns/batch'
import { NumericColumn } from '../slots/columns/numeric'
import type { Attachments, SlotCursor } from '../slots/order'
import { SlotNumbers } from '../slots/slot-numbers'
import type { PairCursor, PairSweep } from './pairs'

interface OrderedPairs {
  readonly order: LinkedOrder
  readonly groupOf: Int32Array
  idOf(slot: number): number
}

export class LinkedPairCursor implements PairCursor {
  group = -1

  constructor(
    private readonly pairs: OrderedPairs,
    private readonly cursor: SlotCursor,
  ) {}

  next(): number {
    const slot = this.cursor.next()
    this.group = slot < 0 ? -1 : this.pairs.groupOf[slot]
    return slot
  }
}

/** Knows a pair by its id, since a callback's `set` changes its place in the order. */
export class LinkedPairSweep implements PairSweep {
  group = -1
  private readonly cursor: Required<SlotCursor>
  private currentId = 0
  private readonly chosenIds = new BatchBuilder(new NumericColumn<number>('f64', 'a key'))
  /** For each pair that was met, the index in `chosenIds` that has its id if it was chosen. */
  private readonly indexes: SlotNumbers

  constructor(
    private readonly pairs: OrderedPairs,
    private readonly slots: Attachments,
  ) {
    this.cursor = pairs.order.sweepCursor(slots)
    this.indexes = slots.attach(new SlotNumbers())
  }

  next(): number {
    const slot = this.cursor.next()
    if (slot < 0) return -1
    this.group = this.pairs.groupOf[slot]
    this.currentId = this.pairs.idOf(slot)
    this.indexes.cells[slot] = this.chosenIds.count
    return slot
  }

  choose(): void {
    this.chosenIds.push(this.currentId)
  }

  takeChosen(): Int32Array {
    const { pairs, indexes } = this
    const { column, count } = this.chosenIds
    const slots = count === 0 ? allocateSlots(0) : pairs.order.liveSlots()
    let found = 0
    for (const slot of slots) {
      const index = indexes.cells[slot]
      if (index < count && column.get(index) === pairs.idOf(slot)) slots[found++] = slot
    }
    this.chosenIds.count = 0
    return slots.subarray(0, found)
  }

  close(): void {
    this.cursor.close()
    this.slots.detach(this.indexes)
  }
}
