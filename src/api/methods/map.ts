import { iterate } from '../../engine/entries/cursor'
import type { MapEngine } from '../../engine/entries/engines'
import type { Iter } from '../../engine/entries/iterator-base'
import { ENGINE } from './symbols'

/** The members of `Map` that are not worth a copy in each class. */
export abstract class MapMethods<K, V> {
  /** @internal */
  abstract get [ENGINE](): MapEngine<K, V>

  get size(): number {
    return this[ENGINE].size
  }

  /** Removes `key`, and keeps the order of the rest. Returns whether it was present. Amortised O(1). */
  delete(key: K): boolean {
    return this[ENGINE].delete(key)
  }

  /** Removes every entry, and gives back their memory. */
  clear(): void {
    this[ENGINE].clear()
  }

  keys(): Iter<K> {
    return iterate(this[ENGINE].cursor(), 'keys')
  }

  values(): Iter<V> {
    return iterate(this[ENGINE].cursor(), 'values')
  }

  entries(): Iter<[K, V]> {
    return iterate(this[ENGINE].cursor(), 'entries')
  }
}
