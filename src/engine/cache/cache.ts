// A store in linked order, oldest first, that keeps within its limits. Each option is a part that
// the cache holds only if it was asked for.
//
// An operation first changes the store, noting what leaves, and then calls `settle`. Only that runs
// the user's callback or renumbers the slots.

import { sameValue } from '../../base/contents'
import { MAX_ARRAY_LENGTH } from '../../base/limits'
import { allocate, slotRange } from '../../native/allocate'
import type { EntryCursor } from '../entries/cursor'
import { ABSENT, type BatchEngine, type MapEngine } from '../entries/engines'
import type { Sweep } from '../entries/remove-where'
import type { LinkedOrder } from '../order/linked-order'
import { copyKey } from '../slots/codecs/copy-key'
import { readSlots } from '../slots/columns/any'
import { type Batch, readColumns, readEntries } from '../slots/columns/batch'
import { type Checked, type Column, pick } from '../slots/columns/column'
import { writeValues } from '../slots/columns/output'
import type { Direction, SlotCursor } from '../slots/order'
import type { Store, UndeclaredStore } from '../slots/store'
import { StoreSweep } from '../slots/store-cursors'
import { Departures } from './departures'
import { Expiry } from './expiry'
import { FastPath } from './fast-path'
import type { EvictReason, Policy } from './options'
import { TOO_HEAVY, Weights } from './weights'

export class Cache<K, V> implements MapEngine<K, V>, BatchEngine<K, V> {
  policy!: Policy
  weights: Weights | undefined = undefined
  private expiry: Expiry | undefined = undefined
  private departures: Departures | undefined = undefined
  /** Whether it has none of those parts. */
  private isCountOnly = true
  fastPath: FastPath<K, V> | undefined = undefined

  constructor(
    readonly store: Store<K, V, LinkedOrder>,
    policy: Policy,
  ) {
    this.assemble(policy)
  }

  private assemble(policy: Policy): void {
    const { slots } = this.store
    if (this.weights) slots.detach(this.weights.bySlot)
    if (this.expiry) slots.detach(this.expiry.deadlines)
    this.weights = policy.weigh && new Weights(policy.weigh, policy.maxWeight)
    this.expiry = policy.ttl < Infinity ? new Expiry(policy.ttl) : undefined
    this.departures = policy.onEvict && new Departures(policy.onEvict)
    if (this.weights) slots.attach(this.weights.bySlot)
    if (this.expiry) slots.attach(this.expiry.deadlines)
    this.isCountOnly = !(this.weights || this.expiry || this.departures)
    this.applyLimits(policy)
  }

  private applyLimits(policy: Policy): void {
    const { store } = this
    const { max } = policy
    this.policy = policy
    // An entry is added before the oldest goes, so that a refused key costs no entry.
    store.slots.ceiling = max + 1
    if (!(this.isCountOnly && max >= 2 && store.isUndeclared)) return this.dropFastPath()
    if (this.fastPath === undefined) {
      this.fastPath = new FastPath(store as UndeclaredStore<K, V, LinkedOrder>)
      store.slots.attach(this.fastPath.tagHints)
    }
    this.fastPath.limitTo(Math.min(max, MAX_ARRAY_LENGTH + 1) | 0)
  }

  private dropFastPath(): void {
    if (this.fastPath) this.store.slots.detach(this.fastPath.tagHints)
    this.fastPath = undefined
  }

  usable(): this {
    this.store.usable()
    return this
  }

  /** It counts the expired entries that are still held. */
  get size(): number {
    return this.store.size
  }

  get keyKind(): string {
    return this.store.keyKind
  }

  // Reads

  /** The slot of `key`, or -1. Removes an entry that has expired. */
  find(key: unknown): number {
    const slot = this.store.keys.find(key)
    return this.expiry === undefined || slot < 0 || !this.removeIfExpired(slot) ? slot : -1
  }

  /** Makes the entry the newest. */
  read(key: K): V | typeof ABSENT {
    const slot = this.find(key)
    if (slot < 0) return ABSENT
    this.store.order.moveToBack(slot)
    return this.store.values.get(slot)
  }

  entryIn(slot: number): [K, V] {
    return this.store.entryIn(slot)
  }

  firstSlot(direction: Direction): number {
    return this.skipExpired({ next: () => this.store.firstSlot(direction) }).next()
  }

  /** The slots of `cursor`, but for the expired entries, which it removes as it meets them. */
  private skipExpired(cursor: SlotCursor): SlotCursor {
    if (this.expiry === undefined) return cursor
    return {
      next: () => {
        let slot = cursor.next()
        while (slot >= 0 && this.removeIfExpired(slot)) slot = cursor.next()
        return slot
      },
      close: () => cursor.close?.(),
    }
  }

