// What TrieCounter and SpellDict have in common: strings in key order, counted in a trie.

import { addon } from '../../native'
import { readCapacity } from '../../engine/slots/kinds'
import { checkChoice, checkOptionType } from '../../base/checks'
import { hasSize } from '../../base/contents'
import { checkPath, replaceFile } from '../../engine/snapshot/replace-file'
import type { FilePath } from '../../base/node-types'
import type { Iter } from '../../engine/order/iterator-base'
import { checkArrayLength } from '../../base/limits'
import { CounterBase, TALLY } from './counter-base'
import {
  type Counts,
  type Ties,
  breakTies,
  readLimit,
  readTies,
} from '../../engine/counting/counts'
import {
  Lexicon,
  LexiconIterator,
  type LexiconSettings,
  checkString,
} from '../../engine/counting/lexicon'
import { PAGE, readKeysAndCounts, readPairs } from '../../engine/counting/pages'
import { lexiconToBytes } from '../../engine/counting/snapshot'

export interface LexiconOptions {
  /** Keys are always of this kind. */
  keys?: 'string' | undefined
  /** Counts are always of this kind. */
  values?: 'f64' | undefined
  /** Checked as for every collection. A trie sizes itself, and has no use for it. */
  capacity?: number | undefined
}

export const LEXICON_OPTION_NAMES = ['alphabet', 'keys', 'values', 'capacity'] as const

/** About what the objects of an empty collection take. */
const FIXED_BYTES = 400

/** Checks the options that `readOptions` gave, and returns the alphabet. */
export function readAlphabet(
  options: LexiconOptions & { alphabet?: string | undefined },
): string | undefined {
  const { alphabet, keys = 'string', values = 'f64', capacity } = options
  checkChoice('keys', keys, ['string'])
  checkChoice('values', values, ['f64'])
  readCapacity(capacity)
  checkOptionType('alphabet', alphabet, 'string')
  return alphabet
}

export abstract class LexiconCounter extends CounterBase<string> {
  readonly #lexicon: Lexicon

  /** @internal */
  constructor(settings: LexiconSettings) {
    super()
    this.#lexicon = new Lexicon(settings)
  }

  /** @internal */
  get [TALLY](): Lexicon {
    return this.#lexicon.usable()
  }

  /** The option `alphabet`, if it was given. */
  get alphabet(): string | undefined {
    return this[TALLY].settings.alphabet
  }

  /** How many keys have a count. */
  get size(): number {
    return this.#lexicon.read().size()
  }

  /** The sum of all counts. O(1). */
  get total(): number {
    return addon.lexiconCountPrefix(this.#lexicon.readId(), '')
  }

  /** The count of `key`, or 0. O(length of the key). */
  get(key: string): number {
    return this.#lexicon.countOf(key)
  }

  has(key: string): boolean {
    return this.#lexicon.countOf(key) > 0
  }

  /**
   * Adds `n` to the count of `key`, and returns the new count. `n` may be negative, but the count
   * may not. Amortised O(length of the key).
   */
  add(key: string, n = 1): number {
    return this.#lexicon.addCount(key, n)
  }

  /** Removes `key`, and returns whether it was present. Amortised O(length of the key). */
  delete(key: string): boolean {
    return this.#lexicon.delete(key)
  }

  /** Removes each key, and returns how many were present. */
  deleteMany(keys: ArrayLike<string>): number {
    return this[TALLY].deleteMany(keys)
  }

  /** Removes every key, and gives back their memory. */
  clear(): void {
    this.#lexicon.replace()
  }

  /**
   * The `k` entries with the greatest counts, or all, most common first. Ties go by key, or by a
   * comparator. It visits only the nodes that hold a result.
   */
  mostCommon(k?: number, ties?: Ties<string>): [string, number][] {
    const limit = readLimit('the number of entries', k, this.size)
    const compare = ties === 'key' ? undefined : readTies<string>(ties)
    checkArrayLength(limit)
    const best = readPairs(addon.lexiconComplete(this.#lexicon.readId(), '', limit, PAGE))
    if (compare === undefined || limit === 0) return best

    const least = best[limit - 1][1]
    const ranked = best.filter(([, count]) => count > least)
    for (const entry of this.entries()) if (entry[1] === least) checkArrayLength(ranked.push(entry))
    return breakTies(ranked, limit, compare)
  }

  /** The keys that start with `prefix`, or all, in the order of `<`. */
  keys(prefix = ''): Iter<string> {
    return this.#iterate(prefix, (entry) => entry[0])
  }

  /** The counts of the keys that start with `prefix`, or of all, in key order. */
  values(prefix = ''): Iter<number> {
    return this.#iterate(prefix, (entry) => entry[1])
  }

  /** The entries whose key starts with `prefix`, or all, in key order. */
  entries(prefix = ''): Iter<[string, number]> {
    return this.#iterate(prefix, (entry) => entry)
  }

  #iterate<T>(prefix: string, pick: (entry: [string, number]) => T): Iter<T> {
    return new LexiconIterator(this[TALLY], checkString('the prefix', prefix), pick).typed
  }

  /** A copy, with the same options. */
  clone(): this {
    const copy = new (this.constructor as new () => this)()
    copy[TALLY].copy(this[TALLY])
    return copy
  }

  /** Whether `other` has the same keys with the same counts, in any order. */
  equals(other: Counts<string>): boolean {
    const native = this.#lexicon.read()
    if (other instanceof LexiconCounter) return native.hasSameCounts(other.#lexicon.read())
    if (!hasSize(other, native.size()) || other instanceof Set) return false
    // A map of many values may repeat a key, so the entries are compared as a whole.
    const theirs = new Lexicon({ alphabet: undefined, maxDistance: undefined })
    try {
      for (const entry of other) {
        const count = Array.isArray(entry) ? this.get(entry[0]) : 0
        if (count === 0 || count !== entry[1]) return false
        theirs.addCount(entry[0], 1)
      }
      return theirs.read().size() === this.size
    } finally {
      theirs.dispose()
    }
  }

  /** Copies of the keys and the counts, in key order. */
  toColumns(): { keys: string[]; values: Float64Array } {
    const native = this.#lexicon.read()
    checkArrayLength(native.size())
    return readKeysAndCounts(native.entries('', undefined, native.size(), PAGE))
  }

  /** Writes a snapshot of the contents as they are now. A failure or a crash leaves the old file whole. */
  async save(path: FilePath): Promise<void> {
    await replaceFile(checkPath(path), [this.toBuffer()])
  }

  /** The bytes that `save` would write. */
  toBuffer(): Uint8Array {
    return lexiconToBytes(this.#lexicon)
  }

  /** Rebuilds in the least memory. O(n). */
  shrinkToFit(): this {
    if (this.size > 0) this.#lexicon.write().shrinkToFit()
    else this.clear()
    return this
  }

  /** The bytes that Rust holds for this collection. */
  memoryUsage(): number {
    return FIXED_BYTES + this.#lexicon.read().memoryUsage()
  }

  /** Frees the memory at once. Any later use throws. Never required. */
  dispose(): void {
    this.#lexicon.dispose()
  }
}
