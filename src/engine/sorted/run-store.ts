// A mutable sorted map: a tree of runs, and columns whose slots are the cells of those runs.
//
// A number is its own digest, and lives in the tree alone. Any other key is in a column too.

import type { AnyColumn } from '../slots/columns/any'
import { maxItems } from '../slots/columns/batch'
import { type Checked, type Column } from '../slots/columns/column'
import { createColumn } from '../slots/columns/create'
import { type Cells, NumericColumn } from '../slots/columns/numeric'
import { findPositions } from '../slots/columns/output'
import { RecordColumn } from '../slots/columns/records'
import { allocate, allocateSlots } from '../../native/allocate'
import { pastLimit } from '../../base/errors'
import { MAX_CACHED_KEYS, moveSlots, prefetchValues } from './cells'
import { type Comparer, UnitsComparer, createComparer } from './comparers'
import { type Keys, type SortedEntries, asKind, createKeyColumn, pickEntries } from './entries'
import { type KeyType, inferType, infersType, typeOfKey } from './keys'
import { RANK, type Want, nativeKeys } from './native'
import { RUN, SHIFT, floorIn } from './node-pool'
import { type Cargo, RunTree } from './run-tree'
import type { Settings } from './settings'
import { Shortcuts } from './shortcuts'
import { Store, UNORDERED } from './store'
import { Zones } from './zones'

/** How many entries a run is sure to have room for: a split leaves two halves. */
const HALF = RUN / 2
/** A map gives its memory back once it uses one cell in this many. */
const SPARSE_RATIO = 16
const MIN_SPARSE_RUNS = 64
// Zones are fitted again once there has been a tie, and a new key, for every so many entries.
const ENTRIES_PER_TIE = 32
const ENTRIES_PER_NEW_KEY = 4

/** Undeclared strings and bigints stay in the heap, where reading one costs nothing. */
const staysInHeap = (settings: Settings, type: KeyType): boolean =>
  settings.keys === 'any' && (type === 'string' || type === 'bigint')

export class RunStore<K, V> extends Store<K, V> implements Cargo {
  readonly settings: Settings
  type: KeyType
  size: number
  /** Has no slots if the keys are numbers, and then only checks them. */
  keys: Column<K>
  readonly values: Column<V>
  version = 0
  private comparer: Comparer | undefined
  /** Of the last key that the comparer searched for. */
  private soughtDigest = NaN
  // How many keys are new since zones were last considered, and how many of those tied.
  private newKeys = 0
  private ties = 0
  readonly tree: RunTree = new RunTree(this)
  private readonly shortcuts = new Shortcuts()

  /** Copies `entries`. */
  constructor(settings: Settings, entries: SortedEntries<K, V>) {
    super()
    const { type, count } = entries
    this.settings = settings
    this.type = type
    this.size = count
    this.keys = this.blankKeys(type)
    this.values = createColumn(settings.values, 'a value')
    this.comparer = createComparer(type, this.keys, settings.compare)
    if (count === 0) return

    const isNumber = type === 'number'
    const cells = this.tree.load(isNumber ? asDoubles(entries) : allocate(Float64Array, count))
    this.values.scatter(asKind(entries.values, count, settings.values, 'a value'), cells)
    if (isNumber) return
    const kind = this.keys.kind as Settings['keys']
    this.keys.scatter(asKind(entries.keys, count, kind, 'a key'), cells)
    const comparer = this.comparer!
    if (comparer instanceof UnitsComparer) this.refit(comparer, this.fitZones(comparer))
    else this.digestAll(comparer)
  }

  get capacity(): number {
    return Math.max(this.tree.runs.capacity * HALF, this.size)
  }

  override get numbers(): Float64Array | undefined {
    return this.comparer === undefined ? this.tree.runs.digests : undefined
  }

  get isSparse(): boolean {
    const { end } = this.tree.runs
    return end > MIN_SPARSE_RUNS && this.size * SPARSE_RATIO < end * RUN
  }

  private blankKeys(type: KeyType): Column<K> {
    const { settings } = this
    return staysInHeap(settings, type)
      ? createColumn('any', 'a key')
      : createKeyColumn(settings, type)
  }

  /** The cell of `key`, the complement of the gap where it belongs, or `UNORDERED`. */
  seek(key: unknown, isBound: boolean): number {
    const { comparer } = this
    if (comparer !== undefined) return this.seekWith(comparer, key, isBound)
    return typeof key === 'number' && key === key ? this.seekNumber(key) : UNORDERED
  }

