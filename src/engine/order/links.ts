// Doubly linked lists over slots, with -1 for none. The core's `links::lists` has the layout: a
// node of 16 bytes for each slot, and the first slot, the last and the length of each list.
//
// A node has a stamp from a clock, given when it joins an end of its list: positive at the back,
// negative at the front. So stamps ascend along a list, and a cursor can find its place by them.

import { addon } from '../../native'
import { allocate, allocateSlots, free, lengthened } from '../../native/allocate'

/** The fraction in the stamp of a slot that is new. */
export const ADDED = 0
/** The fraction in the stamp of a slot that was moved. */
export const MOVED: number = addon.MOVED_STAMP

export const isMovedStamp = (stamp: number): boolean => stamp % 1 !== ADDED

/** The list of a store that has just one. */
export const ONLY_LIST: Int32Array = new Int32Array(1)

const NO_WORDS = new Int32Array(new ArrayBuffer(0))
const NO_STAMPS = new Float64Array(NO_WORDS.buffer)
/** A call into the core costs as much as relinking this many slots in place. */
const MIN_NATIVE_BATCH = 32

export class Links {
  /** The first free slot. */
  free = -1
  /** The whole part of the latest stamp. */
  clock = 0
  private nodes: Int32Array = NO_WORDS
  /** The same memory as `nodes`. */
  private stamps: Float64Array = NO_STAMPS
  /** The first slot, the last and the length of each list. */
  private ends: Int32Array = NO_WORDS

  constructor(lists: number) {
    this.growLists(lists)
  }

  count(list: number): number {
    return this.ends[3 * list + 2]
  }

  first(list: number): number {
    return this.count(list) === 0 ? -1 : this.ends[3 * list]
  }

  last(list: number): number {
    return this.count(list) === 0 ? -1 : this.ends[3 * list + 1]
  }

  prev(slot: number): number {
    return this.nodes[slot << 2]
  }

  next(slot: number): number {
    return this.nodes[(slot << 2) | 1]
  }

  /** No stamp is used twice. It is 0 for a free slot, and `undefined` past the last. */
  stamp(slot: number): number {
    return this.stamps[(slot << 1) | 1]
  }

  /** Links a slot that is in no list. `fraction` is `ADDED` or `MOVED`. */
  pushBack(list: number, slot: number, fraction: number): void {
    const { nodes, ends } = this
    const last = this.last(list)
    if (last < 0) ends[3 * list] = slot
    else nodes[(last << 2) | 1] = slot
    nodes[slot << 2] = last
    nodes[(slot << 2) | 1] = -1
    this.stamps[(slot << 1) | 1] = ++this.clock + fraction
    ends[3 * list + 1] = slot
    ends[3 * list + 2]++
  }

  pushFront(list: number, slot: number, fraction: number): void {
    const { nodes, ends } = this
    const first = this.first(list)
    if (first < 0) ends[3 * list + 1] = slot
    else nodes[first << 2] = slot
    nodes[slot << 2] = -1
    nodes[(slot << 2) | 1] = first
    this.stamps[(slot << 1) | 1] = -(++this.clock + fraction)
    ends[3 * list] = slot
    ends[3 * list + 2]++
  }

  unlink(list: number, slot: number): void {
    const { nodes, ends } = this
    const prev = nodes[slot << 2]
    const next = nodes[(slot << 2) | 1]
    if (prev < 0) ends[3 * list] = next
    else nodes[(prev << 2) | 1] = next
    if (next < 0) ends[3 * list + 1] = prev
    else nodes[next << 2] = prev
    ends[3 * list + 2]--
  }

  /** `unlink` and `pushBack` in one, since it is most of the work of a cache. */
  moveToBack(list: number, slot: number, fraction: number = MOVED): void {
    const { nodes, ends } = this
    const next = nodes[(slot << 2) | 1]
    if (next < 0) return
    const prev = nodes[slot << 2]
    const last = ends[3 * list + 1]
    if (prev < 0) ends[3 * list] = next
    else nodes[(prev << 2) | 1] = next
    nodes[next << 2] = prev
    nodes[(last << 2) | 1] = slot
    nodes[slot << 2] = last
    nodes[(slot << 2) | 1] = -1
    this.stamps[(slot << 1) | 1] = ++this.clock + fraction
    ends[3 * list + 1] = slot
  }

