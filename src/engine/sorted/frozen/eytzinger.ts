// Searches the Eytzinger tree in place. The core's `sorted::eytzinger` has the layout.

import { addon } from '../../../native'
import { allocate } from '../../../native/allocate'
import type { Column } from '../../slots/columns/column'
import { NO_BYTES, asFloats, asInts, nativeKeys } from '../native'
import { MAX_CACHED_KEYS, SINK } from '../prefetch'
import {
  type IndexSections,
  type Indexed,
  type KeyIndex,
  checkSection,
  digestBytes,
} from './key-index'
import { NumberKeys } from './number-keys'

const treeBytes = ({ keys, count }: Indexed): number => (count + 1) * digestBytes(keys)

export class EytzingerIndex implements KeyIndex {
  static readonly layout = addon.Layout.Eytzinger
  readonly width: number = 1
  private readonly keys: NumberKeys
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
    checkSection('index nodes', sections.nodes.length === treeBytes(indexed))
    this.keys = new NumberKeys(indexed.keys, indexed.count)
    this.firstLeaf = 1 << (31 - Math.clz32(indexed.count | 1))
    this.intNodes = asInts(sections.nodes)
    this.floatNodes = asFloats(sections.nodes)
  }

  /** The rank at the end of a path that reached `cell` of the last level, which may be absent. */
  private rankAt(cell: number, isBelow: boolean): number {
    const inner = cell - this.firstLeaf
    return inner + lesser(inner + +isBelow, this.keys.count + 1 - this.firstLeaf)
  }

  // A search for a number leaves the tree four levels from its end. What is beneath the cell that
  // it has reached lies side by side among the keys.

  /** The least rank beneath `cell`, which is where a search for a number leaves the tree. */
  private startBeneath(cell: number): number {
    return this.firstLeaf < 8 ? 0 : this.rankAt(cell << 3, false)
  }

  rankOfInt(key: number, values: Column<unknown>): number {
    const { intNodes, keys } = this
    const { flip } = keys
    const query = key ^ flip
    const end = this.firstLeaf >> 3
    let cell = 1
    while (cell < end) cell = (cell << 1) | +((intNodes[cell] ^ flip) < query)
    return keys.amongInts(this.startBeneath(cell), query, values)
  }

  rankOfFloat(key: number, values: Column<unknown>): number {
    const start = this.startBeneath(this.descend(key, this.firstLeaf >> 3))
    return this.keys.amongFloats(start, key, values)
  }

  hint(digest: number): number {
    const cell = this.descend(digest, this.firstLeaf)
    return this.rankAt(cell, this.floatNodes[lesser(cell, this.keys.count)] < digest)
  }

  /** The cell that `digest` reaches in the level that starts at `end`. */
  private descend(digest: number, end: number): number {
    const { floatNodes } = this
    const { count } = this.keys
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
