// What an index over a frozen key column offers. The core's `sorted` has the layout of each.

import { damaged } from '../../../base/errors'
import type { Layout } from '../../../native/bindings'
import type { Column } from '../../slots/columns/column'
import { NO_BYTES } from '../native'
import type { Settings } from '../settings'
import type { JumpTable } from './jumps'
import { isInt32Kind } from './number-keys'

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

export interface KeyIndex {
  /** To be asked first, if there is one. */
  readonly jumps?: JumpTable | undefined
  /** How far after its `hint` the rank of a key is, unless digests tie. */
  readonly width: number
  /** Where to start looking for a key with that digest. */
  hint(digest: number): number

  // These need a key at least, and may start to load the `values` near their answer.

  /** The lower bound among 32-bit keys. `key` fits their kind. */
  rankOfInt(key: number, values: Column<unknown>): number
  /** The lower bound among keys that are doubles. */
  rankOfFloat(key: number, values: Column<unknown>): number
}

export interface IndexClass {
  readonly layout: Layout
  build(indexed: Indexed): IndexSections
  /** Throws if the lengths of the sections do not fit the keys. */
  new (indexed: Indexed, sections: IndexSections): KeyIndex
}

export const digestBytes = (keys: Column<unknown>): number => (isInt32Kind(keys) ? 4 : 8)

export function checkSection(name: string, isSound: boolean): void {
  if (!isSound) throw damaged(`the ${name} of the map do not fit its size and kinds`)
}
