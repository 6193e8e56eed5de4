import { createColumn } from '../engine/slots/columns/create'
import {
  MAP_OPTION_NAMES,
  type MapOptions,
  readCapacity,
  readKeyKind,
  readValueKind,
} from '../engine/slots/kinds'
import { readOptions } from '../base/checks'
import { setEach } from './methods/map-base'
import { createKeyTable } from '../engine/slots/keys/create'
import { STORE } from './methods/store-map'
import { LinkedBase } from './methods/linked-base'
import { LinkedStore } from '../engine/order/linked-store'

/**
 * A `Map` in insertion order, whose entries move to either end, and leave from either, in O(1).
 *
 * An iterator sees new entries, but skips those that were moved past its end since it began.
 */
export class LinkedMap<K, V> extends LinkedBase<K, V> {
  readonly #store: LinkedStore<K, V>

  constructor(entries?: Iterable<readonly [K, V]> | null, options?: NoInfer<MapOptions<K, V>>) {
    super()
    const { keys, values, capacity } = readOptions(options as MapOptions<K, V>, MAP_OPTION_NAMES)
    this.#store = new LinkedStore(
      createKeyTable(readKeyKind(keys)),
      createColumn(readValueKind(values), 'a value'),
    )
    if (readCapacity(capacity) > 0) this.#store.reserve(capacity!)
    if (entries !== undefined && entries !== null) setEach(this, entries)
  }

  /** A map from each key to the value at the same index. The last of equal keys gives the value. */
  static fromColumns<K, V>(
    keys: ArrayLike<K>,
    values: ArrayLike<V>,
    options?: NoInfer<MapOptions<K, V>>,
  ): LinkedMap<K, V> {
    return new this<K, V>(undefined, options).setMany(keys, values)
  }

  /** @internal */
  get [STORE](): LinkedStore<K, V> {
    return this.#store.usable()
  }

  /** The value of `key`, or `undefined`. */
  get(key: K): V | undefined {
    const store = this.#store
    const slot = store.keys.find(key)
    return slot < 0 ? undefined : store.values.get(slot)
  }

  has(key: K): boolean {
    return this.#store.keys.find(key) >= 0
  }

  /** Sets `key`. A new key goes last, and an old one keeps its place. Amortised O(1). */
  set(key: K, value: V): this {
    this.#store.set(key, value)
    return this
  }

  /** Sets `key`, and makes its entry the first, whether it is new or not. Amortised O(1). */
  setFirst(key: K, value: V): this {
    this.#store.setFirst(key, value)
    return this
  }

  /** Sets `key`, and makes its entry the last, whether it is new or not. Amortised O(1). */
  setLast(key: K, value: V): this {
    const slot = this.#store.set(key, value)
    this.#store.links.moveToBack(0, slot)
    return this
  }

  /** Frees the map's memory at once. Any later use throws. Never required. */
  dispose(): void {
    this.#store.dispose()
  }
}
