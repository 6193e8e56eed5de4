// Finds the pairs of a multimap that match a user's values, or that a user's callback chooses.

import { BatchBuilder } from '../slots/columns/batch'
import { type Column, pick } from '../slots/columns/column'
import { NumericColumn } from '../slots/columns/numeric'
import { allocateSlots } from '../../native/allocate'
import { hasSize, sameValue } from '../../base/contents'
import type { MultiStore } from './multi-store'

type AnyPairs = MultiStore<unknown, unknown>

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

/** The first pair of `key` that has `value`, if there is one. */
export function findPair(
  store: AnyPairs,
  key: unknown,
  value: unknown,
): [group: number, slot: number] | undefined {
  const { kind } = store.values
  const wanted = kind === 'json' ? asStored(store.values, value) : value
  const group = store.groups.keys.find(key)
  if (group < 0) return undefined
  let slot = store.firstIn(group)
  for (let left = store.countIn(group); !sameValue(kind, store.values.get(slot), wanted);) {
    if (--left === 0) return undefined
    slot = store.after(slot)
  }
  return [group, slot]
}

/** Removes the pairs that `isChosen` accepts, once it has seen them all. It may change the store. */
export function removeChosen<K, V>(
  store: MultiStore<K, V>,
  isChosen: (value: V, key: K) => unknown,
): void {
  const names = new BatchBuilder(new NumericColumn<number>('f64', 'a key'))
  let cursor = store.cursor()
  for (let slot = cursor.next(); slot >= 0; slot = cursor.next()) {
    if (!isChosen(store.values.get(slot), store.groups.keys.column.get(cursor.group))) continue
    names.push(cursor.major)
    names.push(cursor.minor)
  }
  // The names ascend, so one more pass finds where the pairs are now.
  const slots = allocateSlots(names.count / 2)
  let [next, count] = [0, 0]
  cursor = store.cursor()
  for (let slot = cursor.next(); slot >= 0 && next < names.count;) {
    const order = cursor.major - names.column.get(next) || cursor.minor - names.column.get(next + 1)
    if (order === 0) slots[count++] = slot
    if (order >= 0) next += 2
    if (order <= 0) slot = cursor.next()
  }
  store.discardPairs(slots.subarray(0, count))
  store.tidy()
}

const canEqual = (store: AnyPairs, other: unknown): other is Iterable<unknown> =>
  hasSize(other, store.size) && !(other instanceof Set)

/** Whether `other` yields our pairs, and those of each key in our order. */
export function hasSameGroups(store: AnyPairs, other: unknown): boolean {
  if (!canEqual(store, other)) return false
  // A copy, since reading `other` can move our pairs. Each key has a stretch of it still to match.
  const values = pick(store.values, store.groupedSlots())
  const [starts, ends] = [allocateSlots(store.groups.end), allocateSlots(store.groups.end)]
  let left = 0
  for (const group of store.groups.liveSlots()) {
    starts[group] = left
    ends[group] = left += store.countIn(group)
  }
  for (const pair of other) {
    if (!Array.isArray(pair)) return false
    const [key, value] = pair
    const group = store.groups.keys.find(key)
    if (group < 0 || !(starts[group] < ends[group])) return false
    if (!sameValue(values.kind, values.get(starts[group]++), value)) return false
    left--
  }
  return left === 0
}

/** Whether `other` yields our pairs in our order. */
export function hasSameOrder(store: AnyPairs, other: unknown): boolean {
  if (!canEqual(store, other)) return false
  const cursor = store.cursor()
  for (const pair of other) {
    if (!Array.isArray(pair)) return false
    const [key, value] = pair
    const group = store.groups.keys.find(key)
    const slot = cursor.next()
    if (slot < 0 || cursor.group !== group) return false
    if (!sameValue(store.values.kind, store.values.get(slot), value)) return false
  }
  return cursor.next() < 0
}