  cursor(direction?: Direction): EntryCursor<K, V> {
    return this.store.cursorOver(this.skipExpired(this.store.order.cursor(direction)))
  }

  sweep(): Sweep<K, V> {
    const { store } = this
    return new StoreSweep<K, V>(store, this.skipExpired(store.order.sweepCursor(store.slots)), this)
  }

  // Writes

  /** Sets `key` and makes it the newest. */
  set(key: K, value: V): void {
    const { store } = this
    const checked = store.values.check(value)
    if (!this.isCountOnly) {
      const kept = this.weights ? copyKey(store.keyKind, key) : key
      this.admit(kept, checked, this.weightOf(key, value))
      return this.settle()
    }
    const slot = store.findOrAppend(key, checked)
    if (slot >= 0) {
      store.values.set(slot, checked)
      store.order.moveToBack(slot)
    } else if (store.size > this.policy.max) {
      store.discard(store.order.links.first(0))
    }
  }

  private weightOf(key: K, value: V): number {
    if (this.weights === undefined) return 0
    this.store.keys.column.check(key)
    return this.weights.weightOf(key, value)
  }

  private admit(key: K, checked: Checked<V>, weight: number): void {
    if (weight === TOO_HEAVY) return this.refuse(key)
    const { store } = this
    let slot = store.findOrAppend(key, checked)
    if (slot < 0) slot = ~slot
    else this.replace(slot, checked)
    this.expiry?.restart(slot)
    this.weights?.add(slot, weight)

    // An entry alone is within `maxWeight`, whatever rounding makes of the total.
    while (store.size > this.policy.max || (store.size > 1 && this.weights?.isOverLimit)) {
      const oldest = store.order.links.first(0)
      this.drop(oldest, this.reasonFor(oldest, 'evict'))
    }
  }

  private replace(slot: number, checked: Checked<V>): void {
    const { departures, store } = this
    const { values } = store
    const old = departures && values.get(slot)
    values.set(slot, checked)
    // A callback that closes what leaves must not close a value that is still here.
    if (departures && !sameValue(values.kind, old, values.get(slot))) {
      departures.add(store.keys.column.get(slot), old, this.reasonFor(slot, 'replace'))
    }
    this.weights?.remove(slot)
    store.order.moveToBack(slot)
  }

  /** The new value of `key` is too heavy to keep, and the old one is out of date. */
  private refuse(key: K): void {
    const prehashed = this.store.usable().keys.prehash(key)
    const slot = this.store.keys.findPrehashed(prehashed)
    if (slot >= 0) this.drop(slot, this.reasonFor(slot, 'replace'))
  }

  private reasonFor(slot: number, otherwise: EvictReason): EvictReason {
    return this.departures && this.expiry?.hasExpired(slot) ? 'expire' : otherwise
  }

  // Removal

  delete(key: unknown): boolean {
    const slot = this.find(key)
    if (slot >= 0) this.remove(slot)
    return slot >= 0
  }

  remove(slot: number): void {
    this.drop(slot, this.reasonFor(slot, 'delete'))
    this.settle()
  }

  removeMany(slots: Int32Array): void {
    for (const slot of slots) this.drop(slot, this.reasonFor(slot, 'delete'))
    this.settle()
  }

  /** If it returns true, any entry may have moved. */
  private removeIfExpired(slot: number): boolean {
    if (!this.expiry?.hasExpired(slot)) return false
    this.drop(slot, 'expire')
    this.settle()
    return true
  }

  private drop(slot: number, reason: EvictReason): void {
    const { store } = this
    this.departures?.add(store.keys.column.get(slot), store.values.get(slot), reason)
    this.discard(slot)
  }

  private dropAll(slots: Int32Array, reason: EvictReason): void {
    this.noteLeaving(slots, reason)
    for (const slot of slots) this.discard(slot)
  }

  private noteLeaving(slots: Int32Array, reason: EvictReason): void {
    if (slots.length === 0) return
    const { keys, values } = this.store
    this.departures?.addAll(pick(keys.column, slots), pick(values, slots), slots.length, reason)
  }

  private discard(slot: number): void {
    this.store.discard(slot)
    if (this.size === 0) this.weights?.total.reset()
    else this.weights?.remove(slot)
  }

  private settle(): void {
    this.store.slots.tidy()
    this.departures?.report()
  }

