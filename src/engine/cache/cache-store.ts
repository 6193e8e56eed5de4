// A linked store, oldest first, that keeps within the limits of a cache.
//
// An operation first changes the store, noting what leaves, and then calls `settle`. Only that runs
// the user's callback or renumbers the slots.

import { AnyColumn, readSlots } from '../slots/columns/any'
import { type Batch, readColumns, readEntries } from '../slots/columns/batch'
import { type Checked, type Column, pick } from '../slots/columns/column'
import type { BigIntArray, NumberArray } from '../slots/kinds'
import { writeValues } from '../slots/columns/output'
import { allocate, slotRange } from '../../native/allocate'
import { sameValueZero } from '../../base/contents'
import { outOfRange } from '../../base/errors'
import { MAX_ARRAY_LENGTH } from '../../base/limits'
import { Total } from '../../base/total'
import { AnyKeys, MAX_SCANNED_SLOTS } from '../slots/keys/any'
import type { KeyTable } from '../slots/keys/key-table'
import { TagHints } from './bare'
import { type EvictReason, type Policy, checkAmount } from './cache-options'
import { Departures } from './departures'
import { LinkedStore } from '../order/linked-store'
import { ONLY_LIST } from '../order/links'
import { Measures } from './measures'

export class CacheStore<K, V> extends LinkedStore<K, V> {
  policy!: Policy
  readonly weight: Total = new Total()
  /** Whether there is no limit but `max`, and no callback. */
  private isPlain = true
  /** Whether it is plain, and its keys and values are undeclared, which `bare.ts` relies on. */
  isBare = false
  /** The size at which a bare cache gives the oldest entry's slot to the new one, or -1. */
  fullSize = -1
  readonly hints: TagHints = new TagHints()
  private weights: Measures | undefined = undefined
  /** When each entry expires. */
  private deadlines: Measures | undefined = undefined
  private departures: Departures | undefined = undefined

  constructor(keys: KeyTable<K>, values: Column<V>, policy: Policy) {
    super(keys, values)
    this.adopt(policy)
  }

  /** The store must have no slots. */
  private adopt(policy: Policy): void {
    this.weights = policy.weigh && new Measures()
    this.deadlines = policy.ttl < Infinity ? new Measures() : undefined
    this.departures = policy.onEvict && new Departures(policy.onEvict)
    this.isPlain = !(this.weights || this.deadlines || this.departures)
    this.follow(policy)
  }

  private follow(policy: Policy): void {
    const { max } = policy
    this.policy = policy
    this.isBare = this.isPlain && this.keys instanceof AnyKeys && this.values instanceof AnyColumn
    this.fullSize = max > MAX_SCANNED_SLOTS && max <= MAX_ARRAY_LENGTH ? max | 0 : -1
  }

  // Reads

  override find(key: unknown): number {
    const slot = this.keys.find(key)
    return this.deadlines === undefined || slot < 0 || this.meet(slot) ? slot : -1
  }

  override meet(slot: number): boolean {
    if (!this.hasExpired(slot)) return true
    this.drop(slot, 'expire')
    this.settle()
    return false
  }

  private hasExpired(slot: number): boolean {
    return this.deadlines !== undefined && this.deadlines.cells[slot] <= performance.now()
  }

  // Writes

  /** Sets `key` and makes it the newest. */
  put(key: K, value: V): void {
    const checked = this.values.check(value)
    if (!this.isPlain) {
      this.admit(key, value, checked, this.weighOne(key, value))
      return this.settle()
    }
    const slot = this.keys.find(key)
    if (slot >= 0) {
      this.values.set(slot, checked)
      this.links.moveToBack(0, slot)
    } else {
      this.putNew(key, checked)
    }
  }

  /** The entry is added before the oldest goes, so that a refused key costs no entry. */
  putNew(key: K, value: Checked<V>): void {
    this.append(key, value)
    if (this.size > this.policy.max) this.discard(this.links.first(0))
  }

  /** `Infinity` for an entry that cannot be kept. */
  private weighOne(key: K, value: V): number {
    const { weigh, maxWeight } = this.policy
    if (weigh === undefined) return 0
    this.keys.column.check(key)
    const weight = checkAmount('a weight', weigh(value, key))
    if (weight > maxWeight || weight === Infinity) return Infinity
    if (weight > Number.MAX_SAFE_INTEGER) throw outOfRange('a weight', 'below 2^53', weight)
    return weight
  }

