import { createColumn } from '../engine/slots/columns/create'
import { readCapacity, readKeyKind, readValueKind } from '../engine/slots/kinds'
import { readOptions } from '../base/checks'
import { LIVE_SIZE } from '../base/contents'
import { ABSENT, ERASE, READ, WRITE, setEach } from './methods/map-base'
import { createKeyTable } from '../engine/slots/keys/create'
import { STORE } from './methods/store-map'
import { getBare, isBare, putBare } from '../engine/cache/bare'
import {
  CACHE_OPTION_NAMES,
  type LruCacheOptions,
  checkMax,
  readPolicy,
} from '../engine/cache/cache-options'
import { CacheStore } from '../engine/cache/cache-store'
import { LinkedBase } from './methods/linked-base'

/** A promise or an `ArrayBuffer` has no names to refuse, and is a mistake for the entries. */
const isOptions = (argument: unknown): boolean =>
  typeof argument === 'object' &&
  argument !== null &&
  !(Symbol.iterator in argument) &&
  !(Symbol.toStringTag in argument)

// Own and enumerable, so that deepStrictEqual compares it. That trusts `size`, and then only looks
// for the entries of one map in the other.
const LIVE_SIZE_PROPERTY: PropertyDescriptor = {
  get(this: LruCache<unknown, unknown>): number {
    const store = this[STORE]
    store.purgeExpired()
    return store.size
  },
  enumerable: true,
}

/**
 * A `Map` that drops its least recently used entries to stay within a count or a weight, and
 * entries that are too old. With no limits it is unbounded.
 *
 * `get` and `set` refresh an entry; `peek`, `has` and iteration do not. It iterates oldest first.
 */
export class LruCache<K, V> extends LinkedBase<K, V> {
  readonly #store: CacheStore<K, V>

  constructor(entries?: Iterable<readonly [K, V]> | null, options?: NoInfer<LruCacheOptions<K, V>>)
  constructor(options: LruCacheOptions<K, V>)
  constructor(entries?: unknown, options?: unknown) {
    super()
    if (options === undefined && isOptions(entries)) [entries, options] = [undefined, entries]
    const settings = readOptions(options as LruCacheOptions<K, V>, CACHE_OPTION_NAMES)
    const policy = readPolicy(settings)
    this.#store = new CacheStore(
      createKeyTable(readKeyKind(settings.keys)),
      createColumn(readValueKind(settings.values), 'a value'),
      policy,
    )
    Object.defineProperty(this, LIVE_SIZE, LIVE_SIZE_PROPERTY)
    if (readCapacity(settings.capacity) > 0) this.#store.reserve(settings.capacity!)
    if (entries !== undefined && entries !== null) setEach(this, entries as Iterable<[K, V]>)
  }

  /** A cache in which each key has been set, in order, to the value at the same index. */
  static fromColumns<K, V>(
    keys: ArrayLike<K>,
    values: ArrayLike<V>,
    options?: NoInfer<LruCacheOptions<K, V>>,
  ): LruCache<K, V> {
    return new this<K, V>(undefined, options).setMany(keys, values)
  }

  /** @internal */
  get [STORE](): CacheStore<K, V> {
    return this.#store.usable()
  }

  /** The most entries that the cache keeps, or `Infinity`. */
  get max(): number {
    return this[STORE].policy.max
  }

  /** The most that the entries may weigh together, or `Infinity`. */
  get maxWeight(): number {
    return this[STORE].policy.maxWeight
  }

  /** How many milliseconds an entry lasts, or `Infinity`. */
  get ttl(): number {
    return this[STORE].policy.ttl
  }

  /** What the entries weigh together. Without `weigh` it is 0. */
  get weight(): number {
    return this[STORE].weight.value
  }

  /** The value of `key`, or `undefined`. Makes the entry the newest, but does not renew its `ttl`. */
  get(key: K): V | undefined {
    const store = this.#store
    if (isBare(store)) return getBare(store, key)
    const slot = store.find(key)
    if (slot < 0) return undefined
    store.links.moveToBack(0, slot)
    return store.values.get(slot)
  }

  /** The value of `key`, or `undefined`. Leaves the order alone. */
  peek(key: K): V | undefined {
    const store = this.#store
    const slot = store.find(key)
    return slot < 0 ? undefined : store.values.get(slot)
  }

  /** Whether `key` is present and has not expired. Leaves the order alone. */
  has(key: K): boolean {
    return this.#store.find(key) >= 0
  }

  /**
   * Sets `key`, makes its entry the newest, and evicts the oldest until the limits hold.
   *
   * An entry heavier than `maxWeight` is not kept, and removes only the old value of its key.
   * Amortised O(1).
   */
  set(key: K, value: V): this {
    const store = this.#store
    if (isBare(store)) putBare(store, key, value)
    else store.put(key, value)
    return this
  }

  /** @internal */
  override [READ](key: K): V | typeof ABSENT {
    const store = this.#store
    const slot = store.find(key)
    if (slot >= 0) store.links.moveToBack(0, slot)
    return slot < 0 ? ABSENT : store.values.get(slot)
  }

  /** @internal */
  override [WRITE](key: K, value: V): void {
    this.#store.put(key, value)
  }

  /** @internal */
  override [ERASE](key: K): void {
    this.#store.removeFound(this.#store.find(key))
  }

  /** Changes `max`. If there are more entries, the expired go first, and then the oldest. */
  resize(max: number): this {
    this[STORE].limitTo(checkMax('the size', max))
    return this
  }

  /** Removes the entries that have expired, and returns how many. O(n). */
  purgeExpired(): number {
    return this[STORE].purgeExpired()
  }

  /** Clears the cache and frees its memory at once. Any later use throws. Never required. */
  dispose(): void {
    this.#store.dispose()
  }
}
