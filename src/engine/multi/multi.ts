// A multimap: a store of its distinct keys, in order, and their pairs in one of two layouts.

import { hasSize, isSet, sameValue } from '../../base/contents'
import { damaged } from '../../base/errors'
import { allocateSlots, slotRange } from '../../native/allocate'
import type { EntryCursor } from '../entries/cursor'
import { ABSENT, type CapacityEngine } from '../entries/engines'
import type { Sweep } from '../entries/remove-where'
import { LinkedOrder } from '../order/linked-order'
import type { BatchEngine, ReadSlots } from '../slots/batch-engine'
import {
  type Batch,
  BatchBuilder,
  readColumns,
  readEntries,
  readItems,
} from '../slots/columns/batch'
import { type Checked, type Column, pick } from '../slots/columns/column'
import { NOTHING, UNIT_COLUMN } from '../slots/columns/unit'
import { type StoreOptions, keysFor, valuesFor } from '../slots/create-store'
import type { Attachments, Direction } from '../slots/order'
import type { Saved } from '../slots/saved'
import { Store } from '../slots/store'
import { GroupCursor, MultiCursor, MultiSweep } from './cursors'
import type { LinkedPairs } from './linked-pairs'
import type { Pairs } from './pairs'

type Layout<V, P> = new (values: Column<V>, groups: LinkedOrder, groupSlots: Attachments) => P

/** `value` as a `'json'` column would give it back, which has no getters; or `undefined`. */
function asStored(like: Column<unknown>, value: unknown): unknown {
  const column = like.empty()
  column.resize(1)
  try {
    column.set(0, column.check(value))
  } catch (error) {
    if (String((error as { code?: unknown })?.code).startsWith('ERR_FERROMAP_')) return undefined
    throw error
  }
  return column.get(0)
}

/** Throws unless each value has one of `keyCount` keys, and each key a value. */
function checkGroups(groups: Int32Array, keyCount: number): void {
  const hasValue = allocateSlots(keyCount)
  for (let i = 0; i < groups.length; i++) {
    if (groups[i] >>> 0 >= keyCount) throw damaged(`value ${i} has no key`)
    hasValue[groups[i]] = 1
  }
  if (hasValue.includes(0)) throw damaged(`key ${hasValue.indexOf(0)} has no value`)
}

