// A store in linked order, oldest first, that keeps within its limits. Each option is a part that
// the cache holds only if it was asked for.
//
// An operation first changes the store, noting what leaves, and then calls `settle`. Only that runs
// the user's callback or renumbers the slots.

import { sameValue } from '../../base/contents'
import { MAX_ARRAY_LENGTH } from '../../base/limits'
import type { EntryCursor } from '../entries/cursor'
import { ABSENT, type MapEngine } from '../entries/engines'
import type { Sweep } from '../entries/remove-where'
import type { LinkedOrder } from '../order/linked-order'
import type { BatchEngine, ReadSlots } from '../slots/batch-engine'
import { copyKey } from '../slots/codecs/copy-key'
import { readColumns, readEntries } from '../slots/columns/batch'
import type { Checked } from '../slots/columns/column'
import type { Direction, SlotCursor } from '../slots/order'
import type { Saved } from '../slots/saved'
import type { Store, UndeclaredStore } from '../slots/store'
import { StoreSweep } from '../slots/store-cursors'
import { deleteMany, readMany, setBatch } from './batches'
import { Departures } from './departures'
import { Expiry } from './expiry'
import { FastPath } from './fast-path'
import { Loads } from './loads'
import type { EvictReason, Policy } from './options'
import { TOO_HEAVY, Weights } from './weights'

/** A smaller cache grows without dropping what has expired, so that `size` goes on counting it. */
const MIN_SIZE_TO_PURGE = 1000

export class Cache<K, V> implements MapEngine<K, V>, BatchEngine<K, V> {
  policy!: Policy
  weights: Weights | undefined = undefined
  expiry: Expiry | undefined = undefined
  departures: Departures | undefined = undefined
  loads: Loads<K, V> | undefined = undefined
  /** Whether it has none of those parts. */
  isCountOnly = true
  fastPath: FastPath<K, V> | undefined = undefined

  constructor(
    readonly store: Store<K, V, LinkedOrder>,
    policy: Policy,
  ) {
    this.assemble(policy)
  }

  private assemble(policy: Policy): void {
    const { slots, order } = this.store
    if (this.weights) slots.detach(this.weights.bySlot)
    this.dropFastPath()
    this.expiry?.detach()
    this.loads?.detachAll()
    this.loads = undefined
    this.weights = policy.weigh && new Weights(policy.weigh, policy.maxWeight)
    this.expiry = policy.ttl < Infinity ? new Expiry(slots, order, policy) : undefined
    this.departures = policy.onEvict && new Departures(policy.onEvict)
    if (this.weights) slots.attach(this.weights.bySlot)
    this.applyLimits(policy)
  }

  /** Makes sure that an entry can be given this lifetime. */
  private prepareFor(lifetime: number): void {
    if (this.expiry === undefined && lifetime < Infinity) {
      this.expiry = new Expiry(this.store.usable().slots, this.store.order, this.policy)
      this.applyLimits(this.policy)
    }
    this.expiry?.prepareFor(lifetime)
  }

  useLoads(): Loads<K, V> {
    if (this.loads === undefined) {
      this.loads = new Loads(this, this.store.usable().keys.empty())
      this.applyLimits(this.policy)
    }
    return this.loads
  }

  private applyLimits(policy: Policy): void {
    const { store } = this
    const { max } = policy
    this.policy = policy
    this.isCountOnly = !(this.weights || this.expiry || this.departures || this.loads)
    // An entry is added before the oldest goes, so that a refused key costs no entry.
    store.slots.ceiling = max + 1
    if (this.weights || this.departures || max < 2 || !store.isUndeclared)
      return this.dropFastPath()
    if (this.fastPath === undefined) {
      this.fastPath = new FastPath(store as UndeclaredStore<K, V, LinkedOrder>)
      store.slots.attach(this.fastPath)
    }
    this.fastPath.limitTo(Math.min(max, MAX_ARRAY_LENGTH + 1) | 0)
  }

  private dropFastPath(): void {
    if (this.fastPath) this.store.slots.detach(this.fastPath)
    this.fastPath = undefined
  }

  usable(): this {
    this.store.usable()
    return this
  }

  /** It counts the stale and expired entries that are still held. */
  get size(): number {
    return this.store.size
  }

  get keyKind(): string {
    return this.store.keyKind
  }

