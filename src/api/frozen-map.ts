import type { FilePath } from '../base/node-types'
import type { KeyKind, KindType, ValueKind, WithKinds } from '../engine/slots/kinds'
import type { SnapshotOptions } from '../engine/snapshot/options'
import type { SnapshotBytes } from '../engine/snapshot/region'
import { SortedEngine } from '../engine/sorted/engine'
import { loadStore, openStore, storeFromBuffer } from '../engine/sorted/frozen/snapshot'
import type { Bound, SortedMapOptions } from '../engine/sorted/settings'
import { Opaque } from './interop/opaque'
import { BatchReadMethods } from './methods/batch'
import { ContentMethods } from './methods/contents'
import { include } from './methods/include'
import { SortedReadMethods, combined } from './methods/sorted-reads'
import { SnapshotMethods } from './methods/sorted-snapshots'
import { ENGINE } from './methods/symbols'

export interface FrozenMap<K, V>
  extends
    SortedReadMethods<K, V>,
    SnapshotMethods<K, V>,
    ContentMethods<K, V>,
    BatchReadMethods<K, V> {}

/**
 * A sorted map that never changes, with the fastest index for its keys: a static B+ tree, and for
 * strings, bytes and tuples a hash table as well.
 *
 * @example
 * const bands = FrozenMap.fromColumns([0, 1000], ['free', 'standard'], { keys: 'u32' })
 * bands.floor(1200) // => [1000, 'standard']
 */
export class FrozenMap<K, V> extends Opaque implements ReadonlyMap<K, V> {
  readonly #engine: SortedEngine<K, V>

  /** The last of equal keys wins. O(n log n), or O(n) if the entries are sorted. */
  constructor(
    entries?: Iterable<readonly [K, V]> | null,
    options?: NoInfer<SortedMapOptions<K, V>>,
  ) {
    super()
    this.#engine = SortedEngine.of('FrozenMap', entries, options)
  }

  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * FrozenMap.typed({ keys: 'u32', values: 'string' }) // FrozenMap<number, string>
   */
  static typed<K, V, Keys extends KeyKind = 'any', Values extends ValueKind = 'any'>(
    options: WithKinds<SortedMapOptions<KindType<Keys, K>, KindType<Values, V>>, Keys, Values>,
    entries?: Iterable<readonly [KindType<Keys, K>, KindType<Values, V>]> | null,
  ): FrozenMap<KindType<Keys, K>, KindType<Values, V>> {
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
  ): FrozenMap<K, V> {
    return new this(SortedEngine.fromSorted('FrozenMap', entries, options))
  }

  /** A map from each key to the value at the same index. The last of equal keys wins. */
  static fromColumns<K, V>(
    keys: ArrayLike<K>,
    values: ArrayLike<V>,
    options?: NoInfer<SortedMapOptions<K, V>>,
  ): FrozenMap<K, V> {
    return new this(SortedEngine.fromColumns<K, V>('FrozenMap', keys, values, options))
  }

  /** Reads a file that `save` wrote into memory, off the event loop. */
  static async load<K, V>(path: FilePath, options?: SnapshotOptions): Promise<FrozenMap<K, V>> {
    return new this(SortedEngine.overFrozen(await loadStore<K, V>('FrozenMap', path, options)))
  }

  /** Memory-maps a file that `save` wrote, so processes share one copy. Replace it only by renaming. */
  static open<K, V>(path: FilePath, options?: SnapshotOptions): FrozenMap<K, V> {
    return new this(SortedEngine.overFrozen(openStore<K, V>('FrozenMap', path, options)))
  }

  /** Reads the result of `share` in place, or a copy of the result of `toBuffer`. */
  static fromBuffer<K, V>(bytes: SnapshotBytes, options?: SnapshotOptions): FrozenMap<K, V> {
    return new this(SortedEngine.overFrozen(storeFromBuffer<K, V>('FrozenMap', bytes, options)))
  }

  /** @internal */
  get [ENGINE](): SortedEngine<K, V> {
    return this.#engine
  }

  /** A new map with these entries too. They win over any with equal keys. */
  withEntries(entries: Iterable<readonly [K, V]>): this {
    return combined(this, 'union', entries)
  }

  // These repeat the shared methods, so that V8 sees one sort of store in them.

  /** @internal */
  get(key: K): V | undefined {
    const { store } = this.#engine
    const cell = store.find(key)
    return cell < 0 ? undefined : store.values.get(cell)
  }

  /** @internal */
  floor(key: Bound<K>): [K, V] | undefined {
    const { store } = this.#engine
    return store.entryAt(store.before(store.bound(key, true)))
  }

  /** @internal */
  ceiling(key: Bound<K>): [K, V] | undefined {
    const { store } = this.#engine
    return store.entryAt(store.after(store.bound(key, false)))
  }

  /** @internal */
  lower(key: Bound<K>): [K, V] | undefined {
    const { store } = this.#engine
    return store.entryAt(store.before(store.bound(key, false)))
  }

  /** @internal */
  higher(key: Bound<K>): [K, V] | undefined {
    const { store } = this.#engine
    return store.entryAt(store.after(store.bound(key, true)))
  }
}

include(FrozenMap, SortedReadMethods, SnapshotMethods, ContentMethods, BatchReadMethods)