  private admit(key: K, value: V, checked: Checked<V>, weight: number): void {
    if (weight === Infinity) return this.refuse(key)
    let slot = this.keys.find(key)
    if (slot < 0) slot = this.append(key, checked)
    else this.replace(slot, value, checked)
    if (this.deadlines) this.deadlines.cells[slot] = performance.now() + this.policy.ttl
    if (this.weights) this.weight.add((this.weights.cells[slot] = weight))

    const { max, maxWeight } = this.policy
    // An entry alone is within `maxWeight`, whatever rounding makes of the total.
    while (this.size > max || (this.size > 1 && this.weight.value > maxWeight)) {
      const oldest = this.links.first(0)
      this.drop(oldest, this.departures ? this.reasonFor(oldest, 'evict') : 'evict')
    }
  }

  private replace(slot: number, value: V, checked: Checked<V>): void {
    const { departures } = this
    const old = departures && this.values.get(slot)
    this.values.set(slot, checked)
    // A callback that closes what leaves must not close a value that is still here.
    if (departures && !sameValueZero(old, value)) {
      departures.add(this.keys.column.get(slot), old, this.reasonFor(slot, 'replace'))
    }
    if (this.weights) this.weight.add(-this.weights.cells[slot])
    this.links.moveToBack(0, slot)
  }

  /** The new value of `key` is too heavy to keep, and the old one is out of date. */
  private refuse(key: K): void {
    const prehashed = this.usable().keys.prehash(key)
    const slot = this.keys.findPrehashed(prehashed)
    if (slot >= 0) this.drop(slot, this.reasonFor(slot, 'replace'))
  }

  private reasonFor(slot: number, otherwise: EvictReason): EvictReason {
    return this.hasExpired(slot) ? 'expire' : otherwise
  }

  // Removal

  override remove(slot: number): void {
    this.drop(slot, 'delete')
    this.settle()
  }

  private drop(slot: number, reason: EvictReason): void {
    this.departures?.add(this.keys.column.get(slot), this.values.get(slot), reason)
    this.discardWeighed(slot)
  }

  private dropAll(slots: Int32Array, reason: EvictReason): void {
    this.noteLeaving(slots, reason)
    for (const slot of slots) this.discardWeighed(slot)
  }

  private noteLeaving(slots: Int32Array, reason: EvictReason): void {
    if (slots.length === 0) return
    this.departures?.addAll(
      pick(this.keys.column, slots),
      pick(this.values, slots),
      slots.length,
      reason,
    )
  }

  private discardWeighed(slot: number): void {
    this.discard(slot)
    if (this.weights === undefined) return
    if (this.size === 0) this.weight.reset()
    else this.weight.add(-this.weights.cells[slot])
  }

  private settle(): void {
    this.tidy()
    this.departures?.report()
  }

  private dropExpired(): number {
    if (this.deadlines === undefined) return 0
    const [{ cells }, now] = [this.deadlines, performance.now()]
    const slots = this.liveSlots()
    let count = 0
    for (const slot of slots) if (cells[slot] <= now) slots[count++] = slot
    this.dropAll(slots.subarray(0, count), 'expire')
    return count
  }

  /** Returns how many entries were removed. */
  purgeExpired(): number {
    const count = this.dropExpired()
    if (count > 0) this.settle()
    return count
  }

  /** This store, for a read of all of it. */
  private purged(): this {
    this.purgeExpired()
    return this.usable()
  }

  limitTo(max: number): void {
    if (this.size > max) this.dropExpired()
    this.dropAll(this.links.collect(ONLY_LIST, Math.max(this.size - max, 0)), 'evict')
    this.follow({ ...this.policy, max })
    this.reserved = Math.min(this.reserved, max)
    this.settle()
  }

  override clear(): void {
    if (this.departures) {
      this.dropExpired()
      this.noteLeaving(this.liveSlots(), 'delete')
    }
    super.clear()
    this.settle()
  }

  override dispose(): void {
    try {
      if (this.departures && !this.isDisposed) this.clear()
    } finally {
      this.weights?.dispose()
      this.deadlines?.dispose()
      super.dispose()
    }
  }

  // Batches

  override getMany(keys: unknown): (V | undefined)[] {
    return this.readMany(keys, (slots) => readSlots(this.values, slots))
  }

  override getManyInto<A extends NumberArray | BigIntArray>(
    keys: unknown,
    out: A,
    missing: unknown,
  ): A {
    return this.readMany(keys, (slots) => writeValues(this.values, slots, out, missing))
  }

