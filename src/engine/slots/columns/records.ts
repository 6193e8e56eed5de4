// Strings, bytes, tuples or JSON, as records in one arena. The core's `columns::records` has the
// layout. Reads stay in bounds whatever the arrays hold, as they may come from a damaged snapshot.

import { addon } from '../../../native'
import { allocate, free, resized } from '../../../native/allocate'
import { pastLimit } from '../../../base/errors'
import { MAX_KEY_BYTES, MAX_VALUE_BYTES } from '../../../base/limits'
import { unitCount } from '../../../base/strings'
import { readSlots } from './any'
import { BYTES_CODEC } from '../codecs/bytes'
import { CLONE_CODEC } from '../codecs/clone'
import type { Codec } from '../codecs/codec'
import { JSON_CODEC } from '../codecs/json'
import { LONG_HEADER, LONG_HEADER_BYTES, copyBytes, scratch } from '../codecs/scratch'
import { TEXT_CODEC, suitsBareCall, writeText } from '../codecs/text'
import { TUPLE_CODEC } from '../codecs/tuple'
import type { Checked, Column, Role } from './column'
import type { RecordKind } from '../kinds'

const { ARENA_SLACK, MAX_ARENA_BYTES } = addon

const CODECS: Record<RecordKind, Codec> = {
  string: TEXT_CODEC,
  bytes: BYTES_CODEC,
  tuple: TUPLE_CODEC,
  json: JSON_CODEC,
  clone: CLONE_CODEC,
}

const subjectsFor = (role: Role): Record<string, string> =>
  Object.fromEntries(Object.keys(CODECS).map((kind) => [kind, `${role} of kind '${kind}'`]))

/** Made once, since every check of an item is given its subject. */
const SUBJECTS = { 'a key': subjectsFor('a key'), 'a value': subjectsFor('a value') }

const NO_STARTS = new Uint32Array(0)
/** The shared empty record and the slack, with no room to write in. */
const NO_ARENA = new Uint8Array(new ArrayBuffer(1 + ARENA_SLACK))
const NO_VIEW = new DataView(NO_ARENA.buffer)
/** Every slot with the empty record shares the one at the start of the arena. */
const EMPTY_RECORD_BYTES = 1
const MIN_ARENA_BYTES = 64

export class RecordColumn<T> implements Column<T> {
  readonly kind: RecordKind
  readonly role: Role
  /** What its errors call an item. */
  readonly subject: string
  starts: Uint32Array = NO_STARTS
  arena: Uint8Array = NO_ARENA
  /** Where the next record goes. */
  used = 1
  /** Of the arena. */
  view: DataView = NO_VIEW
  /** How many of the used bytes belong to no slot. */
  private garbage = 0
  private readonly codec: Codec
  private readonly holdsText: boolean
  private readonly maxBytes: number

  constructor(kind: RecordKind, role: Role) {
    this.kind = kind
    this.role = role
    this.subject = SUBJECTS[role][kind]
    this.codec = CODECS[kind]
    this.holdsText = kind === 'string' || kind === 'json'
    this.maxBytes = role === 'a key' ? MAX_KEY_BYTES : MAX_VALUE_BYTES
  }

  /** A column over arrays that were built elsewhere. The arena ends in exactly its slack. */
  static over<T>(
    kind: RecordKind,
    role: Role,
    starts: Uint32Array,
    arena: Uint8Array,
  ): RecordColumn<T> {
    const column = new RecordColumn<T>(kind, role)
    column.starts = starts
    column.setArena(arena, Math.max(arena.length - ARENA_SLACK, 1))
    return column
  }

  get capacity(): number {
    return this.starts.length
  }

  check(item: unknown): Checked<T> {
    const isText = typeof item === 'string' && this.kind === 'string'
    return (isText ? item : this.codec.check(item, this.subject)) as Checked<T>
  }

  /** Puts the record of `item` in the scratch. False if `item` could not be stored. */
  encode(item: unknown): boolean {
    return this.codec.encode(item, this.maxBytes)
  }

  /** Why `encode` gave false. */
  refusal(item: unknown): Error {
    return this.codec.refusal(item, this.subject, this.maxBytes)
  }

  set(slot: number, item: Checked<T>): void {
    if (!this.trySet(slot, item)) throw this.refusal(item)
  }

  /** `set`, but false if `item` could not be stored. */
  trySet(slot: number, item: unknown): boolean {
    if (typeof item === 'string' && this.holdsText && suitsBareCall(item)) this.setText(slot, item)
    else if (this.encode(item)) this.setToScratch(slot)
    else return false
    return true
  }

  /** Has Rust write straight to the arena: over the slot's old record, if the new one fits there. */
  private setText(slot: number, text: string): void {
    const oldLength = this.bytesIn(slot)
    if (oldLength > unitCount(text)) {
      const length = writeText(text, this.arena, this.starts[slot], oldLength)
      if (length <= oldLength) return void (this.garbage += oldLength - length)
    }
    const length = writeText(text, this.arena, this.used, this.spareBytes)
    if (length > this.spareBytes) {
      this.growArena(length)
      writeText(text, this.arena, this.used, length)
    }
    this.garbage += oldLength
    this.claim(slot, length)
  }

  /** Sets the unused slots from `firstSlot` on to the texts of these lengths that make up `joined`. */
  setJoined(firstSlot: number, joined: string, lengths: Int32Array): void {
    this.reserveBytes(2 * joined.length + LONG_HEADER_BYTES * lengths.length)
    const starts = this.starts.subarray(firstSlot)
    this.used = addon.writeJoinedTexts(joined, lengths, starts, this.arena, this.used)
  }