  /** `release` of the first slot of the only list, which has others, and `pushBack` of it, in one. */
  rotate(): void {
    const { nodes, ends } = this
    const slot = ends[0]
    const last = ends[1]
    const next = nodes[(slot << 2) | 1]
    nodes[next << 2] = nodes[(slot << 2) | 1] = -1
    nodes[slot << 2] = last
    ends[0] = next
    ends[1] = nodes[(last << 2) | 1] = slot
    this.stamps[(slot << 1) | 1] = ++this.clock
  }

  moveToFront(list: number, slot: number, fraction: number = MOVED): void {
    if (this.prev(slot) < 0) return
    this.unlink(list, slot)
    this.pushFront(list, slot, fraction)
  }

  /** Takes `slot` out of its list, and makes it the first free slot. */
  release(list: number, slot: number): void {
    this.unlink(list, slot)
    this.nodes[(slot << 2) | 1] = this.free
    this.stamps[(slot << 1) | 1] = 0
    this.free = slot
  }

  /** Takes the first free slot. */
  claim(): void {
    this.free = this.next(this.free)
  }

  // Batches

  /** Adds slot `start + i` to the back of `lists[i]`, or with no `lists` of the only list. */
  pushAll(start: number, count: number, lists: Int32Array = NO_WORDS): void {
    this.clock = addon.pushLinks(this.nodes, this.ends, this.clock, start, count, lists)
  }

  /** Moves each slot but -1 to the back. Those from `firstNew` on still count as added. */
  moveAllToBack(list: number, slots: Int32Array, firstNew: number): void {
    if (slots.length >= MIN_NATIVE_BATCH) {
      this.clock = addon.moveLinksToBack(this.nodes, this.ends, this.clock, list, slots, firstNew)
      return
    }
    for (const slot of slots) {
      if (slot >= 0) this.moveToBack(list, slot, slot < firstNew ? MOVED : ADDED)
    }
  }

  releaseAll(list: number, slots: Int32Array): void {
    if (slots.length < MIN_NATIVE_BATCH) return slots.forEach((slot) => this.release(list, slot))
    this.free = addon.releaseLinks(this.nodes, this.ends, this.free, list, slots)
  }

  /** The first `count` slots of these lists, one list after another. */
  collect(lists: Int32Array, count: number): Int32Array {
    const slots = allocateSlots(count)
    addon.collectLinks(this.nodes, this.ends, lists, slots)
    return slots
  }

  // Capacity

  grow(slotCount: number): void {
    const nodes = (this.nodes = lengthened(Int32Array, this.nodes, 4 * slotCount))
    this.stamps = new Float64Array(nodes.buffer, nodes.byteOffset, nodes.length / 2)
  }

  growLists(listCount: number): void {
    this.ends = lengthened(Int32Array, this.ends, 3 * listCount)
  }

  /** Links with no slots, whose stamps go on from ours. */
  emptied(lists: number): Links {
    const links = new Links(lists)
    links.clock = this.clock
    return links
  }

  /** A copy with that many slots, whose slot `i` is our slot `order[i]`. */
  renumbered(order: Int32Array, slots: number): Links {
    const links = this.emptied(this.ends.length / 3)
    links.grow(slots)
    links.ends.set(this.ends)
    addon.renumberLinks(this.nodes, order, links.nodes, links.ends)
    return links
  }

  /** Gives a function that makes list `order[i]` list `i`, in `owners` too, and cannot fail. */
  prepareListOrder(order: Int32Array, lists: number, owners: NodeJS.TypedArray): () => void {
    const ends = allocate(Int32Array, 3 * lists)
    return () => {
      addon.renumberLists(this.nodes, this.ends, order, ends, owners)
      this.ends = ends
    }
  }

  memoryUsage(): number {
    return this.nodes.byteLength + this.ends.byteLength
  }

  dispose(): void {
    free(this.nodes)
    free(this.ends)
  }
}
