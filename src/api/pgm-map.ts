import type { FilePath } from '../base/node-types'
import { MapBase } from './methods/map-base'
import type { SnapshotOptions } from '../engine/snapshot/options'
import type { SnapshotBytes } from '../engine/snapshot/region'
import { readSortedColumns, readSortedEntries } from '../engine/sorted/entries'
import type { FlatLayout, FlatStore } from '../engine/sorted/flat-store'
import { FLAT, FlatMap, LAYOUT, fromEntries, overStore, storeFor } from '../engine/sorted/flat-map'
import type { PgmIndex } from '../engine/sorted/indexes/pgm'
import { PGM_LAYOUT, PgmState } from '../engine/sorted/pgm-state'
import { type PgmMapOptions, readPgmSettings } from '../engine/sorted/settings'
import { loadStore, openStore, storeFromBuffer } from '../engine/sorted/snapshot'
import { STATE, mixIn } from '../engine/sorted/state'
import { OrderedWrites } from '../engine/sorted/writes'

// oxlint-disable typescript/no-unsafe-declaration-merging -- `mixIn` adds the members
export interface PgmMap<K, V>
  extends
    OrderedWrites<K, V>,
    Pick<
      MapBase<K, V>,
      'getOrInsert' | 'getOrInsertComputed' | 'update' | 'take' | 'extractIf' | 'drain'
    > {
  /** Removes each entry that `keep` refuses, as it goes. */
  retain(keep: (value: V, key: K) => unknown): this
}

/**
 * A sorted map with a learned index: a few lines that predict each key's rank to within `epsilon`.
 *
 * It suits large tables that seldom change. Adding or removing a key sets the index aside, in O(n).
 * Writes and reads then take O(log n) until the index is rebuilt, once reads have long outlasted them.
 */
export class PgmMap<K, V> extends FlatMap<K, V> implements ReadonlyMap<K, V> {
  /** @internal */
  static readonly [LAYOUT]: FlatLayout = PGM_LAYOUT
  readonly #state: PgmState<K, V>

  /** The last of equal keys wins. O(n log n), or O(n) if the entries are sorted. */
  constructor(entries?: Iterable<readonly [K, V]> | null, options?: NoInfer<PgmMapOptions<K, V>>) {
    const state = new PgmState(storeFor(PGM_LAYOUT, readPgmSettings(options), entries))
    super(PgmMap, state)
    this.#state = state
  }

  /** A map of entries whose keys ascend, with no duplicates. Throws if they do not. O(n). */
  static fromSorted<K, V>(
    entries: Iterable<readonly [K, V]>,
    options?: NoInfer<PgmMapOptions<K, V>>,
  ): PgmMap<K, V> {
    const settings = readPgmSettings(options)
    return fromEntries(this, settings, readSortedEntries(settings, entries, true)) as PgmMap<K, V>
  }

  /** A map from each key to the value at the same index. The last of equal keys wins. */
  static fromColumns<K, V>(
    keys: ArrayLike<K>,
    values: ArrayLike<V>,
    options?: NoInfer<PgmMapOptions<K, V>>,
  ): PgmMap<K, V> {
    const settings = readPgmSettings(options)
    return fromEntries(this, settings, readSortedColumns(settings, keys, values)) as PgmMap<K, V>
  }

  /** Reads a file that `save` wrote into memory, off the event loop. */
  static async load<K, V>(path: FilePath, options?: SnapshotOptions): Promise<PgmMap<K, V>> {
    return overStore<PgmMap<K, V>>(this, await loadStore(this[LAYOUT], path, options))
  }

  /** Maps a file that `save` wrote, so processes share one copy. Replace it only by renaming. */
  static open<K, V>(path: FilePath, options?: SnapshotOptions): PgmMap<K, V> {
    return overStore<PgmMap<K, V>>(this, openStore(this[LAYOUT], path, options))
  }

  /** Reads the result of `share` in place, or a copy of the result of `toBuffer`. */
  static fromBuffer<K, V>(bytes: SnapshotBytes, options?: SnapshotOptions): PgmMap<K, V> {
    return overStore<PgmMap<K, V>>(this, storeFromBuffer(this[LAYOUT], bytes, options))
  }

  /** @internal */
  override get [STATE](): PgmState<K, V> {
    return this.#state.used()
  }

  /** @internal */
  override get [FLAT](): FlatStore<K, V> {
    return this.#state.flat()
  }

  /** How far the index may be from a key's rank. */
  get epsilon(): number {
    return this.#state.store.settings.epsilon
  }

  /** The same for the upper levels of the index. */
  get epsilonRecursive(): number {
    return this.#state.store.settings.epsilonRecursive
  }

  /** How many lines cover the keys. This, `height` and `indexBytes` rebuild an index that is due. */
  get segmentCount(): number {
    return (this[FLAT].index as PgmIndex | undefined)?.segmentCount ?? 0
  }

  /** How many levels of lines the index has. */
  get height(): number {
    return (this[FLAT].index as PgmIndex | undefined)?.height ?? 0
  }

  /** The size of the index, without the keys and values. */
  get indexBytes(): number {
    return this[FLAT].indexBytes
  }

  /** Rebuilds an index that is due, which gives back the memory that writes took. O(n). */
  shrinkToFit(): this {
    this.#state.checkAlive()
    this.#state.flat()
    return this
  }

  /** Frees the map's memory at once. Any later use throws. Never required. */
  override dispose(): void {
    this.#state.dispose()
  }
}

mixIn(PgmMap, OrderedWrites)
mixIn(PgmMap, MapBase, [
  'getOrInsert',
  'getOrInsertComputed',
  'update',
  'take',
  'retain',
  'extractIf',
  'drain',
])