  /** Reading the clock is slow, so a cache in which nothing expires does not. */
  now(): number {
    return this.expiry === undefined ? 0 : performance.now()
  }

  // Reads

  /** The slot of the fresh entry of `key`, or -1. Removes an entry that has expired. */
  find(key: unknown): number {
    const slot = this.store.keys.find(key)
    return slot < 0 || this.keepIfFresh(slot, this.now()) ? slot : -1
  }

  /** Makes the entry the newest. */
  read(key: K): V | typeof ABSENT {
    const { fastPath, expiry } = this
    const slot = fastPath === undefined ? this.store.keys.find(key) : fastPath.find(key)
    if (slot < 0) return ABSENT
    if (expiry !== undefined && !expiry.use(slot) && !this.keepIfFresh(slot, this.now()))
      return ABSENT
    this.store.order.moveToBack(slot)
    return this.store.values.get(slot)
  }

  /** Whether the entry is fresh. If it has expired it is removed, and any other may have moved. */
  private keepIfFresh(slot: number, now: number): boolean {
    const { expiry } = this
    if (expiry === undefined || expiry.isFresh(slot, now)) return true
    if (!expiry.hasExpired(slot, now)) return false
    this.drop(slot, 'expire', now)
    this.settle()
    return false
  }

  remainingTtl(key: K): number | undefined {
    const slot = this.store.keys.find(key)
    const now = this.now()
    if (slot < 0 || !this.keepIfFresh(slot, now)) return undefined
    return this.expiry?.remaining(slot, now) ?? Infinity
  }

  /** The value of `key` unless `window` milliseconds have passed since its deadline. Refreshes it. */
  readWithin(window: number, key: K): V | typeof ABSENT {
    const slot = this.store.keys.find(key)
    if (slot < 0 || this.expiry?.isWithin(window, slot, this.now()) === false) return ABSENT
    this.store.order.moveToBack(slot)
    return this.store.values.get(slot)
  }

  entryIn(slot: number): [K, V] {
    return this.store.entryIn(slot)
  }

  firstSlot(direction: Direction): number {
    const { store, expiry } = this
    if (expiry === undefined) return store.firstSlot(direction)
    return this.freshOnly({ next: () => expiry.firstNotStale(direction, this.now()) }).next()
  }

  /** The fresh entries of `cursor`. It removes the expired ones as it meets them. */
  private freshOnly(cursor: SlotCursor): SlotCursor {
    return {
      next: () => {
        let slot = cursor.next()
        while (slot >= 0 && !this.keepIfFresh(slot, this.now())) slot = cursor.next()
        return slot
      },
      close: () => cursor.close?.(),
    }
  }

  cursor(direction?: Direction): EntryCursor<K, V> {
    return this.store.cursorOver(this.freshOnly(this.store.order.cursor(direction)))
  }

  sweep(): Sweep<K, V> {
    const { store } = this
    return new StoreSweep<K, V>(store, this.freshOnly(store.order.sweepCursor(store.slots)), this)
  }

  // Writes

  /** Sets `key` and makes it the newest. */
  set(key: K, value: V, ttl?: number): void {
    const { fastPath, expiry } = this
    if (fastPath !== undefined && expiry !== undefined) {
      if (this.trySet(fastPath, expiry, key, value, ttl)) return
    }
    this.setInStore(key, value, ttl)
  }

  private setInStore(key: K, value: V, ttl: number | undefined): void {
    const { store } = this
    const checked = store.values.check(value)
    if (!this.isCountOnly || ttl !== undefined) {
      const kept = this.weights ? copyKey(store.keyKind, key) : key
      const weight = this.weightOf(key, value)
      try {
        return this.admit(kept, checked, weight, ttl ?? this.policy.ttl)
      } finally {
        this.settle()
      }
    }
    const slot = store.findOrAppend(key, checked)
    if (slot >= 0) {
      store.values.set(slot, checked)
      store.order.moveToBack(slot)
    } else if (store.size > this.policy.max) {
      this.discard(store.order.links.first(0))
    }
  }

  /**
   * Sets `key` by the fast path, unless an expired entry, or this one, may have to go first. It is
   * apart and short so that V8 inlines its calls: a time that is passed to any other call is boxed.
   */
  private trySet(path: FastPath<K, V>, expiry: Expiry, key: K, value: V, ttl?: number): boolean {
    const now = performance.now()
    const lifetime = ttl ?? expiry.ttl
    if ((lifetime === 0 || expiry.mayHaveExpired(now)) && this.needsRoom()) return false
    expiry.prepareFor(lifetime)
    expiry.start(path.set(key, value), lifetime, now + lifetime)
    this.loads?.detach(key)
    return true
  }

