// Keys of the numeric kinds. A 32-bit key is its own tag, so its look-up reads no key.

import type { KeyFormat } from '../../../native/bindings'
import type { Batch } from '../columns/batch'
import { type Checked, type Column, pick } from '../columns/column'
import type { NumericKind } from '../kinds'
import { NumericColumn } from '../columns/numeric'
import { sameValueZero, withoutNegativeZero } from '../../../base/contents'
import {
  type DeclaredKeys,
  type KeyViews,
  addBatch,
  findBatch,
  removeBatch,
  swapKeys,
} from './declared'
import { tagDouble, tagInt64 } from './hash'
import type { KeyTable, Prehashed } from './key-table'
import { Table } from './table'

const NO_ARENA = new Uint8Array(new ArrayBuffer(0))

export class NumericKeys<K> implements DeclaredKeys<K> {
  readonly table: Table = new Table()
  column: NumericColumn<K>
  readonly comparesByContent = false
  private readonly isNarrow: boolean

  constructor(kind: NumericKind) {
    this.column = new NumericColumn(kind, 'a key')
    this.isNarrow = kind === 'i32' || kind === 'u32'
  }

  find(key: unknown): number {
    if (!this.column.holds(key)) return -1
    return this.isNarrow === true ? this.table.find((key as number) | 0) : this.findWide(key)
  }

  private findWide(key: unknown): number {
    const slot = this.table.find(this.tagOf(key))
    return slot < 0 || this.column.get(slot) === key ? slot : this.search(key)
  }

  private search(key: unknown): number {
    return this.table.search(this.tagOf(key), (slot) => sameValueZero(this.column.get(slot), key))
  }

  private tagOf(key: unknown): number {
    if (this.isNarrow === true) return (key as number) | 0
    return typeof key === 'number' ? tagDouble(key) : tagInt64(key as bigint)
  }

  tagAt(slot: number): number {
    return this.tagOf(this.column.get(slot))
  }

  check(key: unknown): K {
    return this.column.check(key) as K
  }

  findOrAdd(key: K, freeSlot: number): number {
    const tag = this.tagOf(key)
    let found = this.table.locate(tag)
    if (found >= 0 && this.isNarrow !== true && this.column.get(found) !== key) {
      found = this.search(key)
    }
    if (found >= 0) return found
    this.table.insert(found, tag, freeSlot)
    this.column.set(freeSlot, withoutNegativeZero(key) as Checked<K>)
    return freeSlot
  }

  prehash(key: unknown): Prehashed {
    return { tag: 0, key: this.check(key) }
  }

  findPrehashed({ key }: Prehashed): number {
    return this.find(key)
  }

  add(key: K, freeSlot: number): void {
    this.findOrAdd(key, freeSlot)
  }

  remove(slot: number): void {
    this.table.remove(this.tagAt(slot), slot)
  }

  swap(one: number, other: number): void {
    swapKeys(this, one, other)
  }

  findMany(batch: Batch<K>, slots: Int32Array): void {
    findBatch(this, batch, slots)
  }

  removeMany(batch: Batch<K>, slots: Int32Array): number {
    return removeBatch(this, batch, slots)
  }

  addMany(batch: Batch<K>, end: number, most: number, slots: Int32Array): number {
    const added = addBatch(this, batch, end, most, slots)
    // The core copied the keys bit for bit, and -0 is stored as 0.
    const zero = this.column.kind === 'f64' ? this.find(0) : -1
    if (zero >= 0) this.column.cells[zero] = 0
    return added
  }

  reorder(from: Int32Array, slotCount: number): void {
    const column = pick(this.column, from, slotCount) as NumericColumn<K>
    Table.renumber(from, this.table)
    this.column = column
  }

  reserve(entries: number): void {
    this.table.reserve(entries)
  }

  shrinkTo(entries: number): void {
    this.table.shrinkTo(entries)
  }

  retire(): void {}

  get format(): KeyFormat {
    return (
      this.isNarrow ? 'Bits32' : this.column.kind === 'f64' ? 'Floats' : 'Bits64'
    ) as KeyFormat
  }

  views(column: Column<K>, count: number): KeyViews {
    return [(column as NumericColumn<K>).cells.subarray(0, count), NO_ARENA]
  }

  empty(): KeyTable<K> {
    return new NumericKeys(this.column.kind)
  }

  memoryUsage(): number {
    return this.column.memoryUsage() + this.table.memoryUsage()
  }

  dispose(): void {
    this.table.dispose()
    this.column.dispose()
  }
}
