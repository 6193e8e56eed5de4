// A mutable sorted map: entries in unordered slots, and a tree of runs that orders them.
//
// A number is its own digest, and lives in the tree alone. Any other key is in a column, by slot.

import { maxItems, withMisses } from '../columns/batch'
import { type Checked, type Column, pick } from '../columns/column'
import { createColumn } from '../columns/create'
import { NumericColumn } from '../columns/numeric'
import { RecordColumn } from '../columns/records'
import { allocate, allocateSlots, free } from '../common/allocate'
import { pastLimit } from '../common/errors'
import { type Comparer, createComparer } from './comparers'
import { type SortedEntries, asKind, createKeyColumn } from './entries'
import { type KeyType, inferType, infersType, typeOfKey } from './keys'
import { RANK, type Want } from './native'
import { RUN, RunTree } from './run-tree'
import type { Settings } from './settings'
import { Store, UNORDERED } from './store'

const MIN_CAPACITY = 8
const NO_SLOTS = new Int32Array(0)

/** Undeclared strings and bigints stay in the heap, where reading one costs nothing. */
const staysInHeap = (settings: Settings, type: KeyType): boolean =>
  settings.keys === 'any' && (type === 'string' || type === 'bigint')

export class RunStore<K, V> extends Store<K, V> {
  readonly settings: Settings
  type: KeyType
  size: number
  /** Has no slots if the keys are numbers, and then only checks them. */
  keys: Column<K>
  readonly values: Column<V>
  version = 0
  /** The slots from here on have never been used. */
  end: number
  capacity: number
  private comparer: Comparer | undefined
  private readonly tree: RunTree
  private freeSlots: Int32Array = NO_SLOTS

  /** Takes the columns of `entries`. */
  constructor(settings: Settings, entries: SortedEntries<K, V>) {
    super()
    const { type, count } = entries
    this.settings = settings
    this.type = type
    this.size = this.end = this.capacity = count
    this.keys = this.blankKeys(type)
    if (type !== 'number') {
      this.keys = asKind(entries.keys, count, this.keys.kind as Settings['keys'], 'a key')
    }
    this.values = asKind(entries.values, count, settings.values, 'a value')
    const comparer = createComparer(type, this.keys, settings.compare)
    this.comparer = comparer
    this.tree = count === 0 ? new RunTree() : RunTree.load(digestsOf(entries, comparer))
  }

  private blankKeys(type: KeyType): Column<K> {
    const { settings } = this
    return staysInHeap(settings, type)
      ? createColumn('any', 'a key')
      : createKeyColumn(settings, type)
  }

  /** The cell of `key`, the complement of the gap where it belongs, or `UNORDERED`. */
  seek(key: unknown, isBound: boolean): number {
    const { comparer, tree } = this
    if (comparer !== undefined) return this.seekWith(comparer, key, isBound)
    if (typeof key !== 'number' || key !== key) return UNORDERED
    const cell = tree.floor(key)
    const digest = tree.digests[cell]
    // Hits and misses come at random, so this has no branch: -1 complements.
    return (cell + +(digest < key)) ^ (+(digest === key) - 1)
  }

  private seekWith(comparer: Comparer, key: unknown, isBound: boolean): number {
    const { tree, version } = this
    if (!comparer.prepare(key, isBound)) return UNORDERED
    this.checkVersion(version)
    const digest = comparer.digest(key)
    const { digests } = tree
    for (let level = tree.height, node = tree.root; ; level--) {
      // `low` ends as the gap after the last cell that is not above the key.
      let high = tree.floorIn(node, digest)
      let low = high + +(digests[high] < digest)
      if (digests[high] === digest) {
        if (high % RUN > 0 && digests[high - 1] === digest) low = node * RUN
        for (high++; low < high;) {
          const cell = (low + high) >>> 1
          const order =
            digests[cell] < digest ? -1 : comparer.compare(tree.slotAt(cell, level), key)
          this.checkVersion(version)
          if (order === 0 && level === 0) return cell
          if (order > 0) high = cell
          else if (order <= 0) low = cell + 1
          else return UNORDERED
        }
      }
      if (level === 0) return ~low
      node = tree.links[Math.max(low - 1, node * RUN)]
    }
  }

  find(key: unknown): number {
    const cell = this.seek(key, false)
    return cell < 0 ? -1 : this.tree.links[cell]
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
    if (type !== 'number') keys.resize(this.capacity)
    this.type = type
    this.keys = keys
    this.comparer = createComparer(type, keys, undefined)
    this.version++
  }

  set(key: unknown, value: Checked<V>): void {
    const found = this.seekToWrite(key)
    if (found >= 0) this.values.set(this.tree.links[found], value)
    else this.insert(~found, key, value)
  }

  /** Adds an entry in the gap that `seekToWrite` has just given. */
  insert(gap: number, key: unknown, value: Checked<V>): void {
    const { tree, comparer, size, end } = this
    if (size === this.capacity) this.grow()
    tree.reserveInsert(gap)
    const slot = size === end ? end : this.freeSlots[end - size - 1]
    if (comparer === undefined) {
      this.values.set(slot, value)
      // Adding 0 turns -0 into 0.
      tree.insert(gap, (key as number) + 0, slot)
    } else {
      this.fill(slot, key, value)
      tree.insert(gap, comparer.digestAt(slot), slot)
    }
    if (size === end) this.end++
    this.size++
    this.version++
  }

