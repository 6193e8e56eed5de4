// The store of a Counter: counts as floats in insertion order, none of them 0, and their total.

import { addon } from '../../native'
import type { CountOperation, NativeReader } from '../../native/bindings'
import { type Batch, readBatch, readList } from '../slots/columns/batch'
import type { Checked } from '../slots/columns/column'
import type { KeyKind, NumericKind } from '../slots/kinds'
import { NUMERIC_FORMATS, NumericColumn } from '../slots/columns/numeric'
import { allocateAlone, allocateSlots, slotRange } from '../../native/allocate'
import { checkIterable } from '../../base/checks'
import { coded } from '../../base/errors'
import { Total } from '../../base/total'
import { plainView, typedArrayName } from '../../base/typed-arrays'
import { createKeyTable } from '../slots/keys/create'
import { InsertionStore } from '../order/insertion-store'
import type { Tally } from '../../api/methods/counter-base'
import {
  type Amounts,
  MAX_COUNT,
  NO_AMOUNTS,
  checkCount,
  countOverflow,
  hasNegative,
} from './counts'
import { PAGE, readKeysAndCounts } from './pages'

/** A batch gets room for all its new items, repeats too, so a long one goes in parts. */
const ITEMS_PER_BATCH = 1 << 16
const MIN_TYPED_ITEMS = 256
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

export class CountStore<K> extends InsertionStore<K, number> implements Tally<K> {
  declare values: NumericColumn<number>
  readonly checkCount: (count: unknown) => number = checkCount
  private readonly sum: Total = new Total()
  /** False only if no count is negative, which spares the algebra a look at every key. */
  private mayHaveNegatives = false

  constructor(kind: KeyKind) {
    super(createKeyTable(kind), new NumericColumn('f64', 'a value'), 0)
  }

  get kind(): KeyKind {
    return this.keys.column.kind as KeyKind
  }

  get counts(): Float64Array {
    return this.values.cells as Float64Array
  }

  get total(): number {
    return this.sum.value
  }

  countOf(key: unknown): number {
    const slot = this.keys.find(key)
    return slot < 0 ? 0 : this.counts[slot]
  }

  /** Adds a checked amount, and returns the new count. */
  addCount(key: K, amount: number): number {
    const slot = this.keys.find(key)
    return slot < 0 ? this.insert(key, amount) : this.replace(slot, this.counts[slot] + amount)
  }

  setCount(key: K, count: unknown): void {
    const checked = checkCount(count)
    const slot = this.keys.find(key)
    if (slot < 0) this.insert(key, checked)
    else this.replace(slot, checked)
  }

  /** Gives a count to the key that `keys.find` has just missed, and returns it. */
  insert(key: K, count: number): number {
    if (count === 0) {
      // Nothing is stored, but a key of the wrong kind is still a mistake.
      this.keys.prehash(key)
      return 0
    }
    this.append(key, count as unknown as Checked<number>)
    this.sum.add(count)
    if (count < 0) this.mayHaveNegatives = true
    return count
  }

  /** Changes the count in `slot`, and returns it. */
  replace(slot: number, count: number): number {
    if (Math.abs(count) > MAX_COUNT) throw countOverflow(count)
    const { counts } = this
    const old = counts[slot]
    if (count === 0) this.remove(slot)
    else counts[slot] = count
    if (count < 0) this.mayHaveNegatives = true
    if (this.size === 0) {
      this.sum.reset()
    } else {
      this.sum.add(-old)
      this.sum.add(count)
    }
    return count + 0
  }

  protected override noteCleared(): void {
    super.noteCleared()
    this.sum.reset()
    this.mayHaveNegatives = false
  }

  /** The slots whose counts are negative. O(1) once it has found none, until one is written. */
  negativeSlots(): Int32Array {
    const { counts } = this
    const suspects = this.mayHaveNegatives ? this.liveSlots() : allocateSlots(0)
    const slots = suspects.filter((slot) => counts[slot] < 0)
    this.mayHaveNegatives = slots.length > 0
    return slots
  }

  // Batches

  /** Changes the counts in `slots`, whole or not at all, and skips each -1. It overwrites `slots`. */
  applyAt(slots: Int32Array, amounts: Float64Array | undefined, operation: Operation): void {
    this.prepareRemoval()
    if (operation !== 'Subtract' && hasNegative(amounts)) this.mayHaveNegatives = true
    const counts = this.counts.subarray(0, this.end)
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
    if (zeros > 0) this.removeAll(slots.subarray(0, zeros))
    if (this.size === 0) this.sum.reset()
  }

  /** `applyAt` for keys, of which those that are absent start from 0. */
  applyTo(keys: Batch<K>, amounts: Float64Array | undefined, operation: Operation): void {
    const { size, slots: room } = this
    const slots = this.addKeys(keys)
    const firstNew = this.end - (this.size - size)
    this.counts.fill(0, firstNew, this.end)
    try {
      this.applyAt(slots, amounts, operation)
    } catch (error) {
      this.removeAll(slotRange(firstNew, this.end))
      throw error
    }
    if (this.slots > room && this.size < this.slots / 8) this.shrinkIfPossible()
  }

