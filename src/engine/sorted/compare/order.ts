// Orders as functions of two keys: the natural one, and a user's.

import { describe, outOfRange, wrongType } from '../../../base/errors'
import type { Compare, Settings } from '../settings'

/** Negative, 0 or positive; or NaN if the two have no order. */
export type KeyOrder = (a: unknown, b: unknown) => number

/** For numbers, bigints and strings. A number may be compared with a bigint. */
export const primitiveOrder: KeyOrder = (a, b) =>
  a === b ? 0 : (a as number) < (b as number) ? -1 : +((a as number) > (b as number))

/** What a user's comparator returned, as a number. */
export function readOrder(result: unknown, subject: string): number {
  if (typeof result === 'number') return result
  if (typeof result === 'bigint') return Number(result)
  throw wrongType(`the result of ${subject}`, 'a number', result)
}

export const customOrder =
  (compare: Compare): KeyOrder =>
  (a, b) => {
    const order = readOrder(compare(a, b), 'compare')
    // Subtraction gives NaN for two infinities.
    return order !== order && a === b ? 0 : order
  }

/** The order of a map's keys, for work that cannot go on without one. */
export function totalOrder({ compare }: Settings): KeyOrder {
  if (!compare) return primitiveOrder
  const orderOf = customOrder(compare)
  return (a, b) => {
    const order = orderOf(a, b)
    if (order === order) return order
    throw outOfRange(`the result of compare for ${describe(a)} and ${describe(b)}`, 'a number', NaN)
  }
}