  private seekNumber(key: number): number {
    const { tree } = this
    // In a large map, the shortcuts would be one more cache miss.
    if (tree.height === 0 || this.size > MAX_CACHED_KEYS) return this.descend(key)
    const run = this.shortcuts.runOf(tree, key)
    if (run < 0) return this.descendAndRemember(key)
    const { digests } = tree.runs
    return foundAt(digests, floorIn(digests, run, key), key)
  }

  private descendAndRemember(key: number): number {
    const found = this.descend(key)
    this.shortcuts.remember(this.tree, key, (found ^ (found >> 31)) >> SHIFT)
    return found
  }

  /** `seek` for a number, in a map of numbers. */
  descend(key: number): number {
    const { tree } = this
    // One loop serves branches and runs, since V8 would not inline `floorIn` twice.
    for (let level = tree.height, node = tree.root; ; level--) {
      const { digests } = level === 0 ? tree.runs : tree.branches
      const cell = floorIn(digests, node, key)
      if (level === 0) return foundAt(digests, cell, key)
      node = tree.children[cell]
      if (level === 1 && this.size > MAX_CACHED_KEYS) this.prefetch(node << SHIFT)
    }
  }

  private prefetch(cell: number): void {
    prefetchValues(this.values, cell + 2, cell + 10)
    prefetchValues(this.values, cell + 18, cell + 26)
  }

  private seekWith(comparer: Comparer, key: unknown, isBound: boolean): number {
    const { tree, version } = this
    if (!comparer.prepare(key, isBound)) return UNORDERED
    this.checkVersion(version)
    const digest = comparer.digest(key, tree.firstGap())
    this.soughtDigest = digest
    for (let level = tree.height, node = tree.root; ; level--) {
      const { digests } = tree.pool(level)
      // `low` ends as the gap after the last cell that is not above the key.
      let high = floorIn(digests, node, digest)
      let low = high + +(digests[high] < digest)
      if (digests[high] === digest) {
        if (high % RUN > 0 && digests[high - 1] === digest) low = node * RUN
        for (high++; low < high;) {
          const cell = (low + high) >>> 1
          const order =
            digests[cell] < digest ? -1 : comparer.compare(tree.leastBeneath(cell, level), key)
          this.checkVersion(version)
          if (order === 0 && level === 0) return cell
          if (order > 0) high = cell
          else if (order <= 0) low = cell + 1
          else return UNORDERED
        }
      }
      if (level === 0) return ~low
      node = tree.children[Math.max(low - 1, node * RUN)]
    }
  }

  find(key: unknown): number {
    const found = this.seek(key, false)
    return found | (found >> 31)
  }

  indexOf(key: unknown): number {
    const cell = this.seek(key, false)
    return cell < 0 ? -1 : this.tree.rankOf(cell)
  }

  bound(key: unknown, isUpper: boolean): number {
    const found = this.seek(key, true)
    if (found === UNORDERED) return this.boundOfUnordered(key)
    return found < 0 ? ~found : found + +isUpper
  }

  /** `seek` for a key that is about to be stored. Throws if it cannot be. */
  seekToWrite(key: unknown): number {
    if (this.size === 0) this.admitFirst(key)
    else if (this.ties * ENTRIES_PER_TIE > this.size) this.breakTies()
    const { keys } = this
    if (this.settings.keys !== 'any') keys.check(key)
    const found = this.seek(key, false)
    if (found === UNORDERED) throw this.refusal(key)
    return found
  }

  /** An empty map with undeclared keys takes on the type of its next key. */
  private admitFirst(key: unknown): void {
    if (!infersType(this.settings) || typeOfKey(key) === this.type) return
    const type = inferType(key, 'a key')
    const keys = this.blankKeys(type)
    if (type !== 'number') keys.resize(this.values.capacity)
    this.type = type
    this.ties = 0
    this.keys = keys
    this.comparer = createComparer(type, keys, undefined)
    this.version++
  }

  set(key: unknown, value: Checked<V>): void {
    const isNumber = typeof key === 'number' && key === key && this.comparer === undefined
    if (isNumber && this.settings.values === 'any') this.setNumber(key, value)
    else this.setAny(key, value)
  }

  /** The commonest write. Nothing in it can fail halfway, so one loop moves keys and values. */
  private setNumber(key: number, value: Checked<V>): void {
    if (this.settings.keys !== 'any') this.keys.check(key)
    const found = this.descend(key)
    const values = this.values as AnyColumn<V>
    if (found >= 0) return values.set(found, value)
    const { tree } = this
    const gap = ~found
    const end = tree.runs.endOf(gap)
    tree.reserveInsert(end)
    shiftAndPut(tree.runs.digests, values.items, gap, end, key + 0, value)
    tree.countInsert(gap, end)
    this.size++
    this.version++
  }

