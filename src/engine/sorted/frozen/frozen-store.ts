// A frozen map: sorted keys, their values, and an index. All of it is flat, and read in place.
//
// The arrays may come from a damaged snapshot. Whatever they hold, every search ends, and gives a
// rank from 0 to the size.

import { addon } from '../../../native'
import { allocateSlots, free, slotRange } from '../../../native/allocate'
import { type Column, pick } from '../../slots/columns/column'
import { NumericColumn } from '../../slots/columns/numeric'
import { RecordColumn } from '../../slots/columns/records'
import { BigIntComparer, type Comparer, CustomComparer } from '../compare/comparer'
import { type KeyType, typeOfKind } from '../compare/key-types'
import { RecordComparer } from '../compare/records'
import { type SortedKeys, type SortedEntries, asKind, isNative } from '../entries'
import { type NativeKeys, RANK, type Want, nativeKeys } from '../native'
import type { FrozenClass, Settings } from '../settings'
import { type SortedStore, UNORDERED, boundOfUnordered, checkVersion } from '../store'
import { BTreeIndex } from './btree'
import { EytzingerIndex } from './eytzinger'
import type { JumpTable } from './jumps'
import {
  type IndexClass,
  type IndexSections,
  type KeyIndex,
  NO_SECTIONS,
  checkSection,
} from './key-index'
import { isInt32Kind } from './number-keys'
import { PgmIndex } from './pgm'
import { NO_TABLE, RankTable, type TableSection } from './rank-table'

const INDEXES: Record<FrozenClass, IndexClass> = {
  FrozenMap: BTreeIndex,
  EytzingerMap: EytzingerIndex,
  PgmMap: PgmIndex,
}

/** Everything a frozen map is made of. A map over the same parts needs no copy and no indexing. */
export interface FrozenParts<K, V> {
  readonly settings: Settings
  readonly count: number
  /** By rank. Of kind `'any'`, and with no index, only for `compare` or bigints past 64 bits. */
  readonly keys: Column<K>
  /** By rank. If the values are undeclared, this may be any column that gives them back. */
  readonly values: Column<V>
  readonly index: IndexSections
  readonly table: TableSection
}

