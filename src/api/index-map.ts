import {
  MAP_OPTION_NAMES,
  type MapOptions,
  SET_OPTION_NAMES,
  type SetOptions,
} from '../engine/slots/kinds'
import { readCallback, readOptions } from '../base/checks'
import { withoutNegativeZero } from '../base/contents'
import { forEachGrouped } from './methods/group'
import type { Iter } from '../engine/order/iterator-base'
import { setEach } from './methods/map-base'
import { AnyKeys, isInteger, isScannable, isShortString, scan } from '../engine/slots/keys/any'
import { type InsertionStore, createStore } from '../engine/order/insertion-store'
import { STORE } from './methods/store-map'
import { HashedKey } from './hashed-key'
import {
  PlainEntryIterator,
  type PlainStore,
  fewSlots,
  isPlain,
  markOf,
  setInteger,
  setPlain,
  setShortString,
  storeAround,
  visitPlain,
} from '../engine/order/plain'
import { PositionalMap } from './methods/positional-map'

const NO_KEYS = new AnyKeys()

/**
 * A drop-in for `Map`, with the same equality, order and iteration, and access by position.
 *
 * With the options `keys` and `values`, the entries are checked and held outside the V8 heap, and
 * bytes and tuples are keys by their content.
 */
export class IndexMap<K, V> extends PositionalMap<K, V> {
  // Most maps are small and short-lived, so one without options starts as two arrays. It becomes a
  // store when it outgrows them, or when any method but `get`, `has` and `set` is called.
  #store: InsertionStore<K, V> | undefined
  #fewKeys: (K | undefined)[] | undefined
  #fewValues: (V | undefined)[] | undefined
  #fewSize = 0
  /** The marks of the few keys, which spare most new keys a scan. */
  #fewMarks = 0
  /** A short cut to the keys of a plain store. Those that it has replaced say that they are scanned. */
  #keys = NO_KEYS as AnyKeys<K>

  constructor(entries?: Iterable<readonly [K, V]> | null, options?: NoInfer<MapOptions<K, V>>) {
    super()
    if (options === undefined) {
      this.#fewKeys = fewSlots()
      this.#fewValues = fewSlots()
    } else {
      this.#store = createStore(readOptions(options as MapOptions<K, V>, MAP_OPTION_NAMES))
    }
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
    return this.#anyStore().usable()
  }

  #anyStore(): InsertionStore<K, V> {
    if (this.#store === undefined) {
      this.#store = storeAround(this.#fewKeys!, this.#fewValues!, this.#fewSize)
      this.#fewKeys = this.#fewValues = undefined
    }
    return this.#store
  }

  override get size(): number {
    return this.#store === undefined ? this.#fewSize : this.#store.usable().size
  }

  /** The value of `key`, or `undefined`. */
  get(key: K): V | undefined {
    const keys = this.#keys
    if (keys.isScanned === true) return this.#getUnindexed(key)
    // As `keys.find`, which V8 stops inlining once a program has used it with every type.
    let slot: number
    if (typeof key === 'number') {
      slot = (key | 0) === key ? keys.integers.peek(key | 0) : keys.findDouble(key)
    } else if (typeof key === 'string') {
      slot = keys.findText(key)
    } else {
      slot = typeof key === 'bigint' ? keys.find(key) : keys.others.find(key)
    }
    return slot < 0 ? undefined : (this.#store as PlainStore<K, V>).values.items[slot]
  }

  #getUnindexed(key: K): V | undefined {
    const store = this.#store
    if (store === undefined) return this.#getAmongFew(key)
    if (isPlain(store)) this.#keys = store.keys
    const slot = store.keys.find(key)
    return slot < 0 ? undefined : store.values.get(slot)
  }

  #getAmongFew(key: K): V | undefined {
    const slot = scan(this.#fewKeys!, key)
    return slot < 0 ? undefined : this.#fewValues![slot]
  }

  has(key: K): boolean {
    const store = this.#store
    return (store === undefined ? scan(this.#fewKeys!, key) : store.keys.find(key)) >= 0
  }

  /** Sets `key`. A new key goes last, and an old one keeps its place. Amortised O(1). */
  set(key: K, value: V): this {
    const store = this.#store as PlainStore<unknown, V>
    if (this.#keys.isScanned === true || store.end === store.slots) this.#setSlowly(key, value)
    else if (isInteger(key)) setInteger(store, key | 0, value)
    else if (isShortString(key)) setShortString(store, key, value)
    else setPlain(store, key, value)
    return this
  }

  #setSlowly(key: K, value: V): void {
    const store = this.#store
    if (store === undefined) return this.#setAmongFew(key, value)
    if (!isPlain(store)) return void store.set(key, value)
    this.#keys = store.keys
    setPlain(store, key, value)
  }

  #setAmongFew(key: K, value: V): void {
    const keys = this.#fewKeys!
    const mark = markOf(key)
    let slot = (this.#fewMarks & mark) === 0 ? -1 : scan(keys, key)
    if (slot < 0) {
      if (this.#fewSize === keys.length || !isScannable(key))
        return setPlain(this[STORE] as PlainStore<K, V>, key, value)
      slot = this.#fewSize++
      this.#fewMarks |= mark
      keys[slot] = withoutNegativeZero(key)
    }
    this.#fewValues![slot] = value
  }

  override entries(): Iter<[K, V]> {
    const store = this[STORE]
    return isPlain(store) ? new PlainEntryIterator(store).typed : super.entries()
  }

  override forEach(visit: (value: V, key: K, map: this) => void, thisArg?: unknown): void {
    const store = this[STORE]
    if (isPlain(store)) visitPlain(store, this, readCallback(visit, thisArg))
    else super.forEach(visit, thisArg)
  }

  /** Hashes `key` once, for the methods below. Throws if this map could not store it. */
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
    const store = this[STORE]
    const checked = store.values.check(value)
    const slot = HashedKey.find(store.keys, key)
    if (slot < 0) store.append(key.key, checked)
    else store.values.set(slot, checked)
    return this
  }

  /** `delete`, for a key from `hashKey`. */
  deleteHashed(key: HashedKey<K>): boolean {
    return this[STORE].removeFound(HashedKey.find(this[STORE].keys, key))
  }

  /** Frees the map's memory at once. Any later use throws. Never required. */
  dispose(): void {
    this.#anyStore().dispose()
  }
}
