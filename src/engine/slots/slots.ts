// Decides how many slots a collection has, and grows, compacts and shrinks all that is kept by slot.

import { checkInteger } from '../../base/checks'
import { pastLimit } from '../../base/errors'
import { grownCapacity, isMostlyEmpty, shrinkIfPossible } from './growth'
import type { Attachments, Order, SlotData } from './order'

/** The columns that hold the entries. */
export interface SlotContents {
  readonly maxEntries: number
  grow(slotCount: number): void
  /** Moves slot `from[i]` to slot `i` among `slotCount`, whole or not at all. */
  move(from: Int32Array, slotCount: number): void
}

/** Fewer holes than this are never worth closing. */
const MIN_CLOSED_HOLES = 64

export class Slots implements Attachments {
  /** The capacity that the user asked for. The slots do not shrink below it unasked. */
  reserved = 0
  /** The most slots that can ever be in use, if that is known. Growth stops near it. */
  ceiling = Infinity
  private readonly data: SlotData[]

  constructor(
    private readonly order: Order,
    private readonly contents: SlotContents,
  ) {
    this.data = [order]
  }

  /** From now on `data` has as many slots as the entries, and moves with them. */
  attach<D extends SlotData>(data: D): D {
    if (this.order.slotCount > 0) data.grow(this.order.slotCount)
    this.data.push(data)
    return data
  }

  detach(data: SlotData): void {
    this.data.splice(this.data.indexOf(data), 1)
  }

  /** How many entries fit without growing. */
  get capacity(): number {
    return this.order.slotCount - this.order.holeCount
  }

  /** Makes sure that `count` slots from the end on exist. It may move the entries. */
  makeRoom(count: number): void {
    const { size, end, slotCount } = this.order
    if (end + count <= slotCount) return
    const { maxEntries } = this.contents
    const needed = size + count
    if (needed > maxEntries) throw pastLimit('entries', maxEntries, needed)
    // A ceiling that is raised a little at a time must not make growth linear.
    const ceiling = Math.max(this.ceiling, size + (size >> 3), needed, this.reserved)
    const grown = grownCapacity(
      size,
      Math.max(needed, this.reserved),
      Math.min(ceiling, maxEntries),
    )
    if (end > size) return this.compact(grown)
    this.contents.grow(grown)
    // The order goes last, as its count must hold for all the rest even if one of them fails.
    for (let i = this.data.length - 1; i >= 0; i--) this.data[i].grow(grown)
  }

  /** Makes room for `additional` entries, which is not yet checked. Returns how many that is in all. */
  reserve(additional: unknown): number {
    const count = checkInteger('the number of entries', additional)
    const wanted = this.order.size + count
    if (wanted > this.capacity) this.makeRoom(count)
    this.reserved = Math.max(this.reserved, wanted)
    return wanted
  }

  /** Keeps room for the entries, or for `min` of them, which is not yet checked. */
  shrinkToFit(min: unknown): void {
    const kept = Math.min(checkInteger('the capacity', min), this.capacity)
    this.compact(Math.max(kept, this.order.size))
    this.reserved = Math.min(this.reserved, this.order.slotCount)
  }

  /** Call after removing entries, holding no slot. Compacts once enough is unused to repay that. */
  tidy(): void {
    const { order, reserved } = this
    const isFullOfHoles = order.holeCount > 2 * order.size + reserved / 4 + MIN_CLOSED_HOLES
    if (isFullOfHoles || isMostlyEmpty(order.slotCount, order.size, reserved)) this.trim()
  }

  /** Closes the holes and gives back most spare slots, if there is memory to do so. */
  trim(): void {
    const { size, slotCount } = this.order
    shrinkIfPossible(() => this.compact(Math.min(Math.max(2 * size, this.reserved), slotCount)))
  }

  /** Moves the entries, in order, to the first of that many slots. */
  compact(slotCount: number): void {
    this.move(this.order.liveSlots(), slotCount)
  }

  /** Moves the entry in slot `from[i]` to slot `i`, whole or not at all. `from` lists them all. */
  move(from: Int32Array, slotCount: number = this.order.slotCount): void {
    const moves = this.data.map((data) => data.prepareMove(from, slotCount))
    this.contents.move(from, slotCount)
    for (const move of moves) move()
  }

  clear(): void {
    for (const data of this.data) data.clear()
    this.reserved = 0
  }

  /** Of the order and what is attached, without the contents. */
  memoryUsage(): number {
    return this.data.reduce((bytes, data) => bytes + data.memoryUsage(), 0)
  }

  dispose(): void {
    for (const data of this.data) data.dispose()
    this.clear()
  }
}
