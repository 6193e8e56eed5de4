// Searches the PGM index in place. The core's `sorted::pgm` has the layout.

import { addon } from '../../../native'
import { allocate } from '../../../native/allocate'
import { bytesOf } from '../../../base/typed-arrays'
import { asFloats, asInts, nativeKeys } from '../native'
import { MAX_CACHED_KEYS, SINK } from '../prefetch'
import type { Settings } from '../settings'
import { type IndexSections, type Indexed, type KeyIndex, checkSection } from './key-index'
import { NumberKeys, searchFloats, searchInts } from './number-keys'

const { PGM_MAX_LEVELS: MAX_LEVELS, PGM_SEGMENT_BYTES: SEGMENT_BYTES } = addon

/** Bisecting a level this short is quicker than asking the levels above. */
const MAX_BISECTED = 256
/** Loading all of a window this narrow at once is quicker than one cache miss after another. */
const MAX_READ_AHEAD = 160

export class PgmIndex implements KeyIndex {
  static readonly layout = addon.Layout.Pgm
  readonly width: number
  private readonly keys: NumberKeys
  private readonly settings: Settings
  /** Where each level starts, and then where the last ends. */
  private readonly starts: Int32Array
  /** The level where a search starts. */
  private readonly top: number
  /** How many keys of its window a search reads first, a cache line at a time. */
  private readonly readAhead: number
  // Three views of the segments, one for the type of each field.
  private readonly firsts: Float64Array
  private readonly slopes: Float32Array
  private readonly intercepts: Int32Array

  static build({ settings, keys, count }: Indexed): IndexSections {
    const { epsilon, epsilonRecursive } = settings
    const ends = allocate(Uint32Array, MAX_LEVELS + 1)
    const segments = addon.buildPgm(...nativeKeys(keys, count), epsilon, epsilonRecursive, ends)
    const nodes = allocate(Uint8Array, segments.length)
    nodes.set(segments)
    return { nodes, directory: bytesOf(ends.subarray(0, ends.indexOf(0))) }
  }

  constructor(indexed: Indexed, sections: IndexSections) {
    const { nodes, directory: levels } = sections
    checkSection('index levels', levels.length % 4 === 0 && levels.length <= 4 * MAX_LEVELS)
    const starts = Int32Array.of(0, ...asInts(levels))
    const isSound = starts.every((start, level) => level === 0 || start > starts[level - 1] + 1)
    checkSection('index segments', isSound && starts.at(-1)! * SEGMENT_BYTES === nodes.length)
    this.keys = new NumberKeys(indexed.keys, indexed.count)
    this.settings = indexed.settings
    this.starts = starts
    const isLong = (end: number, level: number): boolean => end - starts[level] > MAX_BISECTED
    this.top = Math.min(starts.subarray(1).filter(isLong).length, starts.length - 2)
    this.width = Math.min(2 * indexed.settings.epsilon + 3, indexed.count)
    this.readAhead =
      indexed.count > MAX_CACHED_KEYS && this.width <= MAX_READ_AHEAD ? this.width : 0
    this.firsts = asFloats(nodes)
    this.intercepts = asInts(nodes)
    this.slopes = new Float32Array(nodes.buffer, nodes.byteOffset, this.intercepts.length)
  }

  get height(): number {
    return this.starts.length - 1
  }

  /** Of the level over the keys, without its closing segment. */
  get segmentCount(): number {
    return this.height === 0 ? 0 : this.starts[1] - 1
  }

  private predict(segment: number, digest: number): number {
    const { intercepts } = this
    const offset = this.slopes[4 * segment + 2] * (digest - this.firsts[2 * segment]) + 0.5
    const intercept = intercepts[4 * segment + 3]
    // Infinite digests give NaN, which counts as 0.
    return (
      Math.min(intercept + (offset > 0 ? Math.floor(offset) : 0), intercepts[4 * segment + 7]) | 0
    )
  }

  /** The last of `width` segments from `start` that begins at `digest` or before, or the first. */
  private segmentIn(start: number, width: number, digest: number): number {
    const { firsts } = this
    while (width > 1) {
      const half = width >> 1
      start += Math.imul(half, +(firsts[2 * (start + half)] <= digest))
      width -= half
    }
    return start
  }

  hint(digest: number): number {
    const { starts, firsts, top } = this
    const { epsilon, epsilonRecursive } = this.settings
    let place = 0
    for (let level = top; level >= 0; level--) {
      const start = starts[level]
      const count = starts[level + 1] - start - 1
      const width = level === top ? count : Math.min(2 * epsilonRecursive + 3, count)
      const from = start + Math.max(Math.min(place - epsilonRecursive - 1, count - width), 0)
      let segment = this.segmentIn(from, width, digest)
      // The level above gives no usable prediction where no segment could fit this level.
      if (firsts[2 * segment + 2] <= digest) segment = this.segmentIn(start, count, digest)
      place = this.predict(segment, digest)
    }
    return Math.max(Math.min(place - epsilon - 1, this.keys.count - this.width), 0)
  }

  rankOfInt(key: number): number {
    const { ints, flip } = this.keys
    const start = this.hint(key)
    for (let ahead = 0; ahead < this.readAhead; ahead += 16) SINK[0] = ints[start + ahead]
    return searchInts(ints, start, this.width, key ^ flip, flip)
  }

  rankOfFloat(key: number): number {
    const { floats } = this.keys
    const start = this.hint(key)
    for (let ahead = 0; ahead < this.readAhead; ahead += 8) SINK[0] = +(floats[start + ahead] < key)
    return searchFloats(floats, start, this.width, key)
  }
}
