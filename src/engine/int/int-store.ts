// A value column over the slots of pages. Each time it grows, it makes them flat if they are dense
// enough from index 0 on.
//
// A user's getter may change the store, so every argument is read before a slot is looked for.

import { checkInteger, forEachEntry, readOptions } from '../../base/checks'
import { hasSameEntries } from '../../base/contents'
import { disposed, pastLimit } from '../../base/errors'
import { allocateSlots } from '../../native/allocate'
import type { EntryCursor } from '../entries/cursor'
import { ABSENT, type CapacityEngine, type MapEngine } from '../entries/engines'
import { KeySweep, type Sweep } from '../entries/remove-where'
import type { BatchEngine, ReadSlots } from '../slots/batch-engine'
import { AnyColumn } from '../slots/columns/any'
import { type Batch, BatchBuilder, checkPaired, maxItems, readBatch } from '../slots/columns/batch'
import { type Checked, type Column, pick } from '../slots/columns/column'
import { NumericColumn } from '../slots/columns/numeric'
import { grownCapacity, isMostlyEmpty, shrinkIfPossible } from '../slots/growth'
import { type Saved, checkNoKeyRepeats, checkSaved } from '../slots/saved'
import { Bounds } from './bounds'
import { IntCursor } from './int-cursor'
import { PAGE_SLOTS, Pages, spanOf } from './pages'

/** A flat store has room for at most this many pages for each in use, or else for `FEW_PAGES`. */
const MAX_FLAT_SLACK = 4
/** This many spare pages are never worth giving back. */
const FEW_PAGES = 64
/** The window moves once one page was added outside it for every this many pages. */
const PAGES_PER_STRAY = 8
/** About what the objects of an empty map take. */
const FIXED_BYTES = 300

const pagesFor = (entries: number): number => Math.ceil(entries / PAGE_SLOTS)
const ceilPowerOfTwo = (count: number): number => 1 << (32 - Math.clz32(count - 1))

export class IntStore<V> implements MapEngine<number, V>, BatchEngine<number, V>, CapacityEngine {
  bounds: Bounds
  values: Column<V>
  pages: Pages = new Pages()
  size = 0
  // The range of keys for the fast path: in the window, in bounds, and signed 32-bit integers.
  nearStart = 0
  nearCount = 0
  /** `nearCount` if the pages are flat and the values undeclared, and otherwise 0. */
  flatCount = 0
  window: Int32Array = this.pages.window
  masks: Int32Array = this.pages.masks
  /** The array of an undeclared column, in which an unused slot reads as `undefined`. */
  items: (V | undefined)[] | undefined = undefined
  /** The pages that the user reserved. The store does not shrink below that by itself. */
  private reserved = 0
  private isDisposed = false

  constructor(bounds: Bounds, values: Column<V>) {
    this.bounds = bounds
    this.values = values
  }

  usable(): this {
    if (this.isDisposed === true) throw disposed()
    return this
  }

  /** How far `key` is past the start of the window. Negative if it is before, or no 32-bit integer. */
  offsetOf(key: unknown): number {
    return typeof key === 'number' && (key | 0) === key ? (key - this.nearStart) | 0 : -1
  }

  /** The slot of `key`, or -1. */
  find(key: unknown): number {
    const offset = this.offsetOf(key)
    if (offset < 0 || offset >= this.nearCount) return this.findFar(key)
    const { window, masks } = this
    const page = window[offset >> 5]
    return (masks[page] & (1 << offset)) === 0 ? -1 : (page << 5) | (offset & 31)
  }

  private findFar(key: unknown): number {
    const { bounds, pages } = this.usable()
    return bounds.includes(key) ? pages.find((key - bounds.min) | 0) : -1
  }

  read(key: number): V | typeof ABSENT {
    const slot = this.find(key)
    return slot < 0 ? ABSENT : this.values.get(slot)
  }

  cursor(): EntryCursor<number, V> {
    return new IntCursor(this)
  }

  sweep(): Sweep<number, V> {
    return new KeySweep<number, V>(this.cursor(), this)
  }

