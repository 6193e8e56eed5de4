// A time for each slot, and a way to find the slots that are due without looking at the rest.
//
// The slots are in blocks of 16, under a binary tree in which a node is the least of its children,
// and a leaf is no later than any time in its block:
//
//   bounds:  | unused | root | ...inner nodes | block 0 | block 1 | ... |    children at 2n and 2n + 1
//
// Most writes put a time off, or clear it, and leave the tree alone. A search that meets a leaf
// which has become too early corrects it, in O(log n), which the write has paid for.

import { allocate, free, lengthened } from '../../native/allocate'
import type { SlotData } from '../slots/order'

const BLOCK_BITS = 4
const ROOT = 1

const NO_TIMES = new Float64Array(0)
const NO_BOUNDS = Float64Array.of(Infinity, Infinity)

const allocateBounds = (slotCount: number): Float64Array =>
  allocate(Float64Array, 2 * Math.max(Math.ceil(slotCount / 2 ** BLOCK_BITS), 1))

export class Deadlines implements SlotData {
  /** `Infinity` for a slot that has none. */
  private times: Float64Array = NO_TIMES
  private bounds: Float64Array = NO_BOUNDS

  /** No time is earlier than this. */
  get lowerBound(): number {
    return this.bounds[ROOT]
  }

  get(slot: number): number {
    return this.times[slot]
  }

  set(slot: number, time: number): void {
    const { bounds } = this
    this.times[slot] = time
    let node = (bounds.length >> 1) + (slot >> BLOCK_BITS)
    for (; node >= ROOT && bounds[node] > time; node >>= 1) bounds[node] = time
  }

  unset(slot: number): void {
    this.times[slot] = Infinity
  }

  /** The slot with the earliest time, if that is at most `limit`, or else -1. */
  earliest(limit: number): number {
    const { bounds, times } = this
    const firstLeaf = bounds.length >> 1
    while (bounds[ROOT] <= limit) {
      let node = ROOT
      while (node < firstLeaf) node = 2 * node + Number(bounds[2 * node + 1] < bounds[2 * node])
      const slot = this.earliestIn(node - firstLeaf)
      if (times[slot] === bounds[node]) return slot
      bounds[node] = times[slot]
      for (node >>= 1; node >= ROOT; node >>= 1) this.join(node)
    }
    return -1
  }

  private earliestIn(block: number): number {
    const { times } = this
    const end = Math.min((block + 1) << BLOCK_BITS, times.length)
    let earliest = block << BLOCK_BITS
    for (let slot = earliest + 1; slot < end; slot++) {
      if (times[slot] < times[earliest]) earliest = slot
    }
    return earliest
  }

  private join(node: number): void {
    const { bounds } = this
    bounds[node] = Math.min(bounds[2 * node], bounds[2 * node + 1])
  }

  /** The slots whose time is at most `limit`, in no order. */
  due(limit: number): number[] {
    const { bounds, times } = this
    const firstLeaf = bounds.length >> 1
    const slots: number[] = []
    const visit = (node: number): void => {
      if (bounds[node] > limit) return
      if (node < firstLeaf) {
        visit(2 * node)
        visit(2 * node + 1)
        return this.join(node)
      }
      const start = (node - firstLeaf) << BLOCK_BITS
      const end = Math.min(start + (1 << BLOCK_BITS), times.length)
      for (let slot = start; slot < end; slot++) if (times[slot] <= limit) slots.push(slot)
      bounds[node] = times[this.earliestIn(node - firstLeaf)]
    }
    visit(ROOT)
    return slots
  }

  grow(slotCount: number): void {
    const oldCount = this.times.length
    if (slotCount <= oldCount) return
    const bounds = allocateBounds(slotCount)
    this.use(lengthened(Float64Array, this.times, slotCount), oldCount, bounds)
  }

  prepareMove(from: Int32Array, slotCount: number): () => void {
    const times = allocate(Float64Array, slotCount)
    const bounds = allocateBounds(slotCount)
    for (let slot = 0; slot < from.length; slot++) times[slot] = this.times[from[slot]]
    return () => this.use(times, from.length, bounds)
  }

  /** Takes the first `count` of `times`, and builds their tree in `bounds`. */
  private use(times: Float64Array, count: number, bounds: Float64Array): void {
    this.times = times.fill(Infinity, count)
    this.bounds = bounds.fill(Infinity)
    for (let slot = 0; slot < count; slot++) this.set(slot, times[slot])
  }

  clear(): void {
    this.times = NO_TIMES
    this.bounds = NO_BOUNDS
  }

  memoryUsage(): number {
    return this.times.length === 0 ? 0 : this.times.byteLength + this.bounds.byteLength
  }

  dispose(): void {
    free(this.times)
    free(this.bounds)
  }
}
