// Compares the values of a multimap with a user's.

import { type Column, pick } from '../columns/column'
import { allocateSlots } from '../common/allocate'
import { isSized, sameValue } from '../common/contents'
import type { PairStore } from './pair-store'

type AnyPairs = PairStore<unknown, unknown>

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

/** The slot of the first pair of `key` that has `value`, or -1. */
export function findPair(store: AnyPairs, key: unknown, value: unknown): number {
  const { kind } = store.values
  const wanted = kind === 'json' ? asStored(store.values, value) : value
  let slot = store.firstOf(key)
  while (slot >= 0 && !sameValue(kind, store.values.get(slot), wanted))
    slot = store.links.next(slot)
  return slot
}

const canEqual = (store: AnyPairs, other: unknown): other is Iterable<unknown> =>
  isSized(other) && other.size === store.size && !(other instanceof Set)

/** Whether `other` yields our pairs, and those of each key in our order. */
export function hasSameGroups(store: AnyPairs, other: unknown): boolean {
  if (!canEqual(store, other)) return false
  // A copy, since reading `other` can move our pairs. Each key has a stretch of it still to match.
  const values = pick(store.values, store.groupedSlots())
  const [starts, ends] = [allocateSlots(store.groups.end), allocateSlots(store.groups.end)]
  let left = 0
  for (const group of store.groups.liveSlots()) {
    starts[group] = left
    ends[group] = left += store.links.count(group)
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
    if (slot < 0 || store.keys.column.get(slot) !== group) return false
    if (!sameValue(store.values.kind, store.values.get(slot), value)) return false
  }
  return cursor.next() < 0
}
