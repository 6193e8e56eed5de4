import { readSortedColumns, readSortedEntries } from './entries'
import type { FlatLayout } from './flat-store'
import { FLAT, FlatMap, LAYOUT, fromEntries, storeFor } from './flat-map'
import { EytzingerIndex } from './indexes/eytzinger'
import { type SortedMapOptions, readSettings } from './settings'
import { State } from './state'

/** A sorted map with fixed keys, searched in Eytzinger order, and values that can be replaced. */
export class EytzingerMap<K, V> extends FlatMap<K, V> implements ReadonlyMap<K, V> {
  /** @internal */
  static readonly [LAYOUT]: FlatLayout = { Index: EytzingerIndex, hashesRecords: false }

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

  /** Gives `key` a new value, and returns whether it is present. An absent key is not added. */
  replace(key: K, value: V): boolean {
    const checked = this[FLAT].writableValues().check(value)
    const rank = this[FLAT].find(key)
    if (rank >= 0) this[FLAT].values.set(rank, checked)
    return rank >= 0
  }
}
