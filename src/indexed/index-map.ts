import {
  MAP_OPTION_NAMES,
  type MapOptions,
  SET_OPTION_NAMES,
  type SetOptions,
} from '../columns/kinds'
import { readOptions } from '../common/checks'
import { forEachGrouped } from '../common/group'
import { setEach } from '../common/map-base'
import { type InsertionStore, createPlainStore, createStore } from '../store/insertion-store'
import { STORE } from '../store/store-map'
import { HashedKey } from './hashed-key'
import { PositionalMap } from './positional-map'

/**
 * A drop-in for `Map`, with the same equality, order and iteration, and access by position.
 *
 * With the options `keys` and `values`, the entries are checked and held outside the V8 heap, and
 * bytes and tuples are keys by their content.
 */
export class IndexMap<K, V> extends PositionalMap<K, V> {
  readonly #store: InsertionStore<K, V>

  constructor(entries?: Iterable<readonly [K, V]> | null, options?: NoInfer<MapOptions<K, V>>) {
    super()
    this.#store =
      options === undefined
        ? createPlainStore()
        : createStore(readOptions(options as MapOptions<K, V>, MAP_OPTION_NAMES))
    if (entries !== undefined && entries !== null) setEach(this, entries)
  }

  /** A map from each key to the value at the same index. The last of equal keys gives the value. */
  static fromColumns<K, V>(
    keys: ArrayLike<K>,
    values: ArrayLike<V>,
    options?: NoInfer<MapOptions<K, V>>,
  ): IndexMap<K, V> {
    return new this<K, V>(undefined, options).setMany(keys, values)
  }

  /** A map from each key that `keyOf` gives to the items that it gave it for. */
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

  /** @internal */
  get [STORE](): InsertionStore<K, V> {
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

  /** Hashes `key` once, for the methods below. Throws if this map could not store it. */
  hashKey(key: K): HashedKey<K> {
    return new HashedKey(this.#store.keys, key)
  }

  getHashed(key: HashedKey<K>): V | undefined {
    const store = this.#store
    const slot = HashedKey.find(store.keys, key)
    return slot < 0 ? undefined : store.values.get(slot)
  }

  hasHashed(key: HashedKey<K>): boolean {
    return HashedKey.find(this.#store.keys, key) >= 0
  }

  setHashed(key: HashedKey<K>, value: V): this {
    const store = this.#store
    const checked = store.values.check(value)
    const slot = HashedKey.find(store.keys, key)
    if (slot < 0) store.append(key.key, checked)
    else store.values.set(slot, checked)
    return this
  }

  deleteHashed(key: HashedKey<K>): boolean {
    return this.#store.removeFound(HashedKey.find(this.#store.keys, key))
  }

  /** Frees the map's memory at once. Any later use throws. Never required. */
  dispose(): void {
    this.#store.dispose()
  }
}
