// A B+ tree that counts the entries beneath each node. The core's `sorted::tree` has the layout.
//
// The tree knows digests and never sees a key, so nothing that a comparator does can break it.
// Leaves are at level 0, and the root is at level `height`.

import { addon } from '../../../native'
import { allocate, allocateSlots, free } from '../../../native/allocate'
import type { Want } from '../native'
import {
  FIELDS,
  FIRST_LEAF,
  LENGTH,
  NodePool,
  PARENT_CELL,
  NODE_CELLS,
  SHIFT,
  WEIGHT,
  floorIn,
} from './node-pool'

/** A node this short looks for a neighbour to join, so long as the two fit `MAX_JOINED`. */
const MIN_LENGTH = NODE_CELLS / 4
const MAX_JOINED = NODE_CELLS - MIN_LENGTH
const LAST = NODE_CELLS - 1

const NO_CHILDREN = new Int32Array(0)

/** The keys and values, which lie in the slots of their cells. */
export interface LeafColumns {
  /** Follows the entries of a leaf that is split or joined. */
  moveCells(start: number, end: number, to: number): void
  /** Drops the key and the value in a cell. */
  release(cell: number): void
  /** Makes room for `wanted` leaves, or if it must as few as `needed`. Returns how many. */
  growLeaves(wanted: number, needed: number): number
}

export class CountedTree {
  readonly leaves: NodePool = new NodePool()
  readonly branches: NodePool = new NodePool()
  children: Int32Array = NO_CHILDREN
  root = 0
  height = 0

  constructor(private readonly columns: LeafColumns) {
    this.leaves.end = 1
  }

  /** Fills a new tree with ascending digests, of which there are some. Returns the cell of each. */
  load(sorted: Float64Array): Int32Array {
    const { leaves, branches } = this
    const [leafCount, ...levels] = addon.treeLevels(sorted.length)
    this.reserveLeaves(leafCount)
    leaves.end = leafCount
    branches.end = levels.reduce((sum, count) => sum + count, 0)
    this.growBranches(Math.max(branches.end, 1))
    this.height = levels.length
    this.root = Math.max(branches.end - 1, 0)
    const cells = allocateSlots(sorted.length)
    addon.loadTree(sorted, ...this.arrays, cells)
    return cells
  }

  private get arrays(): [Float64Array, Int32Array, Float64Array, Int32Array, Int32Array] {
    const { leaves, branches } = this
    return [leaves.digests, leaves.headers, branches.digests, branches.headers, this.children]
  }

  pool(level: number): NodePool {
    return level === 0 ? this.leaves : this.branches
  }

  /** The cell of the least entry beneath `cell`, which is at `level`. */
  leastBeneath(cell: number, level: number): number {
    if (level === 0) return cell
    return this.pool(level - 1).headers[FIELDS * this.children[cell] + FIRST_LEAF] << SHIFT
  }

  /** The last leaf whose least digest is not above `digest`, or else the first. */
  leafOf(digest: number): number {
    let node = this.root
    for (let level = this.height; level > 0; level--) {
      node = this.children[floorIn(this.branches.digests, node, digest)]
    }
    return node
  }

  /** The cell after a gap, or -1. */
  after(gap: number): number {
    let level = 0
    for (let pool = this.leaves; gap >= pool.endOf(gap); level++, pool = this.branches) {
      if (level === this.height) return -1
      gap = pool.parentCellOf(gap) + 1
    }
    for (; level > 0; level--) gap = this.children[gap] << SHIFT
    return gap
  }

  /** The cell before a gap, or -1. */
  before(gap: number): number {
    let level = 0
    for (; (gap & LAST) === 0; level++) {
      if (level === this.height) return -1
      gap = this.pool(level).parentCellOf(gap)
    }
    for (; level > 0; level--) gap = this.pool(level - 1).endOf(this.children[gap - 1] << SHIFT)
    return gap - 1
  }

  precedes(one: number, other: number): boolean {
    for (let pool = this.leaves; one >> SHIFT !== other >> SHIFT; pool = this.branches) {
      one = pool.parentCellOf(one)
      other = pool.parentCellOf(other)
    }
    return one < other
  }

