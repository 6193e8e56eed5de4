// What the indexes over a frozen key column have in common. The core's `sorted` has their layouts.

import { addon } from '../../../native'
import type { Column } from '../../slots/columns/column'
import { NumericColumn } from '../../slots/columns/numeric'
import { damaged } from '../../../base/errors'
import { type Layout, NO_BYTES, type NativeKeys, type Want } from '../native'
import type { Settings } from '../settings'
import type { JumpTable } from './jumps'

/** The bytes of a built index, each aligned to 8. Those that a layout has no use for are empty. */
export interface IndexSections {
  /** The nodes of a tree, or the segments of a PGM index. */
  readonly nodes: Uint8Array
  /** The jump table of a B+ tree over numbers, or where each level of a PGM index ends. */
  readonly directory: Uint8Array
}

export const NO_SECTIONS: IndexSections = { nodes: NO_BYTES, directory: NO_BYTES }

/** What an index is over. */
export interface Indexed {
  readonly settings: Settings
  readonly keys: Column<unknown>
  readonly count: number
}

export interface IndexClass {
  new (indexed: Indexed, sections: IndexSections): KeyIndex
  build(indexed: Indexed): IndexSections
}

const NO_INTS = new Int32Array(0)
const NO_FLOATS = new Float64Array(0)

export const hasIntDigests = ({ kind }: Column<unknown>): boolean =>
  kind === 'i32' || kind === 'u32'

export const digestBytes = (keys: Column<unknown>): number => (hasIntDigests(keys) ? 4 : 8)

export const asInts = ({ buffer, byteOffset, byteLength }: NodeJS.TypedArray): Int32Array =>
  new Int32Array(buffer, byteOffset, Math.floor(byteLength / 4))

export const asFloats = ({ buffer, byteOffset, byteLength }: NodeJS.TypedArray): Float64Array =>
  new Float64Array(buffer, byteOffset, Math.floor(byteLength / 8))

export function checkSection(name: string, isSound: boolean): void {
  if (!isSound) throw damaged(`the ${name} of the map do not fit its size and kinds`)
}

export abstract class KeyIndex {
  readonly sections: IndexSections
  /** To be asked first, if there is one. */
  readonly jumps: JumpTable | undefined = undefined
  /** How far after its `hint` the rank of a key is, unless digests tie. */
  abstract readonly width: number
  protected abstract readonly layout: Layout
  protected readonly settings: Settings
  protected readonly count: number
  protected readonly flip: number
  /** The keys, if they are 32-bit integers. */
  protected readonly ints: Int32Array
  /** The keys, if they are doubles. */
  protected readonly floats: Float64Array

  constructor({ settings, keys, count }: Indexed, sections: IndexSections) {
    this.sections = sections
    this.settings = settings
    this.count = count
    this.flip = keys.kind === 'u32' ? 1 << 31 : 0
    const cells = keys instanceof NumericColumn ? keys.cells : NO_INTS
    this.ints = hasIntDigests(keys) ? asInts(cells) : NO_INTS
    this.floats = keys.kind === 'f64' ? asFloats(cells) : NO_FLOATS
  }

  // A search may start to load the `values` near its answer.

  /** The lower bound among 32-bit keys, of which there are some. `key` fits their kind. */
  abstract rankOfInt(key: number, values: Column<unknown>): number
  /** The lower bound among keys that are doubles, of which there are some. */
  abstract rankOfFloat(key: number, values: Column<unknown>): number
  /** Where to start looking for a key with that digest. */
  abstract hint(digest: number): number

  searchMany(keys: NativeKeys, queries: NativeKeys, want: Want, answers: Int32Array): void {
    const { nodes, directory } = this.sections
    const { epsilon, epsilonRecursive } = this.settings
    const index = [this.layout, nodes, directory, epsilon, epsilonRecursive] as const
    addon.searchSorted(...index, ...keys, ...queries, want, answers)
  }
}
