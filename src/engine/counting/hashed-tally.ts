// The engine of a Counter: counts as floats in insertion order, none of them 0, and their total.

import { checkIterable } from '../../base/checks'
import { coded, damaged } from '../../base/errors'
import { checkArrayLength } from '../../base/limits'
import { Total } from '../../base/total'
import { plainView, typedArrayName } from '../../base/typed-arrays'
import { addon } from '../../native'
import { allocateAlone, allocateSlots } from '../../native/allocate'
import type { CountOperation, NativeReader } from '../../native/bindings'
import type { EntryCursor } from '../entries/cursor'
import { ABSENT, type MapEngine } from '../entries/engines'
import type { Sweep } from '../entries/remove-where'
import { InsertionOrder } from '../order/insertion-order'
import type { InsertionStore } from '../order/positions'
import { type Batch, readBatch, readList } from '../slots/columns/batch'
import type { Checked } from '../slots/columns/column'
import { NUMERIC_FORMATS, NumericColumn } from '../slots/columns/numeric'
import { createKeyTable } from '../slots/keys/create'
import type { KeyKind, NumericKind } from '../slots/kinds'
import type { Saved } from '../slots/saved'
import { Store } from '../slots/store'
import { StoreSweep } from '../slots/store-cursors'
import {
  type Amounts,
  type Delivery,
  MAX_COUNT,
  NO_AMOUNTS,
  type Tally,
  type TextSink,
  breakTies,
  checkCount,
  countOverflow,
  hasNegative,
} from './counts'
import { PAGE, readKeysAndCounts } from './pages'
import { StagedCounts } from './staged-counts'

/** A batch gets room for all its new items, repeats too, so a long one goes in parts. */
const ITEMS_PER_BATCH = 1 << 16
const MIN_TYPED_ITEMS = 256
/** A text with no more distinct tokens than this is added in one step. */
const MAX_UNSTAGED = 1 << 14
/** Staging copies the counter, which is not worth it for a text that many times smaller. */
const MAX_STAGING_RATIO = 64
/** The kind that holds every element of a typed array. */
const KIND_OF_ARRAY: Partial<Record<string, NumericKind>> = {
  Int8Array: 'i32',
  Int16Array: 'i32',
  Int32Array: 'i32',
  Uint8Array: 'u32',
  Uint8ClampedArray: 'u32',
  Uint16Array: 'u32',
  Uint32Array: 'u32',
  Float32Array: 'f64',
  Float64Array: 'f64',
  BigInt64Array: 'i64',
  BigUint64Array: 'u64',
}

/** Carries a `Total` to the addon and back. */
const SUM = new Float64Array(2)

type Operation = `${CountOperation}`

export class HashedTally<K> implements Tally, TextSink, MapEngine<K, number> {
  readonly store: InsertionStore<K, number>
  readonly checkCount: (count: unknown) => number = checkCount
  private readonly sum: Total = new Total()
  /** False only if no count is negative, so that the set operations need not scan every key. */
  private mayHaveNegatives = false
  /** The text that is being merged, if any. It must be told of every key that is removed. */
  private staged: StagedCounts<K> | undefined = undefined

  constructor(kind: KeyKind) {
    const counts = new NumericColumn<number>('f64', 'a value')
    this.store = new Store(createKeyTable<K>(kind), counts, new InsertionOrder())
  }

  usable(): this {
    this.store.usable()
    return this
  }

  get size(): number {
    return this.store.size
  }

  get keyKind(): KeyKind {
    return this.store.keys.column.kind as KeyKind
  }

  get counts(): Float64Array {
    return (this.store.values as NumericColumn<number>).cells as Float64Array
  }

  get total(): number {
    return this.sum.value
  }

  cursor(): EntryCursor<K, number> {
    return this.store.cursor()
  }

  sweep(): Sweep<K, number> {
    return new StoreSweep(this.store, this.store.order.cursor(), this)
  }

  // One key

  countOf(key: unknown): number {
    const slot = this.store.keys.find(key)
    return slot < 0 ? 0 : this.counts[slot]
  }

  read(key: K): number | typeof ABSENT {
    return this.countOf(key) || ABSENT
  }

  /** Adds a checked amount, and returns the new count. */
  add(key: K, amount: number): number {
    // Most keys have been counted before, and a plain look-up measures faster for those.
    let slot = this.store.keys.find(key)
    if (slot < 0) slot = this.findOrInsert(key, amount)
    return slot < 0 ? amount + 0 : this.replace(slot, this.counts[slot] + amount)
  }

