// The facade's handle on a trie that Rust holds: it checks arguments, and makes the native object
// when there is first something to keep in it.

import { addon } from '../addon'
import type { NativeLexicon, NativeReader } from '../addon/bindings'
import { type Batch, readBatch, readQueries } from '../columns/batch'
import { RecordColumn } from '../columns/records'
import { allocateAlone } from '../common/allocate'
import { checkInteger } from '../common/checks'
import { disposed, pastLimit, wrongType } from '../common/errors'
import { IteratorBase } from '../common/iterator'
import { MAX_KEY_BYTES } from '../common/limits'
import type { Tally } from './counter-base'
import { type Amounts, NO_AMOUNTS, checkCount } from './counts'
import { PAGE, readPairs } from './pages'

export interface LexiconSettings {
  readonly alphabet: string | undefined
  /** Only a dictionary has one. */
  readonly maxDistance: number | undefined
}

/** In code units, so that a batch can carry any key. */
const MAX_KEY_LENGTH = MAX_KEY_BYTES / 2
const STRINGS = new RecordColumn<string>('string', 'a key')

/** Answers the reads of every lexicon that has no native object. */
let blank: NativeLexicon | undefined

export function checkString(subject: string, value: unknown): string {
  if (typeof value !== 'string') throw wrongType(subject, 'a string', value)
  return value
}

function checkKey(key: unknown): string {
  const { length } = checkString('a key', key)
  if (length > MAX_KEY_LENGTH) throw pastLimit('the length of a key', MAX_KEY_LENGTH, length)
  return key as string
}

const checkWholeCount = (count: unknown, min = 0): number =>
  checkInteger('a count', checkCount(count), min)

/** How a batch of strings crosses to the addon. */
export function viewsOf({
  column,
  count,
}: Batch<string>): [starts: Uint32Array, arena: Uint8Array] {
  const { starts, arena } = column as RecordColumn<string>
  return [starts.subarray(0, count), arena]
}

export const readStrings = (strings: unknown, subject: string): Batch<string> =>
  readBatch(STRINGS, strings, subject)

export class Lexicon implements Tally<string> {
  readonly settings: LexiconSettings
  readonly checkCount: (count: unknown) => number = checkWholeCount
  /** Changes with every write, which tells an iterator that what it has read ahead is stale. */
  version = 0
  private native: NativeLexicon | undefined = undefined
  private isDisposed = false

  constructor(settings: LexiconSettings) {
    this.settings = settings
  }

  usable(): this {
    if (this.isDisposed) throw disposed()
    return this
  }

  /** The native object, to read from. */
  read(): NativeLexicon {
    if (this.native !== undefined) return this.native
    this.usable()
    return (blank ??= new addon.NativeLexicon(undefined, 0))
  }

  /** The native object, to write to at once. */
  write(): NativeLexicon {
    const { alphabet, maxDistance } = this.usable().settings
    this.version++
    return (this.native ??= new addon.NativeLexicon(alphabet, maxDistance))
  }

  /** Frees the contents, and takes over those of `native`, which has the same settings. */
  replace(native?: NativeLexicon): void {
    this.usable().native?.dispose()
    this.native = native
    this.version++
  }

  copy(source: Lexicon): void {
    this.replace(source.usable().native?.copy())
  }

  dispose(): void {
    if (!this.isDisposed) this.replace()
    this.isDisposed = true
  }

  countOf(key: unknown): number {
    const native = this.read()
    return typeof key === 'string' ? native.get(key) : 0
  }

  addCount(key: string, amount: unknown): number {
    return this.write().add(
      checkKey(key),
      amount === 1 ? 1 : checkWholeCount(amount, -Number.MAX_SAFE_INTEGER),
    )
  }

  setCount(key: string, count: unknown): void {
    this.write().set(checkKey(key), checkWholeCount(count))
  }

  addAmounts(amounts: Amounts): void {
    this.apply(amounts, true)
  }

  setAmounts(amounts: Amounts): void {
    this.apply(amounts, false)
  }

  private apply({ keys, amounts }: Amounts, adds: boolean): void {
    const batch = readStrings(keys, 'the keys')
    if (batch.count > 0) this.write().apply(...viewsOf(batch), amounts ?? NO_AMOUNTS, adds)
    batch.column.dispose()
  }

  countsOf(keys: unknown): Float64Array {
    const queries = readQueries(STRINGS, keys)
    const found = allocateAlone(Float64Array, queries.count)
    this.read().getMany(...viewsOf(queries), found)
    const { positions, total } = queries
    if (positions === undefined) return found
    const counts = allocateAlone(Float64Array, total)
    found.forEach((count, i) => (counts[positions[i]] = count))
    return counts
  }

  deleteMany(keys: unknown): number {
    const queries = readQueries(STRINGS, keys)
    return this.write().deleteMany(...viewsOf(queries))
  }

  textSink(): { target(): NativeLexicon; deliver(reader: NativeReader): void } {
    return { target: () => this.write(), deliver: (reader) => this.write().absorb(reader) }
  }
}

const FIRST_READ_AHEAD = 8
const MAX_READ_AHEAD = 256

/** Yields what `pick` makes of each entry that sorts after the last, whatever was changed meanwhile. */
export class LexiconIterator<T> extends IteratorBase<T> {
  private readonly lexicon: Lexicon
  private readonly prefix: string
  private readonly pick: (entry: [string, number]) => T
  private ahead: [string, number][] = []
  private index = 0
  private version: number
  private last: string | undefined = undefined
  private isDone = false

  constructor(lexicon: Lexicon, prefix: string, pick: (entry: [string, number]) => T) {
    super()
    this.lexicon = lexicon
    this.prefix = prefix
    this.pick = pick
    this.version = lexicon.version
  }

  next(): IteratorResult<T, undefined> {
    const isStale = this.version !== this.lexicon.version
    if (!this.isDone && (isStale || this.index === this.ahead.length)) {
      // A loop that writes makes reading ahead a waste.
      this.readAhead(
        isStale ? 1 : Math.min(2 * this.ahead.length || FIRST_READ_AHEAD, MAX_READ_AHEAD),
      )
    }
    if (this.isDone) return { value: undefined, done: true }
    const entry = this.ahead[this.index++]
    this.last = entry[0]
    return { value: this.pick(entry), done: false }
  }

  private readAhead(limit: number): void {
    const { lexicon, last } = this
    const entries = readPairs(lexicon.read().entries(this.prefix, last, limit, PAGE))
    // Keys from a damaged snapshot may not be text, and then need not ascend as strings.
    this.isDone =
      entries.length === 0 || (last !== undefined && entries.some(([key]) => key <= last))
    this.ahead = entries
    this.index = 0
    this.version = lexicon.version
  }
}