  rankOf(gap: number): number {
    const { children } = this
    let rank = gap & LAST
    for (let level = 0; level < this.height; level++) {
      const pool = this.pool(level)
      const { headers } = pool
      gap = pool.parentCellOf(gap)
      for (let cell = gap & -NODE_CELLS; cell < gap; cell++)
        rank += headers[FIELDS * children[cell] + WEIGHT]
    }
    return rank
  }

  /** The cell of an entry. */
  cellAt(rank: number): number {
    const { children } = this
    let cell = this.root << SHIFT
    for (let level = this.height; level > 0; level--) {
      const { headers } = this.pool(level - 1)
      for (let weight; rank >= (weight = headers[FIELDS * children[cell] + WEIGHT]); cell++)
        rank -= weight
      cell = children[cell] << SHIFT
    }
    return cell + rank
  }

  firstGap(): number {
    return this.pool(this.height).headers[FIELDS * this.root + FIRST_LEAF] << SHIFT
  }

  lastGap(): number {
    let cell = this.root << SHIFT
    for (let level = this.height; level > 0; level--) {
      cell = this.children[this.branches.endOf(cell) - 1] << SHIFT
    }
    return this.leaves.endOf(cell)
  }

  /** Makes sure that the next `insert`, into a leaf that ends at that gap, cannot fail. */
  reserveInsert(end: number): void {
    if ((end & LAST) === LAST) this.reserveSplit()
    else if (this.leaves.capacity === 0) this.reserveLeaves(1)
  }

  private reserveSplit(): void {
    const { leaves, branches } = this
    this.reserveLeaves(leaves.capacityFor(1), leaves.capacity + 1)
    const capacity = branches.capacityFor(this.height + 1)
    if (capacity > branches.capacity) this.growBranches(capacity)
  }

  reserveLeaves(wanted: number, needed: number = wanted): void {
    if (wanted > this.leaves.capacity) this.leaves.grow(this.columns.growLeaves(wanted, needed))
  }

  private growBranches(capacity: number): void {
    const children = allocate(Int32Array, capacity * NODE_CELLS)
    children.set(this.children)
    this.branches.grow(capacity)
    this.children = children
  }

  /** Adds an entry whose key and value are already in place, to the leaf that ends at `end`. */
  insert(gap: number, end: number, digest: number): void {
    const { digests } = this.leaves
    for (let cell = end; cell > gap; cell--) digests[cell] = digests[cell - 1]
    digests[gap] = digest
    this.countInsert(gap, end)
  }

  /** The rest of `insert`, for a caller that has put the digest in place too. */
  countInsert(gap: number, end: number): void {
    const leaf = gap >> SHIFT
    this.leaves.headers[FIELDS * leaf + LENGTH]++
    this.addWeight(leaf, 1)
    if ((gap & LAST) === 0) this.updateAncestors(leaf, 0)
    if ((end & LAST) === LAST) this.split(leaf, 0, gap === end && this.lastGap() === end + 1)
  }

  /** Removes `count` entries of one leaf, whose keys and values have already been removed. */
  remove(cell: number, count: number): void {
    this.addWeight(cell >> SHIFT, -count)
    this.removeCells(cell, count, 0)
  }