  private dropExpired(): number {
    const { expiry } = this
    if (expiry === undefined) return 0
    const now = performance.now()
    const slots = this.store.order.liveSlots().filter((slot) => expiry.hasExpired(slot, now))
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
      this.noteLeaving(this.store.order.liveSlots(), 'delete')
    }
    this.store.clear()
    this.weights?.total.reset()
    this.settle()
  }

  dispose(): void {
    try {
      if (this.departures && !this.store.isDisposed) this.clear()
    } finally {
      this.store.dispose()
      this.dropFastPath()
    }
  }

  // Batches

  getMany(keys: unknown): (V | undefined)[] {
    return this.readMany(keys, (slots) => readSlots(this.store.values, slots))
  }

  getManyInto<Out extends NodeJS.TypedArray>(keys: unknown, out: Out, missing: unknown): Out {
    return this.readMany(keys, (slots) => writeValues(this.store.values, slots, out, missing))
  }

  private readMany<T>(keys: unknown, read: (slots: Int32Array) => T): T {
    const { order } = this.store
    const slots = this.findLive(keys)
    try {
      const result = read(slots)
      order.links.moveAllToBack(0, slots, order.end)
      return result
    } finally {
      this.settle()
    }
  }

  /** The slot of each key, or -1. Drops the entries that have expired. */
  private findLive(keys: unknown): Int32Array {
    const slots = this.store.findMany(keys)
    const { expiry } = this
    if (expiry === undefined) return slots
    const now = performance.now()
    slots.forEach((slot, i) => {
      if (slot < 0 || !expiry.hasExpired(slot, now)) return
      // A key may be listed twice.
      if (this.store.order.isInUse(slot)) this.drop(slot, 'expire')
      slots[i] = -1
    })
    return slots
  }

  deleteMany(keys: unknown): number {
    if (this.isCountOnly) return this.store.deleteMany(keys)
    const slots = this.findLive(keys)
    const before = this.size
    for (const slot of slots) {
      if (slot >= 0 && this.store.order.isInUse(slot)) this.drop(slot, 'delete')
    }
    const count = before - this.size
    this.settle()
    return count
  }

  setMany(keys: unknown, values: unknown): void {
    this.setBatch(...readColumns(this.store.keys.column, this.store.values, keys, values))
  }

  extend(entries: Iterable<readonly [K, V]>): void {
    this.setBatch(...readEntries(this.store.keys.column, this.store.values, entries))
  }

  private setBatch(keys: Batch<K>, values: Batch<V>): void {
    const { count } = keys
    const store = this.store.usable()
    if (!this.isCountOnly) {
      // Copies, as a callback could change a typed array that the batch borrows.
      const all = slotRange(0, count)
      this.admitAll(pick(keys.column, all), pick(values.column, all), count)
    } else if (store.size + count > this.policy.max) {
      for (let i = 0; i < count; i++) this.set(keys.column.get(i), values.column.get(i))
    } else {
      const before = store.size
      const slots = store.addKeys(keys, values)
      store.values.scatter(values.column, slots)
      store.order.links.moveAllToBack(0, slots, store.order.end - (store.size - before))
      store.slots.tidy()
    }
  }

  private admitAll(keys: Column<K>, values: Column<V>, count: number): void {
    const weights = allocate(Float64Array, count)
    for (let i = 0; this.weights && i < count; i++) {
      weights[i] = this.weightOf(keys.get(i), values.get(i))
    }
    let failure: { error: unknown } | undefined
    for (let i = 0; i < count; i++) {
      this.admit(keys.get(i), values.check(values.get(i)), weights[i])
      try {
        this.settle()
      } catch (error) {
        failure ??= { error }
      }
    }
    if (failure) throw failure.error
  }

  // The whole contents

  /** The store, with no expired entry in it. */
  private purged(): Store<K, V, LinkedOrder> {
    this.purgeExpired()
    return this.store.usable()
  }

  toColumns(): { keys: ArrayLike<K>; values: ArrayLike<V> } {
    return this.purged().toColumns()
  }

  hasSameEntries(other: unknown): boolean {
    return this.purged().hasSameEntries(other)
  }

  hasSameOrder(other: unknown): boolean {
    return this.purged().hasSameOrder(other, this.skipExpired(this.store.order.cursor()))
  }

  /** Becomes a copy of `source`, options and all. */
  copyFrom(source: Cache<K, V>): void {
    const slots = source.purged().order.liveSlots()
    this.store.slots.ceiling = source.store.slots.ceiling
    this.store.copyFrom(source.store, slots)
    this.assemble(source.policy)
    this.expiry?.deadlines.gather(source.expiry!.deadlines, slots)
    this.weights?.bySlot.gather(source.weights!.bySlot, slots)
    this.weights?.total.reset(source.weights!.total.value)
  }
}
