// A lexicon as a map from strings to counts, in key order.

import { MAX_ARRAY_LENGTH, checkArrayLength } from '../../base/limits'
import type { EntryCursor } from '../entries/cursor'
import { ABSENT, type KeyAccess } from '../entries/engines'
import { KeySweep, type Sweep } from '../entries/remove-where'
import { breakTies } from './counts'
import type { Lexicon } from './lexicon'
import { readPairs } from './pages'

export class LexiconEntries implements KeyAccess<string, number> {
  constructor(private readonly lexicon: Lexicon) {}

  read(key: string): number | typeof ABSENT {
    return this.lexicon.countOf(key) || ABSENT
  }

  set(key: string, count: number): void {
    this.lexicon.setCount(key, count)
  }

  delete(key: string): boolean {
    return this.lexicon.delete(key)
  }

  cursor(prefix = ''): EntryCursor<string, number> {
    return new LexiconCursor(this.lexicon, prefix)
  }

  sweep(): Sweep<string, number> {
    return new KeySweep(this.cursor(), this)
  }

  /** The `limit` most common entries whose key starts with `prefix`. Ties go by key. */
  complete(prefix: string, limit: number): [string, number][] {
    return readPairs(this.lexicon.read().complete(prefix, limit))
  }

  /** `limit` is no more than the size. It reads the result, and at most twice the ties for its end. */
  mostCommon(limit: number, compare?: (one: string, other: string) => number): [string, number][] {
    checkArrayLength(limit)
    if (compare === undefined || limit === 0) return this.complete('', limit)
    for (let extra = 1; ; extra = limit + 2 * extra) {
      const ranked = this.complete('', Math.min(limit + extra, MAX_ARRAY_LENGTH + 1))
      const least = ranked[limit - 1][1]
      if (ranked.length < limit + extra || ranked.at(-1)![1] < least) {
        return breakTies(
          ranked.filter(([, count]) => count >= least),
          limit,
          compare,
        )
      }
    }
  }
}

const FIRST_READ_AHEAD = 8
const MAX_READ_AHEAD = 256

/** Gives each entry that sorts after the last, whatever was changed meanwhile. */
class LexiconCursor implements EntryCursor<string, number> {
  private ahead: [string, number][] = []
  /** The index of the current entry in `ahead`. */
  private index = -1
  private version: number
  private isDone = false

  constructor(
    private readonly lexicon: Lexicon,
    private readonly prefix: string,
  ) {
    this.version = lexicon.version
  }

  next(): boolean {
    if (this.isDone) return false
    const { length } = this.ahead
    // A loop that writes makes reading ahead a waste.
    if (this.version !== this.lexicon.version) this.readAhead(1)
    else if (this.index + 1 < length) this.index++
    else this.readAhead(Math.min(2 * length || FIRST_READ_AHEAD, MAX_READ_AHEAD))
    return !this.isDone
  }

  key(): string {
    return this.ahead[this.index][0]
  }

  value(): number {
    return this.ahead[this.index][1]
  }

  private readAhead(limit: number): void {
    const { lexicon } = this
    const last = this.index < 0 ? undefined : this.key()
    const entries = readPairs(lexicon.read().entries(this.prefix, last, limit))
    // Keys from a damaged snapshot may not be text, and then need not ascend as strings.
    this.isDone =
      entries.length === 0 || (last !== undefined && entries.some(([key]) => key <= last))
    this.ahead = entries
    this.index = 0
    this.version = lexicon.version
  }
}
