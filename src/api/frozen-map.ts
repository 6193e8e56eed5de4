import type { FilePath } from '../base/node-types'
import type { SnapshotOptions } from '../engine/snapshot/options'
import type { SnapshotBytes } from '../engine/snapshot/region'
import { readSortedColumns, readSortedEntries } from '../engine/sorted/entries'
import type { FlatLayout } from '../engine/sorted/flat-store'
import { FLAT, FlatMap, LAYOUT, fromEntries, overStore, storeFor } from '../engine/sorted/flat-map'
import { BTreeIndex } from '../engine/sorted/indexes/btree'
import { union } from '../engine/sorted/merge'
import { combine } from '../engine/sorted/reads'
import { type Bound, type SortedMapOptions, readSettings } from '../engine/sorted/settings'
import { loadStore, openStore, storeFromBuffer } from '../engine/sorted/snapshot'
import { State } from '../engine/sorted/state'

/**
 * A sorted map that never changes, with the fastest index for its keys: a static B+ tree, and for
 * strings, bytes and tuples a hash table as well.
 */
export class FrozenMap<K, V> extends FlatMap<K, V> implements ReadonlyMap<K, V> {
  /** @internal */
  static readonly [LAYOUT]: FlatLayout = {
    name: 'FrozenMap',
    Index: BTreeIndex,
    hashesRecords: true,
  }

  /** The last of equal keys wins. O(n log n), or O(n) if the entries are sorted. */
  constructor(
    entries?: Iterable<readonly [K, V]> | null,
    options?: NoInfer<SortedMapOptions<K, V>>,
  ) {
    super(FrozenMap, new State(storeFor(FrozenMap[LAYOUT], readSettings(options), entries)))
  }

  /** A map of entries whose keys ascend, with no duplicates. Throws if they do not. O(n). */
  static fromSorted<K, V>(
    entries: Iterable<readonly [K, V]>,
    options?: NoInfer<SortedMapOptions<K, V>>,
  ): FrozenMap<K, V> {
    const settings = readSettings(options)
    return fromEntries(this, settings, readSortedEntries(settings, entries, true)) as FrozenMap<
      K,
      V
    >
  }

  /** A map from each key to the value at the same index. The last of equal keys wins. */
  static fromColumns<K, V>(
    keys: ArrayLike<K>,
    values: ArrayLike<V>,
    options?: NoInfer<SortedMapOptions<K, V>>,
  ): FrozenMap<K, V> {
    const settings = readSettings(options)
    return fromEntries(this, settings, readSortedColumns(settings, keys, values)) as FrozenMap<K, V>
  }

  /** Reads a file that `save` wrote into memory, off the event loop. */
  static async load<K, V>(path: FilePath, options?: SnapshotOptions): Promise<FrozenMap<K, V>> {
    return overStore<FrozenMap<K, V>>(this, await loadStore(this[LAYOUT], path, options))
  }

  /** Maps a file that `save` wrote, so processes share one copy. Replace it only by renaming. */
  static open<K, V>(path: FilePath, options?: SnapshotOptions): FrozenMap<K, V> {
    return overStore<FrozenMap<K, V>>(this, openStore(this[LAYOUT], path, options))
  }

  /** Reads the result of `share` in place, or a copy of the result of `toBuffer`. */
  static fromBuffer<K, V>(bytes: SnapshotBytes, options?: SnapshotOptions): FrozenMap<K, V> {
    return overStore<FrozenMap<K, V>>(this, storeFromBuffer(this[LAYOUT], bytes, options))
  }

  /** A new map with these entries too. They win over any with equal keys. */
  withEntries(entries: Iterable<readonly [K, V]>): this {
    return combine(this, entries, union, undefined)
  }

  // These repeat what the class inherits, so that V8 sees one sort of store in them.

  /** @internal */
  override get(key: K): V | undefined {
    const store = this[FLAT]
    const rank = store.find(key)
    return rank < 0 ? undefined : store.values.get(rank)
  }

  /** @internal */
  override floor(key: Bound<K>): [K, V] | undefined {
    const store = this[FLAT]
    return store.entryAt(store.before(store.bound(key, true)))
  }

  /** @internal */
  override ceiling(key: Bound<K>): [K, V] | undefined {
    const store = this[FLAT]
    return store.entryAt(store.after(store.bound(key, false)))
  }

  /** @internal */
  override lower(key: Bound<K>): [K, V] | undefined {
    const store = this[FLAT]
    return store.entryAt(store.before(store.bound(key, false)))
  }

  /** @internal */
  override higher(key: Bound<K>): [K, V] | undefined {
    const store = this[FLAT]
    return store.entryAt(store.after(store.bound(key, true)))
  }
}