  addIfPresent(key: K, amount: number): number | undefined {
    const slot = this.store.find(key)
    return slot < 0 ? undefined : this.replace(slot, this.counts[slot] + amount)
  }

  subtract(key: K, amount: number): number {
    const slot = this.store.find(key)
    if (slot >= 0) return this.replace(slot, Math.max(this.counts[slot] - amount, 0))
    return amount < 0 ? this.add(key, -amount) : 0
  }

  set(key: K, count: unknown): void {
    const checked = checkCount(count)
    const slot = this.findOrInsert(key, checked)
    if (slot >= 0) this.replace(slot, checked)
  }

  /** The slot of `key`. If it is absent it gets `count`, and the result is negative. */
  private findOrInsert(key: K, count: number): number {
    if (count === 0) return this.findStorable(key)
    const slot = this.store.findOrAppend(key, count as unknown as Checked<number>)
    if (slot >= 0) return slot
    this.sum.add(count)
    if (count < 0) this.mayHaveNegatives = true
    return slot
  }

  /** A count of 0 stores nothing, but a key of the wrong kind is still a mistake. */
  private findStorable(key: K): number {
    const prehashed = this.store.usable().keys.prehash(key)
    return this.store.usable().keys.findPrehashed(prehashed)
  }

  delete(key: K): boolean {
    const slot = this.store.find(key)
    if (slot >= 0) this.remove(slot)
    return slot >= 0
  }

  remove(slot: number): void {
    this.replace(slot, 0)
  }

  /** Changes the count in `slot`, and returns it. */
  private replace(slot: number, count: number): number {
    if (Math.abs(count) > MAX_COUNT) throw countOverflow(count)
    const { counts } = this
    const old = counts[slot]
    if (count === 0) {
      this.staged?.forget(slot)
      this.store.remove(slot)
    } else {
      counts[slot] = count
    }
    if (count < 0) this.mayHaveNegatives = true
    if (this.size === 0) {
      this.sum.reset()
    } else {
      this.sum.add(-old)
      this.sum.add(count)
    }
    return count + 0
  }

  clear(): void {
    this.store.clear()
    this.sum.reset()
    this.mayHaveNegatives = false
  }

  /** The slots whose counts are negative. O(1) once it has found none, until one is written. */
  private negativeSlots(): Int32Array {
    const { counts } = this
    const suspects = this.mayHaveNegatives ? this.store.order.liveSlots() : allocateSlots(0)
    const slots = suspects.filter((slot) => counts[slot] < 0)
    this.mayHaveNegatives = slots.length > 0
    return slots
  }

  // Batches

  /** Changes the counts in `slots`, whole or not at all, and skips each -1. It overwrites `slots`. */
  private applyAt(
    slots: Int32Array,
    amounts: Float64Array | undefined,
    operation: Operation,
  ): void {
    this.store.order.prepareVacate()
    if (operation !== 'Subtract' && hasNegative(amounts)) this.mayHaveNegatives = true
    const counts = this.counts.subarray(0, this.store.order.end)
    SUM[0] = this.sum.rounded
    SUM[1] = this.sum.dropped
    const zeros = addon.applyCounts(
      counts,
      SUM,
      slots,
      amounts ?? NO_AMOUNTS,
      operation as CountOperation,
    )
    this.sum.reset(SUM[0], SUM[1])
    for (let i = 0; this.staged !== undefined && i < zeros; i++) this.staged.forget(slots[i])
    if (zeros > 0) this.store.removeMany(slots.subarray(0, zeros))
    if (this.size === 0) this.sum.reset()
  }

  /** `applyAt` for keys, of which those that are absent start from 0. */
  private applyTo(keys: Batch<K>, amounts: Float64Array | undefined, operation: Operation): void {
    const { size, slotCount } = this.store.order
    const slots = this.store.addKeys(keys)
    const firstNew = this.store.order.end - (this.size - size)
    this.counts.fill(0, firstNew, this.store.order.end)
    try {
      this.applyAt(slots, amounts, operation)
    } catch (error) {
      // Removing the new keys from the last slot down allocates nothing, and so cannot fail.
      while (this.size > size) this.store.discard(this.store.order.end - 1)
      this.store.slots.tidy()
      throw error
    }
    this.store.trimAfterBatch(slotCount)
  }

  /** `slots` may repeat, and have -1s. */
  removeMany(slots: Int32Array): void {
    this.applyAt(slots, new Float64Array(slots.length), 'Set')
  }

