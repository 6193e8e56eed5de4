// Finds a string, a byte string or a tuple in a hash table over records, by one bare call into Rust.

import { addon, bare } from '../../../native'
import {
  BOUNDARY,
  HANDLE,
  LENGTH,
  MAX_BARE_UNITS,
  SEED,
  SLOT,
  START,
  TAG,
  doubles,
  frameRecord,
  registers,
} from '../../../native/frame'
import { unitCount } from '../../../base/strings'
import { scratch } from '../codecs/scratch'
import type { RecordColumn } from '../columns/records'
import type { Table } from './table'

const { UNATTACHED } = addon
const NO_HANDLE = -1

type Keys = RecordColumn<unknown>

/** Whether Rust can read `key` itself. Any other is first encoded into the scratch. */
export const isBareText = (keys: Keys, key: unknown): key is string =>
  typeof key === 'string' && keys.kind === 'string' && unitCount(key) <= MAX_BARE_UNITS

export class ContentIndex {
  readonly #table: Table
  readonly #secretSeed: number | undefined
  #handle = NO_HANDLE
  // Rust keeps the addresses of these arrays for as long as this object lives, so only `#attach`
  // may let go of one.
  #buckets: Int32Array | undefined = undefined
  #oldBuckets: Int32Array | undefined = undefined
  #starts: Uint32Array | undefined = undefined
  #arena: Uint8Array | undefined = undefined

  /** A table from a snapshot has the seed of its own hash function. */
  constructor(table: Table, secretSeed?: number) {
    this.#table = table
    this.#secretSeed = secretSeed
  }

  /** The slot of `key`, or -1, as it is for anything that could not be stored. */
  find(keys: Keys, key: unknown): number {
    if (isBareText(keys, key)) return this.findText(keys, key)
    return keys.encode(key) ? this.findScratch(keys) : -1
  }

  /** `find` for a key that passed `isBareText`. */
  findText(keys: Keys, key: string): number {
    do {
      this.#prepareCall(keys)
      bare.findText(key)
    } while (this.#hadToAttach(keys))
    return registers[SLOT]
  }

  /** `find` for the record in the scratch. */
  findScratch(keys: Keys): number {
    do {
      this.#prepareCall(keys)
      registers[LENGTH] = scratch.length
      if (scratch.bytes === frameRecord) bare.findFrameRecord()
      else bare.findRecord(scratch.bytes)
    } while (this.#hadToAttach(keys))
    return registers[SLOT]
  }

  /** `findScratch` for a record whose tag is known. */
  findTaggedScratch(keys: Keys, tag: number): number {
    do {
      this.#prepareCall(keys)
      registers[LENGTH] = scratch.length
      registers[TAG] = tag
      bare.findTaggedRecord(scratch.bytes)
    } while (this.#hadToAttach(keys))
    return registers[SLOT]
  }

  /** `findText`, but an absent key is put in `freeSlot` of the column. The caller indexes it. */
  findOrStoreText(keys: Keys, key: string, freeSlot: number): number {
    do {
      this.#prepareCall(keys)
      registers[START] = keys.used
      bare.findOrWriteText(key)
    } while (this.#hadToAttach(keys))
    if (registers[SLOT] >= 0) return registers[SLOT]
    if (registers[LENGTH] <= keys.spareBytes) keys.claim(freeSlot, registers[LENGTH])
    else keys.set(freeSlot, keys.check(key))
    return -1
  }

  /** The tag from the look-up that has just returned, which spares an insert a second call. */
  get lastTag(): number {
    return registers[TAG]
  }

  tagAt(keys: Keys, slot: number): number {
    do {
      this.#prepareCall(keys)
      registers[SLOT] = slot
      bare.tagInSlot()
    } while (this.#hadToAttach(keys))
    return registers[TAG]
  }

  /** Lets go of arrays that have been replaced, which would otherwise stay until the next call. */
  refresh(keys: Keys): void {
    if (this.#handle !== NO_HANDLE && !this.#isAttached(keys)) this.#attach(keys)
  }

  /** Lets go of every array. The index can still be used. */
  release(): void {
    if (this.#handle === NO_HANDLE) return
    addon.closeContentIndex(this.#handle)
    this.#handle = NO_HANDLE
    this.#buckets = this.#oldBuckets = this.#starts = this.#arena = undefined
  }

  #isAttached(keys: Keys): boolean {
    const table = this.#table
    return (
      this.#buckets === table.buckets &&
      this.#oldBuckets === table.old?.buckets &&
      this.#starts === keys.starts &&
      this.#arena === keys.arena
    )
  }

  #prepareCall(keys: Keys): void {
    const table = this.#table
    if (!this.#isAttached(keys)) this.#attach(keys)
    doubles[HANDLE] = this.#handle
    registers[SEED] = table.seed
    registers[BOUNDARY] = table.boundary
  }

  /** Rust forgets every address when any buffer is detached. The call must then be made again. */
  #hadToAttach(keys: Keys): boolean {
    if (registers[SLOT] !== UNATTACHED) return false
    this.#attach(keys)
    return true
  }

  #attach({ starts, arena }: Keys): void {
    const { buckets, old } = this.#table
    const oldBuckets = old?.buckets
    if (this.#handle === NO_HANDLE) this.#handle = addon.openContentIndex(this, this.#secretSeed)
    addon.attachContentIndex(this.#handle, buckets, oldBuckets ?? buckets, starts, arena)
    this.#buckets = buckets
    this.#oldBuckets = oldBuckets
    this.#starts = starts
    this.#arena = arena
  }
}
