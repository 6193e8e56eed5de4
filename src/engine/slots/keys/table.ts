// The single-key paths of the hash table, and when it grows. The core's `hashed::table` has the
// layout: pairs of a tag and a slot + 1, probed linearly.

import { MAX_ENTRIES } from '../../../base/limits'
import { addon } from '../../../native'
import { allocate, free } from '../../../native/allocate'
import { grownCapacity } from '../growth'
import { LAYOUT, drawSeed, mix } from './hash'

const { entryLimits: ENTRY_LIMITS, longProbes: LONG_PROBES } = LAYOUT

const NO_BUCKETS = new Int32Array(4)
const MIN_ENTRIES = 8
const SHORT_PROBE = 32
/** A growing table moves this many old buckets for each insert, a run of inserts at a time. */
const BUCKETS_PER_INSERT = 128
const INSERTS_PER_STEP = 64

/** Tables may share a seed, since none is ever filled in the bucket order of another. */
const FIRST_SEED = drawSeed()

/**
 * What `locate` gives for a miss, and `insert` takes: a negative number that names the empty bucket
 * where the search ended. It is void once the table has changed.
 */
export type Vacancy = number
/** A miss that names no bucket, so that the insert probes for one. */
export const UNKNOWN_VACANCY: Vacancy = -1

const isAnyKey = (): boolean => true

function bitsFor(entries: number): number {
  let bits = 32 - Math.clz32(entries)
  while (ENTRY_LIMITS[bits] < entries) bits++
  return bits
}

const allocateBuckets = (bits: number): Int32Array => allocate(Int32Array, 2 * (1 << bits))

/** Every search ends, whatever the buckets hold: they may come from a damaged snapshot. */
export class Table {
  buckets: Int32Array = NO_BUCKETS
  seed = 0
  size = 0
  private shift = 31
  private mask = 3
  /** While the table grows, tags whose home is here or later are still in `old`. */
  boundary = 2
  old: Table | undefined = undefined
  /** How many inserts may come before the table next looks at its load. */
  private insertsUntilCheck = 0
  /** The total length of the probes that were too long to be chance. */
  private longProbeTotal = 0

  /** A table for reading buckets that were built elsewhere. Their number is a power of two. */
  static over(buckets: Int32Array, seed: number): Table {
    const table = new Table()
    table.use(buckets, seed)
    return table
  }

  private get bits(): number {
    return 32 - this.shift
  }

  /** The first slot under `tag`, or else a vacancy. */
  locate(tag: number): number | Vacancy {
    const home = (mix(tag ^ this.seed) >>> this.shift) | 0
    const { buckets } = this
    let index = home << 1
    for (let left = home < this.boundary ? SHORT_PROBE : 0; left !== 0; left = (left - 1) | 0) {
      const stored = buckets[index | 1]
      if (stored === 0) return (-2 - (index >> 1)) | 0
      if (buckets[index] === tag) return (stored - 1) | 0
      index = (index + 2) & this.mask
    }
    return this.search(tag, isAnyKey)
  }

  /** The first slot under `tag`, or -1. It is unbounded, so not for buckets from a snapshot. */
  find(tag: number): number {
    const home = (mix(tag ^ this.seed) >>> this.shift) | 0
    if (home >= this.boundary) return this.search(tag, isAnyKey)
    const { buckets } = this
    for (let index = home << 1; ; index = (index + 2) & this.mask) {
      const stored = buckets[index | 1]
      if (stored === 0 || buckets[index] === tag) return (stored - 1) | 0
    }
  }

  /** The slot under `tag` that `isKey` accepts, or -1. */
  search(tag: number, isKey: (slot: number) => boolean): number {
    const { buckets, mask, seed, shift } = this.sideOf(tag)
    let index = (mix(tag ^ seed) >>> shift) << 1
    for (let left = mask; left > 0 && buckets[index + 1] !== 0; left -= 2) {
      if (buckets[index] === tag && isKey(buckets[index + 1] - 1)) return buckets[index + 1] - 1
      index = (index + 2) & mask
    }
    return -1
  }

  /** Adds `slot` under `tag`, which `locate` has just missed. If it throws, nothing was added. */
  insert(vacancy: Vacancy, tag: number, slot: number): void {
    if (vacancy === UNKNOWN_VACANCY || this.insertsUntilCheck <= 0) return this.add(tag, slot)
    const index = (-2 - vacancy) << 1
    this.buckets[index] = tag
    this.buckets[index | 1] = (slot + 1) | 0
    this.size++
    this.insertsUntilCheck--
  }

  /** `insert` without a look-up before it. */
  add(tag: number, slot: number): void {
    if (this.insertsUntilCheck <= 0) this.makeRoom()
    this.addBack(tag, slot)
  }

  /** `add` into the room that a `remove` has just left, which cannot fail. */
  addBack(tag: number, slot: number): void {
    const side = this.sideOf(tag)
    const { buckets, mask } = side
    const start = side.startOf(tag)
    let index = start
    while (buckets[index + 1] !== 0) index = (index + 2) & mask
    buckets[index] = tag
    buckets[index + 1] = slot + 1
    this.size++
    this.insertsUntilCheck--
    const distance = ((index - start) & mask) >> 1
    if (distance >= SHORT_PROBE && distance > LONG_PROBES[side.bits]) this.noteLongProbe(distance)
  }

