// Cursors that keep their place while the slots under them are renumbered.
//
// A store cannot list its cursors, since it would keep abandoned ones alive. So it logs each
// renumbering in a chain of epochs, and a cursor catches up from the epoch that it last saw.

import { addon } from '../../native'
import type { InsertionStore } from './insertion-store'
import type { Cursor } from '../slots/store'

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

const ENDED = new Epoch()
ENDED.next = ENDED

export class InsertionCursor implements Cursor {
  private readonly store: InsertionStore<unknown, unknown>
  private readonly log: EpochLog
  private epoch: Epoch
  private slot: number

  constructor(store: InsertionStore<unknown, unknown>, log: EpochLog) {
    this.store = store
    this.log = log
    this.epoch = log.join()
    this.slot = store.head
  }

  next(): number {
    const { store, slot } = this
    if (this.isCurrent() && slot < store.end) {
      const { holes } = store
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

  /** Goes on from `slot`, by the numbers that it knows. */
  skipTo(slot: number): void {
    this.slot = slot
  }

  private seek(): number {
    if (this.epoch === ENDED) return -1
    if (!this.isCurrent()) this.catchUp()
    const { end, head, holes } = this.store.usable()
    if (this.slot >= end) {
      this.epoch = ENDED
      return -1
    }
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
