// A sorted store whose keys can change: a B+ tree of digests, and columns whose slots are its cells.
//
// A number is its own digest, and lives in the tree alone. Any other key is in a column too.

import { pastLimit } from '../../../base/errors'
import { allocate } from '../../../native/allocate'
import type { AnyColumn } from '../../slots/columns/any'
import { maxItems } from '../../slots/columns/batch'
import type { Checked, Column } from '../../slots/columns/column'
import { createColumn } from '../../slots/columns/create'
import { NumericColumn } from '../../slots/columns/numeric'
import { RecordColumn } from '../../slots/columns/records'
import { BigIntComparer, type Comparer, CustomComparer } from '../compare/comparer'
import { type KeyType, inferType, infersType, typeOfKey } from '../compare/key-types'
import { RecordComparer } from '../compare/records'
import { StringComparer } from '../compare/strings'
import { type SortedKeys, type SortedEntries, asKind, createKeyColumn } from '../entries'
import type { NativeKeys, Want } from '../native'
import { MAX_CACHED_KEYS, prefetchValues } from '../prefetch'
import type { Settings } from '../settings'
import { type SortedStore, UNORDERED, boundOfUnordered, checkVersion, refusalOf } from '../store'
import { CountedTree, type LeafColumns } from './counted-tree'
import { moveSlots } from './move-slots'
import { NODE_CELLS, SHIFT, floorIn } from './node-pool'
import { Shortcuts } from './shortcuts'
import { TextDigests } from './text-digests'

/** How many entries a leaf is sure to have room for: a split leaves two halves. */
const HALF_LEAF = NODE_CELLS / 2
/** A map gives its memory back once it uses one cell in this many. */
const SPARSE_RATIO = 16
const MIN_SPARSE_LEAVES = 64
/** The leaves of this many keys fit the processor's nearest cache. */
const PREFETCHED_KEYS = 32
const PREFETCHED_LEAVES = new Int32Array(PREFETCHED_KEYS)

/** Where an absent key belongs. The record of the key is in the scratch, so insert it at once. */
export interface LeafGap {
  readonly gap: number
  readonly digest: number
}

export class TreeStore<K, V> implements SortedStore<K, V>, LeafColumns {
  readonly isFrozen = false
  readonly settings: Settings
  type: KeyType
  size: number
  version = 0
  readonly tree: CountedTree = new CountedTree(this)
  /** Has no slots if the keys are numbers, and then only checks them. */
  keys: Column<K>
  readonly values: Column<V>
  /** Absent if the keys are numbers. */
  private comparer: Comparer | undefined = undefined
  private textDigests: TextDigests | undefined = undefined
  private readonly shortcuts = new Shortcuts()

  /** Copies `entries`. */
  constructor(settings: Settings, entries: SortedEntries<K, V>) {
    const { type, count } = entries
    this.settings = settings
    this.type = type
    this.size = count
    this.keys = blankKeys(settings, type)
    this.values = createColumn(settings.values, 'a value')
    this.chooseComparer()
    if (count === 0) return

    const cells = this.tree.load(loadedDigests(entries))
    this.values.scatter(asKind(entries.values, count, settings.values, 'a value'), cells)
    if (type === 'number') return
    const kind = this.keys.kind as Settings['keys']
    this.keys.scatter(asKind(entries.keys, count, kind, 'a key'), cells)
    this.textDigests?.refit()
  }

  private chooseComparer(): void {
    const { type, settings } = this
    const keys: Column<unknown> = this.keys
    this.comparer = this.textDigests = undefined
    if (settings.compare) {
      this.comparer = new CustomComparer(keys, settings.compare)
    } else if (type === 'bigint') {
      this.comparer = new BigIntComparer(keys as Column<bigint>, undefined)
    } else if (type !== 'number') {
      const comparer =
        keys instanceof RecordColumn
          ? new RecordComparer(keys)
          : new StringComparer(keys as Column<string>)
      this.comparer = comparer
      this.textDigests = new TextDigests(this, this.tree, comparer)
    }
  }

  // Searching

  find(key: unknown): number {
    const found = this.search(key, false)
    // Any negative number becomes -1, without a branch.
    return found | (found >> 31)
  }

  bound(key: unknown, isUpper: boolean): number {
    const found = this.search(key, true)
    if (found === UNORDERED) return boundOfUnordered(this, key)
    return found < 0 ? ~found : found + +isUpper
  }

