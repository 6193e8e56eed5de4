import { checkFunction, readOptions } from '../base/checks'
import type { KeyKind, KindType, ValueKind, WithKinds } from '../engine/slots/kinds'
import type { FilePath } from '../base/node-types'
import { readBounds } from '../engine/sorted/bounds'
import { mergeInto } from '../engine/sorted/combine'
import { RangeCursor } from '../engine/sorted/cursor'
import { SortedEngine } from '../engine/sorted/engine'
import { readSortedColumns, readSortedEntries } from '../engine/sorted/read-entries'
import { type SortedLoadOptions, savableSorted } from '../engine/sorted/saved'
import type { KeyRange, SortedMapOptions } from '../engine/sorted/settings'
import { entriesOf } from '../engine/sorted/store'
import { scanNumbers } from '../engine/sorted/tree/scan'
import type { SnapshotBytes } from '../engine/snapshot/region'
import { FrozenMap } from './frozen-map'
import { adaptSubclass, holdPlaceInMap } from './interop/built-in'
import { BatchReadMethods, BatchWriteMethods } from './methods/batch'
import { CapacityMethods } from './methods/capacity'
import { setEach } from './methods/construct'
import { ContentMethods } from './methods/contents'
import { include } from './methods/include'
import { RemovalMethods } from './methods/removal'
import { SortedReadMethods, readOther } from './methods/sorted-reads'
import { SortedWriteMethods } from './methods/sorted-writes'
import { type Savable, SaveMethods, fillFromBytes, fillFromFile } from './methods/snapshots'
import { ENGINE, SAVABLE, STORE } from './methods/symbols'
import { UpdateMethods } from './methods/update'

export interface MergeOptions<K, V> {
  /** Whether to add an entry whose key is new. By default all are added. */
  filter?: ((value: V, key: K) => unknown) | undefined
  /** The value for a key that both maps have. By default theirs wins. */
  merge?: ((mine: V, theirs: V, key: K) => V) | undefined
}

export interface SortedMap<K, V>
  extends
    SortedReadMethods<K, V>,
    SortedWriteMethods<K, V>,
    ContentMethods<K, V>,
    BatchReadMethods<K, V>,
    BatchWriteMethods<K, V>,
    UpdateMethods<K, V>,
    RemovalMethods<K, V>,
    CapacityMethods,
    SaveMethods {
  /** Calls `visit` with each entry, in the order of their keys. */
  forEach(visit: (value: V, key: K, map: this) => void, thisArg?: unknown): void
}

/**
 * A `Map` that keeps its keys in ascending order, with ranges and ranks.
 *
 * It is a B+ tree, so a write is O(log n). An iterator goes on from the last key it gave,
 * whatever has changed since.
 *
 * @example
 * const tiers = new SortedMap([[100, 'pro'], [0, 'free']])
 * tiers.floor(42) // => [0, 'free']
 * tiers.indexOf(100) // => 1
 */
export class SortedMap<K, V> extends Map<K, V> {
  readonly #engine: SortedEngine<K, V>

  /** The last of equal keys wins. O(n log n), or O(n) if the entries are sorted. */
  constructor(
    entries?: Iterable<readonly [K, V]> | null,
    options?: NoInfer<SortedMapOptions<K, V>>,
  ) {
    super()
    holdPlaceInMap(this)
    // As with Map, a subclass that overrides `set` sees every entry.
    const overridesSet = this.set !== SortedMap.prototype.set
    this.#engine = SortedEngine.of('SortedMap', overridesSet ? null : entries, options)
    this.#engine.reserveDeclared()
    if (overridesSet && entries !== undefined && entries !== null) setEach(this, entries)
  }

  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * SortedMap.typed({ keys: 'u32', values: 'string' }) // SortedMap<number, string>
   */
  static typed<K, V, Keys extends KeyKind = 'any', Values extends ValueKind = 'any'>(
    options: WithKinds<SortedMapOptions<KindType<Keys, K>, KindType<Values, V>>, Keys, Values>,
    entries?: Iterable<readonly [KindType<Keys, K>, KindType<Values, V>]> | null,
  ): SortedMap<KindType<Keys, K>, KindType<Values, V>> {
    return new this(entries, options as object)
  }

  /**
   * A map of entries whose keys ascend, with no duplicates. O(n).
   *
   * @throws `ERR_FERROMAP_UNSORTED` if they do not.
   */
  static fromSorted<K, V>(
    entries: Iterable<readonly [K, V]>,
    options?: NoInfer<SortedMapOptions<K, V>>,
  ): SortedMap<K, V> {
    const map = new this<K, V>(undefined, options)
    map.#engine.fill(readSortedEntries(map.#engine.store.settings, entries, true))
    return map
  }

