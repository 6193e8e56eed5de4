import { FORGET_WALKS, PLACEHOLDER, WRITES_UNTIL_FIRST_REVIEW } from '../base/built-in'
import { readCallback, readOptions } from '../base/checks'
import type { FilePath } from '../base/node-types'
import {
  BuiltInMapIterator,
  OpenWalks,
  Walk,
  visitBuiltInMap,
} from '../engine/entries/built-in-walks'
import { iterate, visitAll } from '../engine/entries/cursor'
import { ABSENT, type KeyAccess } from '../engine/entries/engines'
import type { Iter, Part } from '../engine/entries/iterator-base'
import { InsertionOrder } from '../engine/order/insertion-order'
import type { InsertionStore } from '../engine/order/positions'
import * as promotion from '../engine/order/promotion'
import { UndeclaredIterator, setUndeclared, visitUndeclared } from '../engine/order/undeclared'
import { AnyColumn } from '../engine/slots/columns/any'
import { createMapStore, needsStore } from '../engine/slots/create-store'
import {
  type KeyKind,
  type KindType,
  MAP_OPTION_NAMES,
  type MapOptions,
  SET_OPTION_NAMES,
  type SetOptions,
  type ValueKind,
  type WithKinds,
} from '../engine/slots/kinds'
import type { SnapshotOptions } from '../engine/snapshot/options'
import type { SnapshotBytes } from '../engine/snapshot/region'
import { HashedKey } from './hashed-key'
import { adaptSubclass, holdPlaceInMap } from './interop/built-in'
import { BatchReadMethods, BatchWriteMethods } from './methods/batch'
import { CapacityMethods } from './methods/capacity'
import { forEachGrouped, setEach, spawn } from './methods/construct'
import { ContentMethods } from './methods/contents'
import { EndMethods } from './methods/ends'
import { include } from './methods/include'
import { MapPositionMethods } from './methods/map-positions'
import { PositionMethods, copyBetween } from './methods/positions'
import { RemovalMethods } from './methods/removal'
import { type Savable, SaveMethods, fillFromBytes, fillFromFile } from './methods/snapshots'
import { ACCESS, COPY, ENGINE, SAVABLE, STORE } from './methods/symbols'
import { UpdateMethods } from './methods/update'

export interface IndexMap<K, V>
  extends
    ContentMethods<K, V>,
    UpdateMethods<K, V>,
    RemovalMethods<K, V>,
    BatchReadMethods<K, V>,
    BatchWriteMethods<K, V>,
    CapacityMethods,
    EndMethods<K, V>,
    PositionMethods<K>,
    MapPositionMethods<K, V>,
    SaveMethods {}

/**
 * A drop-in for `Map`, with the same equality, order and iteration, and access by position.
 *
 * With the options `keys` and `values`, the entries are checked and held outside the V8 heap, and
 * bytes and tuples are keys by their content.
 *
 * @example
 * const map = new IndexMap([['a', 1]])
 * map.set('b', 2).at(-1) // => ['b', 2]
 * map.indexOf('a') // => 0
 */
export class IndexMap<K, V> extends Map<K, V> {
  // Most maps stay small, and nothing is smaller or quicker to make than the built-in table. So an
  // undeclared map keeps its entries there, and has no store until it is promoted.
  // The first value is replaced at once. Otherwise V8 takes the field for a constant, and at the
  // first promotion throws away all the code that has inlined a `get`.
  #store: InsertionStore<K, V> | undefined = null!
  #walks: OpenWalks | undefined
  #writesUntilReview = WRITES_UNTIL_FIRST_REVIEW

  constructor(entries?: Iterable<readonly [K, V]> | null, options?: NoInfer<MapOptions<K, V>>) {
    super()
    super.set(PLACEHOLDER as K, PLACEHOLDER as V)
    this.#store = undefined
    if (options !== undefined) this.#configure(options as MapOptions<K, V>)
    if (entries !== undefined && entries !== null) setEach(this, entries)
  }

  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * IndexMap.typed({ keys: 'u32', values: 'string' }) // IndexMap<number, string>
   */
  static typed<K, V, Keys extends KeyKind = 'any', Values extends ValueKind = 'any'>(
    options: WithKinds<MapOptions<KindType<Keys, K>, KindType<Values, V>>, Keys, Values>,
    entries?: Iterable<readonly [KindType<Keys, K>, KindType<Values, V>]> | null,
  ): IndexMap<KindType<Keys, K>, KindType<Values, V>> {
    return new this(entries, options as object)
  }

  /**
   * A map from each key to the value at the same index. The last of equal keys gives the value.
   *
   * @throws `RangeError` if the two lengths differ, and as `set` does for a key or a value.
   *
   * @example
   * const ids = Uint32Array.of(7, 9)
   * const scores = IndexMap.fromColumns(ids, [0.5, 2], { keys: 'u32', values: 'f64' })
   * scores.get(9) // => 2
   */
  static fromColumns<K, V>(
    keys: ArrayLike<K>,
    values: ArrayLike<V>,
    options?: NoInfer<MapOptions<K, V>>,
  ): IndexMap<K, V> {
    return new this<K, V>(undefined, options).setMany(keys, values)
  }

