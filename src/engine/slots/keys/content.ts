// Keys that are compared by content: strings, bytes and tuples. Rust finds all but the short ones.

import type { KeyFormat } from '../../../native/bindings'
import { scratch } from '../codecs/scratch'
import { copyTuple } from '../codecs/tuple'
import type { Batch } from '../columns/batch'
import { type Column, pick } from '../columns/column'
import { RecordColumn } from '../columns/records'
import type { RecordKind } from '../kinds'
import { ContentIndex, isBareText } from './content-index'
import {
  type DeclaredKeys,
  type KeyViews,
  addBatch,
  findBatch,
  removeBatch,
  swapKeys,
} from './declared'
import type { KeyTable, Prehashed } from './key-table'
import {
  NOT_SHORT,
  holdsShortRecord,
  shortRecord,
  shortRecordBytes,
  tagShortScratch,
  tagShortText,
} from './short-record'
import { Table, UNKNOWN_VACANCY, type Vacancy } from './table'

export class ContentKeys<K> implements DeclaredKeys<K> {
  readonly table: Table = new Table()
  column: RecordColumn<K>
  readonly comparesByContent: boolean
  private readonly index: ContentIndex = new ContentIndex(this.table)

  constructor(kind: RecordKind) {
    this.column = new RecordColumn(kind, 'a key')
    this.comparesByContent = kind !== 'string'
  }

  check(key: unknown): K {
    const { column } = this
    return (column.kind === 'tuple' ? copyTuple(key, column.subject) : column.check(key)) as K
  }

  find(key: unknown): number {
    const { column } = this
    if (!isBareText(column, key)) return column.encode(key) ? this.findScratch() : -1
    const tag = tagShortText(key)
    if (tag !== NOT_SHORT) {
      const slot = this.table.find(tag)
      if (slot < 0 || holdsShortRecord(column, slot)) return slot
    }
    return this.index.findText(column, key)
  }

  /** Reads `column` anew: a getter in a tuple may have compacted the collection, which replaces it. */
  private findScratch(): number {
    const tag = tagShortScratch()
    if (tag !== NOT_SHORT) {
      const slot = this.table.find(tag)
      if (slot < 0 || holdsShortRecord(this.column, slot)) return slot
    }
    return this.index.findScratch(this.column)
  }

  // The rarer cases are apart, which leaves this small enough for V8 to inline.
  findOrAdd(key: K, freeSlot: number): number {
    if (!isBareText(this.column, key)) return this.findOrAddEncoded(key, freeSlot)
    const tag = tagShortText(key)
    const slot = tag === NOT_SHORT ? -1 : this.findOrAddShort(tag, freeSlot)
    return slot >= 0 ? slot : this.findOrAddText(key, freeSlot)
  }

  /** -1 if another key has the same tag. */
  private findOrAddShort(tag: number, freeSlot: number): number {
    const found = this.table.locate(tag)
    if (found < 0) return this.addShort(found, tag, freeSlot)
    return holdsShortRecord(this.column, found) ? found : -1
  }

  private addShort(vacancy: Vacancy, tag: number, slot: number): number {
    this.column.setRecord(slot, shortRecord, shortRecordBytes())
    return this.insert(vacancy, tag, slot)
  }

  private findOrAddText(key: string, freeSlot: number): number {
    const slot = this.index.findOrStoreText(this.column, key, freeSlot)
    return slot >= 0 ? slot : this.insert(UNKNOWN_VACANCY, this.index.lastTag, freeSlot)
  }

  private findOrAddEncoded(key: K, freeSlot: number): number {
    const { column, index } = this
    if (!column.encode(key)) throw column.refusal(key)
    const tag = tagShortScratch()
    let slot = tag === NOT_SHORT ? -1 : this.findOrAddShort(tag, freeSlot)
    if (slot < 0) slot = index.findScratch(column)
    if (slot >= 0) return slot
    column.setToScratch(freeSlot)
    return this.insert(UNKNOWN_VACANCY, index.lastTag, freeSlot)
  }

  /** Indexes the key that was just stored in `slot`, or else takes it out again. */
  private insert(vacancy: Vacancy, tag: number, slot: number): number {
    try {
      this.table.insert(vacancy, tag, slot)
    } catch (error) {
      this.column.release(slot)
      throw error
    }
    this.index.refresh(this.column)
    return slot
  }

  tagAt(slot: number): number {
    return this.index.tagAt(this.column, slot)
  }

  /** A string that one bare call can read stays as it is: that call is quicker than a copy. */
  prehash(key: unknown): Prehashed {
    const { column, index } = this
    if (isBareText(column, key)) return { tag: 0, key }
    if (!column.encode(key)) throw column.refusal(key)
    index.findScratch(column)
    return { tag: index.lastTag, key: new Uint8Array(scratch.bytes.subarray(0, scratch.length)) }
  }

  findPrehashed({ tag, key }: Prehashed): number {
    if (typeof key === 'string') return this.find(key)
    const record = key as Uint8Array
    scratch.load(record, 0, record.length)
    return this.index.findTaggedScratch(this.column, tag)
  }

  add(key: K, freeSlot: number): void {
    this.findOrAdd(key, freeSlot)
  }

  remove(slot: number): void {
    this.table.remove(this.tagAt(slot), slot)
    this.column.release(slot)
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

  // The index holds on to the arrays that it last used, so whatever replaces them tells it.

  addMany(batch: Batch<K>, end: number, most: number, slots: Int32Array): number {
    const added = addBatch(this, batch, end, most, slots)
    this.index.refresh(this.column)
    return added
  }

  reorder(from: Int32Array, slotCount: number): void {
    const column = pick(this.column, from, slotCount) as RecordColumn<K>
    Table.renumber(from, this.table)
    this.column = column
    this.index.refresh(this.column)
  }

  reserve(entries: number): void {
    this.table.reserve(entries)
    this.index.refresh(this.column)
  }

  shrinkTo(entries: number): void {
    this.table.shrinkTo(entries)
    // The owner may go on to shrink the column.
    this.index.release()
  }

  retire(): void {
    this.table.clear()
    this.index.release()
  }

  get format(): KeyFormat {
    return 'Records' as KeyFormat
  }

  views(column: Column<K>, count: number): KeyViews {
    const { starts, arena } = column as RecordColumn<K>
    return [starts.subarray(0, count), arena]
  }

  empty(): KeyTable<K> {
    return new ContentKeys(this.column.kind)
  }

  memoryUsage(): number {
    return this.column.memoryUsage() + this.table.memoryUsage()
  }

  dispose(): void {
    this.table.dispose()
    this.column.dispose()
  }
}