  readKeys(keys: ArrayLike<unknown>): Batch<K> {
    return readBatch(this.keys.column, keys, 'the keys')
  }

  addAmounts({ keys, amounts }: Amounts): void {
    this.applyTo(this.readKeys(keys), amounts, 'Add')
  }

  setAmounts({ keys, amounts }: Amounts): void {
    this.applyTo(this.readKeys(keys), amounts, 'Set')
  }

  /** Counts each item. If it throws, some were counted: this is for a store that nobody has seen. */
  countItems(items: unknown): this {
    checkIterable('the items', items)
    // An array that is too long for a batch is refused before its first item is read.
    if (Array.isArray(items)) readList(items, 'the items')
    const kind = KIND_OF_ARRAY[typedArrayName(items) ?? '']
    const list = kind && plainView(items as Float64Array, 'the items')
    if (list === undefined || list.length < MIN_TYPED_ITEMS) {
      for (const item of items as Iterable<K>) this.addCount(item, 1)
    } else if (kind === this.kind) {
      const Type = NUMERIC_FORMATS[kind].Type as Float64ArrayConstructor
      for (let start = 0; start < list.length; start += ITEMS_PER_BATCH) {
        const part = list.subarray(start, start + ITEMS_PER_BATCH)
        this.addAmounts({ keys: part instanceof Type ? part : new Type(part), amounts: undefined })
      }
    } else {
      this.addStore(new CountStore<K>(kind!).countItems(list))
    }
    return this
  }

  /** Adds the counts of a store that has no holes. */
  addStore(other: CountStore<K>): void {
    const { column } = other.keys
    const keys =
      other.kind === this.kind
        ? { column, count: other.size }
        : this.readKeys(column.copyOut(other.liveSlots()))
    this.applyTo(keys, other.counts.subarray(0, other.size), 'Add')
  }

  countsOf(keys: unknown): Float64Array {
    const slots = this.findMany(keys)
    const counts = allocateAlone(Float64Array, slots.length)
    this.values.gatherInto(counts, slots)
    return counts
  }

  /** What `amounts` adds up to for each slot, and whether a key with no slot has a negative one. */
  align({ keys, amounts }: Amounts): { bySlot: Float64Array; lacksNegative: boolean } {
    const slots = this.findMany(keys)
    const bySlot = allocateAlone(Float64Array, this.end)
    let lacksNegative = false
    for (let i = 0; i < slots.length; i++) {
      const amount = amounts?.[i] ?? 1
      if (slots[i] >= 0) bySlot[slots[i]] += amount
      else if (amount < 0) lacksNegative = true
    }
    return { bySlot, lacksNegative }
  }

  /** Keeps the keys that `amounts` has too, each with the lesser of its counts. */
  intersect(amounts: Amounts): void {
    const { bySlot } = this.align(amounts)
    const slots = this.liveSlots()
    const lesser = (slot: number): number =>
      bySlot[slot] && Math.min(bySlot[slot], this.counts[slot])
    this.applyAt(slots, Float64Array.from(slots, lesser), 'Set')
  }

  /** Whether no count is below what `amounts` adds up to for its key, in time set by `amounts`. */
  covers({ keys, amounts }: Amounts): boolean {
    const slots = this.findMany(keys)
    if (slots.some((slot, i) => slot < 0 && (amounts?.[i] ?? 1) > 0)) return false
    const needed = new CountStore<number>('i32')
    needed.addAmounts({ keys: slots, amounts })
    const { counts } = this
    const isMet = (slot: number): boolean => slot < 0 || counts[slot] >= needed.countOf(slot)
    return slots.every(isMet) && this.negativeSlots().every(isMet)
  }

  copy(source: CountStore<K>): void {
    this.copyFrom(source, source.liveSlots())
    this.sum.reset(source.sum.rounded, source.sum.dropped)
    this.mayHaveNegatives = source.mayHaveNegatives
  }

  /** `copy`, but it may leave out the entries whose key is not in `keys`, where those are few. */
  copyMatching(source: CountStore<K>, keys: ArrayLike<unknown>): void {
    if (keys.length > source.size / 4) return this.copy(source)
    const found = source.findMany(keys).sort()
    this.copyFrom(
      source,
      found.filter((slot, i) => slot >= 0 && slot !== found[i - 1]),
    )
    for (let slot = 0; slot < this.size; slot++) this.sum.add(this.counts[slot])
    this.mayHaveNegatives = source.mayHaveNegatives
  }

  textSink(): { deliver(reader: NativeReader): void } {
    if (this.kind !== 'any' && this.kind !== 'string') {
      const message = `text needs keys of kind 'any' or 'string', got '${this.kind}'`
      throw coded(new TypeError(message), 'INVALID_TYPE')
    }
    return {
      deliver: (reader) => {
        const { keys, values } = readKeysAndCounts(reader.takeEntries(PAGE))
        // The tokens are distinct, so the table would grow to this size anyway, in many steps.
        if (keys.length > this.usable().size) this.keys.reserve(keys.length)
        this.addAmounts({ keys, amounts: values })
      },
    }
  }
}
