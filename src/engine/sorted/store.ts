// The ordered reads that both stores offer: the tree, whose keys can change, and the frozen one.
//
// An entry lies in a *cell*, which is also the slot of its value in the value column. A *gap* is a
// place between entries: the gap before cell `c` is `c`, and the one after it is `c + 1`. Cells are
// consecutive within a *leaf*. A frozen store is a single leaf, whose cells are ranks.

import { coded } from '../../base/errors'
import { allocateSlots } from '../../native/allocate'
import type { Column } from '../slots/columns/column'
import { RecordColumn } from '../slots/columns/records'
import { type KeyType, holdsNaN, infersType, typeOfKey, unordered } from './compare/key-types'
import { type SortedEntries, pickEntries } from './entries'
import type { NativeKeys, Want } from './native'
import type { Settings } from './settings'

/** What a search gives for a key that cannot be compared. No gap has this complement. */
export const UNORDERED: number = -(2 ** 31)

export interface SortedStore<K, V> {
  readonly isFrozen: boolean
  readonly settings: Settings
  readonly type: KeyType
  readonly size: number
  readonly keys: Column<K>
  readonly values: Column<V>
  /** Changes whenever entries change cells, and when the map moves on to another store. */
  version: number
  /** The keys by cell, if they are doubles that can move. Good until the version changes. */
  readonly numbers: Float64Array | undefined
  /** The store's own columns, with each entry in the slot of its cell. */
  readonly byCell: SortedEntries<K, V>

  /** The cell of `key`, or -1. */
  find(key: unknown): number
  /** The gap before the keys that are not below `key`, or if `isUpper` before those above it. */
  bound(key: unknown, isUpper: boolean): number

  /** The cell after `gap`, or -1. */
  after(gap: number): number
  /** The cell before `gap`, or -1. */
  before(gap: number): number
  /** The first gap of the leaf that `cell` is in. */
  leafStart(cell: number): number
  /** The last gap of the leaf that `cell` is in. */
  leafEnd(cell: number): number
  /** Whether one gap or cell comes before another. */
  precedes(one: number, other: number): boolean
  /** How many entries are before `gap`. */
  rankOf(gap: number): number
  /** The cell of the entry with that rank, or for the size the last gap. */
  cellAt(rank: number): number
  keyAt(cell: number): K
  /** Gives `undefined` for -1. */
  entryAt(cell: number): [K, V] | undefined

  /** A column of the kind in which the core takes a batch of keys, if it can search this store. */
  readonly queryColumn: Column<K> | undefined
  /** Writes an answer for each query. Without `want`, the answers are cells. */
  searchInCore(queries: NativeKeys, want: Want | undefined, answers: Int32Array): void

  /** The values, in a column of the declared kind that can be written to. */
  writableValues(): Column<V>
  memoryUsage(): number
  dispose(): void
}

/** Call this after anything in a search that can run a user's code. */
export function checkVersion(store: SortedStore<unknown, unknown>, version: number): void {
  if (store.version !== version) throw concurrentChange()
}

function concurrentChange(): Error {
  const message = 'the map must not gain or lose keys during a search, and a callback changed it'
  return coded(new Error(message), 'CONCURRENT_CHANGE')
}

/** Why `key` cannot be compared with the keys. */
export function refusalOf({ keys, type }: SortedStore<unknown, unknown>, key: unknown): Error {
  const isOfType = type === 'compared' || (typeOfKey(key) === type && !holdsNaN(key))
  if (isOfType && keys instanceof RecordColumn && !keys.encode(key)) return keys.refusal(key)
  return unordered(type, key, 'a key')
}

/** The gap for a bound that cannot be compared. Only a map that has no type yet has one. */
export function boundOfUnordered(store: SortedStore<unknown, unknown>, key: unknown): number {
  if (store.size > 0 || !infersType(store.settings)) throw refusalOf(store, key)
  const type = typeOfKey(key) ?? store.type
  if (typeOfKey(key) !== type || holdsNaN(key)) throw unordered(type, key, 'a key')
  return store.cellAt(0)
}

/** The rank of `key`, or -1. */
export function rankOfKey(store: SortedStore<unknown, unknown>, key: unknown): number {
  const cell = store.find(key)
  return cell < 0 ? -1 : store.rankOf(cell)
}

/** A copy of the entries with ranks from `start` up to `end`. */
export function copyRanks<K, V>(
  store: SortedStore<K, V>,
  start: number,
  end: number,
): SortedEntries<K, V> {
  const cells = allocateSlots(end - start)
  for (let i = 0, cell = store.cellAt(start); i < cells.length;) {
    cell = store.after(cell)
    const stop = Math.min(store.leafEnd(cell), cell + cells.length - i)
    while (cell < stop) cells[i++] = cell++
  }
  return pickEntries(store.byCell, cells)
}

/** All entries, which may be the store's own columns: read them, and do not keep them. */
export const entriesOf = <K, V>(store: SortedStore<K, V>): SortedEntries<K, V> =>
  store.isFrozen ? store.byCell : copyRanks(store, 0, store.size)