  entryAt(index: number): [number, V] {
    return [this.bounds.min + index, this.values.get(this.pages.find(index | 0))]
  }

  set(key: number, value: V): void {
    const offset = this.offsetOf(key)
    const { items } = this
    const isNear = offset >= 0 && offset < this.nearCount && items !== undefined
    const page = isNear ? this.window[offset >> 5] : 0
    if (page === 0) return this.checkAndSet(key, value)
    items![(page << 5) | (offset & 31)] = value
    this.occupy(page, offset)
  }

  private checkAndSet(key: number, value: V): void {
    const checked = this.values.check(value)
    const index = this.usable().bounds.indexOf(key)
    const page = this.pages.pageOf(index)
    if (page === 0) return this.setInNewPage(index, checked)
    this.values.set((page << 5) | (index & 31), checked)
    this.occupy(page, index)
  }

  /** Marks the slot of `page` that the low bits of `place` name. */
  occupy(page: number, place: number): void {
    const { masks } = this
    const mask = masks[page]
    if ((mask & (1 << place)) !== 0) return
    masks[page] = mask | (1 << place)
    this.size++
  }

  private setInNewPage(index: number, value: Checked<V>): void {
    this.makeRoom(1, spanOf(index))
    const { pages } = this
    pages.reserveBranches()
    const page = pages.addPage(index)
    try {
      this.values.set((page << 5) | (index & 31), value)
    } catch (error) {
      pages.removePage(index)
      throw error
    }
    this.occupy(page, index)
    this.followKeys()
  }

  delete(key: unknown): boolean {
    const slot = this.find(key)
    if (slot < 0) return false
    this.values.release(slot)
    this.size--
    if ((this.pages.masks[slot >> 5] ^= 1 << slot) === 0) {
      this.pages.removePage(((key as number) - this.bounds.min) | 0)
      this.tidy()
    }
    return true
  }

  // The window

  /** Moves the window once enough pages were added outside it to amortise the move. */
  private followKeys(): void {
    if (PAGES_PER_STRAY * this.pages.strays <= this.pages.capacity) return
    this.pages.moveWindow()
    this.refresh()
  }

  /** Derives the fields of the fast path. */
  private refresh(): void {
    const { bounds, pages, values } = this
    const start = bounds.min + pages.windowStart * PAGE_SLOTS
    const end = Math.min(start + pages.window.length * PAGE_SLOTS, bounds.max + 1, 2 ** 31)
    const isNear = (start | 0) === start && end > start
    this.nearStart = isNear ? start | 0 : 0
    this.nearCount = isNear ? Math.min(end - start, 2 ** 30 - 1) | 0 : 0
    this.window = pages.window
    this.masks = pages.masks
    this.items = values instanceof AnyColumn ? values.items : undefined
    this.flatCount = pages.isFlat && this.items !== undefined ? this.nearCount : 0
  }

  // Capacity

  get capacity(): number {
    return this.pages.capacity * PAGE_SLOTS
  }

  private get possiblePages(): number {
    return pagesFor(this.bounds.max - this.bounds.min + 1)
  }

  private get maxPages(): number {
    return Math.min(this.possiblePages, pagesFor(maxItems(this.values)) - 1)
  }

  /** Whether the pages can be flat without moving a value. */
  private get canBeFlat(): boolean {
    return this.pages.isFlat || this.pages.capacity === 0
  }

  private pagesAfter(more: number): number {
    const { maxPages } = this
    const wanted = Math.min(this.pages.count + more, this.possiblePages)
    if (wanted > maxPages) throw pastLimit('the pages of 32 keys in use', maxPages, wanted)
    return wanted
  }

  private grown(wanted: number): number {
    const slots = grownCapacity(this.pages.count * PAGE_SLOTS, wanted * PAGE_SLOTS)
    return Math.min(pagesFor(slots), this.maxPages)
  }