  /** A map from each key to the value at the same index. The last of equal keys wins. */
  static fromColumns<K, V>(
    keys: ArrayLike<K>,
    values: ArrayLike<V>,
    options?: NoInfer<SortedMapOptions<K, V>>,
  ): SortedMap<K, V> {
    const map = new this<K, V>(undefined, options)
    map.#engine.fill(readSortedColumns(map.#engine.store.settings, keys, values))
    return map
  }

  /**
   * Reads a file that `save` wrote, off the event loop, and then builds the map. O(n).
   *
   * @throws `ERR_FERROMAP_INVALID_OPTION` if `compare` is given for a map that had none, or the reverse.
   */
  static async load<K, V>(
    path: FilePath,
    options?: SortedLoadOptions<K>,
  ): Promise<SortedMap<K, V>> {
    return fillFromFile(new this<K, V>(), path, options)
  }

  /** `load`, for the result of `toBuffer`. It keeps no reference to the bytes. */
  static fromBuffer<K, V>(bytes: SnapshotBytes, options?: SortedLoadOptions<K>): SortedMap<K, V> {
    return fillFromBytes(new this<K, V>(), bytes, options)
  }

  /** @internal */
  get [ENGINE](): SortedEngine<K, V> {
    return this.#engine
  }

  /** @internal */
  get [SAVABLE](): Savable {
    return {
      className: 'SortedMap',
      engine: savableSorted(this.#engine),
      callbackNames: ['compare'],
    }
  }

  /** @internal */
  get [STORE](): SortedEngine<K, V> {
    return this.#engine
  }

  /** The value of `key`, or `undefined`. */
  override get(key: K): V | undefined {
    const { store } = this.#engine
    const cell = store.find(key)
    return cell < 0 ? undefined : store.values.get(cell)
  }

  /**
   * Sets `key`. An equal key that is present stays, and takes the value. O(log n).
   *
   * @throws If the key or the value is not of its declared kind, or the key has no order among the
   * others.
   */
  override set(key: K, value: V): this {
    this.#engine.set(key, value)
    return this
  }

  /** @internal */
  forEachInRange(range: KeyRange<K>, visit: (value: V, key: K, map: this) => void): void {
    checkFunction('the callback', visit)
    const bounds = readBounds(range)
    if (scanNumbers(this.#engine, bounds, visit, this)) return
    new RangeCursor(this.#engine, 'entries', bounds).visitAll(visit, this)
  }

  /**
   * Adds the entry if `key` is above every key present, and returns whether it did.
   *
   * @example
   * const map = new SortedMap([[10, 'a'], [20, 'b'], [30, 'c']])
   * map.tryAppend(25, 'late') // => false
   * map.tryAppend(40, 'd') // => true
   */
  tryAppend(key: K, value: V): boolean {
    return this.#engine.append(key, value)
  }

  /**
   * Merges `other` into this map. A new key is added if `filter` accepts it, and a key that both have
   * gets what `merge` gives. If a callback throws, or an entry is refused, nothing changes.
   *
   * The lesser of O(n + m) and O(m log n), if `other` is sorted the same way.
   *
   * @example
   * const best = new SortedMap([['a', 5]])
   * best.mergeWith([['a', 3], ['b', 1]], { merge: (mine, theirs) => Math.max(mine, theirs) })
   * best.toJSON() // => [['a', 5], ['b', 1]]
   */
  mergeWith(other: Iterable<readonly [K, V]>, options?: MergeOptions<K, V>): this {
    const { filter, merge } = readOptions(options, ['filter', 'merge'])
    if (filter !== undefined) checkFunction('the option filter', filter)
    if (merge !== undefined) checkFunction('the option merge', merge)
    mergeInto(this.#engine, readOther(this.#engine, other), filter, merge)
    return this
  }

  /** A `FrozenMap` with the same entries, kinds and order. This map is left as it is. O(n). */
  freeze(): FrozenMap<K, V> {
    const { store } = this.#engine
    return new FrozenMap(SortedEngine.over('FrozenMap', store.settings, entriesOf(store)))
  }
}

include(
  SortedMap,
  SortedReadMethods,
  SortedWriteMethods,
  ContentMethods,
  BatchReadMethods,
  BatchWriteMethods,
  UpdateMethods,
  RemovalMethods,
  CapacityMethods,
  SaveMethods,
)
adaptSubclass(SortedMap)
