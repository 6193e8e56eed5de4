// How a multimap lays out its values. A key has a slot in the store of keys, which is its group,
// and at least one pair. Each pair has a slot in `values`.

import type { Checked, Column } from '../slots/columns/column'
import type { Direction, SlotCursor } from '../slots/order'

export interface PairCursor extends SlotCursor {
  /** Of the pair that `next` has just given. */
  readonly group: number
}

/** Meets each pair once. No key names a pair, so each layout has its own way to find one again. */
export interface PairSweep extends PairCursor {
  /** Chooses the pair that `next` last gave, whatever has changed since. */
  choose(): void
  /** Where the chosen pairs that remain are now, in order. It forgets them. O(n). */
  takeChosen(): Int32Array
}

export interface Pairs<V> {
  readonly values: Column<V>
  readonly size: number
  readonly capacity: number

  countIn(group: number): number
  firstIn(group: number): number
  /** The slot of the next pair of the same key. There must be one. */
  after(slot: number): number
  valuesOf(group: number): V[]
  cursor(direction?: Direction): PairCursor
  sweep(): PairSweep
  /** The slots of the pairs, in order. */
  liveSlots(): Int32Array
  /** The group of each of `liveSlots`. */
  liveGroups(): Int32Array
  /** The slots of the pairs, key by key. */
  groupedSlots(): Int32Array

  append(group: number, value: Checked<V>): void
  /** Makes sure that a slot can be claimed in each of these groups, which may repeat. */
  makeRoomFor(groups: Int32Array): void
  /** Adds a pair with no value yet. */
  claim(group: number): void
  /** `claim` for each of these groups. It overwrites the list with the slots. */
  claimAll(groups: Int32Array): Int32Array

  /** Makes sure that `keepFirst` and `remove` cannot fail. */
  prepareRemoval(): void
  /** Leaves a key its first pair alone, so that a cursor that has passed it does not meet the key again. */
  keepFirst(group: number): void
  // These may leave a group empty. Call `tidy` after them, holding no slot.
  remove(group: number, slot: number): void
  removeGroup(group: number): void
  /** `slots` are in the order of `liveSlots`. */
  removeMany(slots: Int32Array): void
  tidy(): void

  /** Drops every pair, and goes on with `values`, which has no slots. */
  clear(values: Column<V>): void
  reserve(additional: number): void
  shrinkToFit(min: number): void
  memoryUsage(): number
  dispose(): void
}
