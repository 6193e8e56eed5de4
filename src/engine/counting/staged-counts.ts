// Adds a long text to a Counter that stays in use: in short steps, and yet all at once.
//
// A second key table is filled on the side, and then takes the place of the store's. The keys that
// the store has keep their slots, so its order and its open iterators stay as they are.
//
//   | the store's slots, mirrored | a gap, for keys that it gains meanwhile | the text's new keys |

import { isOutOfMemory } from '../../base/errors'
import { allocateAlone, allocateSlots } from '../../native/allocate'
import type { NativeReader } from '../../native/bindings'
import type { InsertionStore } from '../order/positions'
import { readBatch } from '../slots/columns/batch'
import { NumericColumn } from '../slots/columns/numeric'
import type { KeyTable } from '../slots/keys/key-table'
import type { SlotData } from '../slots/order'
import { MAX_COUNT, countOverflow } from './counts'
import { PAGE, readKeysAndCounts } from './pages'

/** This many keys are added in a millisecond or two. */
const KEYS_PER_STEP = 4096

/** The first steps are shorter, since each of their keys has the system map a new page of the table. */
const stepAfter = (done: number): number => Math.min(4 + (done >> 1), KEYS_PER_STEP)

/** It is attached to the store's slots only to learn when they are renumbered or cleared. */
export class StagedCounts<K> implements SlotData {
  private readonly keys: KeyTable<K>
  /** What the text adds to each slot. */
  private readonly amounts = new NumericColumn<number>('f64', 'a value')
  private readonly isMirrored: Uint8Array
  /** The slot for the text's next new key. */
  private end: number
  private hasMirrored = false
  private isStale = false

  /** The text's keys take the slots from `start` on. */
  constructor(
    private readonly store: InsertionStore<K, number>,
    private readonly start: number,
  ) {
    this.keys = store.keys.empty()
    this.isMirrored = allocateAlone(Uint8Array, start)
    this.end = start
  }

  /** False once the store has changed in a way that this cannot follow. */
  get isUsable(): boolean {
    return !this.isStale && this.store.order.end <= this.start
  }

  private get cells(): Float64Array {
    return this.amounts.cells as Float64Array
  }

  /**
   * Mirrors the store's slots before `mirrored`, and takes the text's `count` tokens, for which it
   * makes `room` slots. Yields between short steps, and must not go on once it is not usable.
   */
  *fill(mirrored: number, reader: NativeReader, count: number, room: number): Generator<void> {
    yield this.makeRoom(this.start + room)
    // At once, since each later growth would set off a full collection of the heap.
    yield this.keys.reserve(Math.max(this.store.size, count))
    for (let slot = 0; slot < mirrored;) {
      yield this.mirror(slot, (slot = Math.min(slot + stepAfter(slot), mirrored)))
    }
    for (let done = 0; done < count;) {
      const { keys, values } = readKeysAndCounts(reader.copyEntries(done, stepAfter(done), PAGE))
      done += keys.length
      yield this.add(keys, values)
    }
  }

  private makeRoom(slotCount: number): void {
    if (slotCount <= this.amounts.capacity) return
    this.keys.column.resize(slotCount)
    this.amounts.resize(slotCount)
  }

  private mirror(from: number, to: number): void {
    const { order, keys } = this.store
    for (let slot = from; slot < Math.min(to, order.end); slot++) {
      if (order.holes?.has(slot)) continue
      this.keys.add(keys.column.get(slot), slot)
      this.isMirrored[slot] = 1
      this.hasMirrored = true
    }
  }

  private add(tokens: string[], counts: Float64Array): void {
    const slots = allocateSlots(tokens.length)
    const batch = readBatch(this.keys.column, tokens, 'the keys')
    this.end += this.keys.addMany(batch, this.end, tokens.length, slots)
    const { cells } = this
    for (let i = 0; i < slots.length; i++) cells[slots[i]] += counts[i]
  }

  /** Call before the store removes `slot`. If the text has that key, it becomes one of the new. */
  forget(slot: number): void {
    // Not `isUsable`: a store that has outgrown the gap may shrink again before the next step.
    if (this.isStale || this.isMirrored[slot] !== 1) return
    this.isMirrored[slot] = 0
    try {
      if (this.cells[slot] === 0) this.keys.remove(slot)
      else this.move(slot, this.end++)
    } catch (error) {
      if (!isOutOfMemory(error)) throw error
      this.isStale = true
    }
  }

  private move(from: number, to: number): void {
    const key = this.keys.column.get(from)
    this.keys.remove(from)
    this.keys.add(key, to)
    this.cells[to] = this.cells[from]
    this.cells[from] = 0
  }

  /**
   * Adds the store's counts, and takes its place, whole or not at all. Returns what rounding added
   * to the sum of the counts.
   */
  commit(): number {
    const { store, isMirrored } = this
    this.makeRoom(store.slots.reserved)
    const { cells } = this
    const { end, holes } = store.order
    const counts = (store.values as NumericColumn<number>).cells as Float64Array
    const vacant: number[] = []
    let rounding = 0
    for (let slot = 0; slot < end; slot++) {
      if (isMirrored[slot] === 0) {
        if (holes?.has(slot)) continue
        this.mirrorLate(slot, vacant)
      }
      const count = counts[slot] + cells[slot]
      rounding += count - cells[slot] - counts[slot]
      cells[slot] = count
      if (count > MAX_COUNT) throw countOverflow(count)
      if (count === 0) {
        this.keys.remove(slot)
        vacant.push(slot)
      }
    }
    for (let slot = end; slot < this.start; slot++) vacant.push(slot)
    store.order.extend(this.amounts.capacity, this.end, vacant)
    store.replaceColumns(this.keys, this.amounts)
    return rounding
  }

  /** Mirrors a key that the text may have brought too, and then lists the slot that it had there. */
  private mirrorLate(slot: number, vacant: number[]): void {
    const key = this.store.keys.column.get(slot)
    const found = this.keys.find(key)
    if (found < 0) return this.keys.add(key, slot)
    this.move(found, slot)
    vacant.push(found)
  }

  grow(): void {}

  prepareMove(): () => void {
    return () => this.clear()
  }

  clear(): void {
    this.isStale ||= this.hasMirrored
  }

  memoryUsage(): number {
    return 0
  }

  dispose(): void {
    this.isStale = true
  }
}
