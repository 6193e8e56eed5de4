// A frozen map: sorted keys, their values, and an index. All of it is flat, and read in place.
//
// The arrays may come from a damaged snapshot. Whatever they hold, every search ends, and gives a
// rank from 0 to the size.

import { type Column, pick } from '../slots/columns/column'
import { findPositions } from '../slots/columns/output'
import { RecordColumn } from '../slots/columns/records'
import { free, slotRange } from '../../native/allocate'
import { type Comparer, createComparer } from './comparers'
import { type SortedEntries, asKind, isNative, narrowKeys, pickEntries } from './entries'
import {
  type IndexClass,
  type IndexSections,
  type KeyIndex,
  NO_SECTIONS,
  checkSection,
  hasIntDigests,
} from './indexes/key-index'
import type { JumpTable } from './indexes/jumps'
import { NO_TABLE, RankTable, type TableSection } from './indexes/rank-table'
import { type KeyType, typeOfKind } from './keys'
import { RANK, type Want, nativeKeys } from './native'
import type { Settings } from './settings'
import { Store, UNORDERED } from './store'

/** The index of one class of map. */
export interface FlatLayout {
  readonly name: 'FrozenMap' | 'EytzingerMap' | 'PgmMap'
  readonly Index: IndexClass
  /** Whether records get a hash table as well. */
  readonly hashesRecords: boolean
}

/** Everything a frozen map is made of. A map over the same parts needs no copy and no indexing. */
export interface FlatParts<K, V> {
  readonly settings: Settings
  readonly count: number
  /** By rank. Of kind `'any'`, and with no index, only for `compare` or bigints past 64 bits. */
  readonly keys: Column<K>
  /** By rank. If the values are undeclared, this may be any column that gives them back. */
  readonly values: Column<V>
  readonly index: IndexSections
  readonly table: TableSection
}

export class FlatStore<K, V> extends Store<K, V> {
  readonly layout: FlatLayout
  readonly settings: Settings
  readonly type: KeyType
  readonly size: number
  readonly keys: Column<K>
  values: Column<V>
  version = 0
  readonly index: KeyIndex | undefined
  private readonly jumps: JumpTable | undefined
  private readonly table: RankTable | undefined
  private readonly comparer: Comparer | undefined
  private readonly hasInts: boolean
  /** The least key of the kind, if that is one of 32 bits. */
  private readonly minInt: number
  /** Frees the memory if it is a snapshot's, which must never be written to. */
  private readonly giveBack: (() => void) | undefined
  private ownsValues: boolean
  /** How many snapshots are being made. While any is, `dispose` leaves the memory to the collector. */
  readers = 0

  /** Indexes `entries`, and takes their columns. */
  static build<K, V>(
    layout: FlatLayout,
    settings: Settings,
    entries: SortedEntries<K, V>,
  ): FlatStore<K, V> {
    const { type, count } = entries
    const keys = narrowKeys(settings, entries)
    const values = asKind(entries.values, count, settings.values, 'a value')
    keys.shrink()
    values.shrink()
    const isIndexed = isNative({ type, keys, count })
    const index = isIndexed ? layout.Index.build({ settings, keys, count }) : NO_SECTIONS
    const isHashed = isIndexed && layout.hashesRecords && keys instanceof RecordColumn
    const table = isHashed ? RankTable.build(keys, count) : NO_TABLE
    return new FlatStore(layout, { settings, count, keys, values, index, table })
  }

  /** Checks the lengths of the parts, in constant time, and trusts none of their contents. */
  constructor(layout: FlatLayout, parts: FlatParts<K, V>, giveBack?: () => void) {
    super()
    const { settings, count, keys, values, table } = parts
    checkSection('columns', keys.capacity >= count && values.capacity >= count)
    const kind = keys.kind as Settings['keys']
    const type = settings.compare ? 'compared' : kind === 'any' ? 'bigint' : typeOfKind(kind)
    this.layout = layout
    this.settings = settings
    this.type = type
    this.size = count
    this.keys = keys
    this.values = values
    this.index = isNative({ type, keys, count }) ? new layout.Index(parts, parts.index) : undefined
    this.jumps = this.index?.jumps
    const isHashed = keys instanceof RecordColumn && table.buckets.length > 0
    this.table = isHashed ? new RankTable(keys, count, table) : undefined
    this.comparer = createComparer(type, keys, settings.compare, count)
    this.hasInts = hasIntDigests(keys)
    this.minInt = kind === 'i32' ? -(2 ** 31) : 0
    this.giveBack = giveBack
    this.ownsValues = giveBack === undefined
  }

  /** The store's own memory, not a copy. */
  get parts(): FlatParts<K, V> {
    const { settings, size: count, keys, values } = this
    const index = this.index?.sections ?? NO_SECTIONS
    return { settings, count, keys, values, index, table: this.table?.section ?? NO_TABLE }
  }

  /** The values, in a column of the declared kind that can be written to. */
  writableValues(): Column<V> {
    if (!this.ownsValues) {
      const { values, size } = this
      const declared = asKind(values, size, this.settings.values, 'a value')
      this.values = declared === values ? pick(values, slotRange(0, size)) : declared
      this.ownsValues = true
    }
    return this.values
  }

