// Searches the Eytzinger tree in place. The core's `sorted::eytzinger` has the layout.

import { addon } from '../../../native'
import type { Column } from '../../slots/columns/column'
import { allocate } from '../../../native/allocate'
import { MAX_CACHED_KEYS, SINK, prefetchValues } from '../cells'
import { type Layout, NO_BYTES, nativeKeys } from '../native'
import {
  type IndexSections,
  type Indexed,
  KeyIndex,
  asFloats,
  asInts,
  checkSection,
  digestBytes,
} from './key-index'
import { FANOUT, floatsBelow, intsBelow, searchFloats, searchInts } from './lanes'

const treeBytes = ({ keys, count }: Indexed): number => (count + 1) * digestBytes(keys)

export class EytzingerIndex extends KeyIndex {
  readonly width: number = 1
  protected readonly layout: Layout = addon.Layout.Eytzinger
  /** The first cell of the last level. */
  private readonly firstLeaf: number
  private readonly intNodes: Int32Array
  private readonly floatNodes: Float64Array

  static build(indexed: Indexed): IndexSections {
    const nodes = allocate(Uint8Array, treeBytes(indexed))
    addon.buildEytzinger(...nativeKeys(indexed.keys, indexed.count), nodes)
    return { nodes, directory: NO_BYTES }
  }

  constructor(indexed: Indexed, sections: IndexSections) {
    super(indexed, sections)
    checkSection('index nodes', sections.nodes.length === treeBytes(indexed))
    this.firstLeaf = 1 << (31 - Math.clz32(indexed.count | 1))
    this.intNodes = asInts(sections.nodes)
    this.floatNodes = asFloats(sections.nodes)
  }

  /** The rank at the end of a path that reached `cell` of the last level, which may be absent. */
  private rankAt(cell: number, isBelow: boolean): number {
    const inner = cell - this.firstLeaf
    return inner + lesser(inner + +isBelow, this.count + 1 - this.firstLeaf)
  }

  // A search for a number leaves the tree four levels from its end. What is beneath the cell that
  // it has reached lies side by side among the keys.

  /** The least rank beneath `cell`, which is where a search for a number leaves the tree. */
  private startBeneath(cell: number): number {
    return this.firstLeaf < 8 ? 0 : this.rankAt(cell << 3, false)
  }

  rankOfInt(key: number, values: Column<unknown>): number {
    const { intNodes, ints, flip, count } = this
    const query = key ^ flip
    const end = this.firstLeaf >> 3
    let cell = 1
    while (cell < end) cell = (cell << 1) | +((intNodes[cell] ^ flip) < query)
    const start = this.startBeneath(cell)
    if (start + FANOUT > count) return searchInts(ints, start, count - start, query, flip)
    if (count > MAX_CACHED_KEYS) prefetchValues(values, start, start + 7)
    return start + intsBelow(ints, start, query, flip)
  }

  rankOfFloat(key: number, values: Column<unknown>): number {
    const { floats, count } = this
    const start = this.startBeneath(this.descend(key, this.firstLeaf >> 3))
    if (start + FANOUT > count) return searchFloats(floats, start, count - start, key)
    if (count > MAX_CACHED_KEYS) prefetchValues(values, start, start + 7)
    return start + floatsBelow(floats, start, key)
  }

  hint(digest: number): number {
    const cell = this.descend(digest, this.firstLeaf)
    return this.rankAt(cell, this.floatNodes[lesser(cell, this.count)] < digest)
  }

  /** The cell that `digest` reaches in the level that starts at `end`. */
  private descend(digest: number, end: number): number {
    const { floatNodes, count } = this
    const readAheadEnd = count > MAX_CACHED_KEYS ? end >> 3 : 0
    let cell = 1
    // The descendants four levels down are side by side.
    while (cell < readAheadEnd) {
      SINK[0] = +(floatNodes[lesser((cell << 4) | 4, count)] < digest)
      SINK[0] = +(floatNodes[lesser((cell << 4) | 12, count)] < digest)
      cell = (cell << 1) | +(floatNodes[cell] < digest)
    }
    while (cell < end) cell = (cell << 1) | +(floatNodes[cell] < digest)
    return cell
  }
}

/** `Math.min` without its branch, which here would go either way at random. */
const lesser = (a: number, b: number): number => b + ((a - b) & ((a - b) >> 31))
