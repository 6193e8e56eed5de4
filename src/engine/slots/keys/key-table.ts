// A key table maps keys to slots, and keeps the keys in a column. Its owner hands out the slots.

import type { Batch } from '../columns/batch'
import type { Column } from '../columns/column'

/** The work of finding one key, done ahead. It suits every table of the same kind. */
export interface Prehashed {
  readonly tag: number
  /** The key itself, or for a kind that is compared by content, its record. */
  readonly key: unknown
}

export interface KeyBatch<K> extends Batch<K> {
  /** Whether the keys are known to differ from each other, so that none need be compared. */
  readonly areDistinct?: boolean
}

/** A method that throws leaves the table as it was. */
export interface KeyTable<K> {
  readonly column: Column<K>
  /** Whether keys that are not the same value can be equal. */
  readonly comparesByContent: boolean

  /**
   * `key` in a form that runs no getter when it is read. Throws if it is not of this kind. Call it
   * before choosing a slot.
   */
  check(key: unknown): K
  /** The slot of `key`, or -1, as it is for anything that could not be stored. */
  find(key: unknown): number
  /** The slot of a checked key. If it is absent, it is stored in `freeSlot`, which is returned. */
  findOrAdd(key: K, freeSlot: number): number
  /** Stores a checked key that is known to be absent. */
  add(key: K, freeSlot: number): void
  remove(slot: number): void
  /** Exchanges the keys of two different slots. */
  swap(one: number, other: number): void

  /** Throws if `key` could not be stored. */
  prehash(key: unknown): Prehashed
  findPrehashed(prehashed: Prehashed): number

  /** Writes the slot of each key, or -1. */
  findMany(keys: Batch<K>, slots: Int32Array): void
  /**
   * Adds the keys that are absent in slots from `end` on, for which the column has room. Writes
   * the slot of every key, and returns how many were added. `most` is no less than that.
   */
  addMany(keys: KeyBatch<K>, end: number, most: number, slots: Int32Array): number
  /** Removes the keys that are present. Writes the slots they had, and returns how many. */
  removeMany(keys: Batch<K>, slots: Int32Array): number

  /** Moves the key in slot `from[i]` to slot `i`. `from` lists every slot in use. */
  reorder(from: Int32Array, slotCount: number): void
  /** Grows the index to hold `entries` in all. */
  reserve(entries: number): void
  /** Shrinks the index, if it is larger than `entries` need. */
  shrinkTo(entries: number): void
  /** A table of the same kind, with no keys and no slots. */
  empty(): KeyTable<K>
  /** Call once another table has taken its place: a getter may have done so during a `find`. */
  retire(): void
  memoryUsage(): number
  dispose(): void
}

// The batch methods, one key at a time.

export function findOneByOne<K>(table: KeyTable<K>, keys: Batch<K>, slots: Int32Array): void {
  for (let i = 0; i < keys.count; i++) slots[i] = table.find(keys.column.get(i))
}

export function addOneByOne<K>(
  table: KeyTable<K>,
  keys: Batch<K>,
  end: number,
  slots: Int32Array,
): number {
  let next = end
  try {
    for (let i = 0; i < keys.count; i++) {
      slots[i] = table.findOrAdd(keys.column.get(i), next)
      if (slots[i] === next) next++
    }
  } catch (error) {
    while (next > end) table.remove(--next)
    throw error
  }
  return next - end
}

export function removeOneByOne<K>(table: KeyTable<K>, keys: Batch<K>, slots: Int32Array): number {
  let removed = 0
  for (let i = 0; i < keys.count; i++) {
    const slot = table.find(keys.column.get(i))
    if (slot >= 0) table.remove((slots[removed++] = slot))
  }
  return removed
}
