// Searches the static B+ tree in place. The core's `sorted::btree` has the layout.

import { addon } from '../../../native'
import { allocate } from '../../../native/allocate'
import type { Column } from '../../slots/columns/column'
import { asFloats, asInts, nativeKeys } from '../native'
import { JumpTable } from './jumps'
import {
  type IndexSections,
  type Indexed,
  type KeyIndex,
  checkSection,
  digestBytes,
} from './key-index'
import { FANOUT, NumberKeys, floatsBelow, intsBelow, isInt32Kind } from './number-keys'

const treeBytes = ({ keys, count }: Indexed): number =>
  addon.btreeLevelStarts(count).at(-1)! * digestBytes(keys)

const jumpsBytes = ({ keys, count }: Indexed): number =>
  isInt32Kind(keys) || keys.kind === 'f64' ? addon.jumpsLength(count) * 4 : 0

export class BTreeIndex implements KeyIndex {
  static readonly layout = addon.Layout.BTree
  readonly width: number = FANOUT
  private readonly keys: NumberKeys
  /** Where each level starts, from the root down. */
  private readonly starts: Int32Array
  private readonly intNodes: Int32Array
  private readonly floatNodes: Float64Array
  readonly jumps: JumpTable | undefined

  static build(indexed: Indexed): IndexSections {
    const nodes = allocate(Uint8Array, treeBytes(indexed))
    const directory = allocate(Uint8Array, jumpsBytes(indexed))
    addon.buildBtree(...nativeKeys(indexed.keys, indexed.count), nodes, directory)
    return { nodes, directory }
  }

  constructor(indexed: Indexed, sections: IndexSections) {
    const { keys, count } = indexed
    checkSection('index nodes', sections.nodes.length === treeBytes(indexed))
    checkSection('index jumps', sections.directory.length === jumpsBytes(indexed))
    this.keys = new NumberKeys(keys, count)
    this.starts = Int32Array.from(addon.btreeLevelStarts(count).slice(0, -1))
    this.intNodes = asInts(sections.nodes)
    this.floatNodes = asFloats(sections.nodes)
    if (sections.directory.length === 0) return
    const [least, greatest] = [keys.get(0), keys.get(count - 1)] as number[]
    this.jumps = new JumpTable(asInts(sections.directory), this.keys, least, greatest)
  }

  rankOfInt(key: number, values: Column<unknown>): number {
    const { starts, intNodes, keys } = this
    const { flip } = keys
    const query = key ^ flip
    let place = 0
    for (let level = 0; level < starts.length; level++) {
      place = (place + intsBelow(intNodes, starts[level] + place, query, flip)) << 4
    }
    return keys.amongInts(Math.min(place >>> 0, keys.count), query, values)
  }

  rankOfFloat(key: number, values: Column<unknown>): number {
    return this.keys.amongFloats(this.hint(key), key, values)
  }

  hint(digest: number): number {
    const { starts, floatNodes } = this
    let place = 0
    for (let level = 0; level < starts.length; level++) {
      place = (place + floatsBelow(floatNodes, starts[level] + place, digest)) << 4
    }
    return Math.min(place >>> 0, this.keys.count)
  }
}
