// Searches the static B+ tree in place. The core's `sorted::btree` has the layout.

import { addon } from '../../addon'
import { allocate } from '../../common/allocate'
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

const treeBytes = ({ keys, count }: Indexed): number => addon.btreeLength(count) * digestBytes(keys)

/** Where each level starts, from the root down. */
function levelStarts(count: number): Int32Array {
  const lengths: number[] = []
  for (let below = count; below > FANOUT;) {
    below = Math.ceil(below / FANOUT)
    lengths.unshift(Math.ceil(below / FANOUT) * FANOUT)
  }
  let end = 0
  return Int32Array.from(lengths, (length) => (end += length) - length)
}

export class BTreeIndex extends KeyIndex {
  readonly width: number = FANOUT
  protected readonly layout: Layout = addon.Layout.BTree
  private readonly starts: Int32Array
  private readonly intNodes: Int32Array
  private readonly floatNodes: Float64Array

  static build(indexed: Indexed): IndexSections {
    const nodes = allocate(Uint8Array, treeBytes(indexed))
    addon.buildBtree(...nativeKeys(indexed.keys, indexed.count), nodes)
    return { nodes, levels: NO_BYTES }
  }

  constructor(indexed: Indexed, sections: IndexSections) {
    super(indexed, sections)
    checkSection('index nodes', sections.nodes.length === treeBytes(indexed))
    this.starts = levelStarts(indexed.count)
    this.intNodes = asInts(sections.nodes)
    this.floatNodes = asFloats(sections.nodes)
  }

  rankOfInt(bits: number): number {
    const { starts, intNodes, ints, count, flip } = this
    const query = bits ^ flip
    let place = 0
    for (let level = 0; level < starts.length; level++) {
      place = (place + intsBelow(intNodes, starts[level] + place, query, flip)) << 4
    }
    // Only the last block can be short, or have all of its keys below the query.
    if (place + FANOUT < count) return place + intsBelow(ints, place, query, flip)
    place = Math.min(place, count)
    return searchInts(ints, place, count - place, query, flip)
  }

  rankOfFloat(key: number): number {
    const { floats, count } = this
    const place = this.hint(key)
    if (place + FANOUT < count) return place + floatsBelow(floats, place, key)
    return searchFloats(floats, place, count - place, key)
  }

  hint(digest: number): number {
    const { starts, floatNodes } = this
    let place = 0
    for (let level = 0; level < starts.length; level++) {
      place = (place + floatsBelow(floatNodes, starts[level] + place, digest)) << 4
    }
    return Math.min(place >>> 0, this.count)
  }
}