  /** The cell of `key`, the complement of the gap where it belongs, or `UNORDERED`. */
  private search(key: unknown, isBound: boolean): number {
    const { comparer } = this
    if (comparer !== undefined)
      return this.searchWith(comparer, key, this.digestOf(comparer, key, isBound))
    return typeof key === 'number' && key === key ? this.searchNumber(key) : UNORDERED
  }

  private searchNumber(key: number): number {
    const { tree } = this
    // In a large map, the shortcuts would be one more cache miss.
    if (tree.height === 0 || this.size > MAX_CACHED_KEYS) return this.descend(key)
    const leaf = this.shortcuts.leafOf(tree, key)
    if (leaf < 0) return this.descendAndRemember(key)
    const { digests } = tree.leaves
    return cellOrGap(digests, floorIn(digests, leaf, key), key)
  }

  private descendAndRemember(key: number): number {
    const found = this.descend(key)
    const cell = found ^ (found >> 31)
    this.shortcuts.remember(this.tree, key, cell >> SHIFT)
    return found
  }

  /** The cell of a number in a map of numbers, or the complement of the gap where it belongs. */
  descend(key: number): number {
    const { tree } = this
    // One loop serves branches and leaves, since V8 would not inline `floorIn` twice.
    for (let level = tree.height, node = tree.root; ; level--) {
      const { digests } = level === 0 ? tree.leaves : tree.branches
      const cell = floorIn(digests, node, key)
      if (level === 0) return cellOrGap(digests, cell, key)
      node = tree.children[cell]
      if (level === 1 && this.size > MAX_CACHED_KEYS) this.prefetchLeaf(node << SHIFT)
    }
  }

  /**
   * Call with each index of a batch of writes. At the start of each group it loads the leaves of the
   * group's keys, all at once, where single writes would wait for one after another.
   */
  prefetchBatch(keys: ArrayLike<unknown>, index: number, count: number): void {
    if (index % PREFETCHED_KEYS !== 0 || this.size <= MAX_CACHED_KEYS || this.type !== 'number')
      return
    const { tree } = this
    const length = Math.min(count - index, PREFETCHED_KEYS)
    for (let i = 0; i < length; i++) {
      const key = keys[index + i]
      PREFETCHED_LEAVES[i] = tree.leafOf(typeof key === 'number' ? key : NaN)
    }
    for (let i = 0; i < length; i++) {
      tree.leaves.prefetch(PREFETCHED_LEAVES[i])
      this.prefetchLeaf(PREFETCHED_LEAVES[i] << SHIFT)
    }
  }

  private prefetchLeaf(firstCell: number): void {
    prefetchValues(this.values, firstCell + 2, firstCell + 10)
    prefetchValues(this.values, firstCell + 18, firstCell + 26)
  }

  /** NaN for a key that cannot be compared. */
  private digestOf(comparer: Comparer, key: unknown, isBound: boolean): number {
    const { version } = this
    if (!comparer.prepare(key, isBound)) return NaN
    checkVersion(this, version)
    return comparer.digest(key, this.tree.firstGap())
  }

  private searchWith(comparer: Comparer, key: unknown, digest: number): number {
    if (digest !== digest) return UNORDERED
    const { tree, version } = this
    for (let level = tree.height, node = tree.root; ; level--) {
      const { digests } = tree.pool(level)
      // `low` ends as the gap after the last cell that is not above the key.
      let high = floorIn(digests, node, digest)
      let low = high + +(digests[high] < digest)
      if (digests[high] === digest) {
        if (high > node << SHIFT && digests[high - 1] === digest) low = node << SHIFT
        for (high++; low < high;) {
          const cell = (low + high) >>> 1
          const order =
            digests[cell] < digest ? -1 : comparer.compare(tree.leastBeneath(cell, level), key)
          checkVersion(this, version)
          if (order === 0 && level === 0) return cell
          if (order > 0) high = cell
          else if (order <= 0) low = cell + 1
          else return UNORDERED
        }
      }
      if (level === 0) return ~low
      node = tree.children[Math.max(low - 1, node << SHIFT)]
    }
  }

  get queryColumn(): Column<K> | undefined {
    return this.type === 'number' && this.size > 0 ? new NumericColumn('f64', 'a key') : undefined
  }

  searchInCore([, numbers]: NativeKeys, want: Want | undefined, answers: Int32Array): void {
    this.tree.searchMany(numbers, want, answers)
  }

