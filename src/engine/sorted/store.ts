// The ordered reads that every layout offers.
//
// An entry lies in a *cell*. A *gap* is a place between entries: the gap before cell `c` is `c`, and
// the one after it is `c + 1`. Cells are consecutive within a *run*; a frozen map is a single run,
// whose cells are ranks. A cell is also the slot of its value in the value column.

import { type Queries, readList, readQueries } from '../slots/columns/batch'
import type { Column } from '../slots/columns/column'
import { NumericColumn } from '../slots/columns/numeric'
import { writePositions } from '../slots/columns/output'
import { RecordColumn } from '../slots/columns/records'
import { allocate, allocateSlots, slotRange } from '../../native/allocate'
import { coded } from '../../base/errors'
import { typedArrayName } from '../../base/typed-arrays'
import type { Keys, SortedEntries } from './entries'
import { type KeyType, holdsNaN, infersType, typeOfKey, unordered } from './keys'
import { RANK, UPPER_BOUND, type Want } from './native'
import type { Settings } from './settings'

/** What a search gives for a key that cannot be compared. No gap has this complement. */
export const UNORDERED: number = -(2 ** 31)

/** A call into the core costs as much as this many single searches. */
export const MIN_NATIVE_BATCH = 16
/** A search costs as much as copying and passing this many entries. */
const ENTRIES_PER_SEARCH = 64

export function changed(): Error {
  const message = 'the map must not gain or lose keys during a search, and a callback changed it'
  return coded(new Error(message), 'CONCURRENT_CHANGE')
}

export abstract class Store<K, V> {
  abstract readonly settings: Settings
  abstract readonly type: KeyType
  abstract readonly size: number
  abstract readonly keys: Column<K>
  abstract readonly values: Column<V>
  /** Changes whenever cells do, and when the map moves on to another store. */
  abstract version: number

  /** The cell of `key`, or -1. */
  abstract find(key: unknown): number
  /** The rank of `key`, or -1. */
  abstract indexOf(key: unknown): number
  /** The gap before the keys that are not below `key`, or if `isUpper` before those above it. */
  abstract bound(key: unknown, isUpper: boolean): number

  /** The cell after `gap`, or -1. */
  abstract after(gap: number): number
  /** The cell before `gap`, or -1. */
  abstract before(gap: number): number
  /** The first gap of the run that `cell` is in. */
  abstract runStart(cell: number): number
  /** The last gap of the run that `cell` is in. */
  abstract runEnd(cell: number): number
  /** Whether one gap or cell comes before another. */
  abstract precedes(one: number, other: number): boolean
  /** How many entries are before `gap`. */
  abstract rankOf(gap: number): number
  /** The cell of the entry with that rank, or for the size the last gap. */
  abstract cellAt(rank: number): number
  abstract keyAt(cell: number): K

  /** `find` for each of a user's keys. */
  abstract findMany(keys: unknown): Int32Array
  /** A rank or a bound for each of a user's keys, in `out` or in a new array. */
  abstract searchMany(keys: unknown, want: Want, out?: Int32Array): Int32Array
  /** A copy of the entries with these ranks. */
  abstract copy(start: number, end: number): SortedEntries<K, V>
  /** A copy of the entries in these cells. */
  abstract copyCells(cells: Int32Array): SortedEntries<K, V>
  abstract memoryUsage(): number
  abstract dispose(): void

  /** The keys by cell, if they are doubles that can move. Good until the version changes. */
  get numbers(): Float64Array | undefined {
    return undefined
  }

  /** All entries, to be read and not kept. */
  view(): SortedEntries<K, V> {
    return this.copy(0, this.size)
  }

  /** Whether searching for that many keys costs less than a pass over all entries. */
  isWorthSearching(count: number): boolean {
    return count * ENTRIES_PER_SEARCH < this.size
  }

  /** `view`, but it may leave out entries whose keys are not among those. */
  viewAmong({ type, keys, count }: Keys<K>): SortedEntries<K, V> {
    // A search misses keys that a pass would refuse, or would show to a comparator.
    const isAlike = type === this.type && (type !== 'compared' || keys.kind === this.keys.kind)
    if (count > 0 && !(isAlike && this.isWorthSearching(count))) return this.view()
    const cells = slotRange(0, count).map((slot) => this.find(keys.get(slot)))
    return this.copyCells(cells.filter((cell) => cell >= 0))
  }

  entryAt(cell: number): [K, V] | undefined {
    return cell < 0 ? undefined : [this.keyAt(cell), this.values.get(cell)]
  }

  /** Why `key` cannot be compared with the keys. */
  protected refusal(key: unknown): Error {
    const { keys, type } = this
    const isOfType = type === 'compared' || (typeOfKey(key) === type && !holdsNaN(key))
    if (isOfType && keys instanceof RecordColumn && !keys.encode(key)) return keys.refusal(key)
    return unordered(type, key, 'a key')
  }

  /** The gap for a bound that cannot be compared. Only a map that has no type yet has one. */
  protected boundOfUnordered(key: unknown): number {
    if (this.size > 0 || !infersType(this.settings)) throw this.refusal(key)
    const type = typeOfKey(key) ?? this.type
    if (typeOfKey(key) !== type || holdsNaN(key)) throw unordered(type, key, 'a key')
    return this.cellAt(0)
  }

  checkVersion(version: number): void {
    if (this.version !== version) throw changed()
  }

  /** A batch that the core can search with, or nothing if a key at a time will be better. */
  protected readQueries(like: Column<K>, keys: unknown, want: Want): Queries<K> | undefined {
    const [list, total] = readList(keys, 'the keys')
    if (total < MIN_NATIVE_BATCH) return undefined
    const { version } = this
    const isBound = want !== RANK
    if (isBound && like.kind === 'tuple' && Array.prototype.some.call(list, holdsNaN))
      return undefined
    const queries = this.type === 'number' ? readNumbers(like, list) : readQueries(like, list)
    this.checkVersion(version)
    return isBound && queries.positions ? undefined : queries
  }

  /** Calls `search` with each of a user's keys. */
  protected searchEach(keys: unknown, search: (key: unknown) => number): Int32Array {
    const [list, total] = readList(keys, 'the keys')
    const { version } = this
    const answers = allocateSlots(total)
    for (let i = 0; i < total; i++) {
      const key = list[i]
      this.checkVersion(version)
      answers[i] = search(key)
    }
    this.checkVersion(version)
    return answers
  }

  protected rankEach(keys: unknown, want: Want, out: Int32Array | undefined): Int32Array {
    const rank = (key: unknown): number =>
      want === RANK ? this.indexOf(key) : this.rankOf(this.bound(key, want === UPPER_BOUND))
    return writePositions(this.searchEach(keys, rank), out)
  }
}

/** Numbers in the kind of `like` if they come in it, and otherwise as doubles. */
function readNumbers<K>(like: Column<K>, list: ArrayLike<unknown>): Queries<K> {
  const name = typedArrayName(list)
  if (name === typedArrayName((like as NumericColumn<K>).cells)) return readQueries(like, list)
  const doubles = new NumericColumn<K>('f64', 'a key')
  if (name === undefined || name === 'Float64Array' || name.startsWith('Big')) {
    return readQueries(doubles, list)
  }
  const widened = allocate(Float64Array, list.length)
  widened.set(list as ArrayLike<number>)
  return readQueries(doubles, widened)
}
