// What the counters take as counts, and how they rank them.

import type { NativeReader, Report } from '../../native/bindings'
import { copyKey } from '../slots/codecs/copy-key'
import { readList } from '../slots/columns/batch'
import { compareKeys } from '../slots/columns/key-order'
import { allocateAlone } from '../../native/allocate'
import { checkInteger, checkIterable, forEachEntry, isObject } from '../../base/checks'
import { isSet } from '../../base/contents'
import { coded, outOfRange, pastLimit, wrongType } from '../../base/errors'
import { checkArrayLength } from '../../base/limits'
import { typedArrayName } from '../../base/typed-arrays'

/** Keys with their counts: a counter, a `Map`, or any other map. */
export interface Counts<K> extends Iterable<readonly [K, number]> {
  readonly size: number
  get(key: never): number | undefined
}

/** Items to count, or counts that were already made. */
export type Countable<K> = Counts<K> | (Iterable<K> & ({ get?: never } | { toSet(): unknown }))

/** How keys with the same count are ranked: in their natural order, or by a comparator. */
export type Ties<K> = 'key' | ((one: K, other: K) => number)

/** Keys, which may repeat, and the amount for each. Without amounts, each counts once. */
export interface Amounts {
  keys: ArrayLike<unknown>
  amounts: Float64Array | undefined
}

/** Where a counter keeps its counts. It checks keys itself, and throws once it is disposed. */
export interface Tally {
  /** Absent if the keys are always strings. */
  readonly keyKind?: string
  /** Throws unless this tally can hold `count`. */
  readonly checkCount: (count: unknown) => number
  countOf(key: unknown): number
  addAmounts(amounts: Amounts): void
  setAmounts(amounts: Amounts): void
  /** The count of each key, or 0. */
  countsOf(keys: unknown): Float64Array
  /** Throws unless the keys can be strings. Gives where the result of reading a text goes. */
  textSink(): TextSink
}

/** A text that has been read off the event loop. */
export interface Delivery {
  reader: NativeReader
  report: Report
  /** Waits for a task of the reader. Rejects if the call is aborted. */
  wait(task: Promise<unknown>): Promise<unknown>
}

/** Takes the counts of a reader that has finished, all or none. */
export interface TextSink {
  addText(reader: NativeReader): void
  /** In short steps, between which the counter is as it was and may be used. */
  addTextInSteps(delivery: Delivery): Promise<void>
}

export const MAX_COUNT: number = Number.MAX_SAFE_INTEGER
export const NO_AMOUNTS: Float64Array = new Float64Array(0)

export function checkCount(count: unknown): number {
  if (typeof count === 'number' && Math.abs(count) <= MAX_COUNT) return count
  if (typeof count !== 'number') throw wrongType('a count', 'a number', count)
  throw Number.isFinite(count) ? countOverflow(count) : outOfRange('a count', 'finite', count)
}

export const countOverflow = (count: number): RangeError => pastLimit('a count', MAX_COUNT, count)

export function hasNegative(amounts: Float64Array = NO_AMOUNTS): boolean {
  for (let i = 0; i < amounts.length; i++) if (amounts[i] < 0) return true
  return false
}

/** `limit` as a whole number that is no more than `size`. */
export function readLimit(subject: string, limit: unknown, size: number): number {
  return limit === undefined || limit === Infinity
    ? size
    : Math.min(checkInteger(subject, limit), size)
}

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || typedArrayName(value) !== undefined

/** Our sets have a `get` too, but they yield items. */
export const isCounts = (value: unknown): value is Counts<unknown> =>
  isObject(value) &&
  'size' in value &&
  typeof Reflect.get(value, 'get') === 'function' &&
  !isSet(value)

/** A copy of a list of counts, each of which `check` has passed. */
function readAmounts(counts: unknown, check: (count: unknown) => number): Float64Array {
  const [list, length] = readList(counts, 'the counts')
  const amounts = allocateAlone(Float64Array, length)
  for (let i = 0; i < length; i++) amounts[i] = check(list[i])
  return amounts
}

export function amountsOfColumns(
  keys: unknown,
  counts: unknown,
  check: (count: unknown) => number,
): Amounts {
  const amounts = readAmounts(counts, check)
  const [list, length] = readList(keys, 'the keys')
  if (length !== amounts.length) {
    const message = `there must be a count for each key, got ${length} keys and ${amounts.length} counts`
    throw coded(new RangeError(message), 'LENGTH_MISMATCH')
  }
  return { keys: list, amounts }
}

// These two copy each tuple or bytes as it comes, since an iterator may reuse one array for all.

export function amountsOfEntries(
  entries: Iterable<readonly [unknown, unknown]>,
  tally: Tally,
): Amounts {
  const { keyKind } = tally
  const keys: unknown[] = []
  const counts: unknown[] = []
  forEachEntry(entries, (key, count) => {
    checkArrayLength(keys.push(copyKey(keyKind, key)))
    counts.push(count)
  })
  return { keys, amounts: readAmounts(counts, tally.checkCount) }
}

export function amountsOfItems(items: unknown, { keyKind }: Tally): Amounts {
  if (isList(items)) return { keys: readList(items, 'the items')[0], amounts: undefined }
  checkIterable('the items', items)
  const keys: unknown[] = []
  for (const item of items as Iterable<unknown>) checkArrayLength(keys.push(copyKey(keyKind, item)))
  return { keys, amounts: undefined }
}

export function readTies<K>(ties: unknown): ((one: K, other: K) => number) | undefined {
  if (ties === 'key') return (one, other) => compareKeys(one, other)
  if (ties === undefined || typeof ties === 'function') return ties as undefined
  throw wrongType('the order of ties', "'key' or a function", ties)
}

/**
 * The first `limit` of `ranked` once `compare` has settled ties. `ranked` is most common first, and
 * ends with all that tie for the last place; those may be many, and are not all sorted.
 */
export function breakTies<K>(
  ranked: [K, number][],
  limit: number,
  compare: (one: K, other: K) => number,
): [K, number][] {
  const order = (one: [K, number], other: [K, number]): number =>
    other[1] - one[1] || compare(one[0], other[0])
  const best = ranked.slice(0, limit).sort(order)
  const keepBest = (): unknown => best.sort(order).splice(limit)
  for (let i = limit; i < ranked.length; i++) {
    if (order(ranked[i], best[limit - 1]) < 0 && best.push(ranked[i]) === 2 * limit) keepBest()
  }
  if (best.length > limit) keepBest()
  return best
}
