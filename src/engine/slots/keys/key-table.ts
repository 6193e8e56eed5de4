// A key table maps keys to slots, and keeps the keys in a column. Its owner hands out the slots.

import type { Batch } from '../columns/batch'
import { type Column, pick } from '../columns/column'

/** The work of finding one key, done ahead. It suits every table of the same kind. */
export interface Prehashed {
  readonly tag: number
  /** The key itself, or for a kind that is compared by content, its record. */
  readonly key: unknown
}

/** A method that throws leaves the table as it was. */
export abstract class KeyTable<K> {
  abstract column: Column<K>

  /** The slot of `key`, or -1, as it is for anything that could not be stored. */
  abstract find(key: unknown): number

  /**
   * Stores `key` in the unused `slot`, or throws if it is not of this kind. It reuses the work of
   * the `find` that missed `key`: between the two, use no key of this table and no record of any.
   */
  abstract add(key: K, slot: number): void

  /** Takes the key in `slot` out of the index, and leaves it in the column. */
  protected abstract unindex(slot: number): void
  /** Undoes `unindex`, wherever the key is by then. */
  protected abstract index(slot: number): void
  /** Makes old slot `order[i]` slot `i` in the index. `column` has the keys in their new slots. */
  protected abstract renumber(order: Int32Array, column: Column<K>): void

  /** Grows the index to hold `entries` in all. */
  abstract reserve(entries: number): void
  /** Shrinks the index to hold about `entries`. */
  abstract shrinkTo(entries: number): void
  /** A table of the same kind, with no keys and a column of any capacity. */
  abstract empty(): KeyTable<K>
  abstract memoryUsage(): number
  abstract dispose(): void

  /** Whether keys that are not the same value can be equal. */
  get comparesByContent(): boolean {
    return false
  }

  /** Call once another table has taken its place: a `find` may be under way, or a map may hold it. */
  retire(): void {}

  remove(slot: number): void {
    this.unindex(slot)
    this.column.release(slot)
  }

  /** Exchanges the keys of two different slots. */
  swap(one: number, other: number): void {
    this.unindex(one)
    this.unindex(other)
    this.column.swap(one, other)
    this.index(one)
    this.index(other)
  }

  /** Moves the key in slot `order[i]` to slot `i`. `order` lists every slot in use. */
  reorder(order: Int32Array, capacity: number): void {
    const column = pick(this.column, order, capacity)
    this.renumber(order, column)
    this.column = column
  }

  /** Throws if `key` is not of this kind. */
  prehash(key: unknown): Prehashed {
    return { tag: 0, key: this.column.check(key) }
  }

  /** As `find`, and `add` may follow it in the same way. */
  findPrehashed({ key }: Prehashed): number {
    return this.find(key)
  }

  /** Writes the slot of each key, or -1. */
  findMany({ column, count }: Batch<K>, slots: Int32Array): void {
    for (let i = 0; i < count; i++) slots[i] = this.find(column.get(i))
  }

  /**
   * Adds the keys that are absent in slots from `end` on, for which the column has room. Writes
   * the slot of every key, and returns how many were added. `most` is no less than that.
   */
  addMany({ column, count }: Batch<K>, end: number, _most: number, slots: Int32Array): number {
    let next = end
    try {
      for (let i = 0; i < count; i++) {
        const key = column.get(i)
        slots[i] = this.find(key)
        if (slots[i] >= 0) continue
        this.add(key, next)
        slots[i] = next++
      }
    } catch (error) {
      while (next > end) this.remove(--next)
      throw error
    }
    return next - end
  }

  /** Removes the keys that are present. Writes the slots they had, and returns how many. */
  removeMany({ column, count }: Batch<K>, slots: Int32Array): number {
    let removed = 0
    for (let i = 0; i < count; i++) {
      const slot = this.find(column.get(i))
      if (slot >= 0) this.remove((slots[removed++] = slot))
    }
    return removed
  }
}
