// Keys that only a user's function can tell apart, found by a scan.
//
// That function may throw, or change the collection. So a batch makes every comparison before it
// changes anything, and a scan stops with an error if the table changes under it.

import { AnyColumn } from '../columns/any'
import type { Batch } from '../columns/batch'
import { withoutNegativeZero } from '../../../base/contents'
import { coded } from '../../../base/errors'
import { KeyTable } from './key-table'

export type Equals = (one: unknown, other: unknown) => unknown

const FLAG_BYTES = 8

export class ComparedKeys<K> extends KeyTable<K> {
  column: AnyColumn<K> = new AnyColumn()
  /** Whether each slot is in use. The last one is. */
  private used: boolean[] = []
  private changes = 0
  private readonly equals: Equals

  constructor(equals: Equals) {
    super()
    this.equals = equals
  }

  override get comparesByContent(): boolean {
    return true
  }

  /** Stops any scan that is under way. */
  private noteChange(): void {
    this.changes++
  }

  override retire(): void {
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

  add(key: K, slot: number): void {
    this.column.items[slot] = withoutNegativeZero(key)
    this.index(slot)
  }

  protected index(slot: number): void {
    this.noteChange()
    this.used[slot] = true
  }

  protected unindex(slot: number): void {
    const { used } = this
    this.noteChange()
    used[slot] = false
    while (used.length > 0 && !used[used.length - 1]) used.pop()
  }

  override swap(one: number, other: number): void {
    this.noteChange()
    this.column.swap(one, other)
  }

  protected renumber(order: Int32Array): void {
    this.noteChange()
    this.used = Array.from(order, () => true)
  }

  override addMany(batch: Batch<K>, end: number, _most: number, slots: Int32Array): number {
    this.noteChange()
    const added: K[] = []
    for (let i = 0; i < batch.count; i++) {
      const key = batch.column.get(i)
      slots[i] = this.find(key)
      if (slots[i] >= 0) continue
      const earlier = added.findIndex((other) => this.matches(other, key))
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

  override removeMany(batch: Batch<K>, slots: Int32Array): number {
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