  /**
   * Groups `items` into arrays by the key that `keyOf` gives, as `Map.groupBy` does.
   *
   * @example
   * IndexMap.groupBy(['ox', 'bee', 'ant'], (word) => word.length).get(3) // => ['bee', 'ant']
   */
  static groupBy<K, T>(
    items: Iterable<T>,
    keyOf: (item: T, index: number) => K,
    options?: NoInfer<SetOptions<K>>,
  ): IndexMap<K, T[]> {
    const settings = readOptions(options as SetOptions<K> | undefined, SET_OPTION_NAMES)
    const groups = new IndexMap<K, T[]>(undefined, settings)
    forEachGrouped(items, keyOf, (key, item) =>
      groups.getOrInsertComputed(key, () => []).push(item),
    )
    return groups
  }

  /** Reads a file that `save` wrote, off the event loop, and then builds the map. O(n). */
  static async load<K, V>(path: FilePath, options?: SnapshotOptions): Promise<IndexMap<K, V>> {
    return fillFromFile(new this<K, V>(), path, options)
  }

  /** `load`, for the result of `toBuffer`. It keeps no reference to the bytes. */
  static fromBuffer<K, V>(bytes: SnapshotBytes, options?: SnapshotOptions): IndexMap<K, V> {
    return fillFromBytes(new this<K, V>(), bytes, options)
  }

  override get size(): number {
    return this.#store === undefined ? super.size - 1 : this.#store.usable().size
  }

  /** How many entries fit before the map next has to grow. */
  get capacity(): number {
    return this.#store?.usable().capacity ?? promotion.builtInCapacity(super.size - 1)
  }

  /** The value of `key`, or `undefined`. O(1). */
  override get(key: K): V | undefined {
    const store = this.#store
    if (store === undefined) return super.get(key)
    const keys = store.undeclaredKeys
    if (keys.hashesNumbers !== true) return getFromAnyStore(store, key)
    // As `keys.find`, which V8 stops inlining once a program has used it with every type.
    let slot: number
    if (typeof key === 'number') {
      slot = (key | 0) === key ? keys.integers.find(key | 0) : keys.findDouble(key)
    } else {
      slot = typeof key === 'string' ? keys.findString(key) : keys.find(key)
    }
    return slot < 0 ? undefined : (store.values as AnyColumn<V>).items[slot]
  }

  override has(key: K): boolean {
    return this.#store === undefined ? super.has(key) : this.#store.keys.find(key) >= 0
  }

  /**
   * Sets `key`. A new key goes last, and an old one keeps its place. Amortised O(1).
   *
   * @throws `TypeError` or `RangeError` if the key or the value is not of its declared kind.
   */
  override set(key: K, value: V): this {
    if (this.#store === undefined && (--this.#writesUntilReview > 0 || !this.#review())) {
      return super.set(key, value)
    }
    const store = this.#store!
    if (store.isUndeclared === true) setUndeclared(store, key, value)
    else store.set(key, value)
    return this
  }

