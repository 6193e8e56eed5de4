import { checkInteger, readOptions } from '../base/checks'
import type { FilePath } from '../base/node-types'
import { Bounds } from '../engine/int/bounds'
import { IntStore } from '../engine/int/int-store'
import { PAGE_SLOTS } from '../engine/int/pages'
import { valuesFor, withCapacity } from '../engine/slots/create-store'
import type { KindType, MapOptions, ValueKind, WithKinds } from '../engine/slots/kinds'
import type { SnapshotOptions } from '../engine/snapshot/options'
import type { SnapshotBytes } from '../engine/snapshot/region'
import { adaptSubclass, holdPlaceInMap } from './interop/built-in'
import { BatchReadMethods, BatchWriteMethods } from './methods/batch'
import { CapacityMethods } from './methods/capacity'
import { ContentMethods } from './methods/contents'
import { MapMethods } from './methods/map'
import { RemovalMethods } from './methods/removal'
import { UpdateMethods } from './methods/update'
import { include } from './methods/include'
import { setEach, spawn } from './methods/construct'
import { type Savable, SaveMethods, fillFromBytes, fillFromFile } from './methods/snapshots'
import { ENGINE, SAVABLE, STORE } from './methods/symbols'

export interface IntMapOptions<V> extends Omit<MapOptions<number, V>, 'keys'> {
  /** The least key: 0 by default. It may be negative. */
  min?: number | undefined
  /** The greatest key: 2^32 - 1 by default, and never more than that above `min`. */
  max?: number | undefined
}

const OPTION_NAMES = ['min', 'max', 'values', 'capacity'] as const

export interface IntMap<V>
  extends
    ContentMethods<number, V>,
    MapMethods<number, V>,
    UpdateMethods<number, V>,
    RemovalMethods<number, V>,
    BatchReadMethods<number, V>,
    BatchWriteMethods<number, V>,
    CapacityMethods,
    SaveMethods {
  /** Calls `visit` with each entry, in ascending order. */
  forEach(visit: (value: V, key: number, map: this) => void, thisArg?: unknown): void
}

/**
 * A `Map` whose integer keys are indexes, so that a look-up hashes nothing. It iterates in
 * ascending order.
 *
 * Memory comes in pages of 32 neighbouring keys, and grows with the pages in use.
 *
 * @example
 * const statuses = new IntMap([[404, 'Not Found'], [200, 'OK']], { max: 599 })
 * statuses.first() // => [200, 'OK']
 */
export class IntMap<V> extends Map<number, V> {
  readonly #store: IntStore<V>

  constructor(
    entries?: Iterable<readonly [number, V]> | null,
    options?: NoInfer<IntMapOptions<V>>,
  ) {
    super()
    holdPlaceInMap(this)
    const settings = readOptions(options as IntMapOptions<V>, OPTION_NAMES)
    const bounds = new Bounds(settings.min, settings.max)
    this.#store = withCapacity(new IntStore(bounds, valuesFor<V>(settings)), settings)
    if (entries !== undefined && entries !== null) setEach(this, entries)
  }

  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * IntMap.typed({ values: 'string' }) // IntMap<string>
   */
  static typed<V, Values extends ValueKind = 'any'>(
    options: WithKinds<IntMapOptions<KindType<Values, V>>, never, Values>,
    entries?: Iterable<readonly [number, KindType<Values, V>]> | null,
  ): IntMap<KindType<Values, V>> {
    return new this(entries, options as object)
  }

  /** A map from each key to the value at the same index. The last of equal keys gives the value. */
  static fromColumns<V>(
    keys: ArrayLike<number>,
    values: ArrayLike<V>,
    options?: NoInfer<IntMapOptions<V>>,
  ): IntMap<V> {
    return new this<V>(undefined, options).setMany(keys, values)
  }

  /** Reads a file that `save` wrote, off the event loop, and then builds the map. O(n). */
  static async load<V>(path: FilePath, options?: SnapshotOptions): Promise<IntMap<V>> {
    return fillFromFile(new this<V>(), path, options)
  }

