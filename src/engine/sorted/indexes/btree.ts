// Searches the static B+ tree in place. The core's `sorted::btree` has the layout.

import { addon } from '../../../native'
import type { Column } from '../../slots/columns/column'
import { allocate } from '../../../native/allocate'
import { MAX_CACHED_KEYS, prefetchValues } from '../cells'
import { type Layout, nativeKeys } from '../native'
import {
  type IndexSections,
  type Indexed,
  KeyIndex,
  asFloats,
  asInts,
  checkSection,
  digestBytes,
  hasIntDigests,
} from './key-index'
import { JumpTable } from './jumps'
import { FANOUT, floatsBelow, intsBelow, searchFloats, searchInts } from './lanes'

const treeBytes = ({ keys, count }: Indexed): number => addon.btreeLength(count) * digestBytes(keys)

const jumpsBytes = ({ keys, count }: Indexed): number =>
  hasIntDigests(keys) || keys.kind === 'f64' ? addon.jumpsLength(count) * 4 : 0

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
  override readonly jumps: JumpTable | undefined

  static build(indexed: Indexed): IndexSections {
    const nodes = allocate(Uint8Array, treeBytes(indexed))
    const directory = allocate(Uint8Array, jumpsBytes(indexed))
    addon.buildBtree(...nativeKeys(indexed.keys, indexed.count), nodes, directory)
    return { nodes, directory }
  }

  constructor(indexed: Indexed, sections: IndexSections) {
    super(indexed, sections)
    const { keys, count } = indexed
    checkSection('index nodes', sections.nodes.length === treeBytes(indexed))
    checkSection('index jumps', sections.directory.length === jumpsBytes(indexed))
    this.starts = levelStarts(count)
    this.intNodes = asInts(sections.nodes)
    this.floatNodes = asFloats(sections.nodes)
    if (sections.directory.length === 0) return
    const [least, greatest] = [keys.get(0), keys.get(count - 1)] as number[]
    const jumps = asInts(sections.directory)
    this.jumps = new JumpTable(jumps, this.ints, this.floats, this.flip, count, least, greatest)
  }

  rankOfInt(key: number, values: Column<unknown>): number {
    const { ints, flip, count } = this
    const query = key ^ flip
    const start = this.descendInts(query)
    // Only the last block can be short, or have all of its keys below the query.
    if (start + FANOUT >= count) return searchInts(ints, start, count - start, query, flip)
    if (count > MAX_CACHED_KEYS) prefetchValues(values, start, start + 7)
    return start + intsBelow(ints, start, query, flip)
  }

  private descendInts(query: number): number {
    const { starts, intNodes, flip } = this
    let place = 0
    for (let level = 0; level < starts.length; level++) {
      place = (place + intsBelow(intNodes, starts[level] + place, query, flip)) << 4
    }
    return Math.min(place >>> 0, this.count)
  }

  rankOfFloat(key: number, values: Column<unknown>): number {
    const { floats, count } = this
    const start = this.hint(key)
    if (start + FANOUT >= count) return searchFloats(floats, start, count - start, key)
    if (count > MAX_CACHED_KEYS) prefetchValues(values, start, start + 7)
    return start + floatsBelow(floats, start, key)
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
