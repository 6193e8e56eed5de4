// Searches the Eytzinger tree in place. The core's `sorted::eytzinger` has the layout.

import { addon } from '../../addon'
import { allocate } from '../../common/allocate'
import { MAX_CACHED_KEYS, SINK } from '../cells'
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

const treeBytes = ({ keys, count }: Indexed): number => (count + 1) * digestBytes(keys)

export class EytzingerIndex extends KeyIndex {
  readonly width: number = 1
  protected readonly layout: Layout = addon.Layout.Eytzinger
  /** The first cell of the last level. */
  private readonly firstLeaf: number
  /** Before this cell, a search reads the descendants four levels down, which are side by side. */
  private readonly readAheadEnd: number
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
    this.readAheadEnd = indexed.count > MAX_CACHED_KEYS ? this.firstLeaf >> 3 : 0
    this.intNodes = asInts(sections.nodes)
    this.floatNodes = asFloats(sections.nodes)
  }

  /** The rank at the end of a path that reached `cell` of the last level, which may be absent. */
  private rankAt(cell: number, isBelow: boolean): number {
    const inner = cell - this.firstLeaf
    return inner + lesser(inner + +isBelow, this.count + 1 - this.firstLeaf)
  }

  rankOfInt(key: number): number {
    const { intNodes, firstLeaf, flip } = this
    const query = key ^ flip
    let cell = 1
    while (cell < this.readAheadEnd) {
      SINK[0] = intNodes[lesser((cell << 4) | 8, this.count)]
      cell = (cell << 1) | +((intNodes[cell] ^ flip) < query)
    }
    while (cell < firstLeaf) cell = (cell << 1) | +((intNodes[cell] ^ flip) < query)
    return this.rankAt(cell, (intNodes[lesser(cell, this.count)] ^ flip) < query)
  }

  rankOfFloat(key: number): number {
    const { floatNodes, firstLeaf } = this
    let cell = 1
    while (cell < this.readAheadEnd) {
      SINK[0] = +(floatNodes[lesser((cell << 4) | 4, this.count)] < key)
      SINK[0] = +(floatNodes[lesser((cell << 4) | 12, this.count)] < key)
      cell = (cell << 1) | +(floatNodes[cell] < key)
    }
    while (cell < firstLeaf) cell = (cell << 1) | +(floatNodes[cell] < key)
    return this.rankAt(cell, floatNodes[lesser(cell, this.count)] < key)
  }

  hint(digest: number): number {
    return this.rankOfFloat(digest)
  }
}

/** `Math.min` without its branch, which here would go either way at random. */
const lesser = (a: number, b: number): number => b + ((a - b) & ((a - b) >> 31))
