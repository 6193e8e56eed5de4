import { checkFunction, readCallback, readOptions } from '../base/checks'
import { LIVE_SIZE, withoutNegativeZero } from '../base/contents'
import type { FilePath } from '../base/node-types'
import { Cache } from '../engine/cache/cache'
import {
  CACHE_OPTION_NAMES,
  type EntryOptions,
  type FetchOptions,
  type Loader,
  type LruCacheOptions,
  checkMax,
  readEntryTtl,
  readFetchOptions,
  readPolicy,
} from '../engine/cache/options'
import { visitAll } from '../engine/entries/cursor'
import { ABSENT } from '../engine/entries/engines'
import { type LruCacheLoadOptions, savableCache } from '../engine/cache/saved'
import { LinkedOrder } from '../engine/order/linked-order'
import { createMapStore } from '../engine/slots/create-store'
import type { KeyKind, KindType, ValueKind, WithKinds } from '../engine/slots/kinds'
import type { Store } from '../engine/slots/store'
import type { SnapshotBytes } from '../engine/snapshot/region'
import { adaptSubclass, holdPlaceInMap } from './interop/built-in'
import { BatchReadMethods, BatchWriteMethods } from './methods/batch'
import { CapacityMethods } from './methods/capacity'
import { ContentMethods } from './methods/contents'
import { EndMethods } from './methods/ends'
import { LinkedMethods } from './methods/linked'
import { MapMethods } from './methods/map'
import { RemovalMethods } from './methods/removal'
import { keyToKeep } from './methods/update'
import { include } from './methods/include'
import { setEach } from './methods/construct'
import { type Savable, SaveMethods, fillFromBytes, fillFromFile } from './methods/snapshots'
import { ENGINE, SAVABLE, STORE } from './methods/symbols'

/** A promise or an `ArrayBuffer` has no names to refuse, and is a mistake for the entries. */
const isOptions = (argument: unknown): boolean =>
  typeof argument === 'object' &&
  argument !== null &&
  !(Symbol.iterator in argument) &&
  !(Symbol.toStringTag in argument)

const NO_OPTIONS: FetchOptions = {}

// Own and enumerable, so that deepStrictEqual compares it. That trusts `size`, and then only looks
// for the entries of one map in the other.
const LIVE_SIZE_PROPERTY: PropertyDescriptor = {
  get(this: LruCache<unknown, unknown>): number {
    return this[ENGINE].freshSize()
  },
  enumerable: true,
}

export interface LruCache<K, V>
  extends
    ContentMethods<K, V>,
    MapMethods<K, V>,
    RemovalMethods<K, V>,
    BatchReadMethods<K, V>,
    BatchWriteMethods<K, V>,
    CapacityMethods,
    EndMethods<K, V>,
    LinkedMethods<K, V>,
    SaveMethods {}

/**
 * A `Map` that drops its least recently used entries to stay within a count or a weight, and
 * entries that are too old. With no limits it is unbounded.
 *
 * `get` and `set` refresh an entry; `peek`, `has` and iteration do not. It iterates oldest first.
 */
export class LruCache<K, V> extends Map<K, V> {
  readonly #cache: Cache<K, V>

  constructor(entries?: Iterable<readonly [K, V]> | null, options?: NoInfer<LruCacheOptions<K, V>>)
  constructor(options: LruCacheOptions<K, V>)
  constructor(entries?: unknown, options?: unknown) {
    super()
    holdPlaceInMap(this)
    if (options === undefined && isOptions(entries)) [entries, options] = [undefined, entries]
    const settings = readOptions(options as LruCacheOptions<K, V>, CACHE_OPTION_NAMES)
    const policy = readPolicy(settings)
    this.#cache = new Cache(createMapStore(new LinkedOrder(), settings), policy)
    Object.defineProperty(this, LIVE_SIZE, LIVE_SIZE_PROPERTY)
    if (entries !== undefined && entries !== null) setEach(this, entries as Iterable<[K, V]>)
  }

  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * LruCache.typed({ keys: 'u32', values: 'string', max: 100 }) // LruCache<number, string>
   */
  static typed<K, V, Keys extends KeyKind = 'any', Values extends ValueKind = 'any'>(
    options: WithKinds<LruCacheOptions<KindType<Keys, K>, KindType<Values, V>>, Keys, Values>,
    entries?: Iterable<readonly [KindType<Keys, K>, KindType<Values, V>]> | null,
  ): LruCache<KindType<Keys, K>, KindType<Values, V>> {
    return new this(entries, options as object)
  }

