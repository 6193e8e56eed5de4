// Sorted runs under a B+ tree that counts them. The core's `sorted::runs` has the layout.
//
// The tree knows digests and slots, and never sees a key. So nothing that a comparator does can
// break it. A run is at level 0, and the root at level `height`.

import { addon } from '../addon'
import { allocate, free } from '../common/allocate'
import { pastLimit } from '../common/errors'
import type { Want } from './native'

/** The cells of a node. One that fills them all is split at once. */
export const RUN = 64
const SHIFT = 6
/** A node this short looks for a neighbour to join, so long as the two stay below `MAX_JOINED`. */
const MIN_LENGTH = RUN / 4
const MAX_JOINED = RUN - MIN_LENGTH
/** Keeps every cell a 31-bit integer. */
const MAX_NODES = 2 ** 25 - 1

const FIELDS = 4
const LENGTH = 0
const WEIGHT = 1
/** The node's cell in its parent, or for a free node the next free one. */
const PLACE = 2
const LEAST = 3

// One empty run, which every tree shares until its first insert.
const NO_DIGESTS = new Float64Array(RUN).fill(NaN)
const NO_LINKS = new Int32Array(0)
const NO_NODES = new Int32Array(FIELDS)

export class RunTree {
  digests: Float64Array = NO_DIGESTS
  links: Int32Array = NO_LINKS
  root = 0
  height = 0
  private nodes: Int32Array = NO_NODES
  /** The nodes from here on have never been used. */
  private end = 1
  private firstFree = -1
  private freeCount = 0

  /** A tree over ascending digests, whose slots are their ranks. */
  static load(sorted: Float64Array): RunTree {
    const tree = new RunTree()
    if (sorted.length === 0) return tree
    const count = addon.runNodesFor(sorted.length)
    tree.resize(count)
    tree.height = addon.loadRuns(sorted, tree.digests, tree.links, tree.nodes)
    tree.root = count - 1
    tree.end = count
    return tree
  }

  /** The last cell of `node` whose digest is not above `digest`, or else its first. */
  floorIn(node: number, digest: number): number {
    // Spare cells are NaN, so three rounds with no branch serve a node of any length.
    const d = this.digests
    let at = node << SHIFT
    at += (+(d[at + 16] <= digest) + +(d[at + 32] <= digest) + +(d[at + 48] <= digest)) << 4
    at += (+(d[at + 4] <= digest) + +(d[at + 8] <= digest) + +(d[at + 12] <= digest)) << 2
    return at + +(d[at + 1] <= digest) + +(d[at + 2] <= digest) + +(d[at + 3] <= digest)
  }

  /** `floorIn` the run where `digest` belongs. */
  floor(digest: number): number {
    let node = this.root
    for (let level = this.height; ; level--) {
      const cell = this.floorIn(node, digest)
      if (level === 0) return cell
      node = this.links[cell]
    }
  }

  /** The slot of the entry in `cell`, or of the least one beneath it. */
  slotAt(cell: number, level: number): number {
    return level === 0 ? this.links[cell] : this.nodes[FIELDS * this.links[cell] + LEAST]
  }

  /** The gap after the last cell of the node that `cell` is in. */
  endOf(cell: number): number {
    return (cell & -RUN) + this.nodes[FIELDS * (cell >> SHIFT) + LENGTH]
  }

  private placeOf(cell: number): number {
    return this.nodes[FIELDS * (cell >> SHIFT) + PLACE]
  }

  after(gap: number): number {
    let level = 0
    for (; gap >= this.endOf(gap); level++) {
      if (level === this.height) return -1
      gap = this.placeOf(gap) + 1
    }
    for (; level > 0; level--) gap = this.links[gap] << SHIFT
    return gap
  }

  before(gap: number): number {
    let level = 0
    for (; (gap & (RUN - 1)) === 0; level++) {
      if (level === this.height) return -1
      gap = this.placeOf(gap)
    }
    for (; level > 0; level--) gap = this.endOf(this.links[gap - 1] << SHIFT)
    return gap - 1
  }

  precedes(one: number, other: number): boolean {
    while (one >> SHIFT !== other >> SHIFT) {
      one = this.placeOf(one)
      other = this.placeOf(other)
    }
    return one < other
  }

  rankOf(gap: number): number {
    const { links, nodes } = this
    let rank = gap & (RUN - 1)
    for (let level = 0; level < this.height; level++) {
      gap = this.placeOf(gap)
      for (let cell = gap & -RUN; cell < gap; cell++) rank += nodes[FIELDS * links[cell] + WEIGHT]
    }
    return rank
  }