  private readMany<T>(keys: unknown, read: (slots: Int32Array) => T): T {
    const slots = this.findMany(keys)
    this.dropExpiredAmong(slots)
    try {
      const result = read(slots)
      this.links.moveAllToBack(0, slots, this.end)
      return result
    } finally {
      this.settle()
    }
  }

  /** Leaves -1 in the place of each. A slot may be listed twice. */
  private dropExpiredAmong(slots: Int32Array): void {
    if (this.deadlines === undefined) return
    const [{ cells }, now] = [this.deadlines, performance.now()]
    slots.forEach((slot, i) => {
      if (slot < 0 || cells[slot] > now) return
      if (this.links.stamp(slot) !== 0) this.drop(slot, 'expire')
      slots[i] = -1
    })
  }

  override deleteMany(keys: unknown): number {
    if (this.isPlain) return super.deleteMany(keys)
    const slots = this.findMany(keys)
    this.dropExpiredAmong(slots)
    const before = this.size
    for (const slot of slots)
      if (slot >= 0 && this.links.stamp(slot) !== 0) this.drop(slot, 'delete')
    const count = before - this.size
    this.settle()
    return count
  }

  override setMany(keys: unknown, values: unknown): void {
    this.putAll(...readColumns(this.keys.column, this.values, keys, values))
  }

  override extend(entries: Iterable<readonly [K, V]>): void {
    this.putAll(...readEntries(this.keys.column, this.values, entries))
  }

  private putAll(keys: Batch<K>, values: Batch<V>): void {
    const { count } = keys
    if (!this.usable().isPlain) {
      // Copies, as a callback could change a typed array that the batch borrows.
      const all = slotRange(0, count)
      this.admitAll(pick(keys.column, all), pick(values.column, all), count)
    } else if (this.size + count > this.policy.max) {
      for (let i = 0; i < count; i++) this.put(keys.column.get(i), values.column.get(i))
    } else {
      const before = this.size
      const slots = this.addKeys(keys, values)
      this.values.scatter(values.column, slots)
      this.links.moveAllToBack(0, slots, this.end - (this.size - before))
      this.tidy()
    }
  }

  private admitAll(keys: Column<K>, values: Column<V>, count: number): void {
    const weights = allocate(Float64Array, count)
    for (let i = 0; this.weights && i < count; i++) {
      weights[i] = this.weighOne(keys.get(i), values.get(i))
    }
    let failure: { error: unknown } | undefined
    for (let i = 0; i < count; i++) {
      const value = values.get(i)
      this.admit(keys.get(i), value, values.check(value), weights[i])
      try {
        this.settle()
      } catch (error) {
        failure ??= { error }
      }
    }
    if (failure) throw failure.error
  }

  // Reads of the whole store

  override toColumns(): { keys: ArrayLike<K>; values: ArrayLike<V> } {
    this.purged()
    return super.toColumns()
  }

  override hasSameEntries(other: unknown): boolean {
    this.purged()
    return super.hasSameEntries(other)
  }

  override hasSameOrder(other: unknown): boolean {
    this.purged()
    return super.hasSameOrder(other)
  }

  override cloneFrom(source: this): void {
    const slots = source.purged().liveSlots()
    this.adopt(source.policy)
    this.copyFrom(source, slots)
    this.weights = source.weights?.renumbered(slots, this.slots)
    this.deadlines = source.deadlines?.renumbered(slots, this.slots)
    this.weight.reset(source.weight.value)
  }

  // Capacity

  protected override vacantSlot(): number {
    const { size, slots } = this
    const enough = this.policy.max + 1
    if (size === slots && 2 * size > enough && enough <= this.maxEntries) this.resize(enough)
    return super.vacantSlot()
  }

  protected override resize(slots: number): void {
    this.weights?.resize(slots)
    this.deadlines?.resize(slots)
    super.resize(slots)
  }

  protected override reorder(order: Int32Array, slots: number): void {
    const weights = this.weights?.renumbered(order, slots)
    const deadlines = this.deadlines?.renumbered(order, slots)
    super.reorder(order, slots)
    this.hints.forget()
    this.weights = weights
    this.deadlines = deadlines
  }

  protected override noteCleared(): void {
    super.noteCleared()
    this.weights &&= new Measures()
    this.deadlines &&= new Measures()
    this.weight.reset()
    this.hints.forget()
    this.follow(this.policy)
  }

  protected override orderBytes(): number {
    const bytes = (measures?: Measures): number => measures?.cells.byteLength ?? 0
    return (
      super.orderBytes() +
      bytes(this.weights) +
      bytes(this.deadlines) +
      this.hints.bySlot.byteLength
    )
  }
}