  // Writing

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
    const end = tree.leaves.endOf(gap)
    tree.reserveInsert(end)
    // Adding 0 turns -0 into 0.
    shiftAndPut(tree.leaves.digests, values.items, gap, end, key + 0, value)
    tree.countInsert(gap, end)
    this.size++
    this.version++
  }

  private setAny(key: unknown, value: Checked<V>): void {
    const found = this.locate(key)
    if (typeof found === 'number') this.values.set(found, value)
    else this.insert(found, key, value)
  }

  /** The cell of a key that is about to be stored, or its vacancy. Throws if it cannot be stored. */
  locate(key: unknown): number | LeafGap {
    if (this.size === 0) this.takeTypeOf(key)
    else this.textDigests?.beforeWrite()
    if (this.settings.keys !== 'any') this.keys.check(key)
    const { comparer } = this
    const digest = comparer && this.digestOf(comparer, key, false)
    const found = comparer ? this.searchWith(comparer, key, digest!) : this.search(key, false)
    if (found === UNORDERED) throw refusalOf(this, key)
    return found >= 0 ? found : { gap: ~found, digest: digest ?? (key as number) + 0 }
  }

  /** An empty map with undeclared keys takes on the type of its next key. */
  private takeTypeOf(key: unknown): void {
    if (!infersType(this.settings) || typeOfKey(key) === this.type) return
    const type = inferType(key, 'a key')
    const keys = blankKeys<K>(this.settings, type)
    if (type !== 'number') keys.resize(this.tree.leaves.capacity * NODE_CELLS)
    this.type = type
    this.keys = keys
    this.chooseComparer()
    this.version++
  }

  insert({ gap, digest }: LeafGap, key: unknown, value: Checked<V>): void {
    const { tree, keys, textDigests } = this
    // A user's comparator may have written over the scratch.
    if (this.type === 'compared' && keys instanceof RecordColumn) this.encodeAgain(keys, key)
    const end = tree.leaves.endOf(gap)
    tree.reserveInsert(end)
    this.moveCells(gap, end, gap + 1)
    try {
      if (this.comparer !== undefined) this.setKey(gap, key)
      this.values.set(gap, value)
    } catch (error) {
      this.closeGap(gap, 1, end + 1)
      throw error
    }
    const isOutermost = textDigests !== undefined && (tree.before(gap) < 0 || tree.after(gap) < 0)
    const isTie = gap > 0 && tree.leaves.digests[gap - 1] === digest
    tree.insert(gap, end, digest)
    this.size++
    this.version++
    textDigests?.afterInsert(isOutermost, isTie)
  }

  private encodeAgain(keys: RecordColumn<unknown>, key: unknown): void {
    const { version } = this
    if (!keys.encode(key)) throw keys.refusal(key)
    checkVersion(this, version)
  }

  private setKey(cell: number, key: unknown): void {
    const { keys } = this
    if (keys instanceof RecordColumn) keys.setToScratch(cell)
    else keys.set(cell, key as Checked<K>)
  }

  /** Removes `count` entries of one leaf. It allocates nothing, and so cannot fail. */
  remove(cell: number, count = 1): void {
    this.closeGap(cell, count, this.leafEnd(cell))
    this.tree.remove(cell, count)
    this.size -= count
    this.version++
  }

  /** As the tree's. */
  removeMany(cells: Int32Array): number {
    if (this.size > MAX_CACHED_KEYS && cells.length * HALF_LEAF < this.size) {
      for (let i = 0; i < cells.length; i++) {
        if (cells[i] >= 0) prefetchValues(this.values, cells[i], this.leafEnd(cells[i]) - 1)
      }
    }
    const count = this.tree.removeMany(cells)
    this.size -= count
    if (count > 0) this.version++
    return count
  }

  /** Removes `count` entries from `rank` on, a leaf at a time. */
  removeRanks(rank: number, count: number): void {
    while (count > 0) {
      const cell = this.cellAt(rank)
      const inLeaf = Math.min(count, this.leafEnd(cell) - cell)
      this.remove(cell, inLeaf)
      count -= inLeaf
    }
  }

  /** Drops what is in `count` cells, and moves the rest of their leaf, up to `end`, back over them. */
  private closeGap(start: number, count: number, end: number): void {
    for (let cell = start; cell < start + count; cell++) this.release(cell)
    this.moveCells(start + count, end, start)
  }

  release(cell: number): void {
    if (this.comparer !== undefined) this.keys.release(cell)
    this.values.release(cell)
  }

  moveCells(start: number, end: number, to: number): void {
    if (this.comparer !== undefined) moveSlots(this.keys, start, end, to)
    moveSlots(this.values, start, end, to)
  }

  writableValues(): Column<V> {
    return this.values
  }

  // Memory

  /** How many entries are sure to fit before the columns grow. */
  get capacity(): number {
    return Math.max(this.tree.leaves.capacity * HALF_LEAF, this.size)
  }

  /** Whether most of the memory would be given back by moving the entries to a new store. */
  get isSparse(): boolean {
    const { end } = this.tree.leaves
    return end > MIN_SPARSE_LEAVES && this.size * SPARSE_RATIO < end * NODE_CELLS
  }

  /** Makes room for `needed` entries in all, and if the limits allow for `wanted`. */
  reserve(needed: number, wanted: number = needed): void {
    if (needed <= this.capacity) return
    this.tree.reserveLeaves(Math.ceil(wanted / HALF_LEAF), Math.ceil(needed / HALF_LEAF))
  }

  growLeaves(wanted: number, needed: number): number {
    const limit = Math.min(maxItems(this.keys), maxItems(this.values))
    if (needed * NODE_CELLS > limit)
      throw pastLimit('the cells of a sorted map', limit, needed * NODE_CELLS)
    const cells = Math.min(wanted * NODE_CELLS, limit)
    // Searches and iterators in progress hold the old arrays.
    this.version++
    if (this.comparer !== undefined) this.keys.resize(cells)
    this.values.resize(cells)
    return cells / NODE_CELLS
  }

  memoryUsage(): number {
    const parts = [this.keys, this.values, this.tree, this.shortcuts, this.textDigests]
    return parts.reduce((bytes, part) => bytes + (part?.memoryUsage() ?? 0), 0)
  }

  dispose(): void {
    this.keys.dispose()
    this.values.dispose()
    this.tree.dispose()
  }

  // Cells and gaps

  get numbers(): Float64Array | undefined {
    return this.comparer === undefined ? this.tree.leaves.digests : undefined
  }

  get byCell(): SortedEntries<K, V> {
    const { type, numbers, values, size } = this
    const keys = numbers ? new NumericColumn<K>('f64', 'a key', numbers) : this.keys
    return { type, keys, values, count: size }
  }

  after(gap: number): number {
    return this.tree.after(gap)
  }

  before(gap: number): number {
    return this.tree.before(gap)
  }

  leafStart(cell: number): number {
    return cell & -NODE_CELLS
  }

  leafEnd(cell: number): number {
    return this.tree.leaves.endOf(cell)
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
    return this.comparer === undefined ? (this.tree.leaves.digests[cell] as K) : this.keys.get(cell)
  }

  entryAt(cell: number): [K, V] | undefined {
    return cell < 0 ? undefined : [this.keyAt(cell), this.values.get(cell)]
  }
}