  /** `load`, for the result of `toBuffer`. It keeps no reference to the bytes. */
  static fromBuffer<V>(bytes: SnapshotBytes, options?: SnapshotOptions): IntMap<V> {
    return fillFromBytes(new this<V>(), bytes, options)
  }

  /** @internal */
  get [ENGINE](): IntStore<V> {
    return this.#store.usable()
  }

  /** @internal */
  get [SAVABLE](): Savable {
    return { className: 'IntMap', engine: this[ENGINE] }
  }

  /** @internal */
  get [STORE](): IntStore<V> {
    return this.#store.usable()
  }

  /** The least key that the map takes. */
  get min(): number {
    return this.#store.usable().bounds.min
  }

  /** The greatest key that the map takes. */
  get max(): number {
    return this.#store.usable().bounds.max
  }

  /** The value of `key`, or `undefined`. O(1). */
  override get(key: number): V | undefined {
    const store = this.#store
    const offset = store.offsetOf(key)
    // The slots of an absent key and of an absent page hold `undefined`, so no mask is read.
    if (offset >= 0 && offset < store.flatCount) return store.items![(offset + PAGE_SLOTS) | 0]
    if (offset >= 0 && offset < store.nearCount && store.items !== undefined) {
      return store.items[(store.window[offset >> 5] << 5) | (offset & 31)]
    }
    const slot = store.find(key)
    return slot < 0 ? undefined : store.values.get(slot)
  }

  override has(key: number): boolean {
    return this.#store.find(key) >= 0
  }

  /**
   * Sets `key`. Amortised O(1).
   *
   * @throws `TypeError` or `RangeError` unless the key is an integer from `min` to `max`, and the
   * value is of its declared kind.
   */
  override set(key: number, value: V): this {
    const store = this.#store
    const offset = store.offsetOf(key)
    // Kept to the commonest case, so that V8 has registers for all of it.
    if (offset >= 0 && offset < store.flatCount) {
      const slot = (offset + PAGE_SLOTS) | 0
      const mask = store.masks[slot >> 5]
      if (mask !== 0) {
        store.items![slot] = value
        if ((mask & (1 << slot)) === 0) store.occupy(slot >> 5, slot)
        return this
      }
    }
    store.set(key, value)
    return this
  }

  /** The entry with the least key, or `undefined`. O(1). */
  first(): [number, V] | undefined {
    const store = this.#store.usable()
    return store.size === 0 ? undefined : store.entryAt(store.pages.ceiling(0))
  }

  /** The entry with the greatest key, or `undefined`. O(1). */
  last(): [number, V] | undefined {
    const store = this.#store.usable()
    return store.size === 0 ? undefined : store.entryAt(store.pages.highest())
  }

  /** A copy, with the same options. It shares undeclared values. */
  clone(): this {
    const copy = spawn(this)
    copy[ENGINE].copyFrom(this[ENGINE], 0)
    return copy
  }

  /**
   * Removes the entries from `key` on, and returns them as a map with the same options.
   *
   * `key` is any integer, in bounds or not. O(entries removed).
   *
   * @example
   * const low = new IntMap([[1, 'a'], [5, 'b']])
   * low.splitOffKey(3).toJSON() // => [[5, 'b']]
   * low.size // => 1
   */
  splitOffKey(key: number): this {
    checkInteger('a key', key, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER)
    const rest = spawn(this)
    this[ENGINE].splitOff(key, rest[ENGINE])
    return rest
  }

  /** Frees the map's memory at once. Any later use throws. Never required. */
  dispose(): void {
    this.#store.dispose()
  }
}

include(
  IntMap,
  ContentMethods,
  MapMethods,
  UpdateMethods,
  RemovalMethods,
  BatchReadMethods,
  BatchWriteMethods,
  CapacityMethods,
  SaveMethods,
)
adaptSubclass(IntMap)
