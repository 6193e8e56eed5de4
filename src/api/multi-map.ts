import { forEachEntry, readOptions } from '../base/checks'
import type { FilePath } from '../base/node-types'
import { ABSENT } from '../engine/entries/engines'
import { ArraysByKey } from '../engine/multi/arrays-by-key'
import { Multi } from '../engine/multi/multi'
import { RunPairs } from '../engine/multi/run-pairs'
import { needsStore, withCapacity } from '../engine/slots/create-store'
import {
  type KeyKind,
  type KindType,
  MAP_OPTION_NAMES,
  type MapOptions,
  type ValueKind,
  type WithKinds,
} from '../engine/slots/kinds'
import type { SnapshotOptions } from '../engine/snapshot/options'
import type { SnapshotBytes } from '../engine/snapshot/region'
import { Opaque } from './interop/opaque'
import { BatchReadMethods, BatchWriteMethods } from './methods/batch'
import { CapacityMethods } from './methods/capacity'
import { ContentMethods } from './methods/contents'
import { MultiMethods } from './methods/multi'
import { RemovalMethods } from './methods/removal'
import { include } from './methods/include'
import { forEachGrouped } from './methods/construct'
import { type Savable, SaveMethods, fillFromBytes, fillFromFile } from './methods/snapshots'
import { ENGINE, SAVABLE, STORE } from './methods/symbols'

export interface MultiMap<K, V>
  extends
    MultiMethods<K, V>,
    ContentMethods<K, V, V[]>,
    RemovalMethods<K, V>,
    BatchReadMethods<K, V>,
    BatchWriteMethods<K, V>,
    CapacityMethods,
    SaveMethods {}

/**
 * A map with any number of values for each key. Once it is large, it needs no array for each key.
 *
 * It yields its pairs grouped by key: the keys in the order they arrived, and the values of each in
 * the order they were added.
 *
 * @example
 * const tags = new MultiMap([['post', 'news']])
 * tags.add('post', 'sport').getAll('post') // => ['news', 'sport']
 * tags.size // => 2
 */
export class MultiMap<K, V> extends Opaque {
  // It has exactly one of these. Any method that is not written here promotes it to the second.
  #small: ArraysByKey<K, V> | undefined
  #multi: Multi<K, V, RunPairs<V>> | undefined

  constructor(pairs?: Iterable<readonly [K, V]> | null, options?: NoInfer<MapOptions<K, V>>) {
    super()
    const settings = readOptions(options as MapOptions<K, V>, MAP_OPTION_NAMES)
    if (needsStore(settings))
      this.#multi = withCapacity(new Multi<K, V, RunPairs<V>>(RunPairs, settings), settings)
    else this.#small = new ArraysByKey()
    if (pairs !== undefined && pairs !== null) forEachEntry(pairs, (k, v) => this.add(k, v))
  }

  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * MultiMap.typed({ keys: 'u32', values: 'string' }) // MultiMap<number, string>
   */
  static typed<K, V, Keys extends KeyKind = 'any', Values extends ValueKind = 'any'>(
    options: WithKinds<MapOptions<KindType<Keys, K>, KindType<Values, V>>, Keys, Values>,
    pairs?: Iterable<readonly [KindType<Keys, K>, KindType<Values, V>]> | null,
  ): MultiMap<KindType<Keys, K>, KindType<Values, V>> {
    return new this(pairs, options as object)
  }

  /** A map with a pair for each key and the value at the same index. */
  static fromColumns<K, V>(
    keys: ArrayLike<K>,
    values: ArrayLike<V>,
    options?: NoInfer<MapOptions<K, V>>,
  ): MultiMap<K, V> {
    return new this<K, V>(undefined, options).addMany(keys, values)
  }

  /**
   * A map with each item under the key that `keyOf` gives for it.
   *
   * @example
   * MultiMap.groupBy(['ox', 'bee', 'ant'], (word) => word.length).count(3) // => 2
   */
  static groupBy<K, T>(
    items: Iterable<T>,
    keyOf: (item: T, index: number) => K,
    options?: NoInfer<MapOptions<K, T>>,
  ): MultiMap<K, T> {
    const map = new this<K, T>(undefined, options)
    forEachGrouped(items, keyOf, (key, item) => map.add(key, item))
    return map
  }

  /** Reads a file that `save` wrote, off the event loop, and then builds the map. O(n). */
  static async load<K, V>(path: FilePath, options?: SnapshotOptions): Promise<MultiMap<K, V>> {
    return fillFromFile(new this<K, V>(), path, options)
  }

  /** `load`, for the result of `toBuffer`. It keeps no reference to the bytes. */
  static fromBuffer<K, V>(bytes: SnapshotBytes, options?: SnapshotOptions): MultiMap<K, V> {
    return fillFromBytes(new this<K, V>(), bytes, options)
  }

  /** @internal */
  get [ENGINE](): Multi<K, V, RunPairs<V>> {
    return this.#promoted().usable()
  }

  /** @internal */
  get [SAVABLE](): Savable {
    return { className: 'MultiMap', engine: this[ENGINE] }
  }

  /** @internal */
  get [STORE](): Multi<K, V, RunPairs<V>> {
    return this.#promoted().usable()
  }

  #promoted(): Multi<K, V, RunPairs<V>> {
    if (this.#multi !== undefined) return this.#multi
    const multi = new Multi<K, V, RunPairs<V>>(RunPairs, {})
    this.#small!.copyTo(multi)
    this.#small = undefined
    return (this.#multi = multi)
  }

  /** The number of pairs. */
  get size(): number {
    return (this.#small ?? this[ENGINE].pairs).size
  }

  /** The number of distinct keys. */
  get keyCount(): number {
    return (this.#small?.arrays ?? this[ENGINE].groups).size
  }

  /** The first value of `key`, or `undefined`. O(1). */
  get(key: K): V | undefined {
    if (this.#small !== undefined) return this.#small.arrays.get(key)?.[0]
    const value = this.#multi!.read(key)
    return value === ABSENT ? undefined : value
  }

  /** The values of `key` in a new array, in the order they were added. It is empty if there are none. */
  getAll(key: K): V[] {
    if (this.#small !== undefined) return this.#small.arrays.get(key)?.slice() ?? []
    const { groups, pairs } = this.#multi!
    const group = groups.keys.find(key)
    return group < 0 ? [] : pairs.valuesOf(group)
  }

  /** How many values `key` has. O(1). */
  count(key: K): number {
    if (this.#small !== undefined) return this.#small.arrays.get(key)?.length ?? 0
    return this.#multi!.count(key)
  }

  has(key: K): boolean {
    return this.#small?.arrays.has(key) ?? this.#multi!.groups.find(key) >= 0
  }

  /** Adds a pair, even if it is already there. Amortised O(1). */
  add(key: K, value: V): this {
    if (this.#multi !== undefined) this.#multi.add(key, value)
    else if (this.#small!.isFull) this.#promoted().add(key, value)
    else this.#small!.add(key, value)
    return this
  }

  /** Frees the map's memory at once. Any later use throws. Never required. */
  dispose(): void {
    this.#small &&= new ArraysByKey()
    this.#promoted().dispose()
  }
}

include(
  MultiMap,
  MultiMethods,
  ContentMethods,
  RemovalMethods,
  BatchReadMethods,
  BatchWriteMethods,
  CapacityMethods,
  SaveMethods,
)
