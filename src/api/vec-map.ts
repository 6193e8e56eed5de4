import { readCallback, readOptions } from '../base/checks'
import { visitAll } from '../engine/entries/cursor'
import { InsertionOrder } from '../engine/order/insertion-order'
import type { InsertionStore } from '../engine/order/positions'
import { createMapStore } from '../engine/slots/create-store'
import { keysComparedBy } from '../engine/slots/keys/compared'
import {
  type KeyKind,
  type KindType,
  MAP_OPTION_NAMES,
  type MapOptions,
  SET_OPTION_NAMES,
  type ValueKind,
  type WithKinds,
} from '../engine/slots/kinds'
import { adaptSubclass, holdPlaceInMap } from './interop/built-in'
import { BatchReadMethods, BatchWriteMethods } from './methods/batch'
import { CapacityMethods } from './methods/capacity'
import { ContentMethods } from './methods/contents'
import { EndMethods } from './methods/ends'
import { MapMethods } from './methods/map'
import { MapPositionMethods } from './methods/map-positions'
import { PositionMethods } from './methods/positions'
import { RemovalMethods } from './methods/removal'
import { UpdateMethods } from './methods/update'
import { include } from './methods/include'
import { forEachGrouped, setEach } from './methods/construct'
import { ENGINE, STORE } from './methods/symbols'
import type { VecSetOptions } from './vec-set'

export interface VecMapOptions<K, V> extends VecSetOptions<K>, MapOptions<K, V> {}

export interface VecMap<K, V>
  extends
    ContentMethods<K, V>,
    MapMethods<K, V>,
    UpdateMethods<K, V>,
    RemovalMethods<K, V>,
    BatchReadMethods<K, V>,
    BatchWriteMethods<K, V>,
    CapacityMethods,
    EndMethods<K, V>,
    PositionMethods<K>,
    MapPositionMethods<K, V> {}

/**
 * A `Map` in insertion order, with access by position, for keys that can only be compared.
 *
 * With the option `equals`, each look-up calls it on the keys in order, and so is O(n).
 *
 * @example
 * const events = new VecMap([[new Date(0), 'start']], { equals: (a, b) => +a === +b })
 * events.get(new Date(0)) // => 'start'
 */
export class VecMap<K, V> extends Map<K, V> {
  readonly #store: InsertionStore<K, V>

  constructor(entries?: Iterable<readonly [K, V]> | null, options?: NoInfer<VecMapOptions<K, V>>) {
    super()
    holdPlaceInMap(this)
    const settings = readOptions(options as VecMapOptions<K, V>, ['equals', ...MAP_OPTION_NAMES])
    const keys = keysComparedBy<K>(settings.equals, settings.keys)
    this.#store = createMapStore(new InsertionOrder(), settings, keys)
    if (entries !== undefined && entries !== null) setEach(this, entries)
  }

  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * VecMap.typed({ keys: 'u32', values: 'string' }) // VecMap<number, string>
   */
  static typed<K, V, Keys extends KeyKind = 'any', Values extends ValueKind = 'any'>(
    options: WithKinds<VecMapOptions<KindType<Keys, K>, KindType<Values, V>>, Keys, Values>,
    entries?: Iterable<readonly [KindType<Keys, K>, KindType<Values, V>]> | null,
  ): VecMap<KindType<Keys, K>, KindType<Values, V>> {
    return new this(entries, options as object)
  }

  /** A map from each key to the value at the same index. The last of equal keys gives the value. */
  static fromColumns<K, V>(
    keys: ArrayLike<K>,
    values: ArrayLike<V>,
    options?: NoInfer<VecMapOptions<K, V>>,
  ): VecMap<K, V> {
    return new this<K, V>(undefined, options).setMany(keys, values)
  }

  /** Groups `items` into arrays by the key that `keyOf` gives, as `Map.groupBy` does. */
  static groupBy<K, T>(
    items: Iterable<T>,
    keyOf: (item: T, index: number) => K,
    options?: NoInfer<VecSetOptions<K>>,
  ): VecMap<K, T[]> {
    const settings = readOptions(options as VecSetOptions<K>, ['equals', ...SET_OPTION_NAMES])
    const groups = new VecMap<K, T[]>(undefined, settings)
    forEachGrouped(items, keyOf, (key, item) => groups.getOrInsert(key, []).push(item))
    return groups
  }

  /** @internal */
  get [ENGINE](): InsertionStore<K, V> {
    return this.#store.usable()
  }

  /** @internal */
  get [STORE](): InsertionStore<K, V> {
    return this.#store.usable()
  }

  /** The value of the first key that equals `key`, or `undefined`. */
  override get(key: K): V | undefined {
    const store = this.#store
    const slot = store.keys.find(key)
    return slot < 0 ? undefined : store.values.get(slot)
  }

  override has(key: K): boolean {
    return this.#store.keys.find(key) >= 0
  }

  /**
   * Sets `key`. A new key goes last. An equal one stays, in its place, and gets the value.
   *
   * @throws `TypeError` or `RangeError` if the key or the value is not of its declared kind.
   */
  override set(key: K, value: V): this {
    this.#store.set(key, value)
    return this
  }

  /** Calls `visit` with each entry, in the order of iteration. */
  override forEach(visit: (value: V, key: K, map: this) => void, thisArg?: unknown): void {
    visitAll(this[ENGINE].cursor(), this, readCallback(visit, thisArg))
  }

  /** Frees the map's memory at once. Any later use throws. Never required. */
  dispose(): void {
    this.#store.dispose()
  }
}

include(
  VecMap,
  ContentMethods,
  MapMethods,
  UpdateMethods,
  RemovalMethods,
  BatchReadMethods,
  BatchWriteMethods,
  CapacityMethods,
  EndMethods,
  PositionMethods,
  MapPositionMethods,
)
adaptSubclass(VecMap)
