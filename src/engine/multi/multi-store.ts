// What the two multimaps ask of their stores.
//
// A key has a slot in `groups`, and at least one pair. Each pair has a slot in `values`.

import type { Batch } from '../slots/columns/batch'
import type { Checked, Column } from '../slots/columns/column'
import { UNIT_COLUMN } from '../slots/columns/unit'
import { allocateSlots } from '../../native/allocate'
import type { KeyTable } from '../slots/keys/key-table'
import { LinkedStore } from '../order/linked-store'
import type { Cursor } from '../slots/store'

/** It outlives any change to the store. The rest describes the pair that `next` has just given. */
export interface PairCursor extends Cursor {
  readonly group: number
  /** Two numbers that name the pair for as long as it stays, and ascend with the order. */
  readonly major: number
  readonly minor: number
}

export interface MultiStore<K, V> {
  readonly groups: GroupStore<K>
  readonly values: Column<V>
  readonly size: number
  readonly capacity: number
  usable(): this

  countIn(group: number): number
  firstIn(group: number): number
  /** The slot of the next pair of the same key. There must be one. */
  after(slot: number): number
  valuesOf(group: number): V[]
  cursor(): PairCursor
  /** The slots of the pairs, in order. */
  liveSlots(): Int32Array
  /** The group of each of `liveSlots`. */
  liveOwners(): Int32Array
  /** The slots of the pairs, key by key. */
  groupedSlots(): Int32Array

  add(key: K, value: Checked<V>): void
  /** Adds a pair for each value, under the key at its index or, if there is just one, under that. */
  addBatch(keys: Batch<K>, values: Batch<V>): void
  /** Leaves each key one pair, and gives it the value at that index. */
  replaceBatch(keys: Batch<K>, values: Batch<V>): void
  /**
   * Leaves the key one pair, with that value. The first pair is the one that stays, so that an
   * iterator that has passed it does not meet the key again.
   */
  replace(group: number, value: Checked<V>): void

  // Call `tidy` after these, holding no slot. Each removes a key along with its last pair.
  discardPair(group: number, slot: number): void
  discardGroup(group: number): void
  /** `slots` are in the order of `liveSlots`. */
  discardPairs(slots: Int32Array): void
  tidy(): void

  /** Becomes a copy of `source`, with its kinds and its order of keys. */
  cloneFrom(source: this): void
  clear(): void
  reserve(additional: number): void
  shrinkToFit(min?: number): void
  memoryUsage(): number
  dispose(): void

  /** Makes room for what is kept for that many groups. Only grows. */
  resizeGroups(groups: number): void
  /** Gives a function that makes group `order[i]` group `i`, and cannot fail. */
  prepareGroupOrder(order: Int32Array, groups: number): () => void
}

/** The distinct keys of a multimap, in order. */
export class GroupStore<K> extends LinkedStore<K, undefined> {
  private readonly pairs: MultiStore<K, unknown>

  constructor(keys: KeyTable<K>, pairs: MultiStore<K, unknown>) {
    super(keys, UNIT_COLUMN)
    this.pairs = pairs
  }

  /** Adds the keys that are absent, and gives the group of each of `count` pairs, as `addBatch` has them. */
  ownersOf(keys: Batch<K>, count: number): Int32Array {
    if (keys.count === count) return this.addKeys(keys)
    const owners = allocateSlots(count)
    return count === 0 ? owners : owners.fill(this.addKeys(keys)[0])
  }

  /** Becomes a copy of `source`, and gives the group here of each of `owners` there. */
  copyOwners(source: GroupStore<K>, owners: Int32Array): Int32Array {
    const [groups, ranks] = [source.liveSlots(), allocateSlots(source.end)]
    groups.forEach((group, rank) => (ranks[group] = rank))
    for (let i = 0; i < owners.length; i++) owners[i] = ranks[owners[i]]
    this.copyFrom(source, groups)
    return owners
  }

  protected override resize(slots: number): void {
    this.pairs.resizeGroups(slots)
    super.resize(slots)
  }

  protected override reorder(order: Int32Array, slots: number): void {
    const renumber = this.pairs.prepareGroupOrder(order, slots)
    super.reorder(order, slots)
    renumber()
  }
}
