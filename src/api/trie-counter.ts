import { readOptions } from '../base/checks'
import type { FilePath } from '../base/node-types'
import { MAX_ARRAY_LENGTH } from '../base/limits'
import type { SnapshotOptions } from '../engine/snapshot/options'
import type { SnapshotBytes } from '../engine/snapshot/region'
import { type Countable, readLimit } from '../engine/counting/counts'
import { Lexicon, checkString } from '../engine/counting/lexicon'
import { LexiconEntries } from '../engine/counting/lexicon-entries'
import type { Iter } from '../engine/entries/iterator-base'
import { Opaque } from './interop/opaque'
import { ContentMethods } from './methods/contents'
import { CountingMethods } from './methods/counting'
import { RemovalMethods } from './methods/removal'
import { UpdateMethods } from './methods/update'
import { include } from './methods/include'
import {
  LEXICON_OPTION_NAMES,
  LexiconMethods,
  type LexiconOptions,
  fromContents,
  readAlphabet,
} from './methods/lexicon'
import { ENGINE, TALLY } from './methods/symbols'
import { lexiconFromBuffer, loadLexicon } from '../engine/counting/snapshot'

export interface TrieCounterOptions extends LexiconOptions {
  /** The code points that keys may have. A key with any other is refused. By default, all may. */
  alphabet?: string | undefined
}

/** A text up to this long crosses to the addon whole. */
const SHORT_TEXT = 256

export interface TrieCounter
  extends
    LexiconMethods,
    CountingMethods<string>,
    ContentMethods<string, number>,
    UpdateMethods<string, number>,
    RemovalMethods<string, number> {
  /** The entries whose key starts with `prefix`, or all, in key order. */
  entries(prefix?: string): Iter<[string, number]>
}

/**
 * Counts strings in key order, and answers for a prefix: its total, its most common completions.
 *
 * A count is a whole number up to 2^53 - 1. A key whose count is 0 is absent.
 */
export class TrieCounter extends Opaque {
  readonly #lexicon: Lexicon

  /** Counts `items`. A counter or a map is taken as counts. */
  constructor(items?: Countable<string> | null, options?: TrieCounterOptions) {
    super()
    this.#lexicon = new Lexicon({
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
  static async load(path: FilePath, options?: SnapshotOptions): Promise<TrieCounter> {
    return fromContents(this, await loadLexicon('TrieCounter', path, options))
  }

  /** Reads a copy of the result of `toBuffer`. */
  static fromBuffer(bytes: SnapshotBytes, options?: SnapshotOptions): TrieCounter {
    return fromContents(this, lexiconFromBuffer('TrieCounter', bytes, options))
  }

  /** The sum of the counts of the keys that start with `prefix`. O(length of the prefix). */
  countPrefix(prefix: string): number {
    return this[TALLY].read().countPrefix(checkString('the prefix', prefix))
  }

  /**
   * The `k` most common entries whose key starts with `prefix`, or all of them. Ties go by key.
   *
   * Its cost depends on `k` and the length of the keys, not on how many match.
   */
  complete(prefix: string, k?: number): [string, number][] {
    const limit = readLimit('the number of entries', k, MAX_ARRAY_LENGTH + 1)
    return this[ENGINE].complete(checkString('the prefix', prefix), limit)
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

  /** Frees the memory at once. Any later use throws. Never required. */
  dispose(): void {
    this.#lexicon.dispose()
  }

  /** @internal */
  get [TALLY](): Lexicon {
    return this.#lexicon.usable()
  }

  /** @internal */
  get [ENGINE](): LexiconEntries {
    return new LexiconEntries(this[TALLY])
  }
}

include(TrieCounter, LexiconMethods, CountingMethods, ContentMethods, UpdateMethods, RemovalMethods)
