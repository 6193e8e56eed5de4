// The writes of the sorted maps whose keys can come and go.

import { writePosition } from '../../base/positions'
import type { SortedEngine } from '../../engine/sorted/engine'
import type { KeyRange } from '../../engine/sorted/settings'
import { ENGINE } from './symbols'

/** What `SortedMap` and `PgmMap` can both do. */
export abstract class SortedWriteMethods<K, V> {
  /** @internal */
  abstract get [ENGINE](): SortedEngine<K, V>

  /**
   * Sets `key`. An equal key that is present stays, and takes the value. O(log n).
   *
   * @throws If the key or the value is not of its declared kind, or the key has no order among the
   * others.
   */
  set(key: K, value: V): this {
    this[ENGINE].set(key, value)
    return this
  }

  /** Removes `key`, and returns whether it was present. O(log n). */
  delete(key: K): boolean {
    return this[ENGINE].delete(key)
  }

  /**
   * Removes the entries that `range` would give, and returns how many. O(log n), and amortised O(1)
   * for each.
   *
   * @throws If a bound has no order among the keys. Nothing is removed.
   *
   * @example
   * const hits = new SortedMap([[10, 'a'], [20, 'b'], [30, 'c']])
   * hits.deleteRange({ lte: 20 }) // => 2
   * hits.first() // => [30, 'c']
   */
  deleteRange(range: KeyRange<K>): number {
    return this[ENGINE].deleteRange(range)
  }

  /** Removes every entry, and gives back their memory. */
  clear(): void {
    this[ENGINE].clear()
  }

  /**
   * Removes the entry with that rank, and returns it. O(log n).
   *
   * @throws `RangeError` if no entry has that rank. A negative one does not count from the end.
   */
  deleteAt(index: number): [K, V] {
    const engine = this[ENGINE]
    return engine.removeAt(writePosition(index, engine.store.size))
  }

  /** Removes the entry with the least key, and returns it, or `undefined`. */
  shift(): [K, V] | undefined {
    const engine = this[ENGINE]
    return engine.store.size === 0 ? undefined : engine.removeAt(0)
  }

  /** Removes the entry with the greatest key, and returns it, or `undefined`. */
  pop(): [K, V] | undefined {
    const engine = this[ENGINE]
    const { size } = engine.store
    return size === 0 ? undefined : engine.removeAt(size - 1)
  }
}