  cellAt(rank: number): number {
    const { links, nodes } = this
    let cell = this.root << SHIFT
    if (rank >= nodes[FIELDS * this.root + WEIGHT] - 1) {
      const fromEnd = nodes[FIELDS * this.root + WEIGHT] - rank
      for (let level = this.height; level > 0; level--) cell = links[this.endOf(cell) - 1] << SHIFT
      return this.endOf(cell) - fromEnd
    }
    for (let level = this.height; level > 0; level--) {
      while (rank >= nodes[FIELDS * links[cell] + WEIGHT])
        rank -= nodes[FIELDS * links[cell++] + WEIGHT]
      cell = links[cell] << SHIFT
    }
    return cell + rank
  }

  /** Makes sure that the next `insert` cannot fail. */
  reserveInsert(gap: number): void {
    const splits = (this.endOf(gap) & (RUN - 1)) === RUN - 1 ? this.height + 2 : 0
    const needed = this.end + splits - this.freeCount
    const capacity = this.links.length >> SHIFT
    if (needed > capacity) this.resize(Math.max(needed, Math.min(2 * capacity, MAX_NODES)))
  }

  /** Makes room for the nodes that `count` entries take when they come in random order. */
  reserve(count: number): void {
    const nodes = Math.ceil(count / (RUN / 2))
    if (nodes > this.links.length >> SHIFT) this.resize(nodes)
  }

  private resize(count: number): void {
    if (count > MAX_NODES) throw pastLimit('the runs of a sorted map', MAX_NODES, count)
    const digests = allocate(Float64Array, count * RUN)
    const links = allocate(Int32Array, count * RUN)
    const nodes = allocate(Int32Array, count * FIELDS)
    digests.set(this.digests)
    links.set(this.links)
    nodes.set(this.nodes)
    this.dispose()
    this.digests = digests
    this.links = links
    this.nodes = nodes
  }

  insert(gap: number, digest: number, slot: number): void {
    const { digests, links, nodes } = this
    const run = gap >> SHIFT
    const end = this.endOf(gap)
    for (let cell = end; cell > gap; cell--) {
      digests[cell] = digests[cell - 1]
      links[cell] = links[cell - 1]
    }
    digests[gap] = digest
    links[gap] = slot
    this.addWeight(run, 1)
    if ((gap & (RUN - 1)) === 0) this.publishLeast(run, 0)
    if (++nodes[FIELDS * run + LENGTH] === RUN) {
      this.split(run, 0, gap === end && this.isLast(run))
    }
  }

  remove(cell: number): void {
    this.addWeight(cell >> SHIFT, -1)
    this.removeCell(cell, 0)
  }

  private addWeight(node: number, change: number): void {
    const { nodes } = this
    for (let level = this.height; level >= 0; level--) {
      nodes[FIELDS * node + WEIGHT] += change
      node = nodes[FIELDS * node + PLACE] >> SHIFT
    }
  }

  private isLast(run: number): boolean {
    let cell = run << SHIFT
    for (let level = 0; level < this.height; level++) {
      cell = this.placeOf(cell)
      if (cell + 1 < this.endOf(cell)) return false
    }
    return true
  }

  /** Tells the ancestors of `node` that its first cell changed. */
  private publishLeast(node: number, level: number): void {
    const { digests, nodes } = this
    for (; ; level++) {
      nodes[FIELDS * node + LEAST] = this.slotAt(node << SHIFT, level)
      if (level === this.height) return
      const place = nodes[FIELDS * node + PLACE]
      digests[place] = digests[node << SHIFT]
      if ((place & (RUN - 1)) !== 0) return
      node = place >> SHIFT
    }
  }

  /** Copies the cells from `start` up to `end`, and tells their children where they went. */
  private move(start: number, end: number, to: number, level: number): void {
    const { links, nodes } = this
    this.digests.copyWithin(to, start, end)
    links.copyWithin(to, start, end)
    if (level === 0) return
    for (let cell = to; cell < to + end - start; cell++) nodes[FIELDS * links[cell] + PLACE] = cell
  }

  private createNode(): number {
    const { nodes } = this
    let node = this.firstFree
    if (node < 0) {
      node = this.end++
    } else {
      this.firstFree = nodes[FIELDS * node + PLACE]
      this.freeCount--
    }
    nodes[FIELDS * node + LENGTH] = nodes[FIELDS * node + WEIGHT] = 0
    this.digests.fill(NaN, node << SHIFT, (node + 1) << SHIFT)
    return node
  }

  private freeNode(node: number): void {
    this.nodes[FIELDS * node + PLACE] = this.firstFree
    this.firstFree = node
    this.freeCount++
  }

