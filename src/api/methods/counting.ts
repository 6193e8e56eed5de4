import { isObject } from '../../base/checks'
import { checkArrayLength } from '../../base/limits'
import type { FilePath } from '../../base/node-types'
import {
  type Amounts,
  type Countable,
  type Tally,
  amountsOfColumns,
  amountsOfEntries,
  amountsOfItems,
  isCounts,
} from '../../engine/counting/counts'
import { readFile, readStream, readText } from '../../engine/counting/text'
import { type TextOptions, type TextReport, textJob } from '../../engine/counting/text-options'
import type { KeyAccess } from '../../engine/entries/engines'
import { NumericColumn } from '../../engine/slots/columns/numeric'
import { writeValues } from '../../engine/slots/columns/output'
import type { NumberArray } from '../../engine/slots/kinds'
import { allocateSlots } from '../../native/allocate'
import { ENGINE, TALLY } from './symbols'

/** What Counter, TrieCounter and SpellDict have in common. */
export abstract class CountingMethods<K> {
  /** @internal */
  abstract get [TALLY](): Tally
  /** @internal */
  abstract get [ENGINE](): KeyAccess<K, number>

  /** Sets the count of `key`. A count of 0 deletes it. */
  set(key: K, count: number): this {
    this[ENGINE].set(key, count)
    return this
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
    tally.addAmounts(amountsOfEntries(entries, tally))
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
   *
   * @example
   * const words = new Counter()
   * words.addText('猫が好き。Café, CAFÉ', { split: 'unicode', normalize: 'NFC', lowercase: true })
   * words.get('café') // => 2
   */
  addText(text: string | Uint8Array, options?: TextOptions): TextReport {
    const sink = this[TALLY].textSink()
    return readText(text, textJob(options), sink)
  }

  /**
   * `addText` for a file, off the event loop and in memory proportional to the distinct tokens. They
   * are added all at once, just before the promise resolves. The counter may be used meanwhile.
   */
  async addFile(path: FilePath, options?: TextOptions): Promise<TextReport> {
    const sink = this[TALLY].textSink()
    return readFile(path, textJob(options), sink)
  }

  /** `addFile` for a stream or another iterable, whose chunks may be cut anywhere. */
  async addStream(
    chunks: AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>,
    options?: TextOptions,
  ): Promise<TextReport> {
    const sink = this[TALLY].textSink()
    return readStream(chunks, textJob(options), sink)
  }
}

const isCounter = (value: unknown): value is { toColumns(): { keys: unknown; values: unknown } } =>
  isObject(value) && TALLY in value

/** The keys of `items` and their amounts, which `tally` can hold. */
export function amountsOf(items: unknown, tally: Tally): Amounts {
  if (isCounter(items)) {
    const { keys, values } = items.toColumns()
    return amountsOfColumns(keys, values, tally.checkCount)
  }
  return isCounts(items) ? amountsOfEntries(items, tally) : amountsOfItems(items, tally)
}
