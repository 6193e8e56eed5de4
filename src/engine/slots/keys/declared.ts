// What the key tables of the declared kinds share: one hash table, and batches that run in the core.

import { addon } from '../../../native'
import type { KeyFormat } from '../../../native/bindings'
import type { Batch } from '../columns/batch'
import type { Column } from '../columns/column'
import { allocateSlots } from '../../../native/allocate'
import { KeyTable } from './key-table'
import { Table } from './table'

/** A call into the core costs as much as this many look-ups in place. */
const MIN_NATIVE_BATCH = 16

/** How the first slots of a column cross to the core. */
export type KeyViews = [cells: NodeJS.TypedArray, arena: Uint8Array]

export abstract class DeclaredKeys<K> extends KeyTable<K> {
  protected readonly table: Table = new Table()

  protected abstract get format(): KeyFormat
  protected abstract views(column: Column<K>, count: number): KeyViews
  protected abstract tagAt(slot: number): number

  protected index(slot: number): void {
    this.table.insert(this.tagAt(slot), slot)
  }

  protected unindex(slot: number): void {
    this.table.remove(this.tagAt(slot), slot)
  }

  protected renumber(order: Int32Array): void {
    Table.renumber(order, this.table)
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

  override findMany(batch: Batch<K>, slots: Int32Array): void {
    if (this.isNative(batch)) addon.findKeys(...this.operands(batch), slots)
    else super.findMany(batch, slots)
  }

  override addMany(batch: Batch<K>, end: number, most: number, slots: Int32Array): number {
    const { table } = this
    const wouldStall = table.size + most > table.limit && batch.count < table.size / 64
    if (wouldStall || !this.isNative(batch)) return super.addMany(batch, end, most, slots)

    table.reserve(table.size + most)
    if (most > 0) this.column.reserveFor(batch.column)
    const sources = allocateSlots(most)
    const { count, longProbes } = addon.insertKeys(...this.operands(batch), end, slots, sources)
    this.column.gather(batch.column, sources.subarray(0, count), end)
    table.noteBatch(count, longProbes)
    return count
  }

  override removeMany(batch: Batch<K>, slots: Int32Array): number {
    if (this.table.size === 0 || !this.isNative(batch)) return super.removeMany(batch, slots)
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