  private fill(slot: number, key: unknown, value: Checked<V>): void {
    const { keys, version } = this
    if (keys instanceof RecordColumn) {
      // A search leaves its key in the scratch, unless a comparator ran.
      if (this.type === 'compared' && !keys.encode(key)) throw keys.refusal(key)
      this.checkVersion(version)
      keys.setToScratch(slot)
    } else {
      keys.set(slot, key as Checked<K>)
    }
    try {
      this.values.set(slot, value)
    } catch (error) {
      keys.release(slot)
      throw error
    }
  }

  remove(cell: number): void {
    const freeCount = this.end - this.size
    if (freeCount === this.freeSlots.length) {
      const freeSlots = allocate(Int32Array, Math.max(2 * freeCount, MIN_CAPACITY))
      freeSlots.set(this.freeSlots)
      this.freeSlots = freeSlots
    }
    const slot = this.tree.links[cell]
    this.tree.remove(cell)
    if (this.comparer !== undefined) this.keys.release(slot)
    this.values.release(slot)
    this.freeSlots[freeCount] = slot
    this.size--
    this.version++
  }

  private get maxSize(): number {
    return Math.min(maxItems(this.keys), maxItems(this.values))
  }

  private grow(): void {
    const { capacity } = this
    this.resize(Math.max(Math.min(2 * capacity, this.maxSize), capacity + 1, MIN_CAPACITY))
  }

  private resize(capacity: number): void {
    if (capacity > this.maxSize) throw pastLimit('the entries of this map', this.maxSize, capacity)
    if (this.comparer !== undefined) this.keys.resize(capacity)
    this.values.resize(capacity)
    this.capacity = capacity
  }

  /** Makes room for `capacity` entries in all. */
  reserve(capacity: number): void {
    if (capacity <= this.capacity) return
    this.resize(capacity)
    this.tree.reserve(capacity)
    // A search in progress holds the old arrays.
    this.version++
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
    return this.tree.endOf(cell)
  }

  precedes(one: number, other: number): boolean {
    return this.tree.precedes(one, other)
  }

  rankOf(gap: number): number {
    return this.tree.rankOf(gap)
  }

  cellAt(rank: number): number {
    return this.tree.cellAt(rank)
  }

  keyAt(cell: number): K {
    const { tree } = this
    return this.comparer === undefined ? (tree.digests[cell] as K) : this.keys.get(tree.links[cell])
  }

  valueAt(cell: number): V {
    return this.values.get(this.tree.links[cell])
  }

  private searchNumbers(keys: unknown, want: Want | undefined): Int32Array | undefined {
    if (this.comparer !== undefined || this.size === 0) return undefined
    const queries = this.readQueries(new NumericColumn('f64', 'a key'), keys, want ?? RANK)
    if (!queries) return undefined
    const answers = allocateSlots(queries.count)
    const { cells } = queries.column as NumericColumn<K>
    this.tree.searchMany(cells.subarray(0, queries.count), want, answers)
    return withMisses(queries, answers)
  }

  findMany(keys: unknown): Int32Array {
    return this.searchNumbers(keys, undefined) ?? this.searchEach(keys, (key) => this.find(key))
  }

  searchMany(keys: unknown, want: Want): Int32Array {
    return this.searchNumbers(keys, want) ?? this.rankEach(keys, want)
  }

  copy(start: number, end: number): SortedEntries<K, V> {
    const { tree, type } = this
    const { digests, links } = tree
    const count = end - start
    const slots = allocateSlots(count)
    const numbers = allocate(Float64Array, type === 'number' ? count : 0)
    for (let i = 0, cell = tree.cellAt(start); i < count;) {
      cell = tree.after(cell)
      for (const stop = Math.min(tree.endOf(cell), cell + count - i); cell < stop; cell++, i++) {
        slots[i] = links[cell]
        if (type === 'number') numbers[i] = digests[cell]
      }
    }
    const keys =
      type === 'number' ? new NumericColumn<K>('f64', 'a key', numbers) : pick(this.keys, slots)
    return { type, keys, values: pick(this.values, slots), count }
  }

  memoryUsage(): number {
    const { keys, values, tree, freeSlots } = this
    return keys.memoryUsage() + values.memoryUsage() + tree.memoryUsage() + freeSlots.byteLength
  }

  dispose(): void {
    this.keys.dispose()
    this.values.dispose()
    this.tree.dispose()
    free(this.freeSlots)
  }
}

function digestsOf(entries: SortedEntries<unknown, unknown>, comparer?: Comparer): Float64Array {
  const { keys, count } = entries
  const digests = allocate(Float64Array, count)
  if (comparer) for (let slot = 0; slot < count; slot++) digests[slot] = comparer.digestAt(slot)
  else digests.set(((keys as NumericColumn<number>).cells as Float64Array).subarray(0, count))
  return digests
}
