import type { FilePath } from '../base/node-types'
import type { KeyKind, KindType, ValueKind, WithKinds } from '../engine/slots/kinds'
import type { SnapshotOptions } from '../engine/snapshot/options'
import type { SnapshotBytes } from '../engine/snapshot/region'
import { SortedEngine } from '../engine/sorted/engine'
import type { PgmIndex } from '../engine/sorted/frozen/pgm'
import { loadStore, openStore, storeFromBuffer } from '../engine/sorted/frozen/snapshot'
import type { PgmMapOptions } from '../engine/sorted/settings'
import { Opaque } from './interop/opaque'
import { BatchReadMethods, BatchWriteMethods } from './methods/batch'
import { ContentMethods } from './methods/contents'
import { include } from './methods/include'
import { RemovalMethods } from './methods/removal'
import { SortedReadMethods } from './methods/sorted-reads'
import { SnapshotMethods } from './methods/sorted-snapshots'
import { SortedWriteMethods } from './methods/sorted-writes'
import { ENGINE } from './methods/symbols'
import { UpdateMethods } from './methods/update'

export interface PgmMap<K, V>
  extends
    SortedReadMethods<K, V>,
    SortedWriteMethods<K, V>,
    SnapshotMethods<K, V>,
    ContentMethods<K, V>,
    BatchReadMethods<K, V>,
    BatchWriteMethods<K, V>,
    UpdateMethods<K, V>,
    RemovalMethods<K, V> {}

/**
 * A sorted map with a learned index: line segments that predict each key's rank to within `epsilon`.
 *
 * It suits large tables that seldom change. The first insert or delete moves the entries to a B+ tree,
 * in O(n). Calls then take O(log n), until a long run of reads rebuilds the index.
 */
export class PgmMap<K, V> extends Opaque implements ReadonlyMap<K, V> {
  readonly #engine: SortedEngine<K, V>

  /** The last of equal keys wins. O(n log n), or O(n) if the entries are sorted. */
  constructor(entries?: Iterable<readonly [K, V]> | null, options?: NoInfer<PgmMapOptions<K, V>>) {
    super()
    this.#engine = SortedEngine.of('PgmMap', entries, options)
  }

  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * PgmMap.typed({ keys: 'u32', values: 'string' }) // PgmMap<number, string>
   */
  static typed<K, V, Keys extends KeyKind = 'any', Values extends ValueKind = 'any'>(
    options: WithKinds<PgmMapOptions<KindType<Keys, K>, KindType<Values, V>>, Keys, Values>,
    entries?: Iterable<readonly [KindType<Keys, K>, KindType<Values, V>]> | null,
  ): PgmMap<KindType<Keys, K>, KindType<Values, V>> {
    return new this(entries, options as object)
  }

  /**
   * A map of entries whose keys ascend, with no duplicates. O(n).
   *
   * @throws `ERR_FERROMAP_UNSORTED` if they do not.
   */
  static fromSorted<K, V>(
    entries: Iterable<readonly [K, V]>,
    options?: NoInfer<PgmMapOptions<K, V>>,
  ): PgmMap<K, V> {
    return new this(SortedEngine.fromSorted('PgmMap', entries, options))
  }

  /** A map from each key to the value at the same index. The last of equal keys wins. */
  static fromColumns<K, V>(
    keys: ArrayLike<K>,
    values: ArrayLike<V>,
    options?: NoInfer<PgmMapOptions<K, V>>,
  ): PgmMap<K, V> {
    return new this(SortedEngine.fromColumns<K, V>('PgmMap', keys, values, options))
  }

  /** Reads a file that `save` wrote into memory, off the event loop. */
  static async load<K, V>(path: FilePath, options?: SnapshotOptions): Promise<PgmMap<K, V>> {
    return new this(SortedEngine.overFrozen(await loadStore<K, V>('PgmMap', path, options)))
  }

  /** Memory-maps a file that `save` wrote, so processes share one copy. Replace it only by renaming. */
  static open<K, V>(path: FilePath, options?: SnapshotOptions): PgmMap<K, V> {
    return new this(SortedEngine.overFrozen(openStore<K, V>('PgmMap', path, options)))
  }

  /** Reads the result of `share` in place, or a copy of the result of `toBuffer`. */
  static fromBuffer<K, V>(bytes: SnapshotBytes, options?: SnapshotOptions): PgmMap<K, V> {
    return new this(SortedEngine.overFrozen(storeFromBuffer<K, V>('PgmMap', bytes, options)))
  }

  /** @internal */
  get [ENGINE](): SortedEngine<K, V> {
    return this.#engine.countCall()
  }

  /** How far the index may be from a key's rank. */
  get epsilon(): number {
    return this.#engine.store.settings.epsilon
  }

  /** The same for the upper levels of the index. */
  get epsilonRecursive(): number {
    return this.#engine.store.settings.epsilonRecursive
  }

  /** How many segments cover the keys. After writes, this, `height` and `indexBytes` rebuild the index. */
  get segmentCount(): number {
    return (this.#engine.frozen().index as PgmIndex | undefined)?.segmentCount ?? 0
  }

  /** How many levels of segments the index has. */
  get height(): number {
    return (this.#engine.frozen().index as PgmIndex | undefined)?.height ?? 0
  }

  /** The size of the index, without the keys and values. */
  get indexBytes(): number {
    return this.#engine.frozen().indexBytes
  }

  /** Rebuilds the index after writes, which gives back the memory that they took. O(n). */
  shrinkToFit(): this {
    this.#engine.frozen()
    return this
  }
}

include(
  PgmMap,
  SortedReadMethods,
  SortedWriteMethods,
  SnapshotMethods,
  ContentMethods,
  BatchReadMethods,
  BatchWriteMethods,
  UpdateMethods,
  RemovalMethods,
)