  subtractAmounts({ keys, amounts }: Amounts): void {
    if (hasNegative(amounts)) this.applyTo(this.readKeys(keys), amounts, 'Subtract')
    else this.applyAt(this.store.findMany(keys), amounts, 'Subtract')
  }

  private readKeys(keys: ArrayLike<unknown>): Batch<K> {
    return readBatch(this.store.keys.column, keys, 'the keys')
  }

  addAmounts({ keys, amounts }: Amounts): void {
    this.applyTo(this.readKeys(keys), amounts, 'Add')
  }

  setAmounts({ keys, amounts }: Amounts): void {
    this.applyTo(this.readKeys(keys), amounts, 'Set')
  }

  /** Counts each item. Only for a new tally: if it throws, some items stay counted. */
  countItems(items: unknown): this {
    checkIterable('the items', items)
    // An array that is too long for a batch is refused before its first item is read.
    if (Array.isArray(items)) readList(items, 'the items')
    const kind = KIND_OF_ARRAY[typedArrayName(items) ?? '']
    const list = kind && plainView(items as Float64Array, 'the items')
    if (list === undefined || list.length < MIN_TYPED_ITEMS) {
      for (const item of items as Iterable<K>) this.add(item, 1)
    } else if (kind === this.keyKind) {
      const Type = NUMERIC_FORMATS[kind].Type as Float64ArrayConstructor
      for (let start = 0; start < list.length; start += ITEMS_PER_BATCH) {
        const part = list.subarray(start, start + ITEMS_PER_BATCH)
        this.addAmounts({ keys: part instanceof Type ? part : new Type(part), amounts: undefined })
      }
    } else {
      this.addTally(new HashedTally<K>(kind!).countItems(list))
    }
    return this
  }

  /** Adds the counts of a tally that has no holes. */
  addTally(other: HashedTally<K>): void {
    const { column } = other.store.keys
    const keys =
      other.keyKind === this.keyKind
        ? { column, count: other.size }
        : this.readKeys(column.copyOut(other.store.order.liveSlots()))
    this.applyTo(keys, other.counts.subarray(0, other.size), 'Add')
  }

  countsOf(keys: unknown): Float64Array {
    const slots = this.store.findMany(keys)
    const counts = allocateAlone(Float64Array, slots.length)
    const column = this.store.values as NumericColumn<number>
    column.gatherInto(counts, slots)
    return counts
  }

  /** What `amounts` adds up to for each slot, and whether a key with no slot has a negative one. */
  private align({ keys, amounts }: Amounts): { bySlot: Float64Array; lacksNegative: boolean } {
    const slots = this.store.findMany(keys)
    const bySlot = allocateAlone(Float64Array, this.store.order.end)
    let lacksNegative = false
    for (let i = 0; i < slots.length; i++) {
      const amount = amounts?.[i] ?? 1
      if (slots[i] >= 0) bySlot[slots[i]] += amount
      else if (amount < 0) lacksNegative = true
    }
    return { bySlot, lacksNegative }
  }

  /** Gives each key the greater of its two counts. `hasKey` says whether `keys` has one. */
  unite(keys: ArrayLike<unknown>, counts: Float64Array, hasKey: (key: K) => boolean): void {
    const mine = this.countsOf(keys)
    this.setAmounts({ keys, amounts: counts.map((count, i) => Math.max(count, mine[i])) })
    const unmatched = this.negativeSlots().filter(
      (slot) => !hasKey(this.store.keys.column.get(slot)),
    )
    if (unmatched.length > 0) this.removeMany(unmatched)
  }

  /** Whether no count is above what `amounts` adds up to for its key. */
  isCoveredBy(amounts: Amounts): boolean {
    if (this.size > amounts.keys.length + this.negativeSlots().length) return false
    const { bySlot, lacksNegative } = this.align(amounts)
    const { counts } = this
    return (
      !lacksNegative && this.store.order.liveSlots().every((slot) => counts[slot] <= bySlot[slot])
    )
  }

  /** Keeps the keys that `amounts` has too, each with the lesser of its counts. */
  intersect(amounts: Amounts): void {
    const { bySlot } = this.align(amounts)
    const slots = this.store.order.liveSlots()
    const lesser = (slot: number): number =>
      bySlot[slot] && Math.min(bySlot[slot], this.counts[slot])
    this.applyAt(slots, Float64Array.from(slots, lesser), 'Set')
  }

