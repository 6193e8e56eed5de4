// The one rule by which every array here grows, and the one by which it shrinks.

import { isOutOfMemory } from '../../base/errors'

const MIN_CAPACITY = 8
/** A small array costs more to allocate than to fill, so below this it grows fourfold. */
const MAX_SMALL_CAPACITY = 256

/**
 * The capacity to move to from `used` items, when there must be room for `needed`. It is geometric
 * whatever is needed, so that many small requests take linear time.
 */
export function grownCapacity(used: number, needed: number, limit = Infinity): number {
  const grown = used * (used < MAX_SMALL_CAPACITY ? 4 : 2)
  return Math.min(Math.max(grown, needed, MIN_CAPACITY), limit)
}

/** Whether so little of `capacity` is in use that giving the rest back is worth a copy. */
export const isMostlyEmpty = (capacity: number, used: number, reserved: number): boolean =>
  capacity > 8 * used + reserved + MAX_SMALL_CAPACITY

/** Runs a shrink that nobody asked for, and which therefore must not fail for want of memory. */
export function shrinkIfPossible(shrink: () => void): void {
  try {
    shrink()
  } catch (error) {
    if (!isOutOfMemory(error)) throw error
  }
}
