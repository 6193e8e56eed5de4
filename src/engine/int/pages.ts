// From a 32-bit index to its slot, through pages of 32 slots. The core's `links::pages` has the
// layout: a tree of branches, a mask for each page, and a window that skips the tree. In a flat
// directory the slot of an index is always 32 more than the index.
//
// An index is held in a signed 32-bit integer, and read as unsigned.

import { lowestBit } from '../../base/bits'
import { addon } from '../../native'
import { allocate, allocateSlots, free, lengthened } from '../../native/allocate'

const {
  PAGES_DIGIT_BITS: DIGIT_BITS,
  PAGES_BRANCH_WORDS: BRANCH_WORDS,
  PAGES_ROOT: ROOT,
  PAGES_ROOT_SHIFT: ROOT_SHIFT,
  PAGES_BRANCH_COUNT: BRANCH_COUNT,
  PAGES_PAGE_COUNT: PAGE_COUNT,
  PAGES_WINDOW_START: WINDOW_START,
  PAGES_IS_FLAT: IS_FLAT,
} = addon

export const PAGE_SLOTS: number = 1 << DIGIT_BITS
/** A page that shares no branch but the root needs this many. */
const BRANCHES_PER_PATH = ROOT_SHIFT / DIGIT_BITS - 1
/** The window spans this many times the pages that there is room for. */
const WINDOW_SCALE = 16
const MIN_WINDOW = 128

// What an empty directory shares. It has no room, so nothing is ever written to them.
const NO_BRANCHES = new Int32Array(2 * BRANCH_WORDS)
const NO_MASKS = new Int32Array(NO_BRANCHES.buffer, 0, 1)
const NO_WINDOW = new Int32Array(NO_BRANCHES.buffer, 0, 0)

const childAt = (branch: number, digit: number): number => branch * BRANCH_WORDS + 1 + (digit & 31)

/** How many pages a flat directory needs to reach `index`. */
export const spanOf = (index: number): number => (index >>> DIGIT_BITS) + 1

export class Pages {
  masks: Int32Array = NO_MASKS
  window: Int32Array = NO_WINDOW
  /** How many pages were added outside the window since it was last moved. */
  strays = 0
  private branches: Int32Array = NO_BRANCHES

  get count(): number {
    return this.branches[PAGE_COUNT]
  }

  get capacity(): number {
    return this.masks.length - 1
  }

  /** The first index in the window, divided by 32. */
  get windowStart(): number {
    return this.branches[WINDOW_START]
  }

  get isFlat(): boolean {
    return this.branches[IS_FLAT] === 1
  }

  /** How many pages a flat directory would need for the indexes in use. */
  get span(): number {
    return this.count === 0 ? 0 : spanOf(this.highest())
  }

  /** The page of `index`, or 0. */
  pageOf(index: number): number {
    const place = (index >>> DIGIT_BITS) - this.windowStart
    if (place >= 0 && place < this.window.length) return this.window[place]
    let node = ROOT
    for (let shift = ROOT_SHIFT; shift > 0 && node !== 0; shift -= DIGIT_BITS) {
      node = this.branches[childAt(node, index >>> shift)]
    }
    return node
  }

  /** The slot of `index`, or -1. */
  find(index: number): number {
    const page = this.pageOf(index)
    return (this.masks[page] & (1 << index)) === 0 ? -1 : (page << 5) | (index & 31)
  }

  // Order

  /** The least index in use that is no less than `from`, unsigned; or -1. */
  ceiling(from: number): number {
    const rest = this.masks[this.pageOf(from)] & (-1 << from)
    return rest !== 0 ? from - (from & 31) + lowestBit(rest) : this.seek(ROOT, ROOT_SHIFT, from)
  }

  private seek(node: number, shift: number, from: number): number {
    const digit = (from >>> shift) & 31
    const prefix = shift === ROOT_SHIFT ? 0 : from & (-32 << shift)
    const mask = shift === 0 ? this.masks[node] : this.branches[node * BRANCH_WORDS]
    for (let rest = mask & (-1 << digit); rest !== 0; rest &= rest - 1) {
      const next = lowestBit(rest)
      const start = next === digit ? from : prefix | (next << shift)
      if (shift === 0) return start >>> 0
      const found = this.seek(this.branches[childAt(node, next)], shift - DIGIT_BITS, start)
      if (found >= 0) return found
    }
    return -1
  }

  /** The greatest index in use, unsigned. There must be one. */
  highest(): number {
    let [node, index] = [ROOT, 0]
    for (let shift = ROOT_SHIFT; shift > 0; shift -= DIGIT_BITS) {
      const digit = 31 - Math.clz32(this.branches[node * BRANCH_WORDS])
      index |= digit << shift
      node = this.branches[childAt(node, digit)]
    }
    return (index | (31 - Math.clz32(this.masks[node]))) >>> 0
  }

  // Single pages

  /** Adds the page of `index`, with no slot in use. There must be room. */
  addPage(index: number): number {
    const { branches } = this
    let node = ROOT
    for (let shift = ROOT_SHIFT; shift > 0; shift -= DIGIT_BITS) {
      const child = childAt(node, index >>> shift)
      if (branches[child] === 0) {
        branches[child] = this.claim(shift === DIGIT_BITS ? PAGE_COUNT : BRANCH_COUNT, index)
        branches[node * BRANCH_WORDS] |= 1 << (index >>> shift)
      }
      node = branches[child]
    }
    if (!this.showInWindow(index, node)) this.strays++
    return node
  }

