// The age of each entry of a cache.
//
//   written ──── fresh ────► deadline ──── stale ────► expired
//
// An entry is stale for the longer of the two windows of RFC 5861, and so never if there are none.
// Only `fetch` sees a stale entry, but it keeps its place as a fresh one does.

import { LinkedOrder } from '../order/linked-order'
import { type Attachments, type Direction, FORWARD } from '../slots/order'
import { SlotNumbers } from '../slots/slot-numbers'
import { Store } from '../slots/store'
import { Deadlines } from './deadlines'
import type { Policy } from './options'

/** The stale entries that one end of the list was last seen to begin with. */
interface StaleRun {
  /** The stamp of the entry at the end. An entry that joins that end has one beyond it. */
  endStamp: number
  innermost: number
  innermostStamp: number
}

/** Sorting one slot costs about as much as walking this many links. */
const LINKS_PER_SORTED_SLOT = 32

export class Expiry {
  private readonly deadlines: Deadlines
  /** Made for the first entry with a lifetime of its own. 0 stands for the cache's `ttl`. */
  private lifetimes: SlotNumbers | undefined = undefined
  private staleRuns: Map<Direction, StaleRun> | undefined = undefined
  readonly ttl: number
  readonly isSliding: boolean
  /** For how many milliseconds an entry is stale. */
  readonly staleFor: number

  constructor(
    private readonly slots: Attachments,
    private readonly order: LinkedOrder,
    policy: Policy,
  ) {
    this.ttl = policy.ttl
    this.isSliding = policy.sliding
    this.staleFor = Math.max(policy.staleWhileRevalidate, policy.staleIfError)
    this.deadlines = slots.attach(new Deadlines())
  }

  detach(): void {
    this.slots.detach(this.deadlines)
    if (this.lifetimes) this.slots.detach(this.lifetimes)
  }

  // One entry

  /** Makes sure that giving an entry this lifetime cannot fail. */
  prepareFor(lifetime: number): void {
    if (this.lifetimes === undefined && lifetime !== this.ttl) this.keepLifetimes()
  }

  private keepLifetimes(): void {
    this.lifetimes = this.slots.attach(new SlotNumbers())
  }

  /** Gives the entry a lifetime that was prepared for, which ends at `deadline`. */
  start(slot: number, lifetime: number, deadline: number): void {
    this.deadlines.set(slot, deadline)
    // 0 stands for the cache's `ttl`, so a lifetime of 0 is kept as the shortest that there is.
    if (this.lifetimes !== undefined)
      this.lifetimes.cells[slot] = lifetime === this.ttl ? 0 : lifetime || Number.MIN_VALUE
  }

  restart(slot: number, now: number): void {
    this.deadlines.set(slot, now + this.lifetime(slot))
  }

  /** Whether the entry is fresh. If so, and lifetimes slide, its own restarts. */
  use(slot: number): boolean {
    const now = performance.now()
    if (!this.isFresh(slot, now)) return false
    if (this.isSliding === true) this.restart(slot, now)
    return true
  }

  /** Call when the entry leaves. */
  forget(slot: number): void {
    this.deadlines.unset(slot)
  }

  /** The milliseconds that the entry was given, or `Infinity`. */
  lifetime(slot: number): number {
    return this.lifetimes?.cells[slot] || this.ttl
  }

  /** By `performance.now()`. */
  deadline(slot: number): number {
    return this.deadlines.get(slot)
  }

  /** The milliseconds until its deadline: 0 or less once it is stale, and `Infinity` for none. */
  remaining(slot: number, now: number): number {
    // Rounding could make it a little more than the lifetime.
    return Math.min(this.deadlines.get(slot) - now, this.lifetime(slot))
  }

  isFresh(slot: number, now: number): boolean {
    return this.deadlines.get(slot) > now
  }

  /** Whether less than `window` milliseconds have passed since its deadline. */
  isWithin(window: number, slot: number, now: number): boolean {
    return this.deadlines.get(slot) > now - window
  }

  hasExpired(slot: number, now: number): boolean {
    return !this.isWithin(this.staleFor, slot, now)
  }

  // Many entries

  /** False only if none has. O(1). */
  mayHaveExpired(now: number): boolean {
    return this.deadlines.lowerBound <= now - this.staleFor
  }

  /** The entry that expired first, or -1. Amortised O(log n). */
  firstExpired(now: number): number {
    return this.deadlines.earliest(now - this.staleFor)
  }

  /** The expired entries, oldest first. Amortised O(log n) for each. */
  allExpired(now: number): Int32Array {
    const { order } = this
    const slots = this.deadlines.due(now - this.staleFor)
    if (slots.length * LINKS_PER_SORTED_SLOT > order.size) {
      return order.liveSlots().filter((slot) => this.hasExpired(slot, now))
    }
    const { links } = order
    return Int32Array.from(slots.sort((one, other) => links.stamp(one) - links.stamp(other)))
  }

  /** How many entries are stale or expired. */
  countOverdue(now: number): number {
    return this.deadlines.due(now).length
  }

  /** A copy of the cache's store, with the fresh entries alone. */
  copyFresh<K, V>(store: Store<K, V>, now: number): Store<K, V, LinkedOrder> {
    const slots = this.order.liveSlots().filter((slot) => this.isFresh(slot, now))
    const copy = new Store(store.keys.empty(), store.values.empty(), new LinkedOrder())
    copy.copyFrom(store, slots)
    return copy
  }

  /**
   * The first entry from that end that is not stale, or -1. It remembers what it stepped over, so
   * that a loop of `shift` does not step over the same entries each time.
   */
  firstNotStale(direction: Direction, now: number): number {
    const { order } = this
    const { links } = order
    const isStale = (slot: number): boolean =>
      slot >= 0 && !this.isFresh(slot, now) && !this.hasExpired(slot, now)
    let slot = order.firstSlot(direction)
    if (!isStale(slot)) return slot

    // Only a write makes a stale entry fresh, and that moves it to the back, unless it is there.
    const endStamp = links.stamp(slot)
    const known = this.staleRuns?.get(direction)
    const holds =
      known !== undefined &&
      links.stamp(known.innermost) === known.innermostStamp &&
      (endStamp - known.endStamp) * direction >= 0
    let innermost = slot
    if (holds) slot = known.innermost
    for (; isStale(slot); slot = direction === FORWARD ? links.next(slot) : links.prev(slot)) {
      innermost = slot
    }
    this.staleRuns ??= new Map()
    this.staleRuns.set(direction, { endStamp, innermost, innermostStamp: links.stamp(innermost) })
    return slot
  }
}
