// The bounds of a range of keys, and where they fall in a store.

import { readOptions } from '../../base/checks'
import { wrongType } from '../../base/errors'
import type { KeyRange } from './settings'
import { type SortedStore, checkVersion } from './store'

export type RangeBounds = KeyRange<unknown>

export const EVERYTHING: RangeBounds = {}

const BOUND_NAMES = ['gte', 'gt', 'lte', 'lt', 'reverse'] as const

/** `readOptions` would cost more than the scan of a short range, and is left to explain faults. */
function hasOnlyBounds(range: RangeBounds | undefined): range is RangeBounds {
  if (typeof range !== 'object' || range === null || Array.isArray(range)) return false
  for (const name in range) {
    if (name !== 'gte' && name !== 'lt' && name !== 'gt' && name !== 'lte' && name !== 'reverse')
      return false
  }
  return true
}

export function readBounds(range: RangeBounds | undefined): RangeBounds {
  const {
    gte,
    gt,
    lte,
    lt,
    reverse = false,
  } = hasOnlyBounds(range) ? range : readOptions<RangeBounds>(range, BOUND_NAMES)
  if (typeof reverse !== 'boolean') throw wrongType('the option reverse', 'a boolean', reverse)
  return { gte, gt, lte, lt, reverse }
}

/** The first gap of a range. */
export function startOf(store: SortedStore<unknown, unknown>, { gte, gt }: RangeBounds): number {
  if (gt === undefined) return gte === undefined ? store.cellAt(0) : store.bound(gte, false)
  const start = store.bound(gt, true)
  const other = gte === undefined ? start : store.bound(gte, false)
  return store.precedes(start, other) ? other : start
}

/** The last gap of a range. It precedes the first if the bounds cross. */
export function endOf(store: SortedStore<unknown, unknown>, { lte, lt }: RangeBounds): number {
  if (lt === undefined) return lte === undefined ? store.cellAt(store.size) : store.bound(lte, true)
  const end = store.bound(lt, false)
  const other = lte === undefined ? end : store.bound(lte, true)
  return store.precedes(other, end) ? other : end
}

/** The rank at which a range starts, and how many entries it has. */
export function ranksOf(
  store: SortedStore<unknown, unknown>,
  bounds: RangeBounds,
): [start: number, count: number] {
  const { version } = store
  const start = store.rankOf(startOf(store, bounds))
  const end = store.rankOf(endOf(store, bounds))
  checkVersion(store, version)
  return [start, Math.max(end - start, 0)]
}
