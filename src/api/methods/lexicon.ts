import { checkChoice, checkOptionType, isObject } from '../../base/checks'
import { hasSize, isSet } from '../../base/contents'
import { checkArrayLength } from '../../base/limits'
import type { FilePath } from '../../base/node-types'
import { type Counts, type Ties, readLimit, readTies } from '../../engine/counting/counts'
import { Lexicon, checkString } from '../../engine/counting/lexicon'
import type { LexiconEntries } from '../../engine/counting/lexicon-entries'
import { NativeLexicon } from '../../engine/counting/native-lexicon'
import { readKeysAndCounts } from '../../engine/counting/pages'
import { lexiconToBytes } from '../../engine/counting/snapshot'
import { iterate } from '../../engine/entries/cursor'
import type { Iter } from '../../engine/entries/iterator-base'
import { readCapacity } from '../../engine/slots/kinds'
import { checkPath } from '../../base/paths'
import { replaceFile } from '../../engine/snapshot/replace-file'
import type { LexiconContents } from '../../native/bindings'
import { spawn } from './construct'
import { ENGINE, TALLY } from './symbols'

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

/** An instance of `Class` with the contents of a snapshot. */
export function fromContents<C extends LexiconMethods>(
  Class: new (items: undefined, options: object) => C,
  { owner, ...options }: LexiconContents,
): C {
  const counter = new Class(undefined, options)
  counter[TALLY].replace(new NativeLexicon(owner))
  return counter
}

/** What TrieCounter and SpellDict have in common: strings in key order, counted in a trie. */
export abstract class LexiconMethods {
  /** @internal */
  abstract get [TALLY](): Lexicon
  /** @internal */
  abstract get [ENGINE](): LexiconEntries

  /** The option `alphabet`, if it was given. */
  get alphabet(): string | undefined {
    return this[TALLY].settings.alphabet
  }

  /** How many keys have a count. */
  get size(): number {
    return this[TALLY].read().size()
  }

  /** The sum of all counts. O(1). */
  get total(): number {
    return this[TALLY].read().countPrefix('')
  }

  /** The count of `key`, or 0. O(length of the key). */
  get(key: string): number {
    return this[TALLY].countOf(key)
  }

  has(key: string): boolean {
    return this[TALLY].countOf(key) > 0
  }

  /**
   * Adds `n` to the count of `key`, and returns the new count. `n` may be negative, but the count
   * may not. Amortised O(length of the key).
   */
  add(key: string, n = 1): number {
    return this[TALLY].addCount(key, n)
  }

  /** Removes `key`, and returns whether it was present. Amortised O(length of the key). */
  delete(key: string): boolean {
    return this[TALLY].delete(key)
  }

  /** Removes each key, and returns how many were present. */
  deleteMany(keys: ArrayLike<string>): number {
    return this[TALLY].deleteMany(keys)
  }

  /** Removes every key, and gives back their memory. */
  clear(): void {
    this[TALLY].replace()
  }

  /**
   * The `k` entries with the greatest counts, or all, most common first. Ties go by key, or by a
   * comparator. It visits only the nodes that hold a result.
   */
  mostCommon(k?: number, ties?: Ties<string>): [string, number][] {
    const limit = readLimit('the number of entries', k, this.size)
    return this[ENGINE].mostCommon(limit, ties === 'key' ? undefined : readTies<string>(ties))
  }

  /** The keys that start with `prefix`, or all, in the order of `<`. */
  keys(prefix = ''): Iter<string> {
    return iterate(this[ENGINE].cursor(checkString('the prefix', prefix)), 'keys')
  }

  /** The counts of the keys that start with `prefix`, or of all, in key order. */
  values(prefix = ''): Iter<number> {
    return iterate(this[ENGINE].cursor(checkString('the prefix', prefix)), 'values')
  }

  /** The entries whose key starts with `prefix`, or all, in key order. */
  entries(prefix = ''): Iter<[string, number]> {
    return iterate(this[ENGINE].cursor(checkString('the prefix', prefix)), 'entries')
  }

  /** A copy, with the same options. */
  clone(): this {
    const copy = spawn(this)
    copy[TALLY].copy(this[TALLY])
    return copy
  }

  /** Whether `other` has the same keys with the same counts, in any order. */
  equals(other: Counts<string>): boolean {
    const native = this[TALLY].read()
    const tally = isObject(other) && TALLY in other ? other[TALLY] : undefined
    if (tally instanceof Lexicon) return native.hasSameCounts(tally.read())
    if (!hasSize(other, native.size()) || isSet(other)) return false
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
    const native = this[TALLY].read()
    checkArrayLength(native.size())
    return readKeysAndCounts(native.entries('', undefined, native.size()))
  }

  /** Writes a snapshot of the contents as they are now. A failure or a crash leaves the old file whole. */
  async save(path: FilePath): Promise<void> {
    await replaceFile(checkPath(path), [this.toBuffer()])
  }

  /** The bytes that `save` would write. */
  toBuffer(): Uint8Array {
    return lexiconToBytes(this[TALLY])
  }

  /** Rebuilds in the least memory. O(n). */
  shrinkToFit(): this {
    if (this.size > 0) this[TALLY].write().shrinkToFit()
    else this.clear()
    return this
  }

  /** The bytes that Rust holds for this collection. */
  memoryUsage(): number {
    return FIXED_BYTES + this[TALLY].read().memoryUsage()
  }
}