  private rankOfInteger(key: number): number {
    const { minInt } = this
    if (key < minInt) return 0
    return key > minInt + 0xffffffff ? this.size : this.index!.rankOfInt(key, this.values)
  }

  /** The rank of a key that is no number, the complement of its lower bound, or `UNORDERED`. */
  private seek(comparer: Comparer, key: unknown, isBound: boolean): number {
    const { index, size, version } = this
    if (!comparer.prepare(key, isBound)) return UNORDERED
    this.checkVersion(version)
    if (size === 0) return ~0
    const digest = comparer.digest(key, 0)
    // The answer is from `low` to `high`. The first probes are the ends of the index's window, and
    // stride on from there while digests tie.
    let low = 0
    let high = size
    const hint = index ? index.hint(digest) : 0
    let stride = index ? index.width : size
    let probe = hint > 0 ? hint - 1 : stride - 1
    while (low < high) {
      if (probe < low || probe >= high) probe = (low + high) >>> 1
      const order = comparer.compare(probe, key)
      this.checkVersion(version)
      if (order === 0) return probe
      if (order > 0) high = probe
      else if (order < 0) low = probe + 1
      else return UNORDERED
      probe = high === size ? probe + stride : -1
      stride = Math.min(8 * stride, size)
    }
    return ~low
  }

  find(key: unknown): number {
    const { comparer, table } = this
    if (table !== undefined) return this.findIn(table, key)
    if (comparer !== undefined) return Math.max(this.seek(comparer, key, false), -1)
    if (typeof key !== 'number' || key !== key) return -1
    const rank = this.bound(key, false)
    return rank < this.size && this.keys.get(rank) === key ? rank : -1
  }

  private findIn(table: RankTable, key: unknown): number {
    const { version } = this
    const rank = table.find(key)
    this.checkVersion(version)
    return rank
  }

  indexOf(key: unknown): number {
    return this.find(key)
  }

  bound(key: unknown, isUpper: boolean): number {
    const { jumps } = this
    const rank =
      jumps !== undefined && typeof key === 'number' ? jumps.bound(key, isUpper, this.values) : -1
    return rank >= 0 ? rank : this.boundByIndex(key, isUpper)
  }

  private boundByIndex(key: unknown, isUpper: boolean): number {
    if (this.comparer !== undefined || typeof key !== 'number' || key !== key || this.size === 0) {
      return this.boundOfAny(key, isUpper)
    }
    if (this.hasInts) return this.rankOfInteger(isUpper ? Math.floor(key) + 1 : Math.ceil(key))
    const rank = this.index!.rankOfFloat(key, this.values)
    return isUpper && rank < this.size ? rank + +(this.keys.get(rank) === key) : rank
  }

  private boundOfAny(key: unknown, isUpper: boolean): number {
    const { comparer } = this
    if (!comparer) return typeof key === 'number' && key === key ? 0 : this.boundOfUnordered(key)
    const found = this.seek(comparer, key, true)
    if (found === UNORDERED) return this.boundOfUnordered(key)
    return found < 0 ? ~found : found + +isUpper
  }

  after(gap: number): number {
    return gap < this.size ? gap : -1
  }

  before(gap: number): number {
    return gap - 1
  }

  runStart(): number {
    return 0
  }

  runEnd(): number {
    return this.size
  }

  precedes(one: number, other: number): boolean {
    return one < other
  }

  rankOf(gap: number): number {
    return gap
  }

  cellAt(rank: number): number {
    return rank
  }

  keyAt(cell: number): K {
    return this.keys.get(cell)
  }

  findMany(keys: unknown): Int32Array {
    return this.searchMany(keys, RANK)
  }

  searchMany(keys: unknown, want: Want, out?: Int32Array): Int32Array {
    const { index, table } = this
    const queries = index && this.readQueries(this.keys, keys, want)
    if (!queries) return this.rankEach(keys, want, out)
    const batch = nativeKeys(queries.column, queries.count)
    return findPositions(queries, out, (answers) => {
      if (table && want === RANK) table.findMany(batch, answers)
      else index.searchMany(nativeKeys(this.keys, this.size), batch, want, answers)
    })
  }

  override view(): SortedEntries<K, V> {
    return { type: this.type, keys: this.keys, values: this.values, count: this.size }
  }

  copy(start: number, end: number): SortedEntries<K, V> {
    return this.copyCells(slotRange(start, end))
  }

  copyCells(cells: Int32Array): SortedEntries<K, V> {
    return pickEntries(this.view(), cells)
  }

  get indexBytes(): number {
    const { index, table } = this.parts
    return index.nodes.length + index.directory.length + table.buckets.length
  }

  memoryUsage(): number {
    return this.keys.memoryUsage() + this.values.memoryUsage() + this.indexBytes
  }

  dispose(): void {
    if (this.readers > 0) return
    if (this.ownsValues) this.values.dispose()
    if (this.giveBack) return this.giveBack()
    const { index, table } = this.parts
    this.keys.dispose()
    free(index.nodes)
    free(index.directory)
    free(table.buckets)
  }
}
