// The leaves of a tree, or its branches, in flat arrays. The core's `sorted::tree` has the layout.

import { addon } from '../../../native'
import { allocate, free } from '../../../native/allocate'
import { grownCapacity } from '../../slots/growth'
import { SINK } from '../prefetch'

/** A node that fills all its cells is split at once. */
export const NODE_CELLS: number = addon.NODE_CELLS
/** Turns a node into its first cell, and back. */
export const SHIFT: number = Math.log2(NODE_CELLS)

// The fields of a header. That of a free node holds the next free node in place of its parent's cell.
export const FIELDS: number = addon.HEADER_FIELDS
export const LENGTH: number = addon.HEADER_LENGTH
export const WEIGHT: number = addon.HEADER_WEIGHT
export const PARENT_CELL: number = addon.HEADER_PARENT_CELL
export const FIRST_LEAF: number = addon.HEADER_FIRST_LEAF

// One empty node, which every pool reads until it has memory of its own.
const NO_DIGESTS = new Float64Array(NODE_CELLS).fill(NaN)
const NO_HEADERS = new Int32Array(FIELDS)

/** The last cell of `node` whose digest is not above `digest`, or else its first. */
export function floorIn(digests: Float64Array, node: number, digest: number): number {
  // Spare cells are NaN, so the same compares serve a node of any length. Those of one round do
  // not wait for each other, which makes two wide rounds quicker than five narrow ones.
  let at = node << SHIFT
  const fifth = digests[at | 4]
  if (fifth === fifth) {
    const low = +(fifth <= digest) + +(digests[at | 8] <= digest) + +(digests[at | 12] <= digest)
    const middle = +(digests[at | 16] <= digest) + +(digests[at | 20] <= digest)
    at |= (low + middle + (+(digests[at | 24] <= digest) + +(digests[at | 28] <= digest))) << 2
  }
  return (
    at |
    (+(digests[at | 1] <= digest) + +(digests[at | 2] <= digest) + +(digests[at | 3] <= digest))
  )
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
    return (cell & -NODE_CELLS) + this.headers[FIELDS * (cell >> SHIFT) + LENGTH]
  }

  /** The cell, in its parent, of the node that `cell` is in. */
  parentCellOf(cell: number): number {
    return this.headers[FIELDS * (cell >> SHIFT) + PARENT_CELL]
  }

  /** Reads each cache line of a node. */
  prefetch(node: number): void {
    const { digests } = this
    const at = node << SHIFT
    const sum =
      digests[at] + digests[at | 8] + digests[at | 16] + digests[at | 24] + digests[at | 31]
    SINK[0] = +(sum > 0) + this.headers[FIELDS * node]
  }

  /** The capacity that lets `count` more nodes be created. */
  capacityFor(count: number): number {
    const { capacity } = this
    const needed = this.end + count - this.freeCount
    if (needed <= capacity) return capacity
    return grownCapacity(capacity * NODE_CELLS, needed * NODE_CELLS) / NODE_CELLS
  }

  grow(capacity: number): void {
    const digests = allocate(Float64Array, capacity * NODE_CELLS)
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
    this.firstFree = headers[FIELDS * node + PARENT_CELL]
    this.freeCount--
    headers[FIELDS * node + LENGTH] = headers[FIELDS * node + WEIGHT] = 0
    return node
  }

  release(node: number): void {
    this.headers[FIELDS * node + PARENT_CELL] = this.firstFree
    this.firstFree = node
    this.freeCount++
  }

  /** Marks the cells from `start` to the end of its node as spare. */
  clearFrom(start: number): void {
    const { digests } = this
    for (let cell = start; cell <= (start | (NODE_CELLS - 1)); cell++) digests[cell] = NaN
  }

  memoryUsage(): number {
    return this.capacity === 0 ? 0 : this.digests.byteLength + this.headers.byteLength
  }

  dispose(): void {
    free(this.digests)
    free(this.headers)
  }
}