  setToScratch(slot: number): void {
    this.setRecord(slot, scratch.bytes, scratch.length)
  }

  /** Sets `slot` to the record in the first `length` of these bytes. */
  setRecord(slot: number, bytes: Uint8Array, length: number): void {
    if (length === EMPTY_RECORD_BYTES) return this.release(slot)
    const oldLength = this.bytesIn(slot)
    if (length <= oldLength) {
      this.garbage += oldLength - length
    } else {
      this.reserveBytes(length)
      this.garbage += oldLength
      this.claim(slot, length)
    }
    copyBytes(bytes, 0, length, this.arena, this.starts[slot])
  }

  /** How many bytes fit from `used` on. */
  get spareBytes(): number {
    return this.arena.length - ARENA_SLACK - this.used
  }

  /** Makes the first `length` of the spare bytes the record of `slot`, which holds no other. */
  claim(slot: number, length: number): void {
    if (length === EMPTY_RECORD_BYTES) return
    this.starts[slot] = this.used
    this.used += length
  }

  /** How many bytes of the arena belong to `slot`. */
  private bytesIn(slot: number): number {
    const start = this.starts[slot]
    return start === 0 ? 0 : this.endOf(start) - start
  }

  get(slot: number): T {
    const { arena } = this
    const start = this.starts[slot]
    const isLong = arena[start] === LONG_HEADER
    const end = this.endOf(start)
    const payload = Math.min(start + (isLong ? LONG_HEADER_BYTES : 1), end)
    return this.codec.decode(
      arena,
      payload,
      end,
      (arena[isLong ? start + 1 : start] & 1) === 1,
    ) as T
  }

  /** Where the record at `start` ends. One that is out of bounds is empty. */
  private endOf(start: number): number {
    const { arena } = this
    if (!(start + ARENA_SLACK < arena.length)) return start
    const header = arena[start]
    const end =
      header === LONG_HEADER
        ? start + LONG_HEADER_BYTES + (this.view.getUint32(start + 1, true) >>> 1)
        : start + 1 + (header >> 1)
    return end <= arena.length ? end : start
  }

  release(slot: number): void {
    this.garbage += this.bytesIn(slot)
    this.starts[slot] = 0
  }

  swap(one: number, other: number): void {
    const { starts } = this
    const start = starts[one]
    starts[one] = starts[other]
    starts[other] = start
  }

  resize(capacity: number): void {
    this.starts = resized(Uint32Array, this.starts, capacity)
  }

  shrink(): void {
    const needed = this.used - this.garbage + ARENA_SLACK
    if (needed < this.arena.length) this.moveArena(needed, true)
  }

  reserveBytes(bytes: number): void {
    if (bytes > this.spareBytes) this.growArena(bytes)
  }

  private growArena(bytes: number): void {
    const live = this.used - this.garbage
    const limit = MAX_ARENA_BYTES - ARENA_SLACK
    if (live + bytes > limit) {
      const what = this.role === 'a key' ? 'keys' : 'values'
      throw pastLimit(`the bytes of all ${what} together`, limit, live + bytes)
    }
    // Repacking visits every slot, so it waits until the garbage repays that.
    const repacks = this.garbage > live / 4 + this.capacity || this.used + bytes > limit
    const kept = repacks ? live : this.used
    const wanted = Math.max(kept + Math.max(kept, bytes) + ARENA_SLACK, MIN_ARENA_BYTES)
    this.moveArena(Math.min(wanted, MAX_ARENA_BYTES), repacks)
  }

  private moveArena(length: number, repacks: boolean): void {
    if (!repacks)
      return this.setArena(resized(Uint8Array, this.arena, length, this.used), this.used)
    const arena = allocate(Uint8Array, length)
    this.setArena(arena, addon.repackRecords(this.starts, this.arena, arena))
    this.garbage = 0
  }

  private setArena(arena: Uint8Array, used: number): void {
    this.arena = arena
    this.view = new DataView(arena.buffer, arena.byteOffset, arena.length)
    this.used = used
  }

  empty(): Column<T> {
    return new RecordColumn(this.kind, this.role)
  }

  reserveFor(source: RecordColumn<T>): void {
    this.reserveBytes(source.used - source.garbage - 1)
  }

  gather(source: RecordColumn<T>, slots: Int32Array, start: number): void {
    const bytes = addon.gatheredRecordBytes(source.starts, source.arena, slots)
    // Nothing to write, and the arena may be the one that all empty columns share.
    if (bytes === 0) return
    this.reserveBytes(bytes)
    const starts = this.starts.subarray(start)
    this.used = addon.gatherRecords(
      source.starts,
      source.arena,
      slots,
      starts,
      this.arena,
      this.used,
    )
  }

  scatter(source: RecordColumn<T>, slots: Int32Array): void {
    const bytes = source.bytesInFirst(slots.length)
    if (bytes === 0) return slots.forEach((slot) => this.release(slot))
    this.reserveBytes(bytes)
    const { starts, arena, used } = this
    this.garbage += addon.scatterRecords(source.starts, source.arena, slots, starts, arena, used)
    this.used += bytes
  }

  private bytesInFirst(count: number): number {
    return addon.recordBytes(this.starts.subarray(0, count), this.arena)
  }

  copyOut(slots: Int32Array): T[] {
    return readSlots(this, slots) as T[]
  }

  memoryUsage(): number {
    return this.starts.byteLength + (this.arena === NO_ARENA ? 0 : this.arena.length)
  }

  dispose(): void {
    free(this.starts)
    free(this.arena)
    this.starts = NO_STARTS
    this.setArena(NO_ARENA, 1)
    this.garbage = 0
  }
}
