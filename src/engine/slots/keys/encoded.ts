// Keys that are compared by content: strings, bytes and tuples.

import type { KeyFormat } from '../../../native/bindings'
import { scratch } from '../codecs/scratch'
import type { Column } from '../columns/column'
import type { RecordKind } from '../kinds'
import { RecordColumn } from '../columns/records'
import { DeclaredKeys, type KeyViews } from './declared'
import { SECRET, tagScratch } from './hash'
import type { KeyTable, Prehashed } from './key-table'
import type { Table } from './table'

/** The slot whose record is the one in the scratch, which has that tag; or -1. */
export function findScratch(table: Table, column: RecordColumn<unknown>, tag: number): number {
  const slot = table.find(tag)
  return slot < 0 || column.equalsScratch(slot) ? slot : searchScratch(table, column, tag)
}

// Apart, as a function that makes a closure allocates on every call.
const searchScratch = (table: Table, column: RecordColumn<unknown>, tag: number): number =>
  table.search(tag, (slot) => column.equalsScratch(slot))

/** Whether the last key looked up could be stored. Then the scratch has it, and this is its tag. */
const sought = { isEncoded: false, tag: 0 }

export class EncodedKeys<K> extends DeclaredKeys<K> {
  column: RecordColumn<K>

  constructor(kind: RecordKind) {
    super()
    this.column = new RecordColumn(kind, 'a key')
  }

  override get comparesByContent(): boolean {
    return this.column.kind !== 'string'
  }

  find(key: unknown): number {
    sought.isEncoded = this.column.encode(key)
    if (!sought.isEncoded) return -1
    return findScratch(this.table, this.column, (sought.tag = tagScratch(SECRET)))
  }

  add(key: K, slot: number): void {
    if (!sought.isEncoded) throw this.column.refusal(key)
    this.table.prepareInsert()
    this.column.setToScratch(slot)
    this.table.insert(sought.tag, slot)
  }

  override retire(): void {
    this.table.clear()
  }

  protected tagAt(slot: number): number {
    this.column.copyToScratch(slot)
    return tagScratch(SECRET)
  }

  override prehash(key: unknown): Prehashed {
    if (!this.column.encode(key)) throw this.column.refusal(key)
    return {
      tag: tagScratch(SECRET),
      key: new Uint8Array(scratch.bytes.subarray(0, scratch.length)),
    }
  }

  override findPrehashed({ tag, key }: Prehashed): number {
    const record = key as Uint8Array
    scratch.load(record, 0, record.length)
    sought.isEncoded = true
    return findScratch(this.table, this.column, (sought.tag = tag))
  }

  protected get format(): KeyFormat {
    return 'Records' as KeyFormat
  }

  protected views(column: Column<K>, count: number): KeyViews {
    const { starts, arena } = column as RecordColumn<K>
    return [starts.subarray(0, count), arena]
  }

  empty(): KeyTable<K> {
    return new EncodedKeys(this.column.kind)
  }
}