  private setAny(key: unknown, value: Checked<V>): void {
    const found = this.seekToWrite(key)
    if (found >= 0) this.values.set(found, value)
    else this.insert(~found, key, value)
  }

  /** Adds an entry in the gap that `seekToWrite` has just given. */
  insert(gap: number, key: unknown, value: Checked<V>): void {
    const { tree, comparer, keys, values } = this
    // A search leaves a record in the scratch, unless a comparator ran.
    if (this.type === 'compared' && keys instanceof RecordColumn) this.encodeAgain(keys, key)
    const end = tree.runs.endOf(gap)
    tree.reserveInsert(end)
    this.moveCells(gap, end, gap + 1)
    try {
      if (comparer !== undefined) this.setKey(gap, key)
      values.set(gap, value)
    } catch (error) {
      this.closeOver(gap, end + 1)
      throw error
    }
    const hasUnits = comparer instanceof UnitsComparer
    const isOutermost = hasUnits && (tree.before(gap) < 0 || tree.after(gap) < 0)
    // Adding 0 turns -0 into 0.
    const digest = comparer === undefined ? (key as number) + 0 : this.soughtDigest
    if (hasUnits) this.newKeys++
    if (hasUnits && gap > 0 && tree.runs.digests[gap - 1] === digest) this.ties++
    tree.insert(gap, end, digest)
    this.size++
    this.version++
    if (isOutermost) this.fitPrefix(comparer)
  }

  /** After the first key the prefix only shortens, so all these passes cost less than the keys did. */
  private fitPrefix(comparer: UnitsComparer): void {
    const { tree } = this
    if (this.size === 1) return this.refit(comparer, undefined)
    if (comparer.zones || !comparer.fitPrefix(tree.firstGap(), tree.lastGap() - 1, false)) return
    this.digestAll(comparer)
  }

  /** This can run out of memory, and so comes before a write and not after one. */
  private breakTies(): void {
    if (this.newKeys * ENTRIES_PER_NEW_KEY < this.size) return
    const comparer = this.comparer as unknown as UnitsComparer
    const zones = this.fitZones(comparer)
    if (zones || comparer.zones) this.refit(comparer, zones)
    this.newKeys = this.ties = 0
  }

  private fitZones(comparer: UnitsComparer): Zones | undefined {
    return Zones.fit(this, (one, other) => comparer.sharedBy(one, other, Infinity))
  }

  private refit(comparer: UnitsComparer, zones: Zones | undefined): void {
    comparer.zones = zones
    comparer.fitPrefix(this.tree.firstGap(), this.tree.lastGap() - 1, true)
    this.digestAll(comparer)
  }

  private digestAll(comparer: Pick<Comparer, 'digestAt'>): void {
    let rank = 0
    this.tree.replaceDigests((cell) => comparer.digestAt(cell, rank++))
  }

  private encodeAgain(keys: RecordColumn<unknown>, key: unknown): void {
    const { version } = this
    if (!keys.encode(key)) throw keys.refusal(key)
    this.checkVersion(version)
  }

  private setKey(cell: number, key: unknown): void {
    const { keys } = this
    if (keys instanceof RecordColumn) keys.setToScratch(cell)
    else keys.set(cell, key as Checked<K>)
  }

  /** Drops what is in `cell`, and moves the rest of its run, up to `end`, back over it. */
  private closeOver(cell: number, end: number): void {
    if (this.comparer !== undefined) this.keys.release(cell)
    this.values.release(cell)
    this.moveCells(cell + 1, end, cell)
  }

  remove(cell: number): void {
    this.closeOver(cell, this.runEnd(cell))
    this.tree.remove(cell)
    this.size--
    this.version++
  }

  /** Whether the core can write here: the keys are numbers, and so are the values, or bigints. */
  get isNumeric(): boolean {
    return this.comparer === undefined && this.values instanceof NumericColumn && this.size > 0
  }

  /** Removes a user's keys in the core, and counts them, unless a key at a time will be better. */
  removeNumbers(keys: unknown): number | undefined {
    const queries =
      this.isNumeric && this.readQueries(new NumericColumn('f64', 'a key'), keys, RANK)
    return queries ? this.edit(nativeKeys(queries.column, queries.count)[1]) : undefined
  }

  /** The tree's `edit`, for a store that `isNumeric`. */
  edit(keys: NodeJS.TypedArray, values?: Cells, replaced?: Uint8Array): number {
    const { tree } = this
    const count = tree.edit((this.values as NumericColumn<V>).cells, keys, values, replaced)
    if (tree.size !== this.size) this.version++
    this.size = tree.size
    return count
  }