  /** Removes `key`, and keeps the order of the rest. Returns whether it was present. Amortised O(1). */
  override delete(key: K): boolean {
    if (this.#store !== undefined) return this.#store.delete(key)
    if (this.#walks === undefined || this.#walks.allowsDelete(key)) return super.delete(key)
    return super.has(key) && this.#promoted().delete(key)
  }

  /** Removes every entry, and gives back their memory. */
  override clear(): void {
    if (this.#store !== undefined) return this.#store.usable().clear()
    super.clear()
    super.set(PLACEHOLDER as K, PLACEHOLDER as V)
    this.#walks?.noteClear()
  }

  override keys(): Iter<K> {
    return this.#iterate('keys')
  }

  override values(): Iter<V> {
    return this.#iterate('values')
  }

  override entries(): Iter<[K, V]> {
    return this.#iterate('entries')
  }

  /** Calls `visit` with each entry, in order. */
  override forEach(visit: (value: V, key: K, map: this) => void, thisArg?: unknown): void {
    const store = this.#store?.usable()
    const callback = readCallback(visit, thisArg)
    if (store === undefined) {
      if (super.size > 1)
        visitBuiltInMap(super.keys(), super.values(), this.#startWalk(), this, callback)
    } else if (store.isUndeclared) visitUndeclared(store, this, callback)
    else visitAll(store.cursor(), this, callback)
  }

  /**
   * Hashes `key` once, for the methods below.
   *
   * @throws `TypeError` or `RangeError` if this map could not store it.
   *
   * @example
   * const stock = IndexMap.typed({ keys: 'tuple', values: 'u32' })
   * const key = stock.hashKey(['north', 7])
   * stock.setHashed(key, (stock.getHashed(key) ?? 0) + 1).get(['north', 7]) // => 1
   */
  hashKey(key: K): HashedKey<K> {
    return new HashedKey(this[STORE].keys, key)
  }

  /** `get`, for a key from `hashKey`. */
  getHashed(key: HashedKey<K>): V | undefined {
    const store = this[STORE]
    const slot = HashedKey.find(store.keys, key)
    return slot < 0 ? undefined : store.values.get(slot)
  }

  /** `has`, for a key from `hashKey`. */
  hasHashed(key: HashedKey<K>): boolean {
    return HashedKey.find(this[STORE].keys, key) >= 0
  }

  /** `set`, for a key from `hashKey`. */
  setHashed(key: HashedKey<K>, value: V): this {
    HashedKey.set(this[STORE], key, value)
    return this
  }

  /** `delete`, for a key from `hashKey`. */
  deleteHashed(key: HashedKey<K>): boolean {
    return HashedKey.delete(this[STORE], key)
  }

  /** The bytes that the map has allocated. What undeclared keys and values refer to is not counted. */
  memoryUsage(): number {
    return this.#store?.usable().memoryUsage() ?? promotion.builtInBytes(super.size - 1, 2)
  }

  /** Frees the map's memory at once. Any later use throws. Never required. */
  dispose(): void {
    if (this.#store === undefined) own.clear.call(this)
    this.#promoted().dispose()
  }

  // The built-in table, and promotion

  /** @internal */
  get [ENGINE](): InsertionStore<K, V> {
    return this.#promoted().usable()
  }

  /** @internal */
  get [SAVABLE](): Savable {
    return { className: 'IndexMap', engine: this[STORE] }
  }

  /** @internal */
  get [STORE](): InsertionStore<K, V> {
    return this.#promoted().usable()
  }

  /** @internal */
  get [ACCESS](): KeyAccess<K, V> {
    return this.#store ?? new BuiltInAccess(this)
  }

  /** @internal */
  [COPY](): this {
    const copy = spawn(this)
    if ((this.#store ?? copy.#store) !== undefined) return copyBetween(this, (n) => [0, n], copy)
    own.clear.call(copy)
    super.forEach((value, key) => key === PLACEHOLDER || own.set.call(copy, key, value))
    return copy
  }

  /** @internal */
  [FORGET_WALKS](): void {
    this.#walks = undefined
  }

  #startWalk(): Walk {
    return new Walk(this, (this.#walks ??= new OpenWalks()))
  }

  #iterate<T>(part: Part): Iter<T> {
    const store = this.#store
    if (store?.isUndeclared === true) return new UndeclaredIterator<T>(store, part).typed
    if (store !== undefined) return iterate(store.usable().cursor(), part)
    const values = part === 'keys' ? undefined : super.values()
    return new BuiltInMapIterator<T>(super.keys(), values, this.#startWalk(), part).typed
  }

  #configure(options: MapOptions<K, V>): void {
    const settings = readOptions(options, MAP_OPTION_NAMES)
    if (!needsStore(settings)) return
    this.#store = createMapStore(new InsertionOrder(), settings)
    holdPlaceInMap(this)
  }

  /** Returns whether it has promoted the map. */
  #review(): boolean {
    const isDue = promotion.isPromotionDue(super.size - 1, super.keys())
    if (isDue) this.#promoted()
    else this.#writesUntilReview = promotion.writesUntilNextReview(super.size - 1)
    return isDue
  }

  #promoted(): InsertionStore<K, V> {
    if (this.#store !== undefined) return this.#store
    const forEach = (visit: (value: V, key: K) => void): void => super.forEach(visit)
    this.#store = promotion.promote(super.size - 1, forEach, new AnyColumn<V>(), this.#walks)
    this.#walks = undefined
    holdPlaceInMap(this)
    return this.#store
  }
}

include(
  IndexMap,
  ContentMethods,
  UpdateMethods,
  RemovalMethods,
  BatchReadMethods,
  BatchWriteMethods,
  CapacityMethods,
  EndMethods,
  PositionMethods,
  MapPositionMethods,
  SaveMethods,
)
adaptSubclass(IndexMap)

function getFromAnyStore<K, V>(store: InsertionStore<K, V>, key: K): V | undefined {
  const slot = store.keys.find(key)
  return slot < 0 ? undefined : store.values.get(slot)
}

/** The class's own methods, whatever a subclass overrides. */
const { get, has, set, clear, delete: remove } = IndexMap.prototype as Map<unknown, unknown>
const own = { get, has, set, clear, delete: remove }

/** Reads and writes a map without promoting it. */
class BuiltInAccess<K, V> implements KeyAccess<K, V> {
  constructor(private readonly map: IndexMap<K, V>) {}

  read(key: K): V | typeof ABSENT {
    const value = own.get.call(this.map, key) as V
    return value !== undefined || own.has.call(this.map, key) ? value : ABSENT
  }

  set(key: K, value: V): void {
    own.set.call(this.map, key, value)
  }

  delete(key: K): boolean {
    return own.delete.call(this.map, key)
  }
}