  /** A cache in which each key has been set, in order, to the value at the same index. */
  static fromColumns<K, V>(
    keys: ArrayLike<K>,
    values: ArrayLike<V>,
    options?: NoInfer<LruCacheOptions<K, V>>,
  ): LruCache<K, V> {
    return new this<K, V>(undefined, options).setMany(keys, values)
  }

  /**
   * Reads a file that `save` wrote, off the event loop, and then builds the cache. O(n).
   *
   * The entries keep their order and their deadlines, and those that have expired since are left out.
   *
   * @throws `ERR_FERROMAP_INVALID_OPTION` if the cache had `weigh`, and `options` does not.
   */
  static async load<K, V>(
    path: FilePath,
    options?: LruCacheLoadOptions<K, V>,
  ): Promise<LruCache<K, V>> {
    return fillFromFile(new this<K, V>(), path, options)
  }

  /** `load`, for the result of `toBuffer`. It keeps no reference to the bytes. */
  static fromBuffer<K, V>(
    bytes: SnapshotBytes,
    options?: LruCacheLoadOptions<K, V>,
  ): LruCache<K, V> {
    return fillFromBytes(new this<K, V>(), bytes, options)
  }

  /** @internal */
  get [ENGINE](): Cache<K, V> {
    return this.#cache.usable()
  }

  /** @internal */
  get [SAVABLE](): Savable {
    return {
      className: 'LruCache',
      engine: savableCache(this[ENGINE]),
      callbackNames: ['weigh', 'onEvict'],
    }
  }

  /** @internal */
  get [STORE](): Store<K, V, LinkedOrder> {
    return this.#cache.store.usable()
  }

  /** The most entries that the cache keeps, or `Infinity`. */
  get max(): number {
    return this[ENGINE].policy.max
  }

  /** The most that the entries may weigh together, or `Infinity`. */
  get maxWeight(): number {
    return this[ENGINE].policy.maxWeight
  }

  /** How many milliseconds an entry lasts unless it has a `ttl` of its own, or `Infinity`. */
  get ttl(): number {
    return this[ENGINE].policy.ttl
  }

  /** What the entries weigh together. Without `weigh` it is 0. */
  get weight(): number {
    return this[ENGINE].weights?.total.value ?? 0
  }

  /** The value of `key`, or `undefined`. Makes the entry the newest and, with `sliding`, renews it. */
  override get(key: K): V | undefined {
    const { fastPath, isCountOnly } = this.#cache
    if (fastPath !== undefined && isCountOnly === true) return fastPath.get(key)
    const value = this.#cache.read(key)
    return value === ABSENT ? undefined : value
  }

  /** The value of `key`, or `undefined`. Leaves the order alone. */
  peek(key: K): V | undefined {
    const slot = this.#cache.find(key)
    return slot < 0 ? undefined : this.#cache.store.values.get(slot)
  }

  /** Whether `key` is present and has not expired. Leaves the order alone. */
  override has(key: K): boolean {
    return this.#cache.find(key) >= 0
  }

  /**
   * Sets `key`, makes its entry the newest, and evicts the oldest until the limits hold.
   *
   * An entry heavier than `maxWeight` is not kept, and removes only the old value of its key.
   * Amortised O(1), and O(log n) where entries expire.
   *
   * @example
   * const cache = new LruCache({ max: 100 })
   * cache.set('token', 'a1b2', { ttl: 60_000 })
   */
  override set(key: K, value: V, options: EntryOptions | undefined): this
  // Apart, so that `other.forEach(cache.set, cache)` compiles.
  /** Sets `key` for the cache's `ttl`, makes its entry the newest, and evicts until the limits hold. */
  override set(key: K, value: V): this
  override set(key: K, value: V, options: unknown = undefined): this {
    const { fastPath, isCountOnly } = this.#cache
    if (options !== undefined) this.#cache.set(key, value, readEntryTtl(options))
    else if (fastPath !== undefined && isCountOnly === true) fastPath.set(key, value)
    else this.#cache.set(key, value)
    return this
  }

  /** Returns the value of `key`, after setting it to `value`, for `ttl`, if it was absent. */
  getOrInsert(key: K, value: V, options: EntryOptions | undefined): V
  /** Returns the value of `key`, after setting it to `value` if it was absent. */
  getOrInsert(key: K, value: V): V
  getOrInsert(key: K, value: V, options: unknown = undefined): V {
    const ttl = readEntryTtl(options)
    const found = this.#cache.read(key)
    if (found !== ABSENT) return found
    this.#cache.set(key, value, ttl)
    return value
  }