  /** Whether no count is below what `amounts` adds up to for its key, in O(`amounts`). */
  covers({ keys, amounts }: Amounts): boolean {
    const slots = this.store.findMany(keys)
    if (slots.some((slot, i) => slot < 0 && (amounts?.[i] ?? 1) > 0)) return false
    const needed = new HashedTally<number>('i32')
    needed.addAmounts({ keys: slots, amounts })
    const { counts } = this
    const isMet = (slot: number): boolean => slot < 0 || counts[slot] >= needed.countOf(slot)
    return slots.every(isMet) && this.negativeSlots().every(isMet)
  }

  /** `limit` is no more than the size. */
  mostCommon(limit: number, compare?: (one: K, other: K) => number): [K, number][] {
    const slots = this.store.order.liveSlots()
    const length = addon.mostCommonSlots(this.counts, slots, limit, compare !== undefined)
    checkArrayLength(length)
    const ranked = Array.from(slots.subarray(0, length), (slot) => this.store.entryIn(slot))
    return compare ? breakTies(ranked, limit, compare) : ranked
  }

  copy(source: HashedTally<K>): void {
    this.store.copyFrom(source.store)
    this.sum.reset(source.sum.rounded, source.sum.dropped)
    this.mayHaveNegatives = source.mayHaveNegatives
  }

  /** `copy`, but it may leave out the entries whose key is not in `keys`, where those are few. */
  copyMatching(source: HashedTally<K>, keys: ArrayLike<unknown>): void {
    if (keys.length > source.size / 4) return this.copy(source)
    const found = source.store.findMany(keys).sort()
    this.store.copyFrom(
      source.store,
      found.filter((slot, i) => slot >= 0 && slot !== found[i - 1]),
    )
    this.recount()
  }

  capture(): Saved<K, number> {
    return this.store.capture()
  }

  restore(saved: Saved<K, number>): void {
    this.store.restore(saved)
    const { counts, size } = this
    for (let slot = 0; slot < size; slot++) {
      const magnitude = Math.abs(counts[slot])
      if (!(magnitude > 0 && magnitude <= MAX_COUNT)) throw damaged(`a count is ${counts[slot]}`)
    }
    this.recount()
  }

  /** Derives the total from a store that has no holes. */
  private recount(): void {
    const counts = this.counts.subarray(0, this.size)
    this.sum.reset()
    for (let slot = 0; slot < counts.length; slot++) this.sum.add(counts[slot])
    this.mayHaveNegatives = hasNegative(counts)
  }

  textSink(): TextSink {
    if (this.keyKind !== 'any' && this.keyKind !== 'string') {
      const message = `text needs keys of kind 'any' or 'string', got '${this.keyKind}'`
      throw coded(new TypeError(message), 'INVALID_TYPE')
    }
    return this
  }

  addText(reader: NativeReader): void {
    const { keys, values } = readKeysAndCounts(reader.takeEntries(PAGE))
    // The tokens are distinct, so the table would grow to this size anyway, in many steps.
    if (keys.length > this.usable().size) this.store.keys.reserve(keys.length)
    this.addAmounts({ keys, amounts: values })
  }

  async addTextInSteps(delivery: Delivery): Promise<void> {
    const { entries } = delivery.report
    // The first try reserves no slots, and so leaves no holes. Later ones reserve a gap for keys that
    // the user adds meanwhile.
    for (const gap of [0, 4 * MAX_UNSTAGED + (entries >> 4), entries]) {
      const { store, size } = this.usable()
      const isSmall = entries <= Math.max(MAX_UNSTAGED, size / MAX_STAGING_RATIO)
      if (isSmall || store.order.end + 2 * gap + entries > store.maxEntries) break
      if (await this.stageText(delivery, gap)) return
    }
    this.addText(delivery.reader)
  }

  /** Returns false, with nothing added, if the counter was changed too much meanwhile. */
  private async stageText({ reader, report, wait }: Delivery, gap: number): Promise<boolean> {
    const { store } = this
    const { end } = store.order
    // A small counter that is in use renumbers its slots often, so it is mirrored only at the end.
    const mirrored = gap > 0 && store.size <= MAX_UNSTAGED ? 0 : end
    const staged = (this.staged = store.slots.attach(new StagedCounts(store, end + gap)))
    try {
      const steps = staged.fill(mirrored, reader, report.entries, report.entries + gap)
      // An empty task yields to the event loop, and unlike a timer it is not faked by a test runner.
      while (staged.isUsable && !steps.next().done) await wait(reader.readQueue())
      if (!staged.isUsable) return false
      this.sum.add(staged.commit())
      this.sum.add(report.tokens)
      if (this.size === 0) this.sum.reset()
    } finally {
      store.slots.detach(staged)
      this.staged = undefined
    }
    store.slots.tidy()
    return true
  }
}
