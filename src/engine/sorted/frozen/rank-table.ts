// A hash table from the records of a frozen column to their ranks: the core's `sorted::hashed`.

import { addon } from '../../../native'
import type { RecordColumn } from '../../slots/columns/records'
import { allocate } from '../../../native/allocate'
import { ContentIndex } from '../../slots/keys/content-index'
import { Table } from '../../slots/keys/table'
import { NO_BYTES, type NativeKeys, asInts } from '../native'
import { checkSection } from './key-index'

export interface TableSection {
  /** Aligned to 8 bytes, and empty if the map has no table. */
  readonly buckets: Uint8Array
  /** An integer below 2^53, from which the hash function is made. */
  readonly seed: number
}

export const NO_TABLE: TableSection = { buckets: NO_BYTES, seed: 0 }

const BUCKET_BYTES = 8

let ownSeed: number | undefined

/** Snapshots store this seed, so unlike `drawSeed` it is not derived from the process's secret. */
function drawPublicSeed(): number {
  const [low, high] = crypto.getRandomValues(new Uint32Array(2))
  return (high >>> 11) * 2 ** 32 + low
}

const bucketBytes = (count: number): number => addon.rankTableBuckets(count) * BUCKET_BYTES

export class RankTable {
  private readonly index: ContentIndex

  static build({ starts, arena }: RecordColumn<unknown>, count: number): TableSection {
    const seed = (ownSeed ??= drawPublicSeed())
    const buckets = allocate(Uint8Array, bucketBytes(count))
    addon.buildRankTable(starts.subarray(0, count), arena, seed, buckets)
    return { buckets, seed }
  }

  constructor(
    private readonly keys: RecordColumn<unknown>,
    private readonly count: number,
    readonly section: TableSection,
  ) {
    const { buckets, seed } = section
    // Not `bucketBytes`: the release that saved the table may have filled its buckets further.
    const bucketCount = buckets.length / BUCKET_BYTES
    const isPowerOfTwo = Number.isInteger(bucketCount) && (bucketCount & (bucketCount - 1)) === 0
    checkSection('hash buckets', isPowerOfTwo && bucketCount > Math.max(count, 1))
    this.index = new ContentIndex(Table.over(asInts(buckets), addon.RANK_TABLE_SEED), seed)
  }

  /** The rank of `key`, or -1. */
  find(key: unknown): number {
    const rank = this.index.find(this.keys, key)
    return rank >>> 0 < this.count ? rank : -1
  }

  findMany([, starts, arena]: NativeKeys, ranks: Int32Array): void {
    const { keys, count } = this
    const { seed, buckets } = this.section
    addon.findRanks(keys.starts.subarray(0, count), keys.arena, seed, buckets, starts, arena, ranks)
  }
}