export class Multi<K, V, P extends Pairs<V> = Pairs<V>>
  implements BatchEngine<K, V>, CapacityEngine
{
  readonly groups: Store<K, undefined, LinkedOrder>
  readonly pairs: P

  constructor(Layout: Layout<V, P>, options: StoreOptions) {
    this.groups = new Store(keysFor<K>(options), UNIT_COLUMN, new LinkedOrder())
    this.pairs = new Layout(valuesFor<V>(options), this.groups.order, this.groups.slots)
  }

  usable(): this {
    this.groups.usable()
    return this
  }

  get keyKind(): string {
    return this.groups.keyKind
  }

  // Reads

  /** The slot of the first pair of `key`, or -1. */
  private firstOf(key: K): number {
    const group = this.groups.keys.find(key)
    return group < 0 ? -1 : this.pairs.firstIn(group)
  }

  count(key: K): number {
    const group = this.groups.keys.find(key)
    return group < 0 ? 0 : this.pairs.countIn(group)
  }

  /** The first value of `key`. */
  read(key: K): V | typeof ABSENT {
    const slot = this.firstOf(key)
    return slot < 0 ? ABSENT : this.pairs.values.get(slot)
  }

  /** The first pair of `key` that has `value`, if there is one. */
  findPair(key: K, value: unknown): [group: number, slot: number] | undefined {
    const { pairs } = this
    const { kind } = pairs.values
    const wanted = kind === 'json' ? asStored(pairs.values, value) : value
    const group = this.groups.find(key)
    if (group < 0) return undefined
    let slot = pairs.firstIn(group)
    for (let left = pairs.countIn(group); !sameValue(kind, pairs.values.get(slot), wanted);) {
      if (--left === 0) return undefined
      slot = pairs.after(slot)
    }
    return [group, slot]
  }

  firstSlot(this: Multi<K, V, LinkedPairs<V>>, direction: Direction): number {
    return this.pairs.order.firstSlot(direction)
  }

  entryIn(this: Multi<K, V, LinkedPairs<V>>, slot: number): [K, V] {
    return [this.groups.keys.column.get(this.pairs.groupOf[slot]), this.pairs.values.get(slot)]
  }

  cursor(direction?: Direction): EntryCursor<K, V> {
    return new MultiCursor(this, this.pairs.cursor(direction))
  }

  groupCursor(): EntryCursor<K, V[]> {
    return new GroupCursor(this)
  }

  sweep(): Sweep<K, V> {
    return new MultiSweep(this)
  }

  // Writes

  add(key: K, value: V): void {
    const checked = this.pairs.values.check(value)
    // Most pairs join a key that is present, and a plain look-up measures faster for those.
    const group = this.groups.keys.find(key)
    if (group >= 0) this.pairs.append(group, checked)
    else this.addUnderNewKey(key, checked)
  }

  private addUnderNewKey(key: K, value: Checked<V>): void {
    const group = this.groups.findOrAppend(key, NOTHING)
    if (group < 0) this.appendFirst(~group, value)
    else this.pairs.append(group, value)
  }

  /** Gives a key that has just been added its first value, or else takes the key out again. */
  private appendFirst(group: number, value: Checked<V>): void {
    try {
      this.pairs.append(group, value)
    } catch (error) {
      this.discard(group)
      throw error
    }
  }

  /** Sets the first value of `key`. */
  setFirst(key: K, value: V, others: 'keep the rest' | 'drop the rest'): void {
    const keepsRest = others === 'keep the rest'
    const { pairs } = this
    const checked = pairs.values.check(value)
    const group = this.groups.findOrAppend(key, NOTHING)
    if (group < 0) return this.appendFirst(~group, checked)
    if (!keepsRest && pairs.countIn(group) > 1) pairs.prepareRemoval()
    pairs.values.set(pairs.firstIn(group), checked)
    if (keepsRest) return
    pairs.keepFirst(group)
    this.tidy()
  }

  // Removal. Each removes a key along with its last pair.

  remove(this: Multi<K, V, LinkedPairs<V>>, slot: number): void {
    this.removePair(this.pairs.groupOf[slot], slot)
  }

  removePair(group: number, slot: number): void {
    this.pairs.remove(group, slot)
    if (this.pairs.countIn(group) === 0) this.groups.discard(group)
    this.tidy()
  }

  /** `slots` are in the order of iteration. */
  removePairs(slots: Int32Array): void {
    // Listed first, since that can fail.
    const groups = this.groups.order.liveSlots()
    this.pairs.removeMany(slots)
    this.discardEmpty(groups)
    this.tidy()
  }

  removeGroup(group: number): void {
    this.discard(group)
    this.tidy()
  }

  /** Even a key with no pairs may have room for some, which the next in its slot must not inherit. */
  private discard(group: number): void {
    this.pairs.removeGroup(group)
    this.groups.discard(group)
  }

  /** `groups` may repeat, and have -1s. */
  private discardEmpty(groups: Int32Array): void {
    for (const group of groups) {
      const isEmpty = group >= 0 && this.pairs.countIn(group) === 0
      if (isEmpty && this.groups.order.isInUse(group)) this.discard(group)
    }
  }

  private tidy(): void {
    this.groups.slots.tidy()
    this.pairs.tidy()
  }

  // Batches

  readMany<T>(keys: unknown, read: ReadSlots<V, T>): T {
    const slots = this.groups.findMany(keys)
    for (let i = 0; i < slots.length; i++)
      if (slots[i] >= 0) slots[i] = this.pairs.firstIn(slots[i])
    return read(this.pairs.values, slots)
  }

  addAll(key: K, values: Iterable<V>): void {
    const keys = new BatchBuilder(this.groups.keys.column)
    keys.push(key)
    const { column, count } = readItems(this.pairs.values, values, 'the values')
    const groups = allocateSlots(count)
    if (count === 0) this.usable()
    else this.appendAll(groups.fill(this.groups.addKeys(keys)[0]), column)
  }

  addMany(keys: unknown, values: unknown): void {
    this.addBatch(...readColumns(this.groups.keys.column, this.pairs.values, keys, values))
  }

  extend(entries: Iterable<readonly [K, V]>): void {
    this.addBatch(...readEntries(this.groups.keys.column, this.pairs.values, entries))
  }

  private addBatch(keys: Batch<K>, values: Batch<V>): void {
    this.appendAll(this.groups.addKeys(keys), values.column)
  }

  private appendAll(groups: Int32Array, values: Column<V>): void {
    this.prepareBatch(groups, values)
    this.pairs.values.scatter(values, this.pairs.claimAll(groups))
    this.tidy()
  }

  /** Makes sure that adding `values` to these groups cannot fail, or else removes the new keys. */
  private prepareBatch(groups: Int32Array, values: Column<V>): void {
    try {
      this.pairs.makeRoomFor(groups)
      this.pairs.values.reserveFor(values)
    } catch (error) {
      this.discardEmpty(groups)
      throw error
    }
  }

  /** Leaves each key one pair, and gives it the value at that index. */
  setMany(keyList: unknown, valueList: unknown): void {
    const { groups, pairs } = this
    const [keys, values] = readColumns(groups.keys.column, pairs.values, keyList, valueList)
    pairs.prepareRemoval()
    const before = groups.size
    const slots = groups.addKeys(keys)
    const { end } = groups.order
    this.prepareBatch(slotRange(end - (groups.size - before), end), values.column)
    slots.forEach((group, i) => {
      if (pairs.countIn(group) > 0) pairs.keepFirst(group)
      else pairs.claim(group)
      slots[i] = pairs.firstIn(group)
    })
    pairs.values.scatter(values.column, slots)
    this.tidy()
  }

  /** Returns how many keys were present. */
  deleteMany(keys: unknown): number {
    const groups = this.groups.findMany(keys)
    const before = this.groups.size
    for (let i = 0; i < groups.length; i++) {
      if (groups[i] >= 0 && this.pairs.countIn(groups[i]) > 0) this.discard(groups[i])
    }
    this.tidy()
    return before - this.groups.size
  }

  // The whole contents

  /** Becomes a copy of `source`, with its kinds and its order of keys. */
  copyFrom(source: Multi<K, V>): void {
    this.restore(source.capture())
  }

  capture(): Saved<K, V> {
    const { pairs } = this
    const slots = this.groups.order.liveSlots()
    const ranks = allocateSlots(this.groups.order.end)
    for (let rank = 0; rank < slots.length; rank++) ranks[slots[rank]] = rank
    const groups = pairs.liveGroups()
    for (let i = 0; i < groups.length; i++) groups[i] = ranks[groups[i]]
    const keys = pick(this.groups.keys.column, slots)
    return { keys, values: pick(pairs.values, pairs.liveSlots()), count: pairs.size, groups }
  }

  restore({ keys, values, groups }: Saved<K, V>): void {
    const count = keys.capacity
    checkGroups(groups!, count)
    this.pairs.clear(values.empty())
    this.groups.restore({ keys, values: UNIT_COLUMN, count })
    // A copy, since this overwrites it.
    const slots = allocateSlots(groups!.length)
    slots.set(groups!)
    this.appendAll(slots, values)
  }

  toColumns(): { keys: ArrayLike<K>; values: ArrayLike<V> } {
    const { groups, pairs } = this
    const keys = groups.keys.column.copyOut(pairs.liveGroups())
    return { keys, values: pairs.values.copyOut(pairs.liveSlots()) }
  }

  private canEqual(other: unknown): other is Iterable<unknown> {
    return hasSize(other, this.pairs.size) && !isSet(other)
  }

  /** Whether `other` yields our pairs, and those of each key in our order. */
  hasSameEntries(other: unknown): boolean {
    if (!this.canEqual(other)) return false
    const { groups, pairs } = this
    // A copy, since reading `other` can move our pairs. Each key has a stretch of it still to match.
    const values = pick(pairs.values, pairs.groupedSlots())
    const [starts, ends] = [allocateSlots(groups.order.end), allocateSlots(groups.order.end)]
    let left = 0
    for (const group of groups.order.liveSlots()) {
      starts[group] = left
      ends[group] = left += pairs.countIn(group)
    }
    for (const pair of other) {
      if (!Array.isArray(pair)) return false
      const [key, value] = pair
      const group = groups.find(key)
      if (group < 0 || !(starts[group] < ends[group])) return false
      if (!sameValue(values.kind, values.get(starts[group]++), value)) return false
      left--
    }
    return left === 0
  }

  /** Whether `other` yields our pairs in our order. */
  hasSameOrder(other: unknown): boolean {
    if (!this.canEqual(other)) return false
    const { pairs } = this
    const cursor = pairs.cursor()
    for (const pair of other) {
      if (!Array.isArray(pair)) return false
      const [key, value] = pair
      const group = this.groups.find(key)
      const slot = cursor.next()
      if (slot < 0 || cursor.group !== group) return false
      if (!sameValue(pairs.values.kind, pairs.values.get(slot), value)) return false
    }
    return cursor.next() < 0
  }

  clear(): void {
    this.pairs.clear(this.pairs.values.empty())
    this.groups.clear()
  }

  dispose(): void {
    this.pairs.dispose()
    this.groups.dispose()
  }

  // Capacity

  get capacity(): number {
    return this.pairs.capacity
  }

  reserve(additional: number): void {
    this.pairs.reserve(additional)
  }

  shrinkToFit(min: number): void {
    this.pairs.shrinkToFit(min)
    this.groups.shrinkToFit(0)
  }

  memoryUsage(): number {
    return this.groups.memoryUsage() + this.pairs.memoryUsage()
  }
}
