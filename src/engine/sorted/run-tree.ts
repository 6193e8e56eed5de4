// Sorted runs under a B+ tree that counts them. The core's `sorted::runs` has the layout.
//
// The tree knows digests and never sees a key, so nothing that a comparator does can break it.
// Runs are at level 0, and the root is at level `height`.

import { addon } from '../../native'
import type { Cells } from '../slots/columns/numeric'
import { allocate, allocateSlots, free } from '../../native/allocate'
import type { Want } from './native'
import { FIELDS, LEFTMOST, LENGTH, NodePool, PLACE, RUN, SHIFT, WEIGHT } from './node-pool'

/** A node this short looks for a neighbour to join, so long as the two fit `MAX_JOINED`. */
const MIN_LENGTH = RUN / 4
const MAX_JOINED = RUN - MIN_LENGTH
const LAST = RUN - 1

const NO_CHILDREN = new Int32Array(0)
/** Carries the core's `Shape` there and back. */
const SHAPE = new Int32Array(8)

/** What lies in the cells of the runs, beside their digests. */
export interface Cargo {
  /** Follows the entries of a run that is split or joined. */
  moveCells(start: number, end: number, to: number): void
  /** Makes room for `wanted` runs, or if it must as few as `needed`. Returns how many. */
  growRuns(wanted: number, needed: number): number
}

export class RunTree {
  readonly runs: NodePool = new NodePool()
  readonly branches: NodePool = new NodePool()
  children: Int32Array = NO_CHILDREN
  root = 0
  height = 0

  constructor(private readonly cargo: Cargo) {
    this.runs.end = 1
  }

  /** Fills a new tree with ascending digests, of which there are some. Returns the cell of each. */
  load(sorted: Float64Array): Int32Array {
    const { runs, branches } = this
    const [runCount, ...levels] = addon.loadedRunLevels(sorted.length)
    this.reserveRuns(runCount)
    runs.end = runCount
    branches.end = levels.reduce((sum, count) => sum + count, 0)
    this.growBranches(Math.max(branches.end, 1))
    this.height = levels.length
    this.root = Math.max(branches.end - 1, 0)
    const cells = allocateSlots(sorted.length)
    addon.loadRuns(sorted, ...this.arrays, cells)
    return cells
  }

  private get arrays(): [Float64Array, Int32Array, Float64Array, Int32Array, Int32Array] {
    const { runs, branches } = this
    return [runs.digests, runs.headers, branches.digests, branches.headers, this.children]
  }

  pool(level: number): NodePool {
    return level === 0 ? this.runs : this.branches
  }

  /** The cell of the least entry beneath `cell`, which is at `level`. */
  leastBeneath(cell: number, level: number): number {
    if (level === 0) return cell
    return this.pool(level - 1).headers[FIELDS * this.children[cell] + LEFTMOST] << SHIFT
  }

  after(gap: number): number {
    let level = 0
    for (let pool = this.runs; gap >= pool.endOf(gap); level++, pool = this.branches) {
      if (level === this.height) return -1
      gap = pool.placeOf(gap) + 1
    }
    for (; level > 0; level--) gap = this.children[gap] << SHIFT
    return gap
  }

  before(gap: number): number {
    let level = 0
    for (; (gap & LAST) === 0; level++) {
      if (level === this.height) return -1
      gap = this.pool(level).placeOf(gap)
    }
    for (; level > 0; level--) gap = this.pool(level - 1).endOf(this.children[gap - 1] << SHIFT)
    return gap - 1
  }

  precedes(one: number, other: number): boolean {
    for (let pool = this.runs; one >> SHIFT !== other >> SHIFT; pool = this.branches) {
      one = pool.placeOf(one)
      other = pool.placeOf(other)
    }
    return one < other
  }

