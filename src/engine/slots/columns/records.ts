// Strings, bytes, tuples or JSON, as records in one arena. The core's `columns::records` has the
// layout. Reads stay in bounds whatever the arrays hold, as they may come from a damaged snapshot.

import { addon } from '../../../native'
import { allocate, free } from '../../../native/allocate'
import { pastLimit } from '../../../base/errors'
import { MAX_KEY_BYTES, MAX_VALUE_BYTES } from '../../../base/limits'
import { readSlots } from './any'
import { BYTES_CODEC } from '../codecs/bytes'
import { CLONE_CODEC } from '../codecs/clone'
import type { Codec } from '../codecs/codec'
import { JSON_CODEC } from '../codecs/json'
import { LONG_HEADER, LONG_HEADER_BYTES, copyBytes, scratch } from '../codecs/scratch'
import { TEXT_CODEC } from '../codecs/text'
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

const NO_STARTS = new Uint32Array(0)
/** The shared empty record and the slack, with no room to write in. */
const NO_ARENA = new Uint8Array(new ArrayBuffer(1 + ARENA_SLACK))
const NO_VIEW = new DataView(NO_ARENA.buffer)
const MIN_ARENA_BYTES = 64

export class RecordColumn<T> implements Column<T> {
  readonly kind: RecordKind
  readonly role: Role
  starts: Uint32Array = NO_STARTS
  arena: Uint8Array = NO_ARENA
  /** Where the next record goes. */
  used = 1
  /** Of the arena. */
  view: DataView = NO_VIEW
  /** How many of the used bytes belong to no slot. */
  private garbage = 0
  private readonly codec: Codec
  private readonly maxBytes: number

  constructor(kind: RecordKind, role: Role) {
    this.kind = kind
    this.role = role
    this.codec = CODECS[kind]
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

  private get subject(): string {
    return `${this.role} of kind '${this.kind}'`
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
    if (!this.encode(item)) throw this.refusal(item)
    this.setToScratch(slot)
  }

  setToScratch(slot: number): void {
    const { length } = scratch
    if (length === 1) return this.release(slot)
    let start = this.starts[slot]
    const oldLength = start === 0 ? 0 : this.endOf(start) - start
    if (length <= oldLength) {
      this.garbage += oldLength - length
    } else {
      this.reserveBytes(length)
      start = this.starts[slot] = this.used
      this.used += length
      this.garbage += oldLength
    }
    copyBytes(scratch.bytes, 0, length, this.arena, start)
  }

  copyToScratch(slot: number): void {
    const start = this.starts[slot]
    scratch.load(this.arena, start, this.endOf(start))
  }

  equalsScratch(slot: number): boolean {
    const start = this.starts[slot]
    const { view } = this
    const { words, length } = scratch
    if (!(start + length + ARENA_SLACK <= this.arena.length)) return false
    const last = (length - 1) >> 2
    for (let i = 0; i < last; i++) if (view.getInt32(start + 4 * i, true) !== words[i]) return false
    // The shift drops the bytes that lie past the record.
    return (view.getInt32(start + 4 * last, true) ^ words[last]) << (-length << 3) === 0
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
    const start = this.starts[slot]
    if (start === 0) return
    this.garbage += this.endOf(start) - start
    this.starts[slot] = 0
  }

  swap(one: number, other: number): void {
    const { starts } = this
    const start = starts[one]
    starts[one] = starts[other]
    starts[other] = start
  }

  resize(capacity: number): void {
    const starts = allocate(Uint32Array, capacity)
    starts.set(capacity < this.capacity ? this.starts.subarray(0, capacity) : this.starts)
    this.starts = starts
  }

  shrink(): void {
    const needed = this.used - this.garbage + ARENA_SLACK
    if (needed < this.arena.length) this.moveArena(needed, true)
  }

  private reserveBytes(bytes: number): void {
    if (this.used + bytes + ARENA_SLACK > this.arena.length) this.growArena(bytes)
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
    const arena = allocate(Uint8Array, length)
    if (repacks) {
      this.setArena(arena, addon.repackRecords(this.starts, this.arena, arena))
      this.garbage = 0
    } else {
      copyBytes(this.arena, 0, this.used, arena, 0)
      this.setArena(arena, this.used)
    }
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
