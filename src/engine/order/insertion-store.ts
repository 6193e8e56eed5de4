// A store in insertion order. Entries take ascending slots, and a deleted one leaves a hole until
// there are enough to repay closing them all. The slot before `end` is never a hole.

import { addon } from '../../native'
import { AnyColumn } from '../slots/columns/any'
import type { Checked, Column } from '../slots/columns/column'
import { createColumn } from '../slots/columns/create'
import {
  type KeyKind,
  type ValueKind,
  readCapacity,
  readKeyKind,
  readValueKind,
} from '../slots/kinds'
import { UNIT_COLUMN } from '../slots/columns/unit'
import { allocateSlots, slotRange } from '../../native/allocate'
import { AnyKeys } from '../slots/keys/any'
import { createKeyTable } from '../slots/keys/create'
import type { KeyTable } from '../slots/keys/key-table'
import { Holes } from './holes'
import { EpochLog, InsertionCursor } from './insertion-cursor'
import { Store } from '../slots/store'

/** Fewer holes than this are never worth closing. */
const MIN_CLOSED_HOLES = 64
/** Closing holes costs about as much for this many slots as a search of the tree. */
const SLOTS_PER_SEARCH = 2

export class InsertionStore<K, V> extends Store<K, V> {
  /** The first slot in use. */
  head = 0
  /** Covers every slot, if there is one. */
  holes: Holes | undefined = undefined
  private log: EpochLog | undefined = undefined
  /** How many positions were looked for among the holes, since the last delete. */
  private searches = 0
  /** Whether the keys are `AnyKeys` and the values an `AnyColumn`, which `plain.ts` relies on. */
  isPlain = false

  constructor(keys: KeyTable<K>, values: Column<V>, slots: number) {
    super(keys, values, slots)
    this.notePlain()
  }

  append(key: K, value: Checked<V>): number {
    if (this.end === this.slots) this.makeRoom(1)
    const slot = this.end
    this.fill(slot, key, value)
    this.end = slot + 1
    this.size++
    return slot
  }

  remove(slot: number): void {
    if (slot !== this.end - 1) this.prepareRemoval()
    this.keys.remove(slot)
    this.values.release(slot)
    this.vacate(slot)
    this.tidy()
  }

  /** Removes the entries in these slots. */
  removeAll(slots: Int32Array): void {
    this.prepareRemoval()
    for (const slot of slots) {
      this.keys.remove(slot)
      this.values.release(slot)
    }
    this.noteRemoved(slots)
  }

  protected prepareRemoval(): void {
    this.holes ??= new Holes(this.slots)
  }

  protected noteRemoved(slots: Int32Array): void {
    for (let i = 0; i < slots.length; i++) this.vacate(slots[i])
    this.tidy()
  }

  private vacate(slot: number): void {
    const { holes } = this
    this.size--
    this.searches = 0
    if (slot < this.end - 1) {
      holes!.flip(slot)
      if (slot === this.head) this.head = holes!.nextLive(slot)
      return
    }
    while (slot > 0 && holes?.has(slot - 1)) holes.flip(--slot)
    this.end = slot
    if (slot === 0) this.head = 0
    this.log?.record(undefined, slot)
  }

  private tidy(): void {
    const { size, end, slots, reserved } = this
    const isFullOfHoles = end - size > 2 * size + reserved / 4 + MIN_CLOSED_HOLES
    const isMostlyEmpty = slots > 8 * size + reserved + 4 * MIN_CLOSED_HOLES
    if (isFullOfHoles || isMostlyEmpty) this.shrinkIfPossible()
  }

  protected noteAppended(): void {}

  private notePlain(): void {
    this.isPlain = this.keys instanceof AnyKeys && this.values instanceof AnyColumn
  }

  protected noteCleared(): void {
    this.notePlain()
    this.head = 0
    this.holes = undefined
    this.log?.record(undefined, 0)
  }

  protected override resize(slots: number): void {
    super.resize(slots)
    // Only a store without holes is resized.
    this.holes = undefined
  }

  protected compact(slots: number): void {
    if (this.end > this.size) this.reorder(this.liveSlots(), slots)
    else if (slots > this.slots) this.resize(slots)
    else if (slots < this.slots) {
      // First, so that it still holds if only one column can be resized.
      this.slots = slots
      this.resize(slots)
    }
  }

  /** Moves the entry in slot `order[i]` to position `i`. A cursor keeps its position. */
  reorder(order: Int32Array, slots: number = this.slots): void {
    const hadHoles = this.end > this.size
    this.moveEntries(order, slots)
    if (hadHoles) this.log?.record(this.holes!.words, this.end)
    this.head = 0
    this.holes = undefined
  }

  /** Makes each entry's slot its position. */
  closeHoles(): void {
    this.compact(this.slots)
  }

  protected orderBytes(): number {
    return this.holes?.memoryUsage() ?? 0
  }

  cursor(): InsertionCursor {
    return new InsertionCursor(this, (this.log ??= new EpochLog()))
  }

  liveSlots(): Int32Array {
    return this.slotsBetween(0, this.size)
  }

  // Positions

  /** Whether no hole lies between two entries. */
  private get isDense(): boolean {
    return this.end - this.head === this.size
  }

  /** The slots of the positions from `start` up to `end`. */
  slotsBetween(start: number, end: number): Int32Array {
    if (this.isDense || start === end) return slotRange(this.head + start, this.head + end)
    const slots = allocateSlots(end - start)
    addon.liveSlots(this.holes!.words, this.slotAt(start), slots)
    return slots
  }

  /** The slot of a position that is in range. */
  slotAt(position: number): number {
    if (this.isDense || position === 0) return this.head + position
    return position === this.size - 1 ? this.end - 1 : this.holes!.slotAt(position)
  }

  /** The position of a slot that is in use. */
  positionOf(slot: number): number {
    return this.isDense ? slot - this.head : this.holes!.positionOf(slot)
  }

  /**
   * Call before a read by position, holding no slot. Once reads among the holes have cost as much
   * as closing them, it closes them, and reads are O(1) again.
   */
  beforePositionalRead(): this {
    if (!this.isDense && ++this.searches > (this.slots + this.reserved) / SLOTS_PER_SEARCH) {
      this.searches = 0
      this.shrinkIfPossible()
    }
    return this
  }

  /** The position of each key, or -1. */
  positionsOf(keys: unknown): Int32Array {
    const slots = this.findMany(keys)
    if (this.end > this.size) this.holes!.toPositions(slots)
    return slots
  }

  swap(one: number, other: number): void {
    if (one === other) return
    this.keys.swap(one, other)
    this.values.swap(one, other)
  }
}

export interface StoreOptions {
  keys?: unknown
  values?: unknown
  capacity?: unknown
}

/** A store over `keys`, with room for `capacity` entries. A set has values of the kind `'unit'`. */
export function storeOver<K, V>(
  keys: KeyTable<K>,
  valueKind: ValueKind | 'unit',
  capacity: number,
): InsertionStore<K, V> {
  const values =
    valueKind === 'unit' ? (UNIT_COLUMN as Column<V>) : createColumn<V>(valueKind, 'a value')
  const store = new InsertionStore(keys, values, 0)
  if (capacity > 0) store.reserve(capacity)
  return store
}

/** A store as these options, which `readOptions` gave, ask for. */
export function createStore<K, V>(
  options: StoreOptions,
  valueKind: ValueKind | 'unit' = readValueKind(options.values),
): InsertionStore<K, V> {
  const keyKind: KeyKind = readKeyKind(options.keys)
  return storeOver(createKeyTable(keyKind), valueKind, readCapacity(options.capacity))
}
