// The entries that have left a cache, held until it is consistent and its callback can be told.
//
// A callback that makes more entries leave is told of those after it returns, so that a long chain
// of them takes no stack.

import { type Column, pick } from '../slots/columns/column'
import type { Store } from '../slots/store'
import type { EvictReason, Policy } from './options'

type Listener = NonNullable<Policy['onEvict']>

/** One entry, or `count` of them in two columns. */
type Departure = { reason: EvictReason } & (
  | { count: undefined; key: unknown; value: unknown }
  | { count: number; key: Column<unknown>; value: Column<unknown> }
)

export class Departures {
  private readonly listener: Listener
  private waiting: Departure[] = []
  private isReporting = false
  private failure: { error: unknown } | undefined = undefined

  constructor(listener: Listener) {
    this.listener = listener
  }

  add(key: unknown, value: unknown, reason: EvictReason): void {
    this.waiting.push({ reason, count: undefined, key, value })
  }

  /** The entries that are still in these slots. */
  addAll<K, V>({ keys, values }: Store<K, V>, slots: Int32Array, reason: EvictReason): void {
    const count = slots.length
    if (count === 0) return
    this.waiting.push({ reason, count, key: pick(keys.column, slots), value: pick(values, slots) })
  }

  /** Tells the listener of every entry, even if it throws, and then throws its first error. */
  report(): void {
    if (this.isReporting || this.waiting.length === 0) return
    this.isReporting = true
    try {
      while (this.waiting.length > 0) {
        const departures = this.waiting
        this.waiting = []
        for (const departure of departures) this.tellOf(departure)
      }
    } finally {
      this.isReporting = false
    }
    const { failure } = this
    this.failure = undefined
    if (failure) throw failure.error
  }

  private tellOf({ reason, count, key, value }: Departure): void {
    if (count === undefined) return this.tell(value, key, reason)
    for (let slot = 0; slot < count; slot++) this.tell(value.get(slot), key.get(slot), reason)
  }

  private tell(value: unknown, key: unknown, reason: EvictReason): void {
    const { listener } = this
    try {
      listener(value, key, reason)
    } catch (error) {
      this.failure ??= { error }
    }
  }
}
