import { readCallback, readOptions } from '../base/checks'
import type { FilePath } from '../base/node-types'
import { visitAll } from '../engine/entries/cursor'
import { LinkedOrder } from '../engine/order/linked-order'
import { createMapStore } from '../engine/slots/create-store'
import {
  type KeyKind,
  type KindType,
  MAP_OPTION_NAMES,
  type MapOptions,
  type ValueKind,
  type WithKinds,
} from '../engine/slots/kinds'
import type { Store } from '../engine/slots/store'
import type { SnapshotOptions } from '../engine/snapshot/options'
import type { SnapshotBytes } from '../engine/snapshot/region'
import { adaptSubclass, holdPlaceInMap } from './interop/built-in'
import { BatchReadMethods, BatchWriteMethods } from './methods/batch'
import { CapacityMethods } from './methods/capacity'
import { ContentMethods } from './methods/contents'
import { EndMethods } from './methods/ends'
import { LinkedMethods } from './methods/linked'
import { MapMethods } from './methods/map'
import { RemovalMethods } from './methods/removal'
import { UpdateMethods } from './methods/update'
import { include } from './methods/include'
import { setEach } from './methods/construct'
import { type Savable, SaveMethods, fillFromBytes, fillFromFile } from './methods/snapshots'
import { ENGINE, SAVABLE, STORE } from './methods/symbols'

export interface LinkedMap<K, V>
  extends
    ContentMethods<K, V>,
    MapMethods<K, V>,
    UpdateMethods<K, V>,
    RemovalMethods<K, V>,
    BatchReadMethods<K, V>,
    BatchWriteMethods<K, V>,
    CapacityMethods,
    EndMethods<K, V>,
    LinkedMethods<K, V>,
    SaveMethods {}

/**
 * A `Map` in insertion order, whose entries move to either end, and leave from either, in O(1).
 *
 * An iterator sees new entries, but skips those that are moved to the back after its first step,
 * or to the front if it is `reversed()`.
 */
export class LinkedMap<K, V> extends Map<K, V> {
  readonly #store: Store<K, V, LinkedOrder>

  constructor(entries?: Iterable<readonly [K, V]> | null, options?: NoInfer<MapOptions<K, V>>) {
    super()
    holdPlaceInMap(this)
    const settings = readOptions(options as MapOptions<K, V>, MAP_OPTION_NAMES)
    this.#store = createMapStore(new LinkedOrder(), settings)
    if (entries !== undefined && entries !== null) setEach(this, entries)
  }

  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * LinkedMap.typed({ keys: 'u32', values: 'string' }) // LinkedMap<number, string>
   */
  static typed<K, V, Keys extends KeyKind = 'any', Values extends ValueKind = 'any'>(
    options: WithKinds<MapOptions<KindType<Keys, K>, KindType<Values, V>>, Keys, Values>,
    entries?: Iterable<readonly [KindType<Keys, K>, KindType<Values, V>]> | null,
  ): LinkedMap<KindType<Keys, K>, KindType<Values, V>> {
    return new this(entries, options as object)
  }

  /** A map from each key to the value at the same index. The last of equal keys gives the value. */
  static fromColumns<K, V>(
    keys: ArrayLike<K>,
    values: ArrayLike<V>,
    options?: NoInfer<MapOptions<K, V>>,
  ): LinkedMap<K, V> {
    return new this<K, V>(undefined, options).setMany(keys, values)
  }

  /** Reads a file that `save` wrote, off the event loop, and then builds the map. O(n). */
  static async load<K, V>(path: FilePath, options?: SnapshotOptions): Promise<LinkedMap<K, V>> {
    return fillFromFile(new this<K, V>(), path, options)
  }

  /** `load`, for the result of `toBuffer`. It keeps no reference to the bytes. */
  static fromBuffer<K, V>(bytes: SnapshotBytes, options?: SnapshotOptions): LinkedMap<K, V> {
    return fillFromBytes(new this<K, V>(), bytes, options)
  }

  /** @internal */
  get [ENGINE](): Store<K, V, LinkedOrder> {
    return this.#store.usable()
  }

  /** @internal */
  get [SAVABLE](): Savable {
    return { className: 'LinkedMap', engine: this[STORE] }
  }

  /** @internal */
  get [STORE](): Store<K, V, LinkedOrder> {
    return this.#store.usable()
  }

  /** The value of `key`, or `undefined`. */
  override get(key: K): V | undefined {
    const store = this.#store
    const slot = store.keys.find(key)
    return slot < 0 ? undefined : store.values.get(slot)
  }

  override has(key: K): boolean {
    return this.#store.keys.find(key) >= 0
  }

  /**
   * Sets `key`. A new key goes last, and an old one keeps its place. Amortised O(1).
   *
   * @throws `TypeError` or `RangeError` if the key or the value is not of its declared kind.
   */
  override set(key: K, value: V): this {
    this.#store.set(key, value)
    return this
  }

  /**
   * Sets `key`, and makes its entry the first, whether it is new or not. Amortised O(1).
   *
   * @example
   * const queue = new LinkedMap([['a', 1], ['b', 2]])
   * queue.setFirst('b', 3).shift() // => ['b', 3]
   */
  setFirst(key: K, value: V): this {
    const store = this.#store
    const checked = store.values.check(value)
    const slot = store.findOrAppend(key, checked)
    if (slot < 0) {
      store.order.moveNewToFront(~slot)
    } else {
      store.values.set(slot, checked)
      store.order.moveToFront(slot)
    }
    return this
  }

  /** Sets `key`, and makes its entry the last, whether it is new or not. Amortised O(1). */
  setLast(key: K, value: V): this {
    this.#store.order.moveToBack(this.#store.set(key, value))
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
  LinkedMap,
  ContentMethods,
  MapMethods,
  UpdateMethods,
  RemovalMethods,
  BatchReadMethods,
  BatchWriteMethods,
  CapacityMethods,
  EndMethods,
  LinkedMethods,
  SaveMethods,
)
adaptSubclass(LinkedMap)