  private needsRoom(): boolean {
    const { size, slotCount } = this.store.order
    return size === this.policy.max || size === slotCount
  }

  weightOf(key: K, value: V): number {
    if (this.weights === undefined) return 0
    this.store.keys.column.check(key)
    return this.weights.weightOf(key, value)
  }

  admit(key: K, checked: Checked<V>, weight: number, lifetime: number): void {
    if (weight === TOO_HEAVY) return this.refuse(key)
    const { store } = this
    this.prepareFor(lifetime)
    const isFull = this.expiry !== undefined && store.order.freeSlot() < 0
    if (isFull && store.keys.find(store.keys.check(key)) < 0)
      this.dropExpiredBeforeGrowth(store.size + 1)
    let slot = store.findOrAppend(key, checked)
    const now = this.now()
    if (slot < 0) slot = ~slot
    else this.replace(slot, checked, now)
    this.expiry?.start(slot, lifetime, now + lifetime)
    this.weights?.add(slot, weight)

    // An entry alone is within `maxWeight`, whatever rounding makes of the total.
    while (store.size > this.policy.max || (store.size > 1 && this.weights?.isOverLimit)) {
      this.drop(this.victim(now), 'evict', now)
    }
    this.loads?.detach(key)
  }

  /** The entry that makes room: the oldest, unless it is live and another has expired. */
  private victim(now: number): number {
    const { expiry } = this
    const oldest = this.store.order.links.first(0)
    if (expiry === undefined || expiry.hasExpired(oldest, now)) return oldest
    const expired = expiry.firstExpired(now)
    return expired < 0 ? oldest : expired
  }

  /** Call before making room for `wanted` entries in all. */
  dropExpiredBeforeGrowth(wanted: number): void {
    const { size, slotCount } = this.store.order
    if (size >= MIN_SIZE_TO_PURGE && wanted > slotCount) this.dropExpired()
  }

  private replace(slot: number, checked: Checked<V>, now: number): void {
    const { departures, store } = this
    const { values } = store
    const old = departures && values.get(slot)
    values.set(slot, checked)
    // A callback that closes what leaves must not close a value that is still here.
    if (departures && !sameValue(values.kind, old, values.get(slot))) {
      departures.add(store.keys.column.get(slot), old, this.reasonFor(slot, 'replace', now))
    }
    this.weights?.remove(slot)
    store.order.moveToBack(slot)
  }

  /** The new value of `key` is too heavy to keep, and the old one is out of date. */
  private refuse(key: K): void {
    const prehashed = this.store.usable().keys.prehash(key)
    const slot = this.store.keys.findPrehashed(prehashed)
    if (slot >= 0) this.drop(slot, 'replace', this.now())
    this.loads?.detach(key)
  }

  private reasonFor(slot: number, otherwise: EvictReason, now: number): EvictReason {
    return this.expiry?.hasExpired(slot, now) ? 'expire' : otherwise
  }

  /** Gives the entry in `slot` that lifetime, which ends at `deadline`. */
  restoreLife(slot: number, lifetime: number, deadline: number): void {
    this.prepareFor(lifetime)
    this.expiry?.start(slot, lifetime, deadline)
  }

  // Removal

  /** Removes a stale entry too, but returns whether there was a fresh one. */
  delete(key: K): boolean {
    this.loads?.detach(key)
    const slot = this.store.keys.find(key)
    if (slot < 0) return false
    const wasFresh = this.expiry?.isFresh(slot, this.now()) ?? true
    this.remove(slot)
    return wasFresh
  }

  remove(slot: number): void {
    this.drop(slot, 'delete', this.departures ? this.now() : 0)
    this.settle()
  }

  removeMany(slots: Int32Array): void {
    const now = this.now()
    for (const slot of slots) this.drop(slot, 'delete', now)
    this.settle()
  }

  /** An entry that has expired by `now` is reported as that, whatever `reason` is. */
  drop(slot: number, reason: EvictReason, now: number): void {
    const { keys, values } = this.store
    this.departures?.add(keys.column.get(slot), values.get(slot), this.reasonFor(slot, reason, now))
    this.discard(slot)
  }

