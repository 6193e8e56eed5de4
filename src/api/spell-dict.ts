import { constants } from 'node:buffer'
import { addon } from '../native'
import type { ColumnsName } from '../native/bindings'
import { checkChoice, checkInteger, checkOptionType, readOptions } from '../base/checks'
import { pastLimit } from '../base/errors'
import { checkPath } from '../base/paths'
import { replaceFile } from '../engine/snapshot/replace-file'
import type { FilePath } from '../base/node-types'
import { MAX_ARRAY_LENGTH } from '../base/limits'
import type { SnapshotOptions } from '../engine/snapshot/options'
import type { SnapshotBytes } from '../engine/snapshot/region'
import { type Countable, readLimit } from '../engine/counting/counts'
import { joinKeys } from '../engine/counting/joined'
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
import { readPages } from '../engine/counting/pages'
import { lexiconFromBuffer, loadLexicon } from '../engine/counting/snapshot'
import {
  type Job,
  READ_OPTION_NAMES,
  type ReadOptions,
  checkReadOptions,
  readFile,
  readText,
} from '../engine/counting/text'

export interface SpellDictOptions extends LexiconOptions {
  /** How many edits away a correction may be, from 0 to 3. The default is 2. */
  maxDistance?: number | undefined
  /** The code points that an edit may insert or replace with. By default, any. */
  alphabet?: string | undefined
}

export interface FrequencyOptions extends SpellDictOptions, ReadOptions {
  /** What a row holds, and in which order. Detected by default. */
  columns?: 'word-count' | 'count-word' | 'word' | undefined
  /** Whether the first row is a header. By default, titles and a header are detected. */
  header?: boolean | undefined
}

export interface SuggestOptions {
  /** How many suggestions to give at most. By default, all. */
  limit?: number | undefined
  /** How many edits away they may be: at most, and by default, the dictionary's `maxDistance`. */
  maxDistance?: number | undefined
}

export interface Suggestion {
  word: string
  /** The least number of edits that make it. */
  distance: number
  count: number
}

const DEFAULT_DISTANCE = 2
const OPTION_NAMES = ['maxDistance', ...LEXICON_OPTION_NAMES] as const
const SUGGEST_OPTION_NAMES = ['limit', 'maxDistance'] as const
const COLUMNS = ['word-count', 'count-word', 'word'] as const

export interface SpellDict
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
 * Counts words, and corrects a misspelt one to the most common that is fewest edits away.
 *
 * An edit inserts, deletes or replaces a code point, or swaps two neighbours. A count is a whole
 * number up to 2^53 - 1. Iteration is in key order.
 */
export class SpellDict extends Opaque {
  readonly #lexicon: Lexicon

