// A cache as a snapshot has it. Deadlines are by the wall clock there, which processes share, and
// weights are not saved: a load asks `weigh` again.

import { readOptions } from '../../base/checks'
import { damaged, invalidOption } from '../../base/errors'
import { Total } from '../../base/total'
import { allocate, allocateSlots } from '../../native/allocate'
import { pick } from '../slots/columns/column'
import { type SavableEngine, type Saved, checkSaved } from '../slots/saved'
import type { SnapshotOptions } from '../snapshot/options'
import type { Cache } from './cache'
import { type LruCacheOptions, POLICY_OPTION_NAMES, type Policy, readPolicy } from './options'
import { TOO_HEAVY, Weights } from './weights'

export interface LruCacheLoadOptions<K, V>
  extends SnapshotOptions, Pick<LruCacheOptions<K, V>, 'weigh' | 'onEvict'> {}

export const savableCache = <K, V>(cache: Cache<K, V>): SavableEngine<K, V> => ({
  capture: () => capture(cache),
  restore: (saved, callbacks) => restore(cache, saved, callbacks),
})

/** What turns a time of `performance.now()` into one of `Date.now()`. */
const wallClockLead = (): number => Date.now() - performance.now()

/** It leaves out the expired entries without removing them, so that no callback runs. */
function capture<K, V>(cache: Cache<K, V>): Saved<K, V> {
  const { store, expiry, policy } = cache
  const options = { ...policy, weigh: policy.weigh && true, onEvict: undefined }
  if (expiry === undefined) return { ...store.capture(), options }

  const [now, lead] = [cache.now(), wallClockLead()]
  const slots = store.order.liveSlots()
  const [deadlines, lifetimes] = [0, 1].map(() => allocate(Float64Array, slots.length))
  let count = 0
  for (let i = 0; i < slots.length; i++) {
    if (expiry.hasExpired(slots[i], now)) continue
    deadlines[count] = expiry.deadline(slots[i]) + lead
    lifetimes[count] = expiry.lifetime(slots[i])
    slots[count++] = slots[i]
  }
  const times = [deadlines.subarray(0, count), lifetimes.subarray(0, count)]
  return { ...store.capture(slots.subarray(0, count)), options, times }
}

/** A callback that is not given stays as the constructor of a subclass made it. */
function policyOf(saved: Saved<unknown, unknown>, own: Policy, callbacks: object): Policy {
  const { weigh, onEvict } = { ...own, ...callbacks }
  if (saved.options?.weigh && !weigh) {
    throw invalidOption('the snapshot was saved with the option weigh: pass the same function')
  }
  const policy = checkSaved('its options', () => {
    const options = { ...readOptions(saved.options, POLICY_OPTION_NAMES), weigh, onEvict }
    return readPolicy(options as LruCacheOptions<unknown, unknown>)
  })
  if (saved.count > policy.max) throw damaged('it has more entries than its option max allows')
  return policy
}

function checkTimes({ count, times }: Saved<unknown, unknown>, { ttl }: Policy): void {
  const [deadlines, lifetimes] = times!
  const expected = ttl < Infinity || deadlines.length + lifetimes.length > 0 ? count : 0
  for (let i = 0; i < expected; i++) {
    const [deadline, lifetime] = [deadlines[i], lifetimes[i]]
    const isLifetime = lifetime > 0 || lifetime === ttl
    if (!(isLifetime && (lifetime === Infinity ? deadline === Infinity : deadline > -Infinity))) {
      throw damaged(`entry ${i} has the deadline ${deadline} and the lifetime ${lifetime}`)
    }
  }
}

/** The entries that have not expired since, and the newest of those that fit, with their weights. */
function survivorsOf<K, V>(saved: Saved<K, V>, policy: Policy): [Int32Array, Float64Array] {
  const { keys, values, count } = saved
  const [deadlines] = saved.times!
  const expiredUpTo = Date.now() - Math.max(policy.staleWhileRevalidate, policy.staleIfError)
  const scale = policy.weigh && new Weights(policy.weigh, policy.maxWeight)
  const [slots, weights] = [allocateSlots(count), allocate(Float64Array, scale ? count : 0)]
  const total = new Total()
  let first = count
  for (let slot = count - 1; slot >= 0; slot--) {
    if (deadlines.length > 0 && deadlines[slot] <= expiredUpTo) continue
    if (scale) {
      const weight = scale.weightOf(keys.get(slot), values.get(slot))
      if (weight === TOO_HEAVY) continue
      total.add((weights[first - 1] = weight))
      if (total.value > policy.maxWeight) break
    }
    slots[--first] = slot
  }
  return [slots.subarray(first), weights.subarray(first)]
}

/** An entry that is left out was never in this cache, so `onEvict` is not told. */
function restore<K, V>(cache: Cache<K, V>, saved: Saved<K, V>, callbacks: object): void {
  const policy = policyOf(saved, cache.policy, callbacks)
  checkTimes(saved, policy)
  const [slots, weights] = survivorsOf(saved, policy)
  const count = slots.length
  const { keys, values } = saved
  const kept =
    count === saved.count ? saved : { keys: pick(keys, slots), values: pick(values, slots), count }
  cache.usable().refill(kept, policy)
  for (let slot = 0; slot < weights.length; slot++) cache.weights!.add(slot, weights[slot])

  const [deadlines, lifetimes] = saved.times!
  const [now, lead] = [performance.now(), wallClockLead()]
  for (let slot = 0; deadlines.length > 0 && slot < count; slot++) {
    const lifetime = lifetimes[slots[slot]]
    // A clock that was set back must not give an entry more than its lifetime.
    cache.restoreLife(slot, lifetime, Math.min(deadlines[slots[slot]] - lead, now + lifetime))
  }
}
