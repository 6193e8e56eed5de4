// What Counter, TrieCounter and SpellDict have in common.

import type { NativeLexicon, NativeReader } from '../../native/bindings'
import type { NumberArray } from '../../engine/slots/kinds'
import { NumericColumn } from '../../engine/slots/columns/numeric'
import { writeValues } from '../../engine/slots/columns/output'
import { allocateSlots } from '../../native/allocate'
import type { FilePath } from '../../base/node-types'
import { Collection } from './collection'
import type { Iter } from '../../engine/order/iterator-base'
import { checkArrayLength } from '../../base/limits'
import { ABSENT, ERASE, MapBase, READ, WRITE } from './map-base'
import {
  type Amounts,
  type Countable,
  type Ties,
  amountsOfColumns,
  amountsOfEntries,
  amountsOfItems,
  isCounts,
} from '../../engine/counting/counts'
import {
  type TextOptions,
  type TextReport,
  readFile,
  readStream,
  readText,
  textJob,
} from '../../engine/counting/text'

/** Where a counter keeps its counts. It checks keys itself, and throws once it is disposed. */
export interface Tally<K> {
  /** Throws unless this tally can hold `count`. */
  readonly checkCount: (count: unknown) => number
  countOf(key: unknown): number
  setCount(key: K, count: unknown): void
  addAmounts(amounts: Amounts): void
  setAmounts(amounts: Amounts): void
  /** The count of each key, or 0. */
  countsOf(keys: unknown): Float64Array
  /** Throws unless the keys can be strings. Gives where the result of reading a text goes. */
  textSink(): { target?(): NativeLexicon; deliver(reader: NativeReader): void }
}

export const TALLY: unique symbol = Symbol('tally')

/** The methods of a Map that need only `[READ]`, `[WRITE]` and `[ERASE]` serve a counter too. */
const maps = MapBase.prototype as MapBase<never, never>

export abstract class CounterBase<K> extends Collection<K, number> {
  /** @internal */
  abstract get [TALLY](): Tally<K>

  /** The sum of all counts. O(1). */
  abstract get total(): number
  abstract keys(): Iter<K>
  abstract values(): Iter<number>
  abstract clear(): void
  abstract mostCommon(k?: number, ties?: Ties<K>): [K, number][]
  abstract toColumns(): { keys: ArrayLike<K>; values: Float64Array }

  /** @internal */
  [READ](key: K): number | typeof ABSENT {
    return this[TALLY].countOf(key) || ABSENT
  }

  /** @internal */
  [WRITE](key: K, count: number): void {
    this[TALLY].setCount(key, count)
  }

  /** @internal */
  [ERASE](key: K): void {
    this[TALLY].setCount(key, 0)
  }

  /** Sets the count of `key`. A count of 0 deletes it. */
  set(key: K, count: number): this {
    this[TALLY].setCount(key, count)
    return this
  }

  /** Returns the count of `key`, after setting it to `count` if it was absent. */
  getOrInsert(key: K, count: number): number {
    return maps.getOrInsert.call(this, key as never, count as never)
  }

  /** Returns the count of `key`, after setting it to `compute(key)` if it was absent. */
  getOrInsertComputed(key: K, compute: (key: K) => number): number {
    return maps.getOrInsertComputed.call(this, key as never, compute as never)
  }

  /** Sets `key` to what `next` makes of its count, or of `undefined`, and returns that. */
  update(key: K, next: (count: number | undefined, key: K) => number): number {
    return maps.update.call(this, key as never, next as never)
  }

  /** Removes `key` and returns its count, or `undefined` if it was absent. */
  take(key: K): number | undefined {
    return maps.take.call(this, key as never)
  }

  /** Removes each entry that `keep` refuses, as it goes. */
  retain(keep: (count: number, key: K) => unknown): this {
    maps.retain.call(this, keep)
    return this
  }

  /** Removes the entries that `extract` accepts, and returns them. If it throws, all stay. */
  extractIf(extract: (count: number, key: K) => unknown): [K, number][] {
    return maps.extractIf.call(this, extract)
  }

  /** Removes every entry, and returns them in order. */
  drain(): [K, number][] {
    return maps.drain.call(this)
  }

  /** Counts each item, or adds the counts of a counter or a map. If one is refused, none is added. */
  addAll(items: Countable<K>): this {
    const tally = this[TALLY]
    tally.addAmounts(amountsOf(items, tally))
    return this
  }

  /** Adds each `[key, count]` pair to the counts. If one is refused, none is added. */
  extend(entries: Iterable<readonly [K, number]>): this {
    const tally = this[TALLY]
    tally.addAmounts(amountsOfEntries(entries, tally.checkCount))
    return this
  }

  /** Sets each key to the count at the same index. If one is refused, none is set. */
  setMany(keys: ArrayLike<K>, counts: ArrayLike<number>): this {
    const tally = this[TALLY]
    tally.setAmounts(amountsOfColumns(keys, counts, tally.checkCount))
    return this
  }

  /** The count of each key, or 0. */
  getMany(keys: ArrayLike<K>): number[] {
    const counts = this[TALLY].countsOf(keys)
    checkArrayLength(counts.length)
    return Array.from(counts)
  }

  /**
   * Writes the count of each key, or `missing`, to the start of `out`, and returns `out`.
   *
   * Throws, and writes nothing, if `out` is too short or cannot hold a result exactly.
   */
  getManyInto<Out extends NumberArray>(keys: ArrayLike<K>, out: Out, missing = 0): Out {
    const counts = this[TALLY].countsOf(keys)
    const slots = allocateSlots(counts.length)
    for (let i = 0; i < counts.length; i++) slots[i] = counts[i] === 0 ? -1 : i
    return writeValues(new NumericColumn('f64', 'a value', counts), slots, out, missing)
  }

  /**
   * Splits a string or the bytes of a text into tokens, and counts them. If it throws, nothing was
   * added. O(n), in Rust.
   */
  addText(text: string | Uint8Array, options?: TextOptions): TextReport {
    return readText(text, textJob(options, this[TALLY].textSink()))
  }

  /**
   * `addText` for a file, off the event loop and in memory set by the distinct tokens. They are added
   * all at once, just before the promise resolves.
   */
  async addFile(path: FilePath, options?: TextOptions): Promise<TextReport> {
    return readFile(path, textJob(options, this[TALLY].textSink()))
  }

  /** `addFile` for a stream or another iterable, whose chunks may be cut anywhere. */
  async addStream(
    chunks: AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>,
    options?: TextOptions,
  ): Promise<TextReport> {
    return readStream(chunks, textJob(options, this[TALLY].textSink()))
  }
}

/** The keys of `items` and their amounts, which `tally` can hold. */
export function amountsOf(items: unknown, { checkCount }: Tally<unknown>): Amounts {
  if (items instanceof CounterBase) {
    const { keys, values } = items.toColumns()
    return amountsOfColumns(keys, values, checkCount)
  }
  return isCounts(items) ? amountsOfEntries(items, checkCount) : amountsOfItems(items)
}
