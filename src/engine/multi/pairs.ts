// How a multimap lays out its values. A key has a slot in the store of keys, which is its group,
// and at least one pair. Each pair has a slot in `values`.

import type { Checked, Column } from '../slots/columns/column'
import type { Direction, SlotCursor } from '../slots/order'

/** It outlives any change to the pairs. The rest describes the pair that `next` has just given. */
export interface PairCursor extends SlotCursor {
  readonly group: number
  /** These two name the pair for as long as it stays, and ascend with the order, the stamp first. */
  readonly stamp: number
  readonly serial: number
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
