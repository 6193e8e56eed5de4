// What the key tables of the declared kinds share: one hash table, and batches that run in the core.

import { addon } from '../../../native'
import type { KeyFormat } from '../../../native/bindings'
import type { Batch } from '../columns/batch'
import { type Column, pick } from '../columns/column'
import { allocateSlots } from '../../../native/allocate'
import {
  type KeyTable,
  type Prehashed,
  addOneByOne,
  findOneByOne,
  removeOneByOne,
} from './key-table'
import { Table } from './table'

/** A call into the core costs as much as this many look-ups in place. */
const MIN_NATIVE_BATCH = 16

/** How the first slots of a column cross to the core. */
export type KeyViews = [cells: NodeJS.TypedArray, arena: Uint8Array]

export abstract class DeclaredKeys<K> implements KeyTable<K> {
  abstract column: Column<K>
  abstract readonly comparesByContent: boolean
  protected readonly table: Table = new Table()

  abstract check(key: unknown): K
  abstract find(key: unknown): number
  abstract findOrAdd(key: K, freeSlot: number): number
  abstract prehash(key: unknown): Prehashed
  abstract findPrehashed(prehashed: Prehashed): number
  abstract empty(): KeyTable<K>
  protected abstract get format(): KeyFormat
  protected abstract views(column: Column<K>, count: number): KeyViews
  protected abstract tagAt(slot: number): number

  add(key: K, slot: number): void {
    this.findOrAdd(key, slot)
  }

  remove(slot: number): void {
    this.table.remove(this.tagAt(slot), slot)
    this.column.release(slot)
  }

  swap(one: number, other: number): void {
    this.table.remove(this.tagAt(one), one)
    this.table.remove(this.tagAt(other), other)
    this.column.swap(one, other)
    this.table.addBack(this.tagAt(one), one)
    this.table.addBack(this.tagAt(other), other)
  }

  reorder(from: Int32Array, slotCount: number): void {
    const column = pick(this.column, from, slotCount)
    Table.renumber(from, this.table)
    this.column = column
  }

  retire(): void {
    this.table.clear()
  }

  /** The core takes no table in mid-growth, and a small batch must not wait for that to end. */
  private isNative({ count }: Batch<K>): boolean {
    return count >= MIN_NATIVE_BATCH && this.table.advance(count)
  }

  /** The arguments that every batch in the core begins with. */
  private operands(batch: Batch<K>): [Int32Array, number, KeyFormat, ...KeyViews, ...KeyViews] {
    const { table, column } = this
    const stored = this.views(column, column.capacity)
    return [
      table.buckets,
      table.seed,
      this.format,
      ...stored,
      ...this.views(batch.column, batch.count),
    ]
  }

  findMany(batch: Batch<K>, slots: Int32Array): void {
    if (this.isNative(batch)) addon.findKeys(...this.operands(batch), slots)
    else findOneByOne(this, batch, slots)
  }

  addMany(batch: Batch<K>, end: number, most: number, slots: Int32Array): number {
    const { table } = this
    const wouldStall = table.size + most > table.limit && batch.count < table.size / 64
    if (wouldStall || !this.isNative(batch)) return addOneByOne(this, batch, end, slots)

    table.reserve(table.size + most)
    if (most > 0) this.column.reserveFor(batch.column)
    const sources = allocateSlots(most)
    const { count, longProbes } = addon.insertKeys(...this.operands(batch), end, slots, sources)
    this.column.gather(batch.column, sources.subarray(0, count), end)
    table.noteBatch(count, longProbes)
    return count
  }

  removeMany(batch: Batch<K>, slots: Int32Array): number {
    if (this.table.size === 0 || !this.isNative(batch)) return removeOneByOne(this, batch, slots)
    const count = addon.removeKeys(...this.operands(batch), slots)
    for (let i = 0; i < count; i++) this.column.release(slots[i])
    this.table.noteBatch(-count, 0)
    return count
  }

  reserve(entries: number): void {
    this.table.reserve(entries)
  }

  shrinkTo(entries: number): void {
    this.table.shrinkTo(entries)
  }

  memoryUsage(): number {
    return this.column.memoryUsage() + this.table.memoryUsage()
  }

  dispose(): void {
    this.table.dispose()
    this.column.dispose()
  }
}
