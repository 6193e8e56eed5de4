import { addon } from '../native'
import { readOptions } from '../base/checks'
import type { FilePath } from '../base/node-types'
import { MAX_ARRAY_LENGTH } from '../base/limits'
import type { SnapshotOptions } from '../engine/snapshot/options'
import type { SnapshotBytes } from '../engine/snapshot/region'
import { TALLY } from './methods/counter-base'
import { type Countable, readLimit } from '../engine/counting/counts'
import { checkString } from '../engine/counting/lexicon'
import {
  LEXICON_OPTION_NAMES,
  LexiconCounter,
  type LexiconOptions,
  readAlphabet,
} from './methods/lexicon-counter'
import { PAGE, readPairs } from '../engine/counting/pages'
import { lexiconFromBuffer, loadLexicon } from '../engine/counting/snapshot'

export interface TrieCounterOptions extends LexiconOptions {
  /** The code points that keys may have. A key with any other is refused. By default, all may. */
  alphabet?: string | undefined
}

/** A text up to this long crosses to the addon whole. */
const SHORT_TEXT = 256

/**
 * Counts strings in key order, and answers for a prefix: its total, its most common completions.
 *
 * A count is a whole number up to 2^53 - 1. A key whose count is 0 is absent.
 */
export class TrieCounter extends LexiconCounter {
  /** Counts `items`. A counter or a map is taken as counts. */
  constructor(items?: Countable<string> | null, options?: TrieCounterOptions) {
    super({
      alphabet: readAlphabet(readOptions(options, LEXICON_OPTION_NAMES)),
      maxDistance: undefined,
    })
    if (items !== undefined && items !== null) this.addAll(items)
  }

  /** A counter of `[key, count]` pairs, such as `toJSON` gives. The counts of equal keys add up. */
  static fromEntries(
    entries: Iterable<readonly [string, number]>,
    options?: TrieCounterOptions,
  ): TrieCounter {
    return new this(undefined, options).extend(entries)
  }

  /** A counter from each key to the count at the same index. The last of equal keys gives the count. */
  static fromColumns(
    keys: ArrayLike<string>,
    counts: ArrayLike<number>,
    options?: TrieCounterOptions,
  ): TrieCounter {
    return new this(undefined, options).setMany(keys, counts)
  }

  /** Reads a file that `save` wrote, off the event loop. Nothing is rebuilt. */
  static load(path: FilePath, options?: SnapshotOptions): Promise<TrieCounter> {
    return loadLexicon(this, 'TrieCounter', path, options)
  }

  /** Reads a copy of the result of `toBuffer`. */
  static fromBuffer(bytes: SnapshotBytes, options?: SnapshotOptions): TrieCounter {
    return lexiconFromBuffer(this, 'TrieCounter', bytes, options)
  }

  /** The sum of the counts of the keys that start with `prefix`. O(length of the prefix). */
  countPrefix(prefix: string): number {
    return addon.lexiconCountPrefix(this[TALLY].readId(), checkString('the prefix', prefix))
  }

  /**
   * The `k` most common entries whose key starts with `prefix`, or all of them. Ties go by key.
   *
   * Its cost is set by `k` and the length of the keys, and not by how many match.
   */
  complete(prefix: string, k?: number): [string, number][] {
    const limit = readLimit('the number of entries', k, MAX_ARRAY_LENGTH + 1)
    checkString('the prefix', prefix)
    return readPairs(addon.lexiconComplete(this[TALLY].readId(), prefix, limit, PAGE))
  }

  /** The longest key that `text` starts with, or `undefined`. */
  longestPrefixOf(text: string): string | undefined {
    const native = this[TALLY].read()
    const isShort = checkString('the text', text).length <= SHORT_TEXT
    const length = native.longestPrefixOf(isShort ? text : text.slice(0, native.longest()))
    return length === null ? undefined : text.slice(0, length)
  }

  /** Removes the keys that start with `prefix`, and returns how many there were. */
  deletePrefix(prefix: string): number {
    return this[TALLY].write().deletePrefix(checkString('the prefix', prefix))
  }
}
