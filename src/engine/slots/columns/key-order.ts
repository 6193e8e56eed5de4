// The natural order of keys: null < boolean < number < bigint < string < bytes < tuple.

import { outOfRange, wrongType } from '../../../base/errors'
import { isBytes } from '../../../base/typed-arrays'

const RANKS: Partial<Record<string, number>> = { boolean: 1, number: 2, bigint: 3, string: 4 }
const BYTES_RANK = 5
const TUPLE_RANK = 6

function rankOf(key: unknown, mayBeTuple: boolean): number {
  if (key !== key) throw outOfRange('a key to sort', 'comparable', key)
  if (key === null) return 0
  if (isBytes(key)) return BYTES_RANK
  const rank = mayBeTuple && Array.isArray(key) ? TUPLE_RANK : RANKS[typeof key]
  if (rank !== undefined) return rank
  throw wrongType('a key to sort', 'of a type with an order, or given a comparator', key)
}

/** Negative if `one` comes first. Throws on NaN, and on a type that has no order. */
export function compareKeys(one: unknown, other: unknown, mayBeTuples = true): number {
  const rank = rankOf(one, mayBeTuples)
  const difference = rank - rankOf(other, mayBeTuples)
  if (difference !== 0) return difference
  if (rank === BYTES_RANK) return Buffer.compare(one as Uint8Array, other as Uint8Array)
  if (rank === TUPLE_RANK) return compareTuples(one as unknown[], other as unknown[])
  return (one as number) < (other as number) ? -1 : (one as number) > (other as number) ? 1 : 0
}

function compareTuples(one: unknown[], other: unknown[]): number {
  for (let i = 0; i < one.length && i < other.length; i++) {
    const order = compareKeys(one[i], other[i], false)
    if (order !== 0) return order
  }
  return one.length - other.length
}