  private dropAll(slots: Int32Array, reason: EvictReason): void {
    this.departures?.addAll(this.store, slots, reason)
    for (const slot of slots) this.discard(slot)
  }

  private discard(slot: number): void {
    this.store.discard(slot)
    this.expiry?.forget(slot)
    if (this.size === 0) this.weights?.total.reset()
    else this.weights?.remove(slot)
  }

  settle(): void {
    this.store.slots.tidy()
    this.departures?.report()
  }

  private dropExpired(): number {
    if (this.expiry === undefined) return 0
    const slots = this.expiry.allExpired(this.now())
    this.dropAll(slots, 'expire')
    return slots.length
  }

  /** Returns how many entries were removed. */
  purgeExpired(): number {
    const count = this.dropExpired()
    if (count > 0) this.settle()
    return count
  }

  limitTo(max: number): void {
    const { order, slots } = this.store
    if (this.size > max) this.dropExpired()
    this.dropAll(order.liveSlots(Math.max(this.size - max, 0)), 'evict')
    this.applyLimits({ ...this.policy, max })
    slots.reserved = Math.min(slots.reserved, max)
    this.settle()
  }

  clear(): void {
    if (this.departures) {
      this.dropExpired()
      this.departures.addAll(this.store, this.store.order.liveSlots(), 'delete')
    }
    this.loads?.detachAll()
    this.store.clear()
    this.weights?.total.reset()
    this.settle()
  }

  dispose(): void {
    try {
      if (this.departures && !this.store.isDisposed) this.clear()
    } finally {
      this.loads?.detachAll()
      this.store.dispose()
      this.dropFastPath()
    }
  }

  // Batches

  readMany<T>(keys: unknown, read: ReadSlots<V, T>): T {
    return readMany(this, keys, (slots) => read(this.store.values, slots))
  }

  deleteMany(keys: unknown): number {
    return deleteMany(this, keys)
  }

  setMany(keys: unknown, values: unknown): void {
    setBatch(this, ...readColumns(this.store.keys.column, this.store.values, keys, values))
  }

  extend(entries: Iterable<readonly [K, V]>): void {
    setBatch(this, ...readEntries(this.store.keys.column, this.store.values, entries))
  }

  // The whole contents

  /** How many entries are fresh. Purges the cache. */
  freshSize(): number {
    const { size } = this.purged()
    return this.expiry?.staleFor ? size - this.expiry.countOverdue(this.now()) : size
  }

  /** The store, with no expired entry in it. Stale ones stay. */
  purged(): Store<K, V, LinkedOrder> {
    this.purgeExpired()
    return this.store.usable()
  }

  /** A store of the fresh entries alone: ours, or a copy if some are stale. */
  private freshStore(): Store<K, V, LinkedOrder> {
    const { store } = this
    return this.freshSize() === store.size ? store : this.expiry!.copyFresh(store, this.now())
  }

  toColumns(): { keys: ArrayLike<K>; values: ArrayLike<V> } {
    return this.freshStore().toColumns()
  }

  hasSameEntries(other: unknown): boolean {
    return this.freshStore().hasSameEntries(other)
  }

  hasSameOrder(other: unknown): boolean {
    const store = this.freshStore()
    const slots = store.order.cursor()
    return store.hasSameOrder(other, store === this.store ? this.freshOnly(slots) : slots)
  }

  /** Takes these options and entries, which have no deadlines or weights yet. */
  refill(saved: Saved<K, V>, policy: Policy): void {
    this.store.slots.ceiling = policy.max + 1
    this.store.restore(saved)
    this.assemble(policy)
  }

  /** Becomes a copy of `source`, options and all, but without its loads. */
  copyFrom(source: Cache<K, V>): void {
    const slots = source.purged().order.liveSlots()
    this.store.slots.ceiling = source.store.slots.ceiling
    this.store.copyFrom(source.store, slots)
    this.assemble(source.policy)
    const { expiry, weights } = source
    for (let slot = 0; expiry && slot < slots.length; slot++) {
      this.restoreLife(slot, expiry.lifetime(slots[slot]), expiry.deadline(slots[slot]))
    }
    this.weights?.bySlot.gather(weights!.bySlot, slots)
    this.weights?.total.reset(weights!.total.value)
  }
}
