import { constants } from 'node:buffer'
import { addon } from '../native'
import { checkInteger, readOptions } from '../base/checks'
import { pastLimit } from '../base/errors'
import { checkPath } from '../base/paths'
import { replaceFile } from '../engine/snapshot/replace-file'
import type { FilePath } from '../base/node-types'
import { MAX_ARRAY_LENGTH, checkArrayLength } from '../base/limits'
import type { SnapshotOptions } from '../engine/snapshot/options'
import type { SnapshotBytes } from '../engine/snapshot/region'
import { type Countable, readLimit } from '../engine/counting/counts'
import { isKey, joinKeys } from '../engine/counting/joined'
import { Lexicon, checkString } from '../engine/counting/lexicon'
import { LexiconEntries } from '../engine/counting/lexicon-entries'
import type { Iter } from '../engine/entries/iterator-base'
import { readList } from '../engine/slots/columns/batch'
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
  type CorrectOptions,
  type Query,
  caseKeepingQuery,
  literalQuery,
  readKeepCase,
} from '../engine/counting/keep-case'
import { LIST_OPTION_NAMES, type ListOptions, listJob } from '../engine/counting/list-options'
import { readFile, readText } from '../engine/counting/text'
import type { Job } from '../engine/counting/text-options'

export interface SpellDictOptions extends LexiconOptions {
  /** How many edits away a correction may be, from 0 to 3. The default is 2. */
  maxDistance?: number | undefined
  /** The code points that an edit may insert or replace with. By default, any. */
  alphabet?: string | undefined
}

export interface FrequencyOptions extends SpellDictOptions, ListOptions {}

export interface SuggestOptions extends CorrectOptions {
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
const SUGGEST_OPTION_NAMES = ['limit', 'maxDistance', 'keepCase'] as const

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
   * Reads a list with a word and its count on each line, or with words alone. The encoding, the
   * separator, the order of the columns and a header are detected. Repeated words add up.
   *
   * @example
   * const sheet = 'term;uses;year\nthe;500;1990'
   * const dictionary = SpellDict.fromFrequencies(sheet, { columns: { word: 'term', count: 'uses' } })
   * dictionary.get('the') // => 500
   *
   * @throws `ERR_FERROMAP_INVALID_LIST` on a row that does not fit, and `ERR_FERROMAP_AMBIGUOUS` on
   * a list that could be read in two ways. Both name the line.
   */
  static fromFrequencies(text: string | Uint8Array, options?: FrequencyOptions): SpellDict {
    const [dictionary, job] = prepareList(this, options)
    readText(text, job, dictionary[TALLY])
    return dictionary
  }

  /** `fromFrequencies` for a file. It is read, parsed and indexed off the event loop. */
  static async fromFrequencyFile(path: FilePath, options?: FrequencyOptions): Promise<SpellDict> {
    const [dictionary, job] = prepareList(this, options)
    await readFile(path, job, dictionary[TALLY])
    return dictionary
  }

  /** How many edits away a correction may be. */
  get maxDistance(): number {
    return this[TALLY].settings.maxDistance!
  }

  /**
   * `word` if it is known, or else the most common word among those fewest edits away. Ties go to
   * the word that sorts first. Returns `undefined` if there is none within `maxDistance`.
   *
   * @example
   * const dictionary = SpellDict.fromFrequencies('at 90\ncat 5')
   * dictionary.correct('Cat') // => 'at'
   * dictionary.correct('Catt', { keepCase: true }) // => 'Cat'
   */
  correct(word: string, options: CorrectOptions | undefined): string | undefined
  /** `correct` with no options, which suits a callback that is passed an index too. */
  correct(word: string): string | undefined
  correct(word: string, options?: CorrectOptions): string | undefined {
    checkString('the word', word)
    if (!readKeepCase(options)) return this[TALLY].read().correct(word) ?? undefined
    const query = queryFor(this[TALLY], word)
    const answer = this[TALLY].read().correct(query.word)
    return answer === null ? undefined : query.recase(answer)
  }

  /** `correct` for each word, in one call into Rust. */
  correctMany(words: ArrayLike<string>, options: CorrectOptions | undefined): (string | undefined)[]
  /** `correctMany` with no options. */
  correctMany(words: ArrayLike<string>): (string | undefined)[]
  correctMany(words: ArrayLike<string>, options?: CorrectOptions): (string | undefined)[] {
    const queries = readKeepCase(options) ? queriesFor(this[TALLY], words) : undefined
    const joined = joinKeys(queries?.map(({ word }) => word) ?? words, 'the words')
    const corrections: (string | undefined)[] = []
    readPages(this[TALLY].read().correctMany(joined), (word, count) =>
      corrections.push(count > 0 ? word : undefined),
    )
    if (queries === undefined) return corrections
    return corrections.map((word, i) => (word === undefined ? word : queries[i].recase(word)))
  }

  /** The words near `word`, itself included: by distance, then most common first, then by word. */
  suggest(word: string, options?: SuggestOptions): Suggestion[] {
    const settings = readOptions(options, SUGGEST_OPTION_NAMES)
    const { limit, maxDistance = this.maxDistance } = settings
    checkString('the word', word)
    checkInteger('the option maxDistance', maxDistance, 0, this.maxDistance)
    const wanted = readLimit('the option limit', limit, MAX_ARRAY_LENGTH)
    const query = readKeepCase(settings) ? queryFor(this[TALLY], word) : literalQuery(word)
    // Words that differ only in case may become one answer, and then more are needed.
    for (let asked = wanted; ; asked = Math.min(2 * asked, MAX_ARRAY_LENGTH)) {
      const found: Suggestion[] = []
      readPages(
        this[TALLY].read().suggest(query.word, maxDistance, asked),
        (near, count, distance) => found.push({ word: near, distance, count }),
      )
      if (query.word === word) return found
      const answers = recaseDistinct(found, query)
      if (answers.length >= wanted || found.length < asked) return answers.slice(0, wanted)
    }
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

const queryFor = (lexicon: Lexicon, word: string): Query =>
  caseKeepingQuery(word, (spelling) => lexicon.countOf(spelling) > 0)

/** An item that is no string is left as it is, for `joinKeys` to refuse. */
function queriesFor(lexicon: Lexicon, words: unknown): Query[] {
  const [list, length] = readList(words, 'the words')
  checkArrayLength(length)
  return Array.from({ length }, (_, i) => {
    const word = list[i] as string
    return isKey(word) ? queryFor(lexicon, word) : literalQuery(word)
  })
}

/** Of suggestions that come to be spelt alike, the first is kept. */
function recaseDistinct(suggestions: Suggestion[], query: Query): Suggestion[] {
  const answers = new Map<string, Suggestion>()
  for (const suggestion of suggestions) {
    const word = query.recase(suggestion.word)
    if (!answers.has(word)) answers.set(word, { ...suggestion, word })
  }
  return [...answers.values()]
}

/** An empty dictionary, and the job that reads a frequency list into it. */
function prepareList(
  Dictionary: typeof SpellDict,
  options: FrequencyOptions | undefined,
): [SpellDict, Job] {
  const settings = readOptions(options, [...LIST_OPTION_NAMES, ...OPTION_NAMES])
  const job = listJob(settings)
  const own = Object.entries(settings).filter(([name]) => OPTION_NAMES.some((it) => it === name))
  return [new Dictionary(undefined, Object.fromEntries(own)), job]
}
