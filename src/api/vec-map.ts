import { createColumn } from '../engine/slots/columns/create'
import { MAP_OPTION_NAMES, SET_OPTION_NAMES, readValueKind } from '../engine/slots/kinds'
import { readOptions } from '../base/checks'
import { forEachGrouped } from './methods/group'
import { setEach } from './methods/map-base'
import { PositionalMap } from './methods/positional-map'
import type { InsertionStore } from '../engine/order/insertion-store'
import { STORE } from './methods/store-map'
import { type VecMapOptions, type VecSetOptions, createVecStore } from '../engine/vec/options'

/**
 * A `Map` in insertion order, with access by position, for keys that can only be compared.
 *
 * With the option `equals`, each look-up calls it on the keys in order, and so is O(n).
 */
export class VecMap<K, V> extends PositionalMap<K, V> {
  readonly #store: InsertionStore<K, V>

  constructor(entries?: Iterable<readonly [K, V]> | null, options?: NoInfer<VecMapOptions<K, V>>) {
    super()
    const settings = readOptions(options as VecMapOptions<K, V>, ['equals', ...MAP_OPTION_NAMES])
    this.#store = createVecStore(settings, createColumn(readValueKind(settings.values), 'a value'))
    if (entries !== undefined && entries !== null) setEach(this, entries)
  }

  /** A map from each key to the value at the same index. The last of equal keys gives the value. */
  static fromColumns<K, V>(
    keys: ArrayLike<K>,
    values: ArrayLike<V>,
    options?: NoInfer<VecMapOptions<K, V>>,
  ): VecMap<K, V> {
    return new this<K, V>(undefined, options).setMany(keys, values)
  }

  /** A map from each key that `keyOf` gives to the items that it gave it for. */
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
  get [STORE](): InsertionStore<K, V> {
    return this.#store.usable()
  }

  /** The value of the first key that equals `key`, or `undefined`. */
  get(key: K): V | undefined {
    const store = this.#store
    const slot = store.keys.find(key)
    return slot < 0 ? undefined : store.values.get(slot)
  }

  has(key: K): boolean {
    return this.#store.keys.find(key) >= 0
  }

  /** Sets `key`. A new key goes last. An equal one stays, in its place, and gets the value. */
  set(key: K, value: V): this {
    this.#store.set(key, value)
    return this
  }

  /** Frees the map's memory at once. Any later use throws. Never required. */
  dispose(): void {
    this.#store.dispose()
  }
}
