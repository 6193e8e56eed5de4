// Keys that only a user's function can tell apart, found by a scan.
//
// That function may throw, or change the collection. So a batch makes every comparison before it
// changes anything, and a scan stops with an error if the table changes under it.

import { AnyColumn } from '../columns/any'
import type { Batch } from '../columns/batch'
import { pick } from '../columns/column'
import { withoutNegativeZero } from '../../../base/contents'
import { checkFunction } from '../../../base/checks'
import { coded, describe, invalidOption } from '../../../base/errors'
import { readKeyKind } from '../kinds'
import { createKeyTable } from './create'
import { type KeyBatch, type KeyTable, type Prehashed, findOneByOne } from './key-table'

type Equals = (one: unknown, other: unknown) => unknown

const FLAG_BYTES = 8

class ComparedKeys<K> implements KeyTable<K> {
  readonly comparesByContent = true
  column: AnyColumn<K> = new AnyColumn()
  /** Whether each slot is in use. The last one is. */
  private used: boolean[] = []
  private changes = 0

  constructor(private readonly equals: Equals) {}

  /** Stops any scan that is under way. */
  private noteChange(): void {
    this.changes++
  }

  retire(): void {
    this.noteChange()
  }

  private matches(stored: unknown, key: unknown): boolean {
    const { equals, changes } = this
    const isEqual = equals(stored, key)
    if (this.changes !== changes) {
      const message = 'the function equals must not add, remove or move entries of its collection'
      throw coded(new Error(message), 'CONCURRENT_CHANGE')
    }
    return Boolean(isEqual)
  }

  find(key: unknown): number {
    const { used, column } = this
    for (let slot = 0; slot < used.length; slot++) {
      if (used[slot] && this.matches(column.items[slot], key)) return slot
    }
    return -1
  }

  check(key: unknown): K {
    return key as K
  }

  findOrAdd(key: K, freeSlot: number): number {
    const found = this.find(key)
    if (found >= 0) return found
    this.add(key, freeSlot)
    return freeSlot
  }

  add(key: K, slot: number): void {
    this.noteChange()
    this.column.items[slot] = withoutNegativeZero(key)
    this.used[slot] = true
  }

  remove(slot: number): void {
    const { used } = this
    this.noteChange()
    this.column.release(slot)
    used[slot] = false
    while (used.length > 0 && !used[used.length - 1]) used.pop()
  }

  swap(one: number, other: number): void {
    this.noteChange()
    this.column.swap(one, other)
  }

  reorder(from: Int32Array, slotCount: number): void {
    this.noteChange()
    this.column = pick(this.column, from, slotCount) as AnyColumn<K>
    this.used = Array.from(from, () => true)
  }

  prehash(key: unknown): Prehashed {
    return { tag: 0, key }
  }

  findPrehashed({ key }: Prehashed): number {
    return this.find(key)
  }

  findMany(batch: Batch<K>, slots: Int32Array): void {
    findOneByOne(this, batch, slots)
  }

  addMany(batch: KeyBatch<K>, end: number, _most: number, slots: Int32Array): number {
    this.noteChange()
    const added: K[] = []
    for (let i = 0; i < batch.count; i++) {
      const key = batch.column.get(i)
      slots[i] = this.find(key)
      if (slots[i] >= 0) continue
      const earlier = batch.areDistinct ? -1 : added.findIndex((other) => this.matches(other, key))
      slots[i] = end + (earlier < 0 ? added.push(key) - 1 : earlier)
    }
    // A function that answers at random could find more new keys than there is room for.
    if (end + added.length > this.column.capacity) {
      const message = 'the function equals must give the same answer for the same keys'
      throw coded(new Error(message), 'CONCURRENT_CHANGE')
    }
    added.forEach((key, i) => this.add(key, end + i))
    return added.length
  }

  removeMany(batch: Batch<K>, slots: Int32Array): number {
    this.findMany(batch, slots)
    let removed = 0
    for (const slot of slots)
      if (slot >= 0 && this.used[slot]) this.remove((slots[removed++] = slot))
    return removed
  }

  reserve(): void {
    this.noteChange()
  }

  shrinkTo(): void {
    this.noteChange()
  }

  empty(): KeyTable<K> {
    return new ComparedKeys(this.equals)
  }

  memoryUsage(): number {
    return this.column.memoryUsage() + this.used.length * FLAG_BYTES
  }

  dispose(): void {
    this.noteChange()
    this.used = []
    this.column.dispose()
  }
}

/** The key table that the options of a VecMap or a VecSet ask for. */
export function keysComparedBy<K>(equals: unknown, kindOption: unknown): KeyTable<K> {
  const kind = readKeyKind(kindOption)
  if (equals === undefined) return createKeyTable(kind)
  checkFunction('the option equals', equals)
  if (kind === 'any') return new ComparedKeys(equals as Equals)
  throw invalidOption(`with equals, the option keys must be 'any', got ${describe(kind)}`)
}