/** Undeclared strings and bigints stay in the heap, where reading one costs nothing. */
function blankKeys<K>(settings: Settings, type: KeyType): Column<K> {
  const staysInHeap = settings.keys === 'any' && (type === 'string' || type === 'bigint')
  return staysInHeap ? createColumn('any', 'a key') : createKeyColumn(settings, type)
}

/** The digests of numbers and bigints. Those of texts are zeros until their prefix is known. */
function loadedDigests({ type, keys, count }: SortedKeys<unknown>): Float64Array {
  const digests = allocate(Float64Array, count)
  if (type === 'number') {
    digests.set(((keys as NumericColumn<number>).cells as Float64Array).subarray(0, count))
  } else if (type === 'bigint') {
    for (let slot = 0; slot < count; slot++) digests[slot] = Number(keys.get(slot))
  }
  return digests
}

/** What `descend` gives. Hits and misses come at random, so this has no branch: -1 complements. */
const cellOrGap = (digests: Float64Array, floor: number, key: number): number =>
  (floor + +(digests[floor] < key)) ^ (+(digests[floor] === key) - 1)

function shiftAndPut(
  digests: Float64Array,
  items: unknown[],
  gap: number,
  end: number,
  digest: number,
  item: unknown,
): void {
  // Copies from the end down. An upward pass would read a hole in `items`, which is slow on Node 26.
  for (let cell = end; cell > gap; cell--) {
    digests[cell] = digests[cell - 1]
    items[cell] = items[cell - 1]
  }
  digests[gap] = digest
  items[gap] = item
}