  /** Removes `slot`, if it is under `tag`, and shifts the rest of its run back over the gap. */
  remove(tag: number, slot: number): boolean {
    const { buckets, mask, seed, shift } = this.old === undefined ? this : this.sideOf(tag)
    let gap = (mix(tag ^ seed) >>> shift) << 1
    for (; buckets[gap | 1] !== slot + 1 || buckets[gap] !== tag; gap = (gap + 2) & mask) {
      if (buckets[gap | 1] === 0) return false
    }
    for (let index = (gap + 2) & mask; buckets[index | 1] !== 0; index = (index + 2) & mask) {
      const start = (mix(buckets[index] ^ seed) >>> shift) << 1
      if (((index - start) & mask) >= ((index - gap) & mask)) {
        buckets[gap] = buckets[index]
        buckets[gap | 1] = buckets[index | 1]
        gap = index
      }
    }
    buckets[gap] = buckets[gap | 1] = 0
    this.size--
    return true
  }

  /** The index of the bucket where the search for `tag` starts. */
  private startOf(tag: number): number {
    return (mix(tag ^ this.seed) >>> this.shift) << 1
  }

  /** The table that holds `tag`: while this one grows, it may still be the old one. */
  private sideOf(tag: number): Table {
    return this.old !== undefined && this.startOf(tag) >> 1 >= this.boundary ? this.old : this
  }

  private noteLongProbe(distance: number): void {
    this.longProbeTotal += distance
    if (this.longProbeTotal > this.boundary) this.insertsUntilCheck = 0
  }

  private makeRoom(): void {
    const { size } = this
    if (this.old === undefined) {
      if (size >= this.limit) {
        this.startGrowth(grownCapacity(size, size + 1, MAX_ENTRIES))
      } else if (this.longProbeTotal > this.boundary) {
        // Once the long probes have cost as much as a rebuild, a new seed scatters them.
        this.rebuild(this.bits, drawSeed())
      }
    }
    this.insertsUntilCheck = this.advance(INSERTS_PER_STEP) ? this.limit - size : INSERTS_PER_STEP
  }

  /** How many entries fit without growing. */
  get limit(): number {
    return this.buckets === NO_BUCKETS ? 0 : ENTRY_LIMITS[this.bits]
  }

  private startGrowth(entries: number): void {
    if (this.size === 0) return this.use(allocateBuckets(bitsFor(entries)), FIRST_SEED)
    const old = Table.over(this.buckets, this.seed)
    this.use(allocateBuckets(bitsFor(entries)), this.seed)
    this.old = old
    this.boundary = 0
  }

  /** Does as much of a growth as that many inserts pay for. Returns whether none is left. */
  advance(inserts: number): boolean {
    const { old } = this
    if (old === undefined) return true
    const scale = this.bits - old.bits
    const start = this.boundary >> scale
    const end = Math.min(start + inserts * BUCKETS_PER_INSERT, old.boundary)
    addon.takeOverBuckets(this.buckets, this.seed, old.buckets, old.seed, start, end)
    this.boundary = end << scale
    if (end === old.boundary) this.old = undefined
    return this.old === undefined
  }

  private rebuild(bits: number, seed: number): void {
    this.advance(Infinity)
    const buckets = allocateBuckets(bits)
    addon.takeOverBuckets(buckets, seed, this.buckets, this.seed, 0, this.boundary)
    this.use(buckets, seed)
  }

  private use(buckets: Int32Array, seed: number): void {
    this.buckets = buckets
    this.seed = seed | 0
    this.mask = (buckets.length - 1) | 0
    this.boundary = (buckets.length / 2) | 0
    this.shift = Math.clz32(this.boundary) + 1
    this.insertsUntilCheck = this.longProbeTotal = 0
  }

  /** Grows at once to hold `entries` in all. */
  reserve(entries: number): void {
    this.advance(Infinity)
    if (entries <= this.limit) return
    this.startGrowth(entries)
    this.advance(Infinity)
  }

  /** Becomes the smallest table that holds `entries`, and its own, if that is smaller. */
  shrinkTo(entries: number): void {
    const bits = bitsFor(Math.max(entries, this.size, MIN_ENTRIES))
    if (bits < this.bits) this.rebuild(bits, this.seed)
  }

  /** Records what a batch in the core did to the buckets. */
  noteBatch(sizeChange: number, longProbes: number): void {
    this.size += sizeChange
    this.longProbeTotal += longProbes
    this.insertsUntilCheck = 0
    if (this.longProbeTotal > this.boundary && this.size < this.limit) this.makeRoom()
  }

  /** Makes old slot `order[i]` slot `i`, in both tables or, if it throws, in neither. */
  static renumber(order: Int32Array, one: Table, other?: Table): void {
    const buckets = (table: Table | undefined): Int32Array => {
      table?.advance(Infinity)
      return table !== undefined && table.size > 0 ? table.buckets : NO_BUCKETS.subarray(0, 0)
    }
    addon.renumberBuckets(order, buckets(one), buckets(other))
  }

  memoryUsage(): number {
    return this.limit === 0 ? 0 : this.buckets.byteLength + (this.old?.memoryUsage() ?? 0)
  }

  dispose(): void {
    this.old?.dispose()
    free(this.buckets)
    this.clear()
  }

  clear(): void {
    this.use(NO_BUCKETS, 0)
    this.old = undefined
    this.size = 0
  }
}
