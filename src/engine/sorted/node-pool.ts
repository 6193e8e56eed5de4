// The nodes of one sort in a tree of runs. The core's `sorted::runs` has the layout.

import { allocate, free } from '../../native/allocate'

/** The cells of a node. One that fills them all is split at once. */
export const RUN = 32
export const SHIFT = 5

// The fields of a header.
export const FIELDS = 4
export const LENGTH = 0
export const WEIGHT = 1
/** The node's cell in its parent, or for a free node the next free one. */
export const PLACE = 2
export const LEFTMOST = 3

/** A pool below this grows fourfold, since the cost of a small one is in allocating it. */
const MAX_SMALL_NODES = 256

// One empty node, which every pool reads until it has memory of its own.
const NO_DIGESTS = new Float64Array(RUN).fill(NaN)
const NO_HEADERS = new Int32Array(FIELDS)

/** The last cell of `node` whose digest, in `d`, is not above `digest`, or else its first. */
export function floorIn(d: Float64Array, node: number, digest: number): number {
  // Spare cells are NaN, so the same compares serve a node of any length. Those of one round do
  // not wait for each other, which makes two wide rounds quicker than five narrow ones.
  let at = node << SHIFT
  const fifth = d[at | 4]
  if (fifth === fifth) {
    const low = +(fifth <= digest) + +(d[at | 8] <= digest) + +(d[at | 12] <= digest)
    const middle = +(d[at | 16] <= digest) + +(d[at | 20] <= digest)
    at |= (low + middle + (+(d[at | 24] <= digest) + +(d[at | 28] <= digest))) << 2
  }
  return at | (+(d[at | 1] <= digest) + +(d[at | 2] <= digest) + +(d[at | 3] <= digest))
}

export class NodePool {
  digests: Float64Array = NO_DIGESTS
  headers: Int32Array = NO_HEADERS
  capacity = 0
  /** The nodes from here on have never been used. */
  end = 0
  private firstFree = -1
  private freeCount = 0

  /** The gap after the last cell of the node that `cell` is in. */
  endOf(cell: number): number {
    return (cell & -RUN) + this.headers[FIELDS * (cell >> SHIFT) + LENGTH]
  }

  /** The cell, in its parent, of the node that `cell` is in. */
  placeOf(cell: number): number {
    return this.headers[FIELDS * (cell >> SHIFT) + PLACE]
  }

  /** The capacity that lets `count` more nodes be created. */
  capacityFor(count: number): number {
    const { capacity } = this
    const needed = this.end + count - this.freeCount
    if (needed <= capacity) return capacity
    return Math.max(needed, capacity * (capacity < MAX_SMALL_NODES ? 4 : 2))
  }

  grow(capacity: number): void {
    const digests = allocate(Float64Array, capacity * RUN)
    const headers = allocate(Int32Array, capacity * FIELDS)
    digests.set(this.digests)
    headers.set(this.headers)
    // The old arrays are left to the collector: once any buffer has been detached, V8 checks for
    // that at every access to a typed array in the process.
    this.digests = digests
    this.headers = headers
    this.capacity = capacity
  }

  /** An empty node, whose digests are still to be written. */
  create(): number {
    const { headers } = this
    const node = this.firstFree
    if (node < 0) return this.end++
    this.firstFree = headers[FIELDS * node + PLACE]
    this.freeCount--
    headers[FIELDS * node + LENGTH] = headers[FIELDS * node + WEIGHT] = 0
    return node
  }

  release(node: number): void {
    this.headers[FIELDS * node + PLACE] = this.firstFree
    this.firstFree = node
    this.freeCount++
  }

  /** The core's `Usage`. */
  get usage(): number[] {
    return [this.end, this.firstFree, this.freeCount]
  }

  set usage(usage: ArrayLike<number>) {
    this.end = usage[0]
    this.firstFree = usage[1]
    this.freeCount = usage[2]
  }

  /** Marks the cells from `start` to the end of its node as spare. */
  clearFrom(start: number): void {
    const { digests } = this
    for (let cell = start; cell <= (start | (RUN - 1)); cell++) digests[cell] = NaN
  }

  memoryUsage(): number {
    return this.capacity === 0 ? 0 : this.digests.byteLength + this.headers.byteLength
  }

  dispose(): void {
    free(this.digests)
    free(this.headers)
  }
}