  /**
   * Removes the entries in `cells`, which may repeat or be -1, and returns how many. It marks them
   * all first, so that each leaf closes up once. Overwrites `cells`.
   */
  removeMany(cells: Int32Array): number {
    const { leaves } = this
    const { digests, headers } = leaves
    for (let i = 0; i < cells.length; i++) if (cells[i] >= 0) digests[cells[i]] = NaN
    let removed = 0
    let shortCount = 0
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i]
      if (cell < 0 || digests[cell] === digests[cell] || cell >= leaves.endOf(cell)) continue
      const leaf = cell >> SHIFT
      removed += this.closeUp(leaf)
      if (headers[FIELDS * leaf + LENGTH] < MIN_LENGTH) cells[shortCount++] = leaf
    }
    // Only now, since a join moves cells.
    for (let i = 0; i < shortCount && this.height > 0; i++) {
      const length = headers[FIELDS * cells[i] + LENGTH]
      if (length > 0 && length < MIN_LENGTH) this.rebalance(cells[i], 0)
    }
    return removed
  }

  /** Removes the entries of `leaf` whose digest is NaN, and returns how many. It joins no leaves. */
  private closeUp(leaf: number): number {
    const { columns } = this
    const { digests, headers } = this.leaves
    const start = leaf << SHIFT
    const end = this.leaves.endOf(start)
    let to = start
    while (digests[to] === digests[to]) to++
    const losesFirst = to === start
    for (let cell = to; cell < end;) {
      columns.release(cell++)
      const from = cell
      for (; cell < end && digests[cell] === digests[cell]; cell++) digests[to++] = digests[cell]
      if (cell > from) columns.moveCells(from, cell, to - (cell - from))
    }
    for (let cell = to; cell < end; cell++) digests[cell] = NaN
    headers[FIELDS * leaf + LENGTH] = to - start
    this.addWeight(leaf, to - end)
    if (to === start && this.height > 0) this.rebalance(leaf, 0)
    else if (to > start && losesFirst) this.updateAncestors(leaf, 0)
    return end - to
  }

  /** Gives every entry beneath `node` a new digest, and returns the least. */
  replaceDigests(
    digestAt: (cell: number) => number,
    node = this.root,
    level = this.height,
  ): number {
    const pool = this.pool(level)
    const start = node << SHIFT
    for (let cell = start; cell < pool.endOf(start); cell++) {
      pool.digests[cell] =
        level === 0 ? digestAt(cell) : this.replaceDigests(digestAt, this.children[cell], level - 1)
    }
    return pool.digests[start]
  }

  private addWeight(node: number, change: number): void {
    let { headers } = this.leaves
    for (let level = this.height; level >= 0; level--) {
      headers[FIELDS * node + WEIGHT] += change
      node = headers[FIELDS * node + PARENT_CELL] >> SHIFT
      headers = this.branches.headers
    }
  }

  /** Tells the ancestors of `node` that its first cell changed. */
  private updateAncestors(node: number, level: number): void {
    for (; ; level++) {
      const { digests, headers } = this.pool(level)
      headers[FIELDS * node + FIRST_LEAF] = this.leastBeneath(node << SHIFT, level) >> SHIFT
      if (level === this.height) return
      const parentCell = headers[FIELDS * node + PARENT_CELL]
      this.branches.digests[parentCell] = digests[node << SHIFT]
      if ((parentCell & LAST) !== 0) return
      node = parentCell >> SHIFT
    }
  }

  /** Copies one cell of a branch at `level`, and tells its child where it went. */
  private moveChild(from: number, to: number, level: number): void {
    const { children } = this
    const { digests } = this.branches
    digests[to] = digests[from]
    children[to] = children[from]
    this.pool(level - 1).headers[FIELDS * children[to] + PARENT_CELL] = to
  }

  /** Moves the cells from `start` to the end of their node onto the end of `target`. */
  private moveTail(start: number, target: number, level: number): void {
    const pool = this.pool(level)
    const { digests, headers } = pool
    const end = pool.endOf(start)
    const to = pool.endOf(target << SHIFT)
    let weight = end - start
    if (level === 0) {
      for (let cell = start; cell < end; cell++) digests[to + cell - start] = digests[cell]
      this.columns.moveCells(start, end, to)
    } else {
      weight = 0
      for (let cell = start; cell < end; cell++) {
        weight += this.pool(level - 1).headers[FIELDS * this.children[cell] + WEIGHT]
        this.moveChild(cell, to + cell - start, level)
      }
    }
    pool.clearFrom(start)
    pool.clearFrom(to + end - start)
    headers[FIELDS * (start >> SHIFT) + LENGTH] -= end - start
    headers[FIELDS * (start >> SHIFT) + WEIGHT] -= weight
    headers[FIELDS * target + LENGTH] += end - start
    headers[FIELDS * target + WEIGHT] += weight
  }

  /** Puts `child`, which is at `level`, in a gap of a branch. Changes no weight. */
  private insertChild(gap: number, child: number, level: number): void {
    const { branches } = this
    for (let cell = branches.endOf(gap); cell > gap; cell--)
      this.moveChild(cell - 1, cell, level + 1)
    branches.headers[FIELDS * (gap >> SHIFT) + LENGTH]++
    this.pool(level).headers[FIELDS * child + PARENT_CELL] = gap
    this.children[gap] = child
    this.updateAncestors(child, level)
  }

  /** Keys that only ascend leave full nodes behind them, and any others leave halves. */
  private split(node: number, level: number, isAppending: boolean): void {
    const { branches } = this
    const pool = this.pool(level)
    if (level === this.height) {
      this.height++
      this.root = branches.create()
      branches.clearFrom(this.root << SHIFT)
      branches.headers[FIELDS * this.root + WEIGHT] = pool.headers[FIELDS * node + WEIGHT]
      this.insertChild(this.root << SHIFT, node, level)
    }
    const sibling = pool.create()
    this.moveTail((node << SHIFT) + (isAppending ? LAST : NODE_CELLS / 2), sibling, level)
    const parentCell = pool.parentCellOf(node << SHIFT)
    this.insertChild(parentCell + 1, sibling, level)
    const parent = parentCell >> SHIFT
    if (branches.headers[FIELDS * parent + LENGTH] === NODE_CELLS)
      this.split(parent, level + 1, isAppending)
  }

  private removeCells(cell: number, count: number, level: number): void {
    const pool = this.pool(level)
    const { digests, headers } = pool
    const node = cell >> SHIFT
    const end = pool.endOf(cell) - count
    if (level === 0) for (let at = cell; at < end; at++) digests[at] = digests[at + count]
    else for (let at = cell; at < end; at++) this.moveChild(at + count, at, level)
    for (let at = end; at < end + count; at++) digests[at] = NaN
    const length = (headers[FIELDS * node + LENGTH] -= count)
    if (length > 0 && (cell & LAST) === 0) this.updateAncestors(node, level)
    if (level === this.height) this.lowerRoot()
    else if (length < MIN_LENGTH) this.rebalance(node, level)
  }

  private lowerRoot(): void {
    const { branches } = this
    while (this.height > 0 && branches.headers[FIELDS * this.root + LENGTH] === 1) {
      branches.release(this.root)
      this.root = this.children[this.root << SHIFT]
      this.height--
    }
  }

  /** Drops a short node if it is empty, or joins it with a neighbour that has room. */
  private rebalance(node: number, level: number): void {
    const pool = this.pool(level)
    const parentCell = pool.parentCellOf(node << SHIFT)
    if (pool.headers[FIELDS * node + LENGTH] === 0) {
      pool.release(node)
      this.removeCells(parentCell, 1, level + 1)
    } else if ((parentCell & LAST) === 0 || !this.join(parentCell - 1, level)) {
      if (parentCell + 1 < this.branches.endOf(parentCell)) this.join(parentCell, level)
    }
  }

  /** Moves the child after `parentCell` into the child at `parentCell`, if they fit. */
  private join(parentCell: number, level: number): boolean {
    const pool = this.pool(level)
    const { headers } = pool
    const left = this.children[parentCell]
    const right = this.children[parentCell + 1]
    if (headers[FIELDS * left + LENGTH] + headers[FIELDS * right + LENGTH] > MAX_JOINED)
      return false
    this.moveTail(right << SHIFT, left, level)
    pool.release(right)
    this.removeCells(parentCell + 1, 1, level + 1)
    return true
  }

  /** For a tree whose digests are its keys. Without `want`, the answers are cells. */
  searchMany(queries: NodeJS.TypedArray, want: Want | undefined, answers: Int32Array): void {
    addon.searchTree(...this.arrays, this.root, this.height, queries, want, answers)
  }

  memoryUsage(): number {
    return this.leaves.memoryUsage() + this.branches.memoryUsage() + this.children.byteLength
  }

  dispose(): void {
    this.leaves.dispose()
    this.branches.dispose()
    free(this.children)
  }
}
