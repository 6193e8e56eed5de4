import type { MapOptions } from '../engine/slots/kinds'
import { forEachGrouped } from './methods/group'
import { MultiBase } from './methods/multi-base'
import { RunStore } from '../engine/multi/run-store'

/**
 * Any number of values for each key, with no array for each. It yields its pairs grouped by key:
 * the keys in the order they arrived, and the values of each in the order they were added.
 */
export class MultiMap<K, V> extends MultiBase<K, V> {
  constructor(pairs?: Iterable<readonly [K, V]> | null, options?: NoInfer<MapOptions<K, V>>) {
    super(pairs, options as MapOptions<K, V> | undefined, RunStore)
  }

  /** A map with a pair for each key and the value at the same index. */
  static fromColumns<K, V>(
    keys: ArrayLike<K>,
    values: ArrayLike<V>,
    options?: NoInfer<MapOptions<K, V>>,
  ): MultiMap<K, V> {
    return new this<K, V>(undefined, options).addMany(keys, values)
  }

  /** A map with each item under the key that `keyOf` gives for it. */
  static groupBy<K, T>(
    items: Iterable<T>,
    keyOf: (item: T, index: number) => K,
    options?: NoInfer<MapOptions<K, T>>,
  ): MultiMap<K, T> {
    const map = new this<K, T>(undefined, options)
    forEachGrouped(items, keyOf, (key, item) => map.add(key, item))
    return map
  }
}
