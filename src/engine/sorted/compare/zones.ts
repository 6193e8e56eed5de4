// Digests for a mutable map whose keys fall under several long prefixes, and so would tie.
//
// Copies of a few keys, the *fences*, cut the order into *zones*. Whatever lies between two fences
// starts with what those two share, so a digest is its zone and then the bytes after that prefix.
// No write can make this wrong. It only gets less useful as the keys drift from the fences.

import { addon } from '../../../native'
import { type Column, pick } from '../../slots/columns/column'
import { slotRange } from '../../../native/allocate'
import { type Comparer, DIGEST_RANGE } from './comparer'

const { DIGEST_BYTES } = addon

const MAX_SAMPLES = 4000
const MIN_STRIDE = 32
/** A zone ends before its samples need more of a digest than this to tell them apart. */
const MAX_SPENT_BYTES = 3
/** Searching the fences pays once one sample in this many ties with the next. */
const SAMPLES_PER_TIE = 4

/** What zones are fitted to. */
export interface Ranked {
  readonly keys: Column<unknown>
  readonly size: number
  cellAt(rank: number): number
}

/** A comparer of keys that are made of code units. Its digests can leave out what keys start with. */
export interface TextComparer extends Comparer {
  /** While there are zones, the prefix of `skipPrefix` is not used. */
  zones: Zones | undefined
  /** Has digests leave out the first `length` units, which every key must share. */
  skipPrefix(length: number, anySlot: number): void
  /** How many units the keys in two slots start with, up to `limit`. */
  commonPrefix(one: number, other: number, limit: number): number
  /** The digest of what follows the first `skip` units of a stored key. */
  digestAfter(slot: number, skip: number): number
  /** Positive if the key in that slot of `keys` is above `key`. */
  compareIn(keys: Column<unknown>, slot: number, key: unknown): number
}

export class Zones {
  /** How many digests a zone has. All zones together stay below 2^53. */
  private readonly range: number

  private constructor(
    /** Zone `i` ends before fence `i`. */
    readonly fences: Column<unknown>,
    /** How many units the keys of each zone start with. */
    readonly skips: readonly number[],
    private readonly zoneOfSample: readonly number[],
    private readonly stride: number,
  ) {
    this.range = Math.min(DIGEST_RANGE, 2 ** (53 - Math.ceil(Math.log2(skips.length))))
  }

  /** Zones for a map that is not empty, if it needs any. */
  static fit(map: Ranked, comparer: TextComparer): Zones | undefined {
    const stride = Math.max(Math.ceil(map.size / MAX_SAMPLES), MIN_STRIDE)
    if (map.size <= SAMPLES_PER_TIE * stride) return undefined
    const samples = slotRange(0, Math.ceil(map.size / stride)).map((i) => map.cellAt(i * stride))
    const shared = samples
      .subarray(1)
      .map((cell, i) => comparer.commonPrefix(samples[i], cell, Infinity))
    const prefix = comparer.commonPrefix(samples[0], map.cellAt(map.size - 1), Infinity)
    const ties = shared.filter((length) => length >= prefix + DIGEST_BYTES).length
    if (ties * SAMPLES_PER_TIE < shared.length) return undefined

    // The first zone and the last are open, and so have no prefix.
    const fences: number[] = []
    const skips = [0]
    const zoneOfSample: number[] = []
    for (let start = 0, end = 0; start < shared.length; start = end) {
      let [least, most] = [shared[start], shared[start]]
      for (; end < shared.length; end++) {
        if (Math.max(most, shared[end]) - Math.min(least, shared[end]) > MAX_SPENT_BYTES) break
        least = Math.min(least, shared[end])
        most = Math.max(most, shared[end])
        zoneOfSample.push(skips.length)
      }
      fences.push(samples[start])
      skips.push(least)
    }
    fences.push(samples[shared.length])
    zoneOfSample.push(skips.length)
    skips.push(0)
    return new Zones(pick(map.keys, Int32Array.from(fences)), skips, zoneOfSample, stride)
  }

  /** The zone of the key that had this rank when the zones were fitted. */
  ofRank(rank: number): number {
    return this.zoneOfSample[Math.floor(rank / this.stride)]
  }

  ofKey(comparer: TextComparer, key: unknown): number {
    let low = 0
    for (let high = this.skips.length - 1; low < high;) {
      const middle = (low + high) >>> 1
      if (comparer.compareIn(this.fences, middle, key) > 0) high = middle
      else low = middle + 1
    }
    return low
  }

  /** The whole digest, from that of what follows the prefix of the zone. */
  digest(zone: number, rest: number): number {
    return zone * this.range + Math.floor(rest * (this.range / DIGEST_RANGE))
  }
}
