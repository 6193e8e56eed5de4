import { SlotNumbers } from '../slots/slot-numbers'

/** When each entry of a cache expires. */
export class Expiry {
  readonly deadlines: SlotNumbers = new SlotNumbers()

  constructor(private readonly ttl: number) {}

  /** Starts the lifetime of the entry in `slot`. */
  restart(slot: number): void {
    this.deadlines.cells[slot] = performance.now() + this.ttl
  }

  hasExpired(slot: number, now: number = performance.now()): boolean {
    return this.deadlines.cells[slot] <= now
  }
}
