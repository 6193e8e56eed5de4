import { checkInteger, forEachEntry, readOptions } from '../base/checks'
import type { FilePath } from '../base/node-types'
import { iterate } from '../engine/entries/cursor'
import type { Iter } from '../engine/entries/iterator-base'
import { Multi } from '../engine/multi/multi'
import { LinkedPairs } from '../engine/multi/linked-pairs'
import { withCapacity } from '../engine/slots/create-store'
import {
  type KeyKind,
  type KindType,
  MAP_OPTION_NAMES,
  type MapOptions,
  type ValueKind,
  type WithKinds,
} from '../engine/slots/kinds'
import { BACKWARD } from '../engine/slots/order'
import type { SnapshotOptions } from '../engine/snapshot/options'
import type { SnapshotBytes } from '../engine/snapshot/region'
import { Opaque } from './interop/opaque'
import { BatchReadMethods, BatchWriteMethods } from './methods/batch'
import { CapacityMethods } from './methods/capacity'
import { ContentMethods } from './methods/contents'
import { EndMethods } from './methods/ends'
import { MultiMethods } from './methods/multi'
import { RemovalMethods } from './methods/removal'
import { include } from './methods/include'
import { forEachGrouped } from './methods/construct'
import { type Savable, SaveMethods, fillFromBytes, fillFromFile } from './methods/snapshots'
import { ENGINE, SAVABLE, STORE } from './methods/symbols'

export interface OrderedMultiMap<K, V>
  extends
    MultiMethods<K, V>,
    ContentMethods<K, V, V[]>,
    RemovalMethods<K, V>,
    BatchReadMethods<K, V>,
    BatchWriteMethods<K, V>,
    CapacityMethods,
    EndMethods<K, V>,
    SaveMethods {}

/**
 * A multimap that yields its pairs in the order they were added, across keys, as the headers of a
 * request are. `set` puts its pair last, where an iterator that has begun skips it.
 *
 * @example
 * const headers = new OrderedMultiMap([['via', 'a'], ['host', 'b'], ['via', 'c']])
 * Array.from(headers.values()) // => ['a', 'b', 'c']
 * headers.getAll('via') // => ['a', 'c']
 */
export class OrderedMultiMap<K, V> extends Opaque {
  readonly #multi: Multi<K, V, LinkedPairs<V>>

  constructor(pairs?: Iterable<readonly [K, V]> | null, options?: NoInfer<MapOptions<K, V>>) {
    super()
    const settings = readOptions(options as MapOptions<K, V>, MAP_OPTION_NAMES)
    this.#multi = withCapacity(new Multi(LinkedPairs<V>, settings), settings)
    if (pairs !== undefined && pairs !== null) forEachEntry(pairs, (k, v) => this.add(k, v))
  }

  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * OrderedMultiMap.typed({ keys: 'u32', values: 'string' }) // OrderedMultiMap<number, string>
   */
  static typed<K, V, Keys extends KeyKind = 'any', Values extends ValueKind = 'any'>(
    options: WithKinds<MapOptions<KindType<Keys, K>, KindType<Values, V>>, Keys, Values>,
    pairs?: Iterable<readonly [KindType<Keys, K>, KindType<Values, V>]> | null,
  ): OrderedMultiMap<KindType<Keys, K>, KindType<Values, V>> {
    return new this(pairs, options as object)
  }

  /** A map with a pair for each key and the value at the same index. */
  static fromColumns<K, V>(
    keys: ArrayLike<K>,
    values: ArrayLike<V>,
    options?: NoInfer<MapOptions<K, V>>,
  ): OrderedMultiMap<K, V> {
    return new this<K, V>(undefined, options).addMany(keys, values)
  }

  /** A map with each item under the key that `keyOf` gives for it. */
  static groupBy<K, T>(
    items: Iterable<T>,
    keyOf: (item: T, index: number) => K,
    options?: NoInfer<MapOptions<K, T>>,
  ): OrderedMultiMap<K, T> {
    const map = new this<K, T>(undefined, options)
    forEachGrouped(items, keyOf, (key, item) => map.add(key, item))
    return map
  }

  /** Reads a file that `save` wrote, off the event loop, and then builds the map. O(n). */
  static async load<K, V>(
    path: FilePath,
    options?: SnapshotOptions,
  ): Promise<OrderedMultiMap<K, V>> {
    return fillFromFile(new this<K, V>(), path, options)
  }

  /** `load`, for the result of `toBuffer`. It keeps no reference to the bytes. */
  static fromBuffer<K, V>(bytes: SnapshotBytes, options?: SnapshotOptions): OrderedMultiMap<K, V> {
    return fillFromBytes(new this<K, V>(), bytes, options)
  }

  /** @internal */
  get [ENGINE](): Multi<K, V, LinkedPairs<V>> {
    return this.#multi.usable()
  }

  /** @internal */
  get [SAVABLE](): Savable {
    return { className: 'OrderedMultiMap', engine: this[ENGINE] }
  }

  /** @internal */
  get [STORE](): Multi<K, V, LinkedPairs<V>> {
    return this.#multi.usable()
  }

  /** The values of `key` in a new array, in the order they were added. It is empty if there are none. */
  getAll(key: K): V[] {
    const { groups, pairs } = this.#multi
    const group = groups.keys.find(key)
    return group < 0 ? [] : pairs.valuesOf(group)
  }

  /** Adds a pair, even if it is already there. Amortised O(1). */
  add(key: K, value: V): this {
    this.#multi.add(key, value)
    return this
  }

  /** Keeps at most the first `size` pairs. O(pairs removed). */
  truncate(size: number): this {
    const multi = this[ENGINE]
    checkInteger('the size', size)
    while (multi.pairs.size > size) multi.remove(multi.firstSlot(BACKWARD))
    return this
  }

  /** The pairs, from the last to the first. Live, as the other iterators are. */
  reversed(): Iter<[K, V]> {
    return iterate(this[ENGINE].cursor(BACKWARD), 'entries')
  }

  /** Frees the map's memory at once. Any later use throws. Never required. */
  dispose(): void {
    this.#multi.dispose()
  }
}

include(
  OrderedMultiMap,
  MultiMethods,
  ContentMethods,
  RemovalMethods,
  BatchReadMethods,
  BatchWriteMethods,
  CapacityMethods,
  EndMethods,
  SaveMethods,
)
