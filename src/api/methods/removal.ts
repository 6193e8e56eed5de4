import { checkFunction } from '../../base/checks'
import { toArray } from '../../base/contents'
import type { Iter } from '../../engine/entries/iterator-base'
import { type Sweep, extractWhere, removeWhere } from '../../engine/entries/remove-where'
import { ENGINE } from './symbols'

/** The methods that remove many entries. A callback is asked once about each entry. */
export abstract class RemovalMethods<K, V> {
  /** @internal */
  abstract get [ENGINE](): { sweep(): Sweep<K, V> }
  abstract get size(): number
  abstract [Symbol.iterator](): Iter<[K, V]>
  abstract clear(): void

  /**
   * Removes each entry that `keep` rejects, during the pass. O(n).
   *
   * @example
   * const map = new IndexMap([['a', 1], ['b', 2], ['c', 3]])
   * map.retain((value) => value > 2).toJSON() // => [['c', 3]]
   */
  retain(keep: (value: V, key: K) => unknown): this {
    checkFunction('the callback', keep)
    removeWhere(this[ENGINE].sweep(), 'each', (value, key) => !keep(value, key))
    return this
  }

  /**
   * Removes the entries that `extract` accepts, and returns them. If it throws, all stay. O(n).
   *
   * @example
   * const map = new IndexMap([['a', 1], ['b', 2], ['c', 3]])
   * map.extractIf((value) => value > 2) // => [['c', 3]]
   * map.size // => 2
   */
  extractIf(extract: (value: V, key: K) => unknown): [K, V][] {
    checkFunction('the callback', extract)
    return extractWhere(this[ENGINE].sweep(), extract)
  }

  /** Removes every entry, and returns them in order. */
  drain(): [K, V][] {
    const entries = toArray(this)
    this.clear()
    return entries
  }
}
