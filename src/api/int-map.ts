import { BatchBuilder, checkPaired, readBatch } from '../engine/slots/columns/batch'
import { createColumn } from '../engine/slots/columns/create'
import {
  type BigIntArray,
  type Columns,
  type MapOptions,
  type NumberArray,
  readCapacity,
  readValueKind,
} from '../engine/slots/kinds'
import { NumericColumn } from '../engine/slots/columns/numeric'
import { writeValues } from '../engine/slots/columns/output'
import { checkInteger, forEachEntry, readOptions } from '../base/checks'
import { hasSameEntries } from '../base/contents'
import type { Iter } from '../engine/order/iterator-base'
import { ABSENT, ERASE, MapBase, READ, WRITE, setEach } from './methods/map-base'
import { Bounds } from '../engine/int/bounds'
import { IntStore } from '../engine/int/int-store'
import { IntIterator } from '../engine/int/iterator'
import { PAGE_SLOTS } from '../engine/int/pages'

export interface IntMapOptions<V> extends Omit<MapOptions<number, V>, 'keys'> {
  /** The least key: 0 by default. It may be negative. */
  min?: number | undefined
  /** The greatest key: 2^32 - 1 by default, and never more than that above `min`. */
  max?: number | undefined
}

const OPTION_NAMES = ['min', 'max', 'values', 'capacity'] as const

/**
 * A `Map` whose integer keys are indexes, so that a look-up hashes nothing. It iterates in
 * ascending order.
 *
 * Memory comes in pages of 32 neighbouring keys, and grows with the pages in use.
 */
export class IntMap<V> extends MapBase<number, V> {
  readonly #store: IntStore<V>

  constructor(
    entries?: Iterable<readonly [number, V]> | null,
    options?: NoInfer<IntMapOptions<V>>,
  ) {
    super()
    const { min, max, values, capacity } = readOptions(options as IntMapOptions<V>, OPTION_NAMES)
    this.#store = new IntStore(new Bounds(min, max), createColumn(readValueKind(values), 'a value'))
    this.#store.reserve(readCapacity(capacity))
    if (entries !== undefined && entries !== null) setEach(this, entries)
  }

  /** A map from each key to the value at the same index. The last of equal keys gives the value. */
  static fromColumns<V>(
    keys: ArrayLike<number>,
    values: ArrayLike<V>,
    options?: NoInfer<IntMapOptions<V>>,
  ): IntMap<V> {
    return new this<V>(undefined, options).setMany(keys, values)
  }

  get size(): number {
    return this.#store.usable().size
  }

  /** The least key that the map takes. */
  get min(): number {
    return this.#store.usable().bounds.min
  }

  /** The greatest key that the map takes. */
  get max(): number {
    return this.#store.usable().bounds.max
  }

  /** How many entries fit before the map next has to grow, if their keys fill their pages. */
  get capacity(): number {
    return this.#store.usable().capacity
  }

  /** The value of `key`, or `undefined`. O(1). */
  get(key: number): V | undefined {
    const store = this.#store
    const offset = store.offsetOf(key)
    // The slots of an absent key and of an absent page hold `undefined`, so no mask is read.
    if (offset >= 0 && offset < store.flatCount) return store.items![(offset + PAGE_SLOTS) | 0]
    if (offset >= 0 && offset < store.nearCount && store.items !== undefined) {
      return store.items[(store.window[offset >> 5] << 5) | (offset & 31)]
    }
    const slot = store.find(key)
    return slot < 0 ? undefined : store.values.get(slot)
  }

  has(key: number): boolean {
    return this.#store.find(key) >= 0
  }

  /** Sets `key`. Throws unless it is an integer from `min` to `max`. Amortised O(1). */
  set(key: number, value: V): this {
    const store = this.#store
    const offset = store.offsetOf(key)
    // Kept to the commonest case, so that V8 has registers for all of it.
    if (offset >= 0 && offset < store.flatCount) {
      const slot = (offset + PAGE_SLOTS) | 0
      const mask = store.masks[slot >> 5]
      if (mask !== 0) {
        store.items![slot] = value
        if ((mask & (1 << slot)) === 0) store.occupy(slot >> 5, slot)
        return this
      }
    }
    store.set(key, value)
    return this
  }

  /** Removes `key`. Returns whether it was present. Amortised O(1). */
  delete(key: number): boolean {
    return this.#store.delete(key)
  }

  /** Removes every entry, and gives back their memory. */
  clear(): void {
    this.#store.usable().clear()
  }

  /** @internal */
  [READ](key: number): V | typeof ABSENT {
    const slot = this.#store.find(key)
    return slot < 0 ? ABSENT : this.#store.values.get(slot)
  }

  /** @internal */
  [WRITE](key: number, value: V): void {
    this.#store.set(key, value)
  }

  /** @internal */
  [ERASE](key: number): void {
    this.#store.delete(key)
  }

