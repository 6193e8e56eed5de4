import type { FilePath } from '../base/node-types'
import type { SnapshotOptions } from '../engine/snapshot/options'
import type { SnapshotBytes } from '../engine/snapshot/region'
import { readSortedColumns, readSortedEntries } from '../engine/sorted/entries'
import type { FlatLayout } from '../engine/sorted/flat-store'
import { FLAT, FlatMap, LAYOUT, fromEntries, overStore, storeFor } from '../engine/sorted/flat-map'
import { EytzingerIndex } from '../engine/sorted/indexes/eytzinger'
import { type SortedMapOptions, readSettings } from '../engine/sorted/settings'
import { loadStore, openStore, storeFromBuffer } from '../engine/sorted/snapshot'
import { State } from '../engine/sorted/state'

/** A sorted map with fixed keys, searched in Eytzinger order, and values that can be replaced. */
export class EytzingerMap<K, V> extends FlatMap<K, V> implements ReadonlyMap<K, V> {
  /** @internal */
  static readonly [LAYOUT]: FlatLayout = {
    name: 'EytzingerMap',
    Index: EytzingerIndex,
    hashesRecords: false,
  }

  /** The last of equal keys wins. O(n log n), or O(n) if the entries are sorted. */
  constructor(
    entries?: Iterable<readonly [K, V]> | null,
    options?: NoInfer<SortedMapOptions<K, V>>,
  ) {
    super(EytzingerMap, new State(storeFor(EytzingerMap[LAYOUT], readSettings(options), entries)))
  }

  /** A map of entries whose keys ascend, with no duplicates. Throws if they do not. O(n). */
  static fromSorted<K, V>(
    entries: Iterable<readonly [K, V]>,
    options?: NoInfer<SortedMapOptions<K, V>>,
  ): EytzingerMap<K, V> {
    const settings = readSettings(options)
    return fromEntries(this, settings, readSortedEntries(settings, entries, true)) as EytzingerMap<
      K,
      V
    >
  }

  /** A map from each key to the value at the same index. The last of equal keys wins. */
  static fromColumns<K, V>(
    keys: ArrayLike<K>,
    values: ArrayLike<V>,
    options?: NoInfer<SortedMapOptions<K, V>>,
  ): EytzingerMap<K, V> {
    const settings = readSettings(options)
    return fromEntries(this, settings, readSortedColumns(settings, keys, values)) as EytzingerMap<
      K,
      V
    >
  }

  /** Reads a file that `save` wrote into memory, off the event loop. */
  static async load<K, V>(path: FilePath, options?: SnapshotOptions): Promise<EytzingerMap<K, V>> {
    return overStore<EytzingerMap<K, V>>(this, await loadStore(this[LAYOUT], path, options))
  }

  /** Maps a file that `save` wrote, so processes share one copy. Replace it only by renaming. */
  static open<K, V>(path: FilePath, options?: SnapshotOptions): EytzingerMap<K, V> {
    return overStore<EytzingerMap<K, V>>(this, openStore(this[LAYOUT], path, options))
  }

  /** Reads the result of `share` in place, or a copy of the result of `toBuffer`. */
  static fromBuffer<K, V>(bytes: SnapshotBytes, options?: SnapshotOptions): EytzingerMap<K, V> {
    return overStore<EytzingerMap<K, V>>(this, storeFromBuffer(this[LAYOUT], bytes, options))
  }

  /** Gives `key` a new value, and returns whether it is present. An absent key is not added. */
  replace(key: K, value: V): boolean {
    const checked = this[FLAT].writableValues().check(value)
    const rank = this[FLAT].find(key)
    if (rank >= 0) this[FLAT].values.set(rank, checked)
    return rank >= 0
  }
}
