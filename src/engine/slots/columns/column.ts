// A column maps slots to keys or to values. Its owner knows which slots are in use.

import type { Kind } from '../kinds'

/** What a column holds, as its errors name it. */
export type Role = 'a key' | 'a value'

declare const checked: unique symbol
/** What `check` makes of an item: the item itself, or for `'json'` its text. */
export interface Checked<T> {
  readonly [checked]: T
}

/** A method that throws leaves the column as it was. Slots must be below `capacity`. */
export interface Column<T> {
  readonly kind: Kind | 'unit'
  readonly capacity: number

  /**
   * Throws if `item` is not of this kind. It can run a user's getters, so call it before looking
   * for the slot.
   */
  check(item: unknown): Checked<T>
  /** Can still fail for want of memory, on a size limit, or on the elements of a tuple. */
  set(slot: number, item: Checked<T>): void
  get(slot: number): T
  /** Lets go of what the slot holds. */
  release(slot: number): void
  swap(one: number, other: number): void

  /** Keeps the slots below `capacity`. Those above must have been released. */
  resize(capacity: number): void
  /** Drops the spare room that is not in slots. */
  shrink(): void
  /** A column of the same kind, with no slots. */
  empty(): Column<T>

  // `source` is another column of the same kind.

  /** Makes sure that no `gather` or `scatter` of all of `source` can fail. */
  reserveFor(source: Column<T>): void
  /** Sets the unused slot `start + i` to slot `slots[i]` of `source`. */
  gather(source: Column<T>, slots: Int32Array, start: number): void
  /** Sets slot `slots[i]` to slot `i` of `source`, in order. */
  scatter(source: Column<T>, slots: Int32Array): void
  /** A copy of these slots that can be handed to a user: typed, if the kind is numeric. */
  copyOut(slots: Int32Array): ArrayLike<T>

  memoryUsage(): number
  /** Frees large buffers at once. The column must not be used again. */
  dispose(): void
}

/** A new column whose slot `i` is a copy of slot `slots[i]`. */
export function pick<T>(column: Column<T>, slots: Int32Array, capacity = slots.length): Column<T> {
  const picked = column.empty()
  picked.resize(capacity)
  picked.gather(column, slots, 0)
  return picked
}
