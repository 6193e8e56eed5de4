// The facade's handle on a trie that Rust holds: it checks arguments, and makes the native object
// when there is first something to keep in it.

import type { NativeReader } from '../../native/bindings'
import { readList } from '../slots/columns/batch'
import { allocateAlone } from '../../native/allocate'
import { checkInteger } from '../../base/checks'
import { disposed, wrongType } from '../../base/errors'
import {
  type Amounts,
  type Delivery,
  type Tally,
  type TextSink,
  NO_AMOUNTS,
  checkCount,
} from './counts'
import { isKey, joinKeys, keyError } from './joined'
import { NativeLexicon } from './native-lexicon'

export interface LexiconSettings {
  readonly alphabet: string | undefined
  /** Only a dictionary has one. */
  readonly maxDistance: number | undefined
}

/** Answers the reads of every lexicon that has no native object. */
let blank: NativeLexicon | undefined

export function checkString(subject: string, value: unknown): string {
  if (typeof value !== 'string') throw wrongType(subject, 'a string', value)
  return value
}

function checkKey(key: unknown): string {
  if (!isKey(key)) throw keyError(key)
  return key
}

const checkWholeCount = (count: unknown, min = 0): number =>
  checkInteger('a count', checkCount(count), min)

export class Lexicon implements Tally, TextSink {
  settings: LexiconSettings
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
    return (blank ??= NativeLexicon.create(undefined, 0))
  }

  /** The native object, to write to at once. */
  write(): NativeLexicon {
    this.version++
    if (this.native !== undefined) return this.native
    const { alphabet, maxDistance } = this.usable().settings
    return (this.native = NativeLexicon.create(alphabet, maxDistance))
  }

  /** Frees the contents, and takes over those of `native`, which has the same settings. */
  replace(native?: NativeLexicon): void {
    this.usable().native?.dispose()
    this.native = native
    this.version++
  }

  copy(source: Lexicon): void {
    this.replace(source.usable().native?.copy())
    this.settings = source.settings
  }

  dispose(): void {
    if (!this.isDisposed) this.replace()
    this.isDisposed = true
  }

  countOf(key: unknown): number {
    const native = this.read()
    return isKey(key) ? native.get(key) : 0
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

  delete(key: unknown): boolean {
    return this.countOf(key) > 0 && this.write().set(key as string, 0) > 0
  }

  addAmounts(amounts: Amounts): void {
    this.apply(amounts, true)
  }

  setAmounts(amounts: Amounts): void {
    this.apply(amounts, false)
  }

  private apply({ keys, amounts }: Amounts, adds: boolean): void {
    const [pieces, lengths] = joinKeys(keys, 'the keys')
    if (lengths.length > 0) this.write().apply([pieces, lengths], amounts ?? NO_AMOUNTS, adds)
  }

  countsOf(keys: unknown): Float64Array {
    const [list, total] = readList(keys, 'the keys')
    const skipped = allocateAlone(Uint8Array, total)
    const [pieces, lengths] = joinKeys(list, 'the keys', (index) => (skipped[index] = 1))
    const counts = allocateAlone(Float64Array, total)
    this.read().getMany([pieces, lengths], counts)
    for (let index = total - 1, found = lengths.length; index >= found; index--) {
      counts[index] = skipped[index] ? 0 : counts[--found]
    }
    return counts
  }

  deleteMany(keys: unknown): number {
    const joined = joinKeys(keys, 'the keys', () => {})
    return this.write().deleteMany(joined)
  }

  textSink(): TextSink {
    return this
  }

  addText(reader: NativeReader): void {
    this.write().absorb(reader)
  }

  async addTextInSteps({ reader, wait }: Delivery): Promise<void> {
    try {
      while (!this.write().advance(reader)) await wait(reader.work())
    } finally {
      this.native?.endJournal()
    }
  }
}