  keys(): Iter<number> {
    return new IntIterator<number>(this.#store.usable(), 'keys').typed
  }

  values(): Iter<V> {
    return new IntIterator<V>(this.#store.usable(), 'values').typed
  }

  entries(): Iter<[number, V]> {
    return new IntIterator<[number, V]>(this.#store.usable(), 'entries').typed
  }

  /** The entry with the least key, or `undefined`. O(1). */
  first(): [number, V] | undefined {
    const store = this.#store.usable()
    return store.size === 0 ? undefined : store.entryAt(store.pages.ceiling(0))
  }

  /** The entry with the greatest key, or `undefined`. O(1). */
  last(): [number, V] | undefined {
    const store = this.#store.usable()
    return store.size === 0 ? undefined : store.entryAt(store.pages.highest())
  }

  /** The value of each key, or `undefined`. */
  getMany(keys: ArrayLike<number>): (V | undefined)[] {
    return this.#store.getMany(keys)
  }

  /**
   * Writes the value of each key, or `missing`, to the start of `out`, and returns `out`.
   *
   * Throws, and writes nothing, if `out` is too short or cannot hold a result exactly.
   */
  getManyInto<Out extends NumberArray>(keys: ArrayLike<number>, out: Out, missing: number): Out
  getManyInto<Out extends BigIntArray>(keys: ArrayLike<number>, out: Out, missing: bigint): Out
  getManyInto(keys: ArrayLike<number>, out: NumberArray | BigIntArray, missing: unknown): unknown {
    const slots = this.#store.findMany(keys)
    return writeValues(this.#store.values, slots, out, missing)
  }

  /** Sets each key to the value at the same index. If one is refused, none is set. */
  setMany(keys: ArrayLike<number>, values: ArrayLike<V>): this {
    const store = this.#store.usable()
    const indexes = store.bounds.indexesOf(keys)
    const batch = readBatch(store.values, values, 'the values')
    checkPaired(
      { column: new NumericColumn('i32', 'a key', indexes), count: indexes.length },
      batch,
    )
    store.setBatch(indexes, batch)
    return this
  }

  /** Sets each entry. If one is refused, or the iterable throws, none is set. */
  extend(entries: Iterable<readonly [number, V]>): this {
    const store = this.#store.usable()
    const indexes = new BatchBuilder(new NumericColumn<number>('i32', 'a key'))
    const values = new BatchBuilder(store.values)
    forEachEntry(entries, (key, value) => {
      indexes.push(store.bounds.indexOf(key))
      values.push(value)
    })
    const { cells } = indexes.column as NumericColumn<number>
    store.setBatch(cells.subarray(0, indexes.count) as Int32Array, values)
    return this
  }

  /** Removes each key, and returns how many were present. */
  deleteMany(keys: ArrayLike<number>): number {
    return this.#store.deleteMany(keys)
  }

  /** A copy, with the same options. It shares undeclared values. */
  clone(): this {
    const copy = new (this.constructor as new () => this)()
    copy.#store.usable().copyFrom(this.#store.usable(), 0)
    return copy
  }

  /**
   * Removes the entries from `key` on, and returns them as a map with the same options.
   *
   * `key` is any integer, in bounds or not. O(entries removed).
   */
  splitOffKey(key: number): this {
    checkInteger('a key', key, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER)
    const rest = new (this.constructor as new () => this)()
    const store = this.#store.usable()
    const { min, max } = store.bounds
    const source = key > max ? new IntStore(store.bounds, store.values.empty()) : store
    const from = key > max ? 0 : Math.max(key - min, 0)
    store.removeAll(rest.#store.usable().copyFrom(source, from))
    return rest
  }

  /**
   * Whether `other` has the same entries, in any order. Values compare as `Map` compares keys, but
   * by content if their kind is `'bytes'` or `'json'`.
   */
  equals(other: Iterable<readonly [number, V]> & { readonly size: number }): boolean {
    const store = this.#store.usable()
    const locate = (key: unknown): number => store.find(key)
    const valueAt = (slot: number): V => store.values.get(slot)
    return hasSameEntries(other, store.size, store.values.kind, locate, valueAt)
  }

  /** Copies of the keys and the values, in order: typed arrays for the keys and the numeric kinds. */
  toColumns<Value = V>(this: ReadonlyMap<number, Value>): Columns<number, Value>
  toColumns(): unknown {
    return this.#store.usable().toColumns()
  }

  /** Makes room for that many more entries with consecutive keys. */
  reserve(additional: number): this {
    this.#store.usable().reserve(additional)
    return this
  }

  /** Gives back spare memory, but keeps room for `min` entries. O(n). */
  shrinkToFit(min?: number): this {
    this.#store.usable().shrinkToFit(min)
    return this
  }

  /** The bytes that the map has allocated. What undeclared values refer to is not counted. */
  memoryUsage(): number {
    return this.#store.usable().memoryUsage()
  }

  /** Frees the map's memory at once. Any later use throws. Never required. */
  dispose(): void {
    this.#store.dispose()
  }
}
