// The operations by position that maps and sets share. Each checks its arguments first.

import { readSlots } from '../slots/columns/any'
import { compareKeys } from '../slots/columns/key-order'
import { writePositions } from '../slots/columns/output'
import { slotRange } from '../../native/allocate'
import { checkFunction, checkInteger } from '../../base/checks'
import { hasSize, sameValue } from '../../base/contents'
import { coded, wrongType } from '../../base/errors'
import { readPosition, sliceBounds, spliceBounds, writePosition } from '../../base/positions'
import type { InsertionStore } from './insertion-store'
import { STORE } from '../../api/methods/store-map'

type AnyStore = InsertionStore<unknown, unknown>

/** A swap costs about as much as renumbering this many entries. */
const ENTRIES_PER_SWAP = 8

/** The slot that a read of `index` sees, or -1. */
export function slotToRead(store: AnyStore, index: number): number {
  const position = readPosition(index, store.size)
  return position < 0 ? -1 : store.beforePositionalRead().slotAt(position)
}

export const slotToWrite = (store: AnyStore, index: number): number =>
  store.slotAt(writePosition(index, store.size))

export function indexOf(store: AnyStore, key: unknown): number {
  const slot = store.beforePositionalRead().keys.find(key)
  return slot < 0 ? -1 : store.positionOf(slot)
}

export const indexOfMany = (store: AnyStore, keys: unknown, out?: Int32Array): Int32Array =>
  writePositions(store.positionsOf(keys), out)

export function swap(store: AnyStore, one: number, other: number): void {
  store.swap(slotToWrite(store, one), slotToWrite(store, other))
}

/** Removes the entry in `slot`, if that is not -1, and moves the last entry into its place. */
export function swapRemove(store: AnyStore, slot: number): boolean {
  if (slot < 0) return false
  store.swap(slot, store.end - 1)
  store.remove(store.end - 1)
  return true
}

export function swapRemoveAt<K, V>(store: InsertionStore<K, V>, index: number): [K, V] {
  store.swap(slotToWrite(store, index), store.end - 1)
  return store.takeEntry(store.end - 1)
}

export function move(store: AnyStore, fromIndex: number, toIndex: number): void {
  const from = writePosition(fromIndex, store.size)
  const to = writePosition(toIndex, store.size)
  if (Math.abs(to - from) <= store.size / ENTRIES_PER_SWAP + ENTRIES_PER_SWAP) {
    const slots = store.slotsBetween(Math.min(from, to), Math.max(from, to) + 1)
    if (to < from) slots.reverse()
    for (let i = 1; i < slots.length; i++) store.swap(slots[i - 1], slots[i])
    return
  }
  const order = store.liveSlots()
  const moved = order[from]
  if (from < to) order.copyWithin(from, from + 1, to + 1)
  else order.copyWithin(to + 1, to, from)
  order[to] = moved
  store.reorder(order)
}

/** Sets `key`, and moves its entry to `index`. */
export function insertAt<K, V>(store: InsertionStore<K, V>, index: number, key: K, value: V): void {
  const checked = store.values.check(value)
  const slot = store.keys.find(key)
  if (slot >= 0) {
    writePosition(index, store.size)
    store.values.set(slot, checked)
    return move(store, store.positionOf(slot), index)
  }
  writePosition(index, store.size + 1)
  const added = store.append(key, checked)
  try {
    move(store, store.size - 1, index)
  } catch (error) {
    store.remove(added)
    throw error
  }
}

export function truncate(store: AnyStore, size: number): void {
  const kept = Math.min(checkInteger('the size', size), store.size)
  // From the end, which leaves no holes.
  store.removeAll(store.slotsBetween(kept, store.size).toReversed())
}

export function reverse(store: AnyStore): void {
  store.reorder(store.liveSlots().toReversed())
}

/** A stable sort by the items that `read` gives for the slots. If `compare` throws, nothing moves. */
export function sortBy<T>(
  store: AnyStore,
  read: (slots: Int32Array) => ArrayLike<T>,
  compare: (one: T, other: T) => number,
): void {
  checkFunction('the comparator', compare)
  store.closeHoles()
  const { size } = store
  const order = slotRange(0, size)
  const items = read(order)
  order.sort((one, other) => compare(items[one], items[other]))
  if (store.usable().size !== size || store.end !== size) {
    const message = 'the comparator must not add or remove entries, so nothing was sorted'
    throw coded(new Error(message), 'CONCURRENT_CHANGE')
  }
  store.reorder(order)
}

export function sortKeys<K>(
  store: InsertionStore<K, unknown>,
  compare: (one: K, other: K) => number = compareKeys,
): void {
  sortBy(store, (slots) => store.keys.column.copyOut(slots), compare)
}

export const readEntriesIn = <K, V>(store: InsertionStore<K, V>, slots: Int32Array): [K, V][] =>
  readSlots(store.keys.column, slots).map((key, i) => [key as K, store.values.get(slots[i])])

/** Whether `other` yields our keys, and with `isMap` our values, in our order. */
export function equalsOrdered(store: AnyStore, other: unknown, isMap: boolean): boolean {
  if (!hasSize(other, store.size) || other instanceof Set === isMap) return false
  let position = 0
  for (const item of other) {
    if (isMap && !Array.isArray(item)) return false
    const [key, value] = isMap ? (item as unknown[]) : [item]
    const slot = store.keys.find(key)
    if (slot < 0 || store.positionOf(slot) !== position++) return false
    if (!sameValue(store.values.kind, store.values.get(slot), value)) return false
  }
  return position === store.size
}

interface Owner {
  readonly [STORE]: AnyStore
}

/** A new, empty collection of the class of `owner`. `copyFrom` then gives it the same kinds. */
export const SPAWN: unique symbol = Symbol('spawn')

type Spawner<C> = Owner & { [SPAWN](): C }

/** A collection like `owner`, with a copy of the entries in the slots that `choose` gives. */
export function copyOf<C extends Owner>(
  owner: Spawner<C>,
  choose: (store: AnyStore) => Int32Array,
): C {
  // First, as a subclass's constructor could do anything.
  const copy = owner[SPAWN]()
  copy[STORE].copyFrom(owner[STORE], choose(owner[STORE]))
  return copy
}

export const slice = <C extends Owner>(owner: Spawner<C>, start?: number, end?: number): C =>
  copyOf(owner, (store) => store.slotsBetween(...sliceBounds(store.size, start, end)))

/** An array's `splice` would insert them, so to ignore them would lose data. */
export function refuseSplicedItems(given: IArguments): void {
  if (given[2] === undefined) return
  throw wrongType('the third argument of splice', 'absent (insertAt inserts)', given[2])
}

export function splice<C extends Owner>(owner: Spawner<C>, start: number, count?: number): C {
  let slots!: Int32Array
  const removed = copyOf(
    owner,
    (store) => (slots = store.slotsBetween(...spliceBounds(store.size, start, count))),
  )
  owner[STORE].removeAll(slots.toReversed())
  return removed
}

export const splitOff = <C extends Owner>(owner: Spawner<C>, index: number): C =>
  splice(owner, writePosition(index, owner[STORE].size + 1))