  /**
   * Makes sure that `more` pages can be added, but for their branches. Flat pages would have to be
   * `span` to reach them. It may replace `pages`.
   */
  private makeRoom(more: number, span: number): void {
    const { pages } = this
    if ((pages.isFlat ? span : pages.count + more) <= pages.capacity) return
    const wanted = this.pagesAfter(more)
    const flat = wanted <= this.reserved ? 0 : this.flatRoom(wanted, Math.max(span, pages.span))
    if (flat === 0)
      this.resize(wanted > pages.capacity ? this.grown(wanted) : pages.capacity, false)
    else if (this.canBeFlat) this.resize(flat, true)
    else this.copyFrom(this, 0, flat)
  }

  /** How many flat pages to have for `wanted` that lie within `span`, or 0 if they are too sparse. */
  private flatRoom(wanted: number, span: number): number {
    const room = Math.min(
      this.size === 0 && wanted > 1 ? span : ceilPowerOfTwo(span),
      this.maxPages,
    )
    return room >= span && room <= Math.max(MAX_FLAT_SLACK * wanted, FEW_PAGES) ? room : 0
  }

  private resize(capacity: number, isFlat: boolean): void {
    try {
      if (capacity > this.pages.capacity) this.values.resize((capacity + 1) * PAGE_SLOTS)
      if (isFlat) this.pages.growFlat(capacity)
      else this.pages.grow(capacity, this.possiblePages)
    } finally {
      this.refresh()
    }
  }

  reserve(additional: number): void {
    const count = checkInteger('the number of entries', additional)
    if (count === 0) return
    const limit = maxItems(this.values)
    if (this.size + count > limit) throw pastLimit('entries', limit, this.size + count)
    // One more, as a run of keys need not start where a page does.
    const wanted = this.pagesAfter(pagesFor(count) + 1)
    if (wanted > this.pages.capacity) this.resize(this.grown(wanted), this.canBeFlat)
    this.reserved = this.pages.capacity
  }

  shrinkToFit(min: number): void {
    const pages = Math.min(pagesFor(checkInteger('the capacity', min)), this.pages.capacity)
    this.copyFrom(this, 0, pages)
    this.reserved = Math.min(this.reserved, this.pages.capacity)
  }

  /** Gives back the room of a store that has become much smaller, if there is memory to do so. */
  private tidy(): void {
    const { pages, reserved } = this
    const kept = (reserved + FEW_PAGES) * PAGE_SLOTS
    if (!isMostlyEmpty(this.capacity, pages.count * PAGE_SLOTS, kept)) return
    shrinkIfPossible(() => this.copyFrom(this, 0, Math.max(2 * pages.count, reserved)))
  }

  clear(): void {
    this.adopt(new IntStore(this.bounds, this.values.empty()))
    this.reserved = 0
  }

  private adopt({ bounds, values, pages, size }: IntStore<V>): void {
    this.bounds = bounds
    this.values = values
    this.pages = pages
    this.size = size
    this.refresh()
  }

  memoryUsage(): number {
    return FIXED_BYTES + this.pages.memoryUsage() + this.values.memoryUsage()
  }

  dispose(): void {
    this.pages.dispose()
    this.values.dispose()
    this.clear()
    this.isDisposed = true
  }

  // Batches

  /** The slot of each key, or -1. */
  findMany(keys: unknown): Int32Array {
    const [indexes, misses] = this.bounds.queriesOf(keys)
    const slots = this.usable().pages.findAll(indexes)
    return misses ? slots.map((slot, i) => slot | misses[i]) : slots
  }

  readMany<T>(keys: unknown, read: ReadSlots<V, T>): T {
    const slots = this.findMany(keys)
    return read(this.values, slots)
  }

  setMany(keys: unknown, valueList: unknown): void {
    const indexes = this.bounds.indexesOf(keys)
    const values = readBatch(this.values, valueList, 'the values')
    checkPaired(
      { column: new NumericColumn('i32', 'a key', indexes), count: indexes.length },
      values,
    )
    this.setBatch(indexes, values)
  }