  /** Counts `words`. A counter or a map is taken as counts. */
  constructor(words?: Countable<string> | null, options?: SpellDictOptions) {
    super()
    const { maxDistance = DEFAULT_DISTANCE, ...rest } = readOptions(options, OPTION_NAMES)
    this.#lexicon = new Lexicon({
      alphabet: readAlphabet(rest),
      maxDistance: checkInteger('the option maxDistance', maxDistance, 0, addon.MAX_EDIT_DISTANCE),
    })
    if (words !== undefined && words !== null) this.addAll(words)
  }

  /** A dictionary of `[word, count]` pairs, such as `toJSON` gives. The counts of equal words add up. */
  static fromEntries(
    entries: Iterable<readonly [string, number]>,
    options?: SpellDictOptions,
  ): SpellDict {
    return new this(undefined, options).extend(entries)
  }

  /** A dictionary from each word to the count at the same index. The last of equal words gives the count. */
  static fromColumns(
    words: ArrayLike<string>,
    counts: ArrayLike<number>,
    options?: SpellDictOptions,
  ): SpellDict {
    return new this(undefined, options).setMany(words, counts)
  }

  /** Reads a file that `save` wrote, off the event loop. Nothing is rebuilt. */
  static async load(path: FilePath, options?: SnapshotOptions): Promise<SpellDict> {
    return fromContents(this, await loadLexicon('SpellDict', path, options))
  }

  /** Reads a copy of the result of `toBuffer`. */
  static fromBuffer(bytes: SnapshotBytes, options?: SnapshotOptions): SpellDict {
    return fromContents(this, lexiconFromBuffer('SpellDict', bytes, options))
  }

  /**
   * Reads a list with a word and its count on each line, or a bare list of words. The encoding, the
   * separator, the order of the columns and a header are detected. Repeated words add up.
   *
   * Throws, naming the line, on a row that is invalid or could be read in two ways.
   */
  static fromFrequencies(text: string | Uint8Array, options?: FrequencyOptions): SpellDict {
    const [dictionary, job] = prepareList(this, options)
    readText(text, job)
    return dictionary
  }

  /** `fromFrequencies` for a file. It is read, parsed and indexed off the event loop. */
  static async fromFrequencyFile(path: FilePath, options?: FrequencyOptions): Promise<SpellDict> {
    const [dictionary, job] = prepareList(this, options)
    await readFile(path, job)
    return dictionary
  }

  /** How many edits away a correction may be. */
  get maxDistance(): number {
    return this[TALLY].settings.maxDistance!
  }

  /**
   * `word` if it is known, or else the most common word among those fewest edits away. Ties go to the
   * lesser word. Returns `undefined` if there is none within `maxDistance`.
   */
  correct(word: string): string | undefined {
    return this[TALLY].read().correct(checkString('the word', word)) ?? undefined
  }

  /** `correct` for each word, in one call into Rust. */
  correctMany(words: ArrayLike<string>): (string | undefined)[] {
    const joined = joinKeys(words, 'the words')
    const corrections: (string | undefined)[] = []
    readPages(this[TALLY].read().correctMany(joined), (word, count) =>
      corrections.push(count > 0 ? word : undefined),
    )
    return corrections
  }

  /** The words near `word`, itself included: the nearest first, then the most common, then the lesser. */
  suggest(word: string, options?: SuggestOptions): Suggestion[] {
    const { limit, maxDistance = this.maxDistance } = readOptions(options, SUGGEST_OPTION_NAMES)
    const keys = this[TALLY].read().suggest(
      checkString('the word', word),
      checkInteger('the option maxDistance', maxDistance, 0, this.maxDistance),
      readLimit('the option limit', limit, MAX_ARRAY_LENGTH),
    )
    const suggestions: Suggestion[] = []
    readPages(keys, (near, count, distance) => suggestions.push({ word: near, distance, count }))
    return suggestions
  }

  /** A line of `word count` for each word, most common first. `fromFrequencies` reads it back the same. */
  toFrequencies(): string {
    const bytes = this[TALLY].read().toFrequencies()
    if (bytes.length > constants.MAX_STRING_LENGTH) {
      throw pastLimit('the length of a string', constants.MAX_STRING_LENGTH, bytes.length)
    }
    return bytes.toString()
  }

  /** Writes `toFrequencies()` as UTF-8. A failure or a crash leaves the old file whole. */
  async toFrequencyFile(path: FilePath): Promise<void> {
    await replaceFile(checkPath(path), [this[TALLY].read().toFrequencies()])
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

include(SpellDict, LexiconMethods, CountingMethods, ContentMethods, UpdateMethods, RemovalMethods)

/** An empty dictionary, and the job that reads a frequency list into it. */
function prepareList(
  Dictionary: typeof SpellDict,
  options: FrequencyOptions | undefined,
): [SpellDict, Job] {
  const names = ['columns', 'header', ...READ_OPTION_NAMES, ...OPTION_NAMES] as const
  const settings = readOptions(options, names)
  const { columns, header, lowercase = false, encoding, onProgress, signal, ...rest } = settings
  checkReadOptions(settings)
  checkOptionType('header', header, 'boolean')
  if (columns !== undefined) checkChoice('columns', columns, COLUMNS)
  const dictionary = new Dictionary(undefined, rest)
  const start: Job['start'] = (reader) =>
    reader.startList(encoding, lowercase, columns as ColumnsName | undefined, header)
  return [dictionary, { onProgress, signal, start, ...dictionary[TALLY].textSink() }]
}
