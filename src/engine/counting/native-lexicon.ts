// A trie that Rust holds.

import { addon, bare } from '../../native'
import { HANDLE, NUMBER, doubles } from '../../native/frame'
import type { LexiconOwner, NativeLexiconImage, NativeReader } from '../../native/bindings'
import type { Joined } from './joined'
import { PAGE } from './pages'

/** Not a napi-rs class, whose objects would be freed only when the event loop turns. */
export class NativeLexicon {
  private readonly owner: LexiconOwner

  constructor(owner: LexiconOwner) {
    this.owner = owner
  }

  /** A dictionary if it has a `maxDistance`, and otherwise a counter. */
  static create(alphabet: string | undefined, maxDistance: number | undefined): NativeLexicon {
    return new NativeLexicon(addon.lexiconOpen(alphabet, maxDistance))
  }

  copy(): NativeLexicon {
    return new NativeLexicon(addon.lexiconCopy(this.owner.handle))
  }

  dispose(): void {
    addon.lexiconClose(this.owner.handle)
  }

  get(key: string): number {
    doubles[HANDLE] = this.owner.handle
    bare.lexiconGet(key)
    return doubles[NUMBER]
  }

  /** Returns the new count. */
  add(key: string, amount: number): number {
    doubles[HANDLE] = this.owner.handle
    doubles[NUMBER] = amount
    bare.lexiconAdd(key)
    return doubles[NUMBER]
  }

  /** Returns the old count. */
  set(key: string, count: number): number {
    doubles[HANDLE] = this.owner.handle
    doubles[NUMBER] = count
    bare.lexiconSet(key)
    return doubles[NUMBER]
  }

  size(): number {
    return addon.lexiconSize(this.owner.handle)
  }

  /** No key has more code units than this. */
  longest(): number {
    return addon.lexiconLongest(this.owner.handle)
  }

  memoryUsage(): number {
    return addon.lexiconMemoryUsage(this.owner.handle)
  }

  shrinkToFit(): void {
    addon.lexiconShrinkToFit(this.owner.handle)
  }

  hasSameCounts(other: NativeLexicon): boolean {
    return addon.lexiconHasSameCounts(this.owner.handle, other.owner.handle)
  }

  getMany(keys: Joined, counts: Float64Array): void {
    addon.lexiconGetMany(this.owner.handle, ...keys, counts)
  }

  apply(keys: Joined, counts: Float64Array, adds: boolean): void {
    addon.lexiconApply(this.owner.handle, ...keys, counts, adds)
  }

  deleteMany(keys: Joined): number {
    return addon.lexiconDeleteMany(this.owner.handle, ...keys)
  }

  /** Adds what a reader that has finished found. */
  absorb(reader: NativeReader): void {
    addon.lexiconAbsorb(this.owner.handle, reader)
  }

  /** `absorb` in short steps. Until it returns true, the reader has `work` to do between them. */
  advance(reader: NativeReader): boolean {
    return addon.lexiconAdvance(this.owner.handle, reader)
  }

  /** Stops keeping track of writes for `advance`. */
  endJournal(): void {
    addon.lexiconEndJournal(this.owner.handle)
  }

  countPrefix(prefix: string): number {
    return addon.lexiconCountPrefix(this.owner.handle, prefix)
  }

  deletePrefix(prefix: string): number {
    return addon.lexiconDeletePrefix(this.owner.handle, prefix)
  }

  /** The length of that key in code units. */
  longestPrefixOf(text: string): number | null {
    return addon.lexiconLongestPrefixOf(this.owner.handle, text)
  }

  correct(word: string): string | null {
    return addon.lexiconCorrect(this.owner.handle, word)
  }

  toFrequencies(): Buffer {
    return addon.lexiconToFrequencies(this.owner.handle)
  }

  toImage(alphabet: string | undefined, maxDistance: number | undefined): NativeLexiconImage {
    return new addon.NativeLexiconImage(this.owner.handle, alphabet, maxDistance)
  }

  // These give the first page of a list, for `readPages`.

  complete(prefix: string, limit: number): string {
    return addon.lexiconComplete(this.owner.handle, prefix, limit, PAGE)
  }

  entries(prefix: string, after: string | undefined, limit: number): string {
    return addon.lexiconEntries(this.owner.handle, prefix, after, limit, PAGE)
  }

  correctMany(words: Joined): string {
    return addon.lexiconCorrectMany(this.owner.handle, ...words, PAGE)
  }

  suggest(word: string, maxDistance: number, limit: number): string {
    return addon.lexiconSuggest(this.owner.handle, word, maxDistance, limit, PAGE)
  }
}