  extend(entries: Iterable<readonly [number, V]>): void {
    const indexes = new BatchBuilder(new NumericColumn<number>('i32', 'a key'))
    const values = new BatchBuilder(this.values)
    forEachEntry(entries, (key, value) => {
      indexes.push(this.bounds.indexOf(key))
      values.push(value)
    })
    const { cells } = indexes.column as NumericColumn<number>
    this.setBatch(cells.subarray(0, indexes.count) as Int32Array, values)
  }

  /** Sets each index to the value at its position. */
  private setBatch(indexes: Int32Array, values: Batch<V>): void {
    this.usable()
    if (indexes.length === 0) return
    const slots = allocateSlots(indexes.length)
    const room = this.pages.roomFor(indexes)
    this.makeRoom(room.pages, room.span)
    const { pages } = this
    pages.reserveBranches(room.branches)
    this.values.reserveFor(values.column)
    this.size += pages.insertAll(indexes, slots)
    this.values.scatter(values.column, slots)
    // The core does not say where the new pages went.
    if (!pages.isFlat) pages.strays += room.pages
    this.followKeys()
  }

  deleteMany(keys: unknown): number {
    const [indexes, misses] = this.bounds.queriesOf(keys)
    return this.usable().removeAll(misses ? indexes.filter((_, i) => misses[i] === 0) : indexes)
  }

  /** Returns how many entries were removed. */
  private removeAll(indexes: Int32Array): number {
    if (this.size === 0) return 0
    const slots = allocateSlots(indexes.length)
    const count = this.pages.removeAll(indexes, slots)
    for (let i = 0; i < count; i++) this.values.release(slots[i])
    this.size -= count
    this.tidy()
    return count
  }

  // Copies

  /**
   * Becomes a store like `source`, whole or not at all, with a copy of its entries from the index
   * `from` on and room for `pages` at least. Returns the indexes of those entries.
   */
  copyFrom(source: IntStore<V>, from: number, pages = 0): Int32Array {
    const [indexes, slots] = source.pages.list(from, from === 0 ? source.size : undefined)
    const copy = new IntStore(source.bounds, source.values.empty())
    copy.reserved = Math.max(pages, from === 0 ? source.pages.count : 0)
    if (copy.reserved > 0) copy.resize(copy.reserved, true)
    copy.setBatch(indexes, { column: pick(source.values, slots), count: slots.length })
    this.adopt(copy)
    return indexes
  }

  /** Moves the entries from `key` on to `rest`, which takes our options. */
  splitOff(key: number, rest: IntStore<V>): void {
    const { min, max } = this.bounds
    if (key > max) rest.copyFrom(new IntStore(this.bounds, this.values.empty()), 0)
    else this.removeAll(rest.copyFrom(this, Math.max(key - min, 0)))
  }

  capture(): Saved<number, V> {
    const { min, max } = this.bounds
    const [indexes, slots] = this.pages.list(0, this.size)
    const cells = this.bounds.keysAt(indexes)
    const kind = cells instanceof Uint32Array ? 'u32' : cells instanceof Int32Array ? 'i32' : 'f64'
    const keys = new NumericColumn<number>(kind, 'a key', cells)
    return { keys, values: pick(this.values, slots), count: slots.length, options: { min, max } }
  }

  restore({ keys, values, count, options }: Saved<number, V>): void {
    const bounds = checkSaved('its options', () => {
      const { min, max } = readOptions(options, ['min', 'max'])
      return new Bounds(min, max)
    })
    const { cells } = keys as NumericColumn<number>
    const indexes = checkSaved('its keys', () => bounds.indexesOf(cells))
    this.adopt(new IntStore(bounds, values.empty()))
    this.setBatch(indexes, { column: values, count })
    checkNoKeyRepeats(this.size, count)
  }

  hasSameEntries(other: unknown): boolean {
    const locate = (key: unknown): number => this.find(key)
    const valueIn = (slot: number): V => this.values.get(slot)
    return hasSameEntries(other, this.size, this.values.kind, locate, valueIn)
  }

  toColumns(): { keys: ArrayLike<number>; values: ArrayLike<V> } {
    const [indexes, slots] = this.pages.list(0, this.size)
    return { keys: this.bounds.keysAt(indexes), values: this.values.copyOut(slots) }
  }
}