export class FrozenStore<K, V> implements SortedStore<K, V> {
  readonly isFrozen = true
  readonly numbers = undefined
  readonly className: FrozenClass
  readonly settings: Settings
  readonly type: KeyType
  readonly size: number
  readonly keys: Column<K>
  values: Column<V>
  version = 0
  readonly index: KeyIndex | undefined
  private readonly sections: IndexSections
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
    className: FrozenClass,
    settings: Settings,
    entries: SortedEntries<K, V>,
  ): FrozenStore<K, V> {
    const { type, count } = entries
    const keys = narrowKeys(settings, entries)
    const values = asKind(entries.values, count, settings.values, 'a value')
    keys.shrink()
    values.shrink()
    const isIndexed = isNative({ type, keys, count })
    const index = isIndexed ? INDEXES[className].build({ settings, keys, count }) : NO_SECTIONS
    const isHashed = isIndexed && className === 'FrozenMap' && keys instanceof RecordColumn
    const table = isHashed ? RankTable.build(keys, count) : NO_TABLE
    return new FrozenStore(className, { settings, count, keys, values, index, table })
  }

  /** Checks the lengths of the parts, in constant time, and trusts none of their contents. */
  constructor(className: FrozenClass, parts: FrozenParts<K, V>, giveBack?: () => void) {
    const { settings, count, keys, values, table } = parts
    checkSection('columns', keys.capacity >= count && values.capacity >= count)
    const kind = keys.kind as Settings['keys']
    const type = settings.compare ? 'compared' : kind === 'any' ? 'bigint' : typeOfKind(kind)
    this.className = className
    this.settings = settings
    this.type = type
    this.size = count
    this.keys = keys
    this.values = values
    const isIndexed = isNative({ type, keys, count })
    this.index = isIndexed ? new INDEXES[className](parts, parts.index) : undefined
    this.sections = isIndexed ? parts.index : NO_SECTIONS
    this.jumps = this.index?.jumps
    const isHashed = keys instanceof RecordColumn && table.buckets.length > 0
    this.table = isHashed ? new RankTable(keys, count, table) : undefined
    this.comparer = createComparer(settings, { type, keys, count })
    this.hasInts = isInt32Kind(keys)
    this.minInt = kind === 'i32' ? -(2 ** 31) : 0
    this.giveBack = giveBack
    this.ownsValues = giveBack === undefined
  }

  /** The store's own memory, not a copy. */
  get parts(): FrozenParts<K, V> {
    const { settings, size: count, keys, values, sections: index } = this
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

  /** Sets the values in place if every key is present, and returns whether it did. */
  replaceAll(entries: SortedEntries<K, V>): boolean {
    const ranks = allocateSlots(entries.count)
    for (let slot = 0; slot < entries.count; slot++) {
      ranks[slot] = this.find(entries.keys.get(slot))
      if (ranks[slot] < 0) return false
    }
    this.writableValues().scatter(entries.values, ranks)
    return true
  }

  private rankOfInteger(key: number): number {
    const { minInt } = this
    if (key < minInt) return 0
    return key > minInt + 0xffffffff ? this.size : this.index!.rankOfInt(key, this.values)
  }

  /** The rank of a key that is no number, the complement of its lower bound, or `UNORDERED`. */
  private search(comparer: Comparer, key: unknown, isBound: boolean): number {
    const { index, size, version } = this
    if (!comparer.prepare(key, isBound)) return UNORDERED
    checkVersion(this, version)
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
      checkVersion(this, version)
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
    if (comparer !== undefined) return Math.max(this.search(comparer, key, false), -1)
    if (typeof key !== 'number' || key !== key) return -1
    const rank = this.bound(key, false)
    return rank < this.size && this.keys.get(rank) === key ? rank : -1
  }

  private findIn(table: RankTable, key: unknown): number {
    const { version } = this
    const rank = table.find(key)
    checkVersion(this, version)
    return rank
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
    if (!comparer) return typeof key === 'number' && key === key ? 0 : boundOfUnordered(this, key)
    const found = this.search(comparer, key, true)
    if (found === UNORDERED) return boundOfUnordered(this, key)
    return found < 0 ? ~found : found + +isUpper
  }

  after(gap: number): number {
    return gap < this.size ? gap : -1
  }

  before(gap: number): number {
    return gap - 1
  }

  leafStart(): number {
    return 0
  }

  leafEnd(): number {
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

  entryAt(cell: number): [K, V] | undefined {
    return cell < 0 ? undefined : [this.keys.get(cell), this.values.get(cell)]
  }

  get byCell(): SortedEntries<K, V> {
    return { type: this.type, keys: this.keys, values: this.values, count: this.size }
  }

  get queryColumn(): Column<K> | undefined {
    return this.index && this.keys
  }

  searchInCore(queries: NativeKeys, want: Want | undefined, answers: Int32Array): void {
    want ??= RANK
    if (this.table && want === RANK) return this.table.findMany(queries, answers)
    const { nodes, directory } = this.sections
    const { epsilon, epsilonRecursive } = this.settings
    const { layout } = INDEXES[this.className]
    const index = [layout, nodes, directory, epsilon, epsilonRecursive] as const
    addon.searchSorted(...index, ...nativeKeys(this.keys, this.size), ...queries, want, answers)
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

/** Digests leave out what all the keys have in common, as those in the index do. */
function createComparer(
  { compare }: Settings,
  { type, keys, count }: SortedKeys<unknown>,
): Comparer | undefined {
  if (compare) return new CustomComparer(keys, compare)
  if (type === 'number') return undefined
  if (keys instanceof RecordColumn) {
    const comparer = new RecordComparer(keys)
    if (count > 0) comparer.skipPrefix(comparer.commonPrefix(0, count - 1, Infinity))
    return comparer
  }
  const integers = keys as Column<bigint>
  return new BigIntComparer(integers, count > 0 ? integers.get(0) : undefined)
}

/** The keys as a frozen map holds them: undeclared ones in the narrowest kind that is exact. */
function narrowKeys<K>(settings: Settings, { type, keys, count }: SortedKeys<K>): Column<K> {
  if (settings.keys !== 'any') return asKind(keys, count, settings.keys, 'a key')
  if (type === 'string') return asKind(keys, count, 'string', 'a key')
  if (type === 'compared' || (keys.kind !== 'any' && keys.kind !== 'f64')) return keys
  for (const kind of type === 'number' ? (['u32', 'i32'] as const) : (['u64', 'i64'] as const)) {
    const narrow = new NumericColumn<K>(kind, 'a key')
    let slot = 0
    while (slot < count && narrow.holds(keys.get(slot))) slot++
    if (slot === count) return asKind(keys, count, kind, 'a key')
  }
  return keys
}
