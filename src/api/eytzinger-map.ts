import type { FilePath } from '../base/node-types'
import type { KeyKind, KindType, ValueKind, WithKinds } from '../engine/slots/kinds'
import type { SnapshotOptions } from '../engine/snapshot/options'
import type { SnapshotBytes } from '../engine/snapshot/region'
import { SortedEngine } from '../engine/sorted/engine'
import { loadStore, openStore, storeFromBuffer } from '../engine/sorted/frozen/snapshot'
import type { SortedMapOptions } from '../engine/sorted/settings'
import { Opaque } from './interop/opaque'
import { BatchReadMethods } from './methods/batch'
import { ContentMethods } from './methods/contents'
import { include } from './methods/include'
import { SortedReadMethods } from './methods/sorted-reads'
import { SnapshotMethods } from './methods/sorted-snapshots'
import { ENGINE } from './methods/symbols'

export interface EytzingerMap<K, V>
  extends
    SortedReadMethods<K, V>,
    SnapshotMethods<K, V>,
    ContentMethods<K, V>,
    BatchReadMethods<K, V> {}

/** A sorted map with fixed keys, searched in Eytzinger order, and values that can be replaced. */
export class EytzingerMap<K, V> extends Opaque implements ReadonlyMap<K, V> {
  readonly #engine: SortedEngine<K, V>

  /** The last of equal keys wins. O(n log n), or O(n) if the entries are sorted. */
  constructor(
    entries?: Iterable<readonly [K, V]> | null,
    options?: NoInfer<SortedMapOptions<K, V>>,
  ) {
    super()
    this.#engine = SortedEngine.of('EytzingerMap', entries, options)
  }

  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * EytzingerMap.typed({ keys: 'u32', values: 'string' }) // EytzingerMap<number, string>
   */
  static typed<K, V, Keys extends KeyKind = 'any', Values extends ValueKind = 'any'>(
    options: WithKinds<SortedMapOptions<KindType<Keys, K>, KindType<Values, V>>, Keys, Values>,
    entries?: Iterable<readonly [KindType<Keys, K>, KindType<Values, V>]> | null,
  ): EytzingerMap<KindType<Keys, K>, KindType<Values, V>> {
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
  ): EytzingerMap<K, V> {
    return new this(SortedEngine.fromSorted('EytzingerMap', entries, options))
  }

  /** A map from each key to the value at the same index. The last of equal keys wins. */
  static fromColumns<K, V>(
    keys: ArrayLike<K>,
    values: ArrayLike<V>,
    options?: NoInfer<SortedMapOptions<K, V>>,
  ): EytzingerMap<K, V> {
    return new this(SortedEngine.fromColumns<K, V>('EytzingerMap', keys, values, options))
  }

  /** Reads a file that `save` wrote into memory, off the event loop. */
  static async load<K, V>(path: FilePath, options?: SnapshotOptions): Promise<EytzingerMap<K, V>> {
    return new this(SortedEngine.overFrozen(await loadStore<K, V>('EytzingerMap', path, options)))
  }

  /** Memory-maps a file that `save` wrote, so processes share one copy. Replace it only by renaming. */
  static open<K, V>(path: FilePath, options?: SnapshotOptions): EytzingerMap<K, V> {
    return new this(SortedEngine.overFrozen(openStore<K, V>('EytzingerMap', path, options)))
  }

  /** Reads the result of `share` in place, or a copy of the result of `toBuffer`. */
  static fromBuffer<K, V>(bytes: SnapshotBytes, options?: SnapshotOptions): EytzingerMap<K, V> {
    return new this(SortedEngine.overFrozen(storeFromBuffer<K, V>('EytzingerMap', bytes, options)))
  }

  /** @internal */
  get [ENGINE](): SortedEngine<K, V> {
    return this.#engine
  }

  /**
   * Gives `key` a new value, and returns whether it is present. An absent key is not added.
   *
   * @example
   * const limits = new EytzingerMap([['a', 1]])
   * limits.replace('a', 2) // => true
   * limits.replace('b', 2) // => false
   */
  replace(key: K, value: V): boolean {
    return this.#engine.replace(key, value)
  }
}

include(EytzingerMap, SortedReadMethods, SnapshotMethods, ContentMethods, BatchReadMethods)