  /** Returns the value of `key`, after setting it to `compute(key)`, for `ttl`, if it was absent. */
  getOrInsertComputed(key: K, compute: (key: K) => V, options: EntryOptions | undefined): V
  /** Returns the value of `key`, after setting it to `compute(key)` if it was absent. */
  getOrInsertComputed(key: K, compute: (key: K) => V): V
  getOrInsertComputed(key: K, compute: (key: K) => V, options: unknown = undefined): V {
    const ttl = readEntryTtl(options)
    checkFunction('the callback', compute)
    const cache = this.#cache
    const found = cache.read(key)
    if (found !== ABSENT) return found
    const kept = keyToKeep(cache, key)
    const value = compute(withoutNegativeZero(key))
    cache.set(kept, value, ttl)
    return value
  }

  /** Sets `key` to what `next` makes of its value, or of `undefined`, for `ttl`, and returns that. */
  update(key: K, next: (value: V | undefined, key: K) => V, options: EntryOptions | undefined): V
  /** Sets `key` to what `next` makes of its value, and returns that. The entry's lifetime restarts. */
  update(key: K, next: (value: V | undefined, key: K) => V): V
  update(key: K, next: (value: V | undefined, key: K) => V, options: unknown = undefined): V {
    const ttl = readEntryTtl(options)
    checkFunction('the callback', next)
    const cache = this.#cache
    const found = cache.read(key)
    // The read has made the entry the last.
    const kept =
      found === ABSENT ? undefined : cache.expiry?.lifetime(cache.store.order.links.last(0))
    const keptKey = keyToKeep(cache, key)
    const value = next(found === ABSENT ? undefined : found, withoutNegativeZero(key))
    cache.set(keptKey, value, ttl ?? kept)
    return value
  }

  /** Removes `key` and returns its value, or `undefined` if it was absent. */
  take(key: K): V | undefined {
    const cache = this.#cache
    const found = cache.read(key)
    // Without a fresh entry there may still be a stale one, or a load.
    if (found !== ABSENT || !cache.isCountOnly) cache.delete(key)
    return found === ABSENT ? undefined : found
  }

  /** The milliseconds that `key` has left: `Infinity` for no limit, and `undefined` if it is absent. */
  remainingTtl(key: K): number | undefined {
    return this.#cache.remainingTtl(key)
  }

  /**
   * The value of `key`, which on a miss comes from `load` and is then set, for `ttl`.
   *
   * Callers for one key share one load. If it fails, they all reject and nothing is cached. If the
   * key is set or deleted meanwhile, they still get its result, but the cache does not.
   *
   * @example
   * const users = LruCache.typed({ keys: 'u32', max: 100 })
   * await users.fetch(7, async (id) => ({ id }), { ttl: 60_000 }) // => { id: 7 }
   */
  fetch(key: K, load: Loader<K, V>, options?: FetchOptions): Promise<V> {
    try {
      checkFunction('the loader', load)
      const settings = options === undefined ? NO_OPTIONS : readFetchOptions(options)
      const cache = this.#cache
      const found = cache.read(key)
      return Promise.resolve(found !== ABSENT ? found : cache.useLoads().fetch(key, load, settings))
    } catch (error) {
      return Promise.reject(error)
    }
  }

  /** Calls `visit` with each entry, in the order of iteration. */
  override forEach(visit: (value: V, key: K, map: this) => void, thisArg?: unknown): void {
    visitAll(this[ENGINE].cursor(), this, readCallback(visit, thisArg))
  }

  /** Changes `max`. If there are more entries, the expired go first, and then the oldest. */
  resize(max: number): this {
    this[ENGINE].limitTo(checkMax('the size', max))
    return this
  }

  /** Removes the entries that have expired, and returns how many. O(log n) for each. */
  purgeExpired(): number {
    return this[ENGINE].purgeExpired()
  }

  /** Clears the cache and frees its memory at once. Any later use throws. Never required. */
  dispose(): void {
    this.#cache.dispose()
  }
}

include(
  LruCache,
  ContentMethods,
  MapMethods,
  RemovalMethods,
  BatchReadMethods,
  BatchWriteMethods,
  CapacityMethods,
  EndMethods,
  LinkedMethods,
  SaveMethods,
)
adaptSubclass(LruCache)
