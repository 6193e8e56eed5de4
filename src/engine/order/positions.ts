// The operations by position on a store in insertion order. Each checks its arguments first.

import { checkFunction, checkInteger } from '../../base/checks'
import { coded } from '../../base/errors'
import { readPosition, writePosition } from '../../base/positions'
import { slotRange } from '../../native/allocate'
import { compareKeys } from '../slots/columns/key-order'
import type { Store } from '../slots/store'
import type { InsertionOrder } from './insertion-order'

export type InsertionStore<K = unknown, V = unknown> = Store<K, V, InsertionOrder>

/** A swap costs about as much as renumbering this many entries. */
const ENTRIES_PER_SWAP = 8
/** Closing holes costs about as much for this many slots as a search among them. */
const SLOTS_PER_SEARCH = 2

/**
 * Call before a read by position, holding no slot. Once reads among the holes have cost as much as
 * closing them, it closes them, and reads are O(1) again.
 */
function payForSearch({ order, slots }: InsertionStore): void {
  if (order.isDense || ++order.searches <= (order.slotCount + slots.reserved) / SLOTS_PER_SEARCH)
    return
  order.searches = 0
  slots.trim()
}

/** The slot that a read of `index` sees, or -1. */
export function slotToRead(store: InsertionStore, index: number): number {
  const position = readPosition(index, store.size)
  if (position < 0) return -1
  payForSearch(store)
  return store.order.slotAt(position)
}

export const slotToWrite = (store: InsertionStore, index: number): number =>
  store.order.slotAt(writePosition(index, store.size))

export function indexOf(store: InsertionStore, key: unknown): number {
  payForSearch(store)
  const slot = store.find(key)
  return slot < 0 ? -1 : store.order.positionOf(slot)
}

export function takeEntry<K, V>(store: InsertionStore<K, V>, slot: number): [K, V] {
  const entry = store.entryIn(slot)
  store.remove(slot)
  return entry
}

/** Swaps the entry in `slot` with the last, and returns its new slot. */
export function swapToEnd(store: InsertionStore, slot: number): number {
  store.swap(slot, store.order.end - 1)
  return store.order.end - 1
}

export const deleteAt = <K, V>(store: InsertionStore<K, V>, index: number): [K, V] =>
  takeEntry(store, slotToWrite(store, index))

export const swapDeleteAt = <K, V>(store: InsertionStore<K, V>, index: number): [K, V] =>
  takeEntry(store, swapToEnd(store, slotToWrite(store, index)))

export function move(store: InsertionStore, fromIndex: number, toIndex: number): void {
  const from = writePosition(fromIndex, store.size)
  const to = writePosition(toIndex, store.size)
  if (Math.abs(to - from) <= store.size / ENTRIES_PER_SWAP + ENTRIES_PER_SWAP) {
    const slots = store.order.slotsBetween(Math.min(from, to), Math.max(from, to) + 1)
    if (to < from) slots.reverse()
    for (let i = 1; i < slots.length; i++) store.swap(slots[i - 1], slots[i])
    return
  }
  const slots = store.order.liveSlots()
  const moved = slots[from]
  if (from < to) slots.copyWithin(from, from + 1, to + 1)
  else slots.copyWithin(to + 1, to, from)
  slots[to] = moved
  store.slots.move(slots)
}

/** Sets `key`, and moves its entry to `index`. */
export function insertAt<K, V>(store: InsertionStore<K, V>, index: number, key: K, value: V): void {
  const checked = store.values.check(value)
  writePosition(index, store.size + 1)
  const checkedKey = store.keys.check(key)
  const slot = store.find(checkedKey)
  if (slot >= 0) {
    writePosition(index, store.size)
    store.values.set(slot, checked)
    return move(store, store.order.positionOf(slot), index)
  }
  const added = store.append(checkedKey, checked)
  try {
    move(store, store.size - 1, index)
  } catch (error) {
    store.remove(added)
    throw error
  }
}

/** Removes the positions from `start` up to `end`. */
export function removeBetween(store: InsertionStore, start: number, end: number): void {
  // From the last, which leaves no holes at the end.
  store.removeMany(store.order.slotsBetween(start, end).reverse())
}

export function truncate(store: InsertionStore, size: number): void {
  removeBetween(store, Math.min(checkInteger('the size', size), store.size), store.size)
}

/** A stable sort by the items that `read` gives for the slots. If `compare` throws, nothing moves. */
export function sortBy<T>(
  store: InsertionStore,
  read: (slots: Int32Array) => ArrayLike<T>,
  compare: (one: T, other: T) => number,
): void {
  checkFunction('the comparator', compare)
  const { order, size } = store
  if (order.holeCount > 0) store.slots.compact(order.slotCount)
  const slots = slotRange(0, size)
  const items = read(slots)
  slots.sort((one, other) => compare(items[one], items[other]))
  if (store.usable().size !== size || order.end !== size) {
    const message = 'the comparator must not add or remove entries, so nothing was sorted'
    throw coded(new Error(message), 'CONCURRENT_CHANGE')
  }
  store.slots.move(slots)
}

export function sortKeys<K>(
  store: InsertionStore<K>,
  compare: (one: K, other: K) => number = compareKeys,
): void {
  sortBy(store, (slots) => store.keys.column.copyOut(slots), compare)
}
