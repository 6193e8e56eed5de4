import { readSortedColumns, readSortedEntries } from './entries'
import type { FlatLayout } from './flat-store'
import { FlatMap, LAYOUT, fromEntries, storeFor } from './flat-map'
import { BTreeIndex } from './indexes/btree'
import { union } from './merge'
import { combine } from './reads'
import { type SortedMapOptions, readSettings } from './settings'
import { State } from './state'

/**
 * A sorted map that never changes, with the fastest index for its keys: a static B+ tree, and for
 * strings, bytes and tuples a hash table as well.
 */
export class FrozenMap<K, V> extends FlatMap<K, V> implements ReadonlyMap<K, V> {
  /** @internal */
  static readonly [LAYOUT]: FlatLayout = { Index: BTreeIndex, hashesRecords: true }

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

  /** A new map with these entries too. They win over any with equal keys. */
  withEntries(entries: Iterable<readonly [K, V]>): this {
    return combine(this, entries, union, undefined)
  }
}
