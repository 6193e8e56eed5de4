// The operations that the key tables of the declared kinds share. Their batches run in the core.

import { addon } from '../../../native'
import type { KeyFormat } from '../../../native/bindings'
import type { Batch } from '../columns/batch'
import type { Column } from '../columns/column'
import { allocateSlots } from '../../../native/allocate'
import { type KeyTable, addOneByOne, findOneByOne, removeOneByOne } from './key-table'
import type { Table } from './table'

/** A call into the core costs as much as this many look-ups in place. */
const MIN_NATIVE_BATCH = 16

/** How the first slots of a column cross to the core. */
export type KeyViews = [cells: NodeJS.TypedArray, arena: Uint8Array]

export interface DeclaredKeys<K> extends KeyTable<K> {
  readonly table: Table
  readonly format: KeyFormat
  views(column: Column<K>, count: number): KeyViews
  tagAt(slot: number): number
}

export function swapKeys<K>(keys: DeclaredKeys<K>, one: number, other: number): void {
  const { table } = keys
  table.remove(keys.tagAt(one), one)
  table.remove(keys.tagAt(other), other)
  keys.column.swap(one, other)
  table.addBack(keys.tagAt(one), one)
  table.addBack(keys.tagAt(other), other)
}

/** The core takes no table in mid-growth, and a small batch must not wait for that to end. */
const runsInCore = (table: Table, count: number): boolean =>
  count >= MIN_NATIVE_BATCH && table.advance(count)

/** The arguments that every batch in the core begins with. */
function operands<K>(
  keys: DeclaredKeys<K>,
  batch: Batch<K>,
): [Int32Array, number, KeyFormat, ...KeyViews, ...KeyViews] {
  const { table, column, format } = keys
  const stored = keys.views(column, column.capacity)
  return [table.buckets, table.seed, format, ...stored, ...keys.views(batch.column, batch.count)]
}

export function findBatch<K>(keys: DeclaredKeys<K>, batch: Batch<K>, slots: Int32Array): void {
  if (runsInCore(keys.table, batch.count)) addon.findKeys(...operands(keys, batch), slots)
  else findOneByOne(keys, batch, slots)
}

export function addBatch<K>(
  keys: DeclaredKeys<K>,
  batch: Batch<K>,
  end: number,
  most: number,
  slots: Int32Array,
): number {
  const { table, column } = keys
  const wouldStall = table.size + most > table.limit && batch.count < table.size / 64
  if (wouldStall || !runsInCore(table, batch.count)) return addOneByOne(keys, batch, end, slots)

  table.reserve(table.size + most)
  if (most > 0) column.reserveFor(batch.column)
  const sources = allocateSlots(most)
  const { count, longProbes } = addon.insertKeys(...operands(keys, batch), end, slots, sources)
  column.gather(batch.column, sources.subarray(0, count), end)
  table.noteBatch(count, longProbes)
  return count
}

export function removeBatch<K>(keys: DeclaredKeys<K>, batch: Batch<K>, slots: Int32Array): number {
  const { table, column } = keys
  if (table.size === 0 || !runsInCore(table, batch.count)) return removeOneByOne(keys, batch, slots)
  const count = addon.removeKeys(...operands(keys, batch), slots)
  for (let i = 0; i < count; i++) column.release(slots[i])
  table.noteBatch(-count, 0)
  return count
}
