// Cursors that keep their place in insertion order while the slots under them are renumbered.
//
// An order cannot list its cursors, since it would keep abandoned ones alive. So it logs each
// renumbering in a chain of epochs, and a cursor catches up from the epoch that it last saw.

import { addon } from '../../native'
import type { SlotCursor } from '../slots/order'
import type { Holes } from './holes'

/** A time in which no slot changes its number. */
class Epoch {
  /** Set when the epoch ends, along with how: these holes closed, then slots were cut at `end`. */
  next: Epoch | undefined = undefined
  closedHoles: Int32Array | undefined = undefined
  end = 0
}

export class EpochLog {
  private current = new Epoch()
  /** The epoch before, for as long as no cursor has seen the current one. */
  private unseenSince: Epoch | undefined = undefined

  join(): Epoch {
    this.unseenSince = undefined
    return this.current
  }

  record(closedHoles: Int32Array | undefined, end: number): void {
    const { current, unseenSince } = this
    // Merged, or an idle cursor would hold an epoch for every `pop`.
    if (closedHoles === undefined && unseenSince !== undefined) {
      unseenSince.end = Math.min(unseenSince.end, end)
      return
    }
    current.closedHoles = closedHoles
    current.end = end
    this.current = current.next = new Epoch()
    this.unseenSince = current
  }
}

interface SlotsInUse {
  readonly head: number
  readonly end: number
  readonly holes: Holes | undefined
}

export class InsertionCursor implements SlotCursor {
  private epoch: Epoch
  /** The slot to look at next, by the numbers of `epoch`. */
  slot: number

  constructor(
    private readonly order: SlotsInUse,
    private readonly log: EpochLog,
  ) {
    this.epoch = log.join()
    this.slot = order.head
  }

  next(): number {
    const { order, slot } = this
    if (this.isCurrent() && slot < order.end) {
      const { holes } = order
      if (holes === undefined || !holes.has(slot)) {
        this.slot = slot + 1
        return slot
      }
    }
    return this.seek()
  }

  /** Whether the slots have the numbers that they had when it last moved. */
  isCurrent(): boolean {
    return this.epoch.next === undefined
  }

  /** Another cursor of the same epoch, that goes on from `slot`. */
  fork(slot: number): InsertionCursor {
    const cursor = new InsertionCursor(this.order, this.log)
    cursor.epoch = this.epoch
    cursor.slot = slot
    return cursor
  }

  private seek(): number {
    if (!this.isCurrent()) this.catchUp()
    const { end, head, holes } = this.order
    if (this.slot >= end) return -1
    const slot = holes === undefined ? this.slot : holes.nextLive(Math.max(this.slot, head))
    this.slot = slot + 1
    return slot
  }

  private catchUp(): void {
    for (let { epoch } = this; epoch.next !== undefined; epoch = epoch.next) {
      if (epoch.closedHoles) this.slot -= addon.holesBefore(epoch.closedHoles, this.slot)
      this.slot = Math.min(this.slot, epoch.end)
    }
    this.epoch = this.log.join()
  }
}