  /** Frees the page of `index`, which has no slot in use. */
  removePage(index: number): void {
    this.prune(ROOT, index, ROOT_SHIFT)
    this.showInWindow(index, 0)
  }

  private prune(branch: number, index: number, shift: number): void {
    const { branches } = this
    const child = branches[childAt(branch, index >>> shift)]
    if (shift > DIGIT_BITS) {
      this.prune(child, index, shift - DIGIT_BITS)
      if (branches[child * BRANCH_WORDS] !== 0) return
    }
    this.release(shift === DIGIT_BITS ? PAGE_COUNT : BRANCH_COUNT, child)
    branches[childAt(branch, index >>> shift)] = 0
    branches[branch * BRANCH_WORDS] &= ~(1 << (index >>> shift))
  }

  /** A new page or branch, as `count` says. The first free one follows its count in the header. */
  private claim(count: number, index: number): number {
    const { branches } = this
    const total = ++branches[count]
    if (count === PAGE_COUNT && this.isFlat) return spanOf(index)
    const freed = branches[count + 1]
    if (freed === 0) return count === PAGE_COUNT ? total : ROOT + total
    branches[count + 1] = this.swapMask(count, freed, 0)
    return freed
  }

  private release(count: number, node: number): void {
    const { branches } = this
    branches[count]--
    if (count === PAGE_COUNT && this.isFlat) return
    this.swapMask(count, node, branches[count + 1])
    branches[count + 1] = node
  }

  private swapMask(count: number, node: number, mask: number): number {
    const words = count === PAGE_COUNT ? this.masks : this.branches
    const place = count === PAGE_COUNT ? node : node * BRANCH_WORDS
    const old = words[place]
    words[place] = mask
    return old
  }

  private showInWindow(index: number, page: number): boolean {
    const place = (index >>> DIGIT_BITS) - this.windowStart
    const isShown = place >= 0 && place < this.window.length
    if (isShown) this.window[place] = page
    return isShown
  }

  // Batches

  findAll(indexes: Int32Array): Int32Array {
    const slots = allocateSlots(indexes.length)
    addon.findInPages(this.branches, this.masks, this.window, indexes, slots)
    return slots
  }

  /** At most what `insertAll` would add. */
  roomFor(indexes: Int32Array): { pages: number; branches: number; span: number } {
    return addon.roomInPages(this.branches, this.masks, this.window, indexes)
  }

  /** Writes the slot of each index, and returns how many are new. There must be room. */
  insertAll(indexes: Int32Array, slots: Int32Array): number {
    return addon.insertInPages(this.branches, this.masks, this.window, indexes, slots)
  }

  /** Writes the slots of the indexes that were in use, and returns how many. There must be a page. */
  removeAll(indexes: Int32Array, slots: Int32Array): number {
    return addon.removeFromPages(this.branches, this.masks, this.window, indexes, slots)
  }

  /** The indexes in use from `from` on, ascending, and their slots. `count` is how many, if known. */
  list(from: number, count?: number): [indexes: Int32Array, slots: Int32Array] {
    count ??= addon.listPages(this.branches, this.masks, from, NO_WINDOW, NO_WINDOW)
    const [indexes, slots] = [allocateSlots(count), allocateSlots(count)]
    addon.listPages(this.branches, this.masks, from, indexes, slots)
    return [indexes, slots]
  }

  // Capacity

  /** Makes room for that many more branches: by default, for those of any one page. */
  reserveBranches(more: number = BRANCHES_PER_PATH): void {
    const used = 2 + this.branches[BRANCH_COUNT]
    if ((used + more) * BRANCH_WORDS <= this.branches.length && this.branches !== NO_BRANCHES)
      return
    const count = Math.max(used + more, 2 * used)
    this.branches = lengthened(Int32Array, this.branches, count * BRANCH_WORDS)
  }

  /** Makes room for `capacity` pages in all. A directory without pages becomes flat. */
  growFlat(capacity: number): void {
    this.reserveBranches(0)
    this.extend(capacity, capacity)
    this.branches[IS_FLAT] = 1
  }

  /** Makes room for `capacity` pages in all, for any of the `possible` ones. */
  grow(capacity: number, possible: number): void {
    this.reserveBranches(0)
    const showsAll = this.windowStart === 0 && this.span <= this.window.length
    this.extend(capacity, Math.min(Math.max(WINDOW_SCALE * capacity, MIN_WINDOW), 2 * possible))
    if (this.isFlat) addon.unflattenPages(this.branches, this.masks)
    if (!showsAll) this.moveWindow()
  }

  private extend(capacity: number, windowLength: number): void {
    // A copy, which leaves the old window whole if there is no memory for the masks.
    let { window } = this
    if (window.length < windowLength) (window = allocate(Int32Array, windowLength)).set(this.window)
    this.masks = lengthened(Int32Array, this.masks, capacity + 1)
    this.window = window
  }

  /** Moves the window to where most pages are. There must be room for a page. */
  moveWindow(): void {
    addon.aimPageWindow(this.branches, this.masks, this.window)
    this.strays = 0
  }

  memoryUsage(): number {
    if (this.branches === NO_BRANCHES) return 0
    return this.branches.byteLength + this.masks.byteLength + this.window.byteLength
  }

  dispose(): void {
    for (const words of [this.branches, this.masks, this.window]) free(words)
  }
}
