// The calls of a cache that take many keys. Each does what a loop of single calls would, but checks
// all its arguments first.

import { allocate, slotRange } from '../../native/allocate'
import type { LinkedOrder } from '../order/linked-order'
import { type Batch, readQueries } from '../slots/columns/batch'
import { type Checked, pick } from '../slots/columns/column'
import type { Store } from '../slots/store'
import type { Departures } from './departures'
import type { Expiry } from './expiry'
import type { Loads } from './loads'
import type { EvictReason, Policy } from './options'

/** What batches need of their cache. */
interface Target<K, V> {
  readonly store: Store<K, V, LinkedOrder>
  readonly policy: Policy
  readonly isCountOnly: boolean
  readonly expiry: Expiry | undefined
  readonly departures: Departures | undefined
  readonly loads: Loads<K, V> | undefined
  now(): number
  set(key: K, value: V): void
  weightOf(key: K, value: V): number
  admit(key: K, checked: Checked<V>, weight: number, lifetime: number): void
  dropExpiredBeforeGrowth(wanted: number): void
  drop(slot: number, reason: EvictReason, now: number): void
  settle(): void
}

/** Gives `read` the slot of each key, or -1, and makes those entries the newest. */
export function readMany<K, V, T>(
  cache: Target<K, V>,
  keys: unknown,
  read: (slots: Int32Array) => T,
): T {
  const slots = cache.store.findMany(keys)
  const { store, expiry } = cache
  const { order } = store
  const now = cache.now()
  for (let i = 0; expiry && i < slots.length; i++) {
    const slot = slots[i]
    // A key that is listed twice may have gone already.
    if (slot < 0 || (order.isInUse(slot) && expiry.isFresh(slot, now))) continue
    if (expiry.hasExpired(slot, now)) cache.drop(slot, 'expire', now)
    slots[i] = -1
  }
  try {
    const result = read(slots)
    order.links.moveAllToBack(0, slots, order.end)
    if (expiry?.isSliding) for (const slot of slots) if (slot >= 0) expiry.restart(slot, now)
    return result
  } finally {
    cache.settle()
  }
}

/** Returns how many fresh entries it removed. */
export function deleteMany<K, V>(cache: Target<K, V>, keys: unknown): number {
  const { store } = cache
  // A getter among the keys may give the cache new parts, so they are read first.
  const queries = readQueries(store.keys.column, keys)
  if (cache.isCountOnly) return store.deleteQueries(queries)
  const slots = store.findQueries(queries)
  const { expiry, loads } = cache
  const now = cache.now()
  const isHeld = (slot: number): boolean => slot >= 0 && store.order.isInUse(slot)
  loads?.detachQueries(queries)
  for (const slot of slots) {
    if (isHeld(slot) && expiry?.hasExpired(slot, now)) cache.drop(slot, 'expire', now)
  }
  let count = 0
  for (const slot of slots) {
    if (!isHeld(slot)) continue
    if (expiry === undefined || expiry.isFresh(slot, now)) count++
    cache.drop(slot, 'delete', now)
  }
  cache.settle()
  return count
}

export function setBatch<K, V>(cache: Target<K, V>, keys: Batch<K>, values: Batch<V>): void {
  const { count } = keys
  const store = cache.store.usable()
  if (!cache.isCountOnly) return admitAll(cache, keys, values)
  if (store.size + count > cache.policy.max) {
    reserveFor(cache, keys, values)
    for (let i = 0; i < count; i++) cache.set(keys.column.get(i), values.column.get(i))
    return
  }
  const before = store.size
  const slots = store.addKeys(keys, values)
  store.values.scatter(values.column, slots)
  store.order.links.moveAllToBack(0, slots, store.order.end - (store.size - before))
  store.slots.tidy()
}

function admitAll<K, V>(cache: Target<K, V>, keyBatch: Batch<K>, valueBatch: Batch<V>): void {
  const { count } = keyBatch
  // Copies, as a callback could change a typed array that the batch borrows.
  const all = slotRange(0, count)
  const keys = pick(keyBatch.column, all)
  const values = pick(valueBatch.column, all)
  const weights = allocate(Float64Array, count)
  for (let i = 0; cache.policy.weigh && i < count; i++) {
    weights[i] = cache.weightOf(keys.get(i), values.get(i))
  }

  let failure: { error: unknown } | undefined
  try {
    reserveFor(cache, { column: keys, count }, { column: values, count })
    for (let i = 0; i < count; i++) {
      cache.admit(keys.get(i), values.check(values.get(i)), weights[i], cache.policy.ttl)
      try {
        cache.departures?.report()
      } catch (error) {
        failure ??= { error }
      }
    }
  } finally {
    cache.settle()
  }
  if (failure) throw failure.error
}

/**
 * Makes room for a batch that goes in one entry at a time, so that memory runs out before the first
 * or not at all. A batch that is larger than the cache gets none: most of it will not stay.
 */
function reserveFor<K, V>(cache: Target<K, V>, keys: Batch<K>, values: Batch<V>): void {
  const store = cache.store.usable()
  const { max } = cache.policy
  if (keys.count > max) return
  let added = keys.count
  // An entry is added before the oldest goes.
  const peakSize = (): number => Math.min(store.size + added, max + 1)
  if (peakSize() > store.capacity) added = store.countAbsent(keys)
  cache.dropExpiredBeforeGrowth(peakSize())
  if (peakSize() > store.capacity) store.slots.makeRoom(peakSize() - store.size)
  store.keys.reserve(peakSize())
  store.keys.column.reserveFor(keys.column)
  store.values.reserveFor(values.column)
}
