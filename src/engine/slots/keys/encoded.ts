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
  const slot = table.locate(tag)
  if (slot < 0) return -1
  return column.equalsScratch(slot) ? slot : searchScratch(table, column, tag)
}

// Apart, as a function that makes a closure allocates on every call.
const searchScratch = (table: Table, column: RecordColumn<unknown>, tag: number): number =>
  table.search(tag, (slot) => column.equalsScratch(slot))

export class EncodedKeys<K> extends DeclaredKeys<K> {
  column: RecordColumn<K>

  constructor(kind: RecordKind) {
    super()
    this.column = new RecordColumn(kind, 'a key')
  }

  get comparesByContent(): boolean {
    return this.column.kind !== 'string'
  }

  check(key: unknown): K {
    this.column.check(key)
    if (this.column.kind !== 'tuple') return key as K
    if (!this.column.encode(key)) throw this.column.refusal(key)
    return Array.from(key as unknown[]) as K
  }

  find(key: unknown): number {
    return this.column.encode(key) ? findScratch(this.table, this.column, tagScratch(SECRET)) : -1
  }

  findOrAdd(key: K, freeSlot: number): number {
    if (!this.column.encode(key)) throw this.column.refusal(key)
    const tag = tagScratch(SECRET)
    const found = findScratch(this.table, this.column, tag)
    if (found >= 0) return found
    this.column.setToScratch(freeSlot)
    try {
      this.table.add(tag, freeSlot)
    } catch (error) {
      this.column.release(freeSlot)
      throw error
    }
    return freeSlot
  }

  protected tagAt(slot: number): number {
    this.column.copyToScratch(slot)
    return tagScratch(SECRET)
  }

  prehash(key: unknown): Prehashed {
    if (!this.column.encode(key)) throw this.column.refusal(key)
    return {
      tag: tagScratch(SECRET),
      key: new Uint8Array(scratch.bytes.subarray(0, scratch.length)),
    }
  }

  findPrehashed({ tag, key }: Prehashed): number {
    const record = key as Uint8Array
    scratch.load(record, 0, record.length)
    return findScratch(this.table, this.column, tag)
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