  /** Puts `child`, which is at `level`, in the gap of a branch. Leaves the weights alone. */
  private adopt(gap: number, child: number, level: number): void {
    const { nodes } = this
    this.move(gap, this.endOf(gap), gap + 1, level + 1)
    nodes[FIELDS * (gap >> SHIFT) + LENGTH]++
    nodes[FIELDS * child + PLACE] = gap
    this.links[gap] = child
    this.publishLeast(child, level)
  }

  /** Keys that only ascend leave full nodes behind them; any others leave halves. */
  private split(node: number, level: number, isAppending: boolean): void {
    const { links, nodes } = this
    if (level === this.height) {
      this.height++
      this.root = this.createNode()
      nodes[FIELDS * this.root + WEIGHT] = nodes[FIELDS * node + WEIGHT]
      this.adopt(this.root << SHIFT, node, level)
    }
    const kept = isAppending ? RUN - 1 : RUN / 2
    const sibling = this.createNode()
    const [start, end] = [(node << SHIFT) + kept, (node + 1) << SHIFT]
    let weight = 0
    for (let cell = start; cell < end; cell++) {
      weight += level === 0 ? 1 : nodes[FIELDS * links[cell] + WEIGHT]
    }
    this.move(start, end, sibling << SHIFT, level)
    this.digests.fill(NaN, start, end)
    nodes[FIELDS * node + LENGTH] = kept
    nodes[FIELDS * node + WEIGHT] -= weight
    nodes[FIELDS * sibling + LENGTH] = RUN - kept
    nodes[FIELDS * sibling + WEIGHT] = weight

    const place = nodes[FIELDS * node + PLACE]
    this.adopt(place + 1, sibling, level)
    const parent = place >> SHIFT
    if (nodes[FIELDS * parent + LENGTH] === RUN) this.split(parent, level + 1, isAppending)
  }

  private removeCell(cell: number, level: number): void {
    const { digests, links, nodes } = this
    const node = cell >> SHIFT
    const last = this.endOf(cell) - 1
    if (level > 0) {
      this.move(cell + 1, last + 1, cell, level)
    } else {
      for (let at = cell; at < last; at++) {
        digests[at] = digests[at + 1]
        links[at] = links[at + 1]
      }
    }
    digests[last] = NaN
    const length = --nodes[FIELDS * node + LENGTH]
    if (length > 0 && (cell & (RUN - 1)) === 0) this.publishLeast(node, level)
    if (level === this.height) this.lowerRoot()
    else if (length < MIN_LENGTH) this.dissolve(node, level)
  }

  private lowerRoot(): void {
    while (this.height > 0 && this.nodes[FIELDS * this.root + LENGTH] === 1) {
      this.freeNode(this.root)
      this.root = this.links[this.root << SHIFT]
      this.height--
    }
  }

  /** Drops a short node if it is empty, or joins it with a neighbour that has room. */
  private dissolve(node: number, level: number): void {
    const place = this.nodes[FIELDS * node + PLACE]
    if (this.nodes[FIELDS * node + LENGTH] === 0) {
      this.freeNode(node)
      this.removeCell(place, level + 1)
    } else if ((place & (RUN - 1)) === 0 || !this.join(place - 1, level)) {
      if (place + 1 < this.endOf(place)) this.join(place, level)
    }
  }

  /** Moves the child after `place` into the child at `place`, if they fit. */
  private join(place: number, level: number): boolean {
    const { links, nodes } = this
    const left = links[place]
    const right = links[place + 1]
    const length = nodes[FIELDS * left + LENGTH] + nodes[FIELDS * right + LENGTH]
    if (length > MAX_JOINED) return false
    this.move(right << SHIFT, this.endOf(right << SHIFT), this.endOf(left << SHIFT), level)
    nodes[FIELDS * left + LENGTH] = length
    nodes[FIELDS * left + WEIGHT] += nodes[FIELDS * right + WEIGHT]
    this.freeNode(right)
    this.removeCell(place + 1, level + 1)
    return true
  }

  /** For a tree that is not empty, and whose digests are its keys. Without `want`, gives slots. */
  searchMany(queries: NodeJS.TypedArray, want: Want | undefined, answers: Int32Array): void {
    const { digests, links, nodes, root, height } = this
    addon.searchRuns(digests, links, nodes, root, height, queries, want, answers)
  }

  memoryUsage(): number {
    const { digests, links, nodes } = this
    return links.length === 0 ? 0 : digests.byteLength + links.byteLength + nodes.byteLength
  }

  dispose(): void {
    free(this.digests)
    free(this.links)
    free(this.nodes)
  }
}