  moveCells(start: number, end: number, to: number): void {
    if (this.comparer !== undefined) moveSlots(this.keys, start, end, to)
    moveSlots(this.values, start, end, to)
  }

  growRuns(wanted: number, needed: number): number {
    const limit = Math.min(maxItems(this.keys), maxItems(this.values))
    if (needed * RUN > limit) throw pastLimit('the cells of a sorted map', limit, needed * RUN)
    const cells = Math.min(wanted * RUN, limit)
    // Searches and iterators in progress hold the old arrays.
    this.version++
    if (this.comparer !== undefined) this.keys.resize(cells)
    this.values.resize(cells)
    return cells / RUN
  }

  /** Makes room for `capacity` entries in all. */
  reserve(capacity: number): void {
    if (capacity > this.capacity) this.tree.reserveRuns(Math.ceil(capacity / HALF))
  }

  after(gap: number): number {
    return this.tree.after(gap)
  }

  before(gap: number): number {
    return this.tree.before(gap)
  }

  runStart(cell: number): number {
    return cell & -RUN
  }

  runEnd(cell: number): number {
    return this.tree.runs.endOf(cell)
  }

  precedes(one: number, other: number): boolean {
    return this.tree.precedes(one, other)
  }

  rankOf(gap: number): number {
    return this.tree.rankOf(gap)
  }

  cellAt(rank: number): number {
    const { tree, size } = this
    return rank < size - 1 ? tree.cellAt(rank) : tree.lastGap() - (size - rank)
  }

  keyAt(cell: number): K {
    return this.comparer === undefined ? (this.tree.runs.digests[cell] as K) : this.keys.get(cell)
  }

  private searchNumbers(keys: unknown, want?: Want, out?: Int32Array): Int32Array | undefined {
    if (this.comparer !== undefined || this.size === 0) return undefined
    const queries = this.readQueries(new NumericColumn('f64', 'a key'), keys, want ?? RANK)
    if (!queries) return undefined
    const [, cells] = nativeKeys(queries.column, queries.count)
    return findPositions(queries, out, (answers) => this.tree.searchMany(cells, want, answers))
  }

  findMany(keys: unknown): Int32Array {
    return this.searchNumbers(keys) ?? this.searchEach(keys, (key) => this.find(key))
  }

  searchMany(keys: unknown, want: Want, out?: Int32Array): Int32Array {
    return this.searchNumbers(keys, want, out) ?? this.rankEach(keys, want, out)
  }

  copy(start: number, end: number): SortedEntries<K, V> {
    const count = end - start
    const cells = allocateSlots(count)
    for (let i = 0, cell = this.cellAt(start); i < count;) {
      cell = this.after(cell)
      for (const stop = Math.min(this.runEnd(cell), cell + count - i); cell < stop;) {
        cells[i++] = cell++
      }
    }
    return this.copyCells(cells)
  }

  copyCells(cells: Int32Array): SortedEntries<K, V> {
    const { type } = this
    const keys =
      type === 'number' ? new NumericColumn<K>('f64', 'a key', this.tree.runs.digests) : this.keys
    return pickEntries({ type, keys, values: this.values, count: this.size }, cells)
  }

  memoryUsage(): number {
    const { keys, values, tree, shortcuts, comparer } = this
    const zones = comparer instanceof UnitsComparer ? comparer.zones : undefined
    const fenceBytes = zones?.fences.memoryUsage() ?? 0
    return (
      keys.memoryUsage() +
      values.memoryUsage() +
      tree.memoryUsage() +
      shortcuts.memoryUsage() +
      fenceBytes
    )
  }

  dispose(): void {
    this.keys.dispose()
    this.values.dispose()
    this.tree.dispose()
  }
}

/** What `seek` gives. Hits and misses come at random, so this has no branch: -1 complements. */
const foundAt = (digests: Float64Array, floor: number, key: number): number =>
  (floor + +(digests[floor] < key)) ^ (+(digests[floor] === key) - 1)

function shiftAndPut(
  digests: Float64Array,
  items: unknown[],
  gap: number,
  end: number,
  digest: number,
  item: unknown,
): void {
  // Carrying entries forward would read a hole in `items`, which costs Node 26 as much as the rest.
  for (let cell = end; cell > gap; cell--) {
    digests[cell] = digests[cell - 1]
    items[cell] = items[cell - 1]
  }
  digests[gap] = digest
  items[gap] = item
}

/** A copy of keys that are numbers. */
export function asDoubles({ keys, count }: Keys<unknown>): Float64Array {
  const doubles = allocate(Float64Array, count)
  doubles.set(((keys as NumericColumn<number>).cells as Float64Array).subarray(0, count))
  return doubles
}