  rankOf(gap: number): number {
    const { children } = this
    let rank = gap & LAST
    for (let level = 0; level < this.height; level++) {
      const pool = this.pool(level)
      const { headers } = pool
      gap = pool.placeOf(gap)
      for (let cell = gap & -RUN; cell < gap; cell++)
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
    return this.pool(this.height).headers[FIELDS * this.root + LEFTMOST] << SHIFT
  }

  lastGap(): number {
    let cell = this.root << SHIFT
    for (let level = this.height; level > 0; level--) {
      cell = this.children[this.branches.endOf(cell) - 1] << SHIFT
    }
    return this.runs.endOf(cell)
  }

  /** Makes sure that the next `insert`, into a run that ends at that gap, cannot fail. */
  reserveInsert(end: number): void {
    if ((end & LAST) === LAST) this.reserveSplit()
    else if (this.runs.capacity === 0) this.reserveRuns(1)
  }

  reserveSplit(): void {
    const { runs, branches } = this
    this.reserveRuns(runs.capacityFor(1), runs.capacity + 1)
    const capacity = branches.capacityFor(this.height + 1)
    if (capacity > branches.capacity) this.growBranches(capacity)
  }

  reserveRuns(wanted: number, needed: number = wanted): void {
    if (wanted > this.runs.capacity) this.runs.grow(this.cargo.growRuns(wanted, needed))
  }

  private growBranches(capacity: number): void {
    const children = allocate(Int32Array, capacity * RUN)
    children.set(this.children)
    this.branches.grow(capacity)
    this.children = children
  }

  /** Adds an entry whose cargo is already in place, to the run that ends at `end`. */
  insert(gap: number, end: number, digest: number): void {
    const { digests } = this.runs
    for (let cell = end; cell > gap; cell--) digests[cell] = digests[cell - 1]
    digests[gap] = digest
    this.countInsert(gap, end)
  }

  /** The rest of `insert`, for a caller that has put the digest in place too. */
  countInsert(gap: number, end: number): void {
    const run = gap >> SHIFT
    this.runs.headers[FIELDS * run + LENGTH]++
    this.addWeight(run, 1)
    if ((gap & LAST) === 0) this.publishLeast(run, 0)
    if ((end & LAST) === LAST) this.split(run, 0, gap === end && this.lastGap() === end + 1)
  }

  /** Removes an entry whose cargo has already been closed over. */
  remove(cell: number): void {
    this.addWeight(cell >> SHIFT, -1)
    this.removeCell(cell, 0)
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
    let { headers } = this.runs
    for (let level = this.height; level >= 0; level--) {
      headers[FIELDS * node + WEIGHT] += change
      node = headers[FIELDS * node + PLACE] >> SHIFT
      headers = this.branches.headers
    }
  }

  /** Tells the ancestors of `node` that its first cell changed. */
  private publishLeast(node: number, level: number): void {
    for (; ; level++) {
      const { digests, headers } = this.pool(level)
      headers[FIELDS * node + LEFTMOST] = this.leastBeneath(node << SHIFT, level) >> SHIFT
      if (level === this.height) return
      const place = headers[FIELDS * node + PLACE]
      this.branches.digests[place] = digests[node << SHIFT]
      if ((place & LAST) !== 0) return
      node = place >> SHIFT
    }
  }

  /** Copies one cell of a branch at `level`, and tells its child where it went. */
  private moveChild(from: number, to: number, level: number): void {
    const { children } = this
    const { digests } = this.branches
    digests[to] = digests[from]
    children[to] = children[from]
    this.pool(level - 1).headers[FIELDS * children[to] + PLACE] = to
  }

  /** Moves the cells from `start` to the end of their node onto the end of `target`. */
  private handOver(start: number, target: number, level: number): void {
    const pool = this.pool(level)
    const { digests, headers } = pool
    const end = pool.endOf(start)
    const to = pool.endOf(target << SHIFT)
    let weight = end - start
    if (level === 0) {
      for (let cell = start; cell < end; cell++) digests[to + cell - start] = digests[cell]
      this.cargo.moveCells(start, end, to)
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

  /** Puts `child`, which is at `level`, in a gap of a branch. Leaves the weights alone. */
  private adopt(gap: number, child: number, level: number): void {
    const { branches } = this
    for (let cell = branches.endOf(gap); cell > gap; cell--)
      this.moveChild(cell - 1, cell, level + 1)
    branches.headers[FIELDS * (gap >> SHIFT) + LENGTH]++
    this.pool(level).headers[FIELDS * child + PLACE] = gap
    this.children[gap] = child
    this.publishLeast(child, level)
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
      this.adopt(this.root << SHIFT, node, level)
    }
    const sibling = pool.create()
    this.handOver((node << SHIFT) + (isAppending ? LAST : RUN / 2), sibling, level)
    const place = pool.placeOf(node << SHIFT)
    this.adopt(place + 1, sibling, level)
    const parent = place >> SHIFT
    if (branches.headers[FIELDS * parent + LENGTH] === RUN)
      this.split(parent, level + 1, isAppending)
  }

  private removeCell(cell: number, level: number): void {
    const pool = this.pool(level)
    const { digests, headers } = pool
    const node = cell >> SHIFT
    const last = pool.endOf(cell) - 1
    if (level === 0) for (let at = cell; at < last; at++) digests[at] = digests[at + 1]
    else for (let at = cell; at < last; at++) this.moveChild(at + 1, at, level)
    digests[last] = NaN
    const length = --headers[FIELDS * node + LENGTH]
    if (length > 0 && (cell & LAST) === 0) this.publishLeast(node, level)
    if (level === this.height) this.lowerRoot()
    else if (length < MIN_LENGTH) this.dissolve(node, level)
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
  private dissolve(node: number, level: number): void {
    const pool = this.pool(level)
    const place = pool.placeOf(node << SHIFT)
    if (pool.headers[FIELDS * node + LENGTH] === 0) {
      pool.release(node)
      this.removeCell(place, level + 1)
    } else if ((place & LAST) === 0 || !this.join(place - 1, level)) {
      if (place + 1 < this.branches.endOf(place)) this.join(place, level)
    }
  }

  /** Moves the child after `place` into the child at `place`, if they fit. */
  private join(place: number, level: number): boolean {
    const pool = this.pool(level)
    const { headers } = pool
    const left = this.children[place]
    const right = this.children[place + 1]
    if (headers[FIELDS * left + LENGTH] + headers[FIELDS * right + LENGTH] > MAX_JOINED)
      return false
    this.handOver(right << SHIFT, left, level)
    pool.release(right)
    this.removeCell(place + 1, level + 1)
    return true
  }

  /** For a tree whose digests are its keys. Without `want`, the answers are cells. */
  searchMany(queries: NodeJS.TypedArray, want: Want | undefined, answers: Int32Array): void {
    addon.searchRuns(...this.arrays, this.root, this.height, queries, want, answers)
  }

  /**
   * For a tree whose digests are its keys, and whose cargo is `cells`. Sets `keys` until a pool must
   * grow, or without `values` removes them. Returns how many it set or removed. A key that it marks
   * as `replaced` leaves its old value in `values`.
   */
  edit(cells: Cells, keys: NodeJS.TypedArray, values?: Cells, replaced?: Uint8Array): number {
    const { runs, branches } = this
    SHAPE.set([this.root, this.height, ...runs.usage, ...branches.usage])
    const isWide = cells.BYTES_PER_ELEMENT === 8
    const count = addon.editRuns(...this.arrays, SHAPE, cells, isWide, keys, values, replaced)
    this.root = SHAPE[0]
    this.height = SHAPE[1]
    runs.usage = SHAPE.subarray(2)
    branches.usage = SHAPE.subarray(5)
    return count
  }

  get size(): number {
    return this.pool(this.height).headers[FIELDS * this.root + WEIGHT]
  }

  memoryUsage(): number {
    return this.runs.memoryUsage() + this.branches.memoryUsage() + this.children.byteLength
  }

  dispose(): void {
    this.runs.dispose()
    this.branches.dispose()
    free(this.children)
  }
}
