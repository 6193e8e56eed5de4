// The writes of `SortedMap` and `PgmMap`, mixed in as the reads are.

import { readList } from '../slots/columns/batch'
import { ABSENT, ERASE, READ, WRITE } from '../../api/methods/map-base'
import { checkIterable } from '../../base/checks'
import { checkArrayLength } from '../../base/limits'
import { writePosition } from '../../base/positions'
import { readSortedColumns, readSortedEntries } from './entries'
import type { MutableState } from './mutable-state'
import { OrderedReads } from './reads'
import { STATE } from './state'

/** What `SortedMap` and `PgmMap` can both do. */
export abstract class OrderedWrites<K, V> extends OrderedReads<K, V> {
  /** @internal */
  abstract override get [STATE](): MutableState<K, V>

  /** Sets `key`. An equal key that is present stays, and takes the value. O(log n). */
  set(key: K, value: V): this {
    this[STATE].set(key, value)
    return this
  }

  /** Removes `key`, and returns whether it was present. O(log n). */
  delete(key: K): boolean {
    return this[STATE].delete(key)
  }

  /** Removes every entry, and gives back their memory. */
  clear(): void {
    this[STATE].clear()
  }

  /** Sets each key to the value at the same index. If one is refused, none is set. */
  setMany(keys: ArrayLike<K>, values: ArrayLike<V>): this {
    const state = this[STATE]
    state.setSorted(readSortedColumns(state.store.settings, keys, values))
    return this
  }

  /** Sets each entry. If one is refused, or the iterable throws, none is set. */
  extend(entries: Iterable<readonly [K, V]>): this {
    checkIterable('the entries', entries)
    const state = this[STATE]
    state.setSorted(readSortedEntries(state.store.settings, entries))
    return this
  }

  /** Removes each key, and returns how many were present. */
  deleteMany(keys: ArrayLike<K>): number {
    const state = this[STATE]
    let [list, count] = readList(keys, 'the keys')
    if (Array.isArray(list)) {
      // A getter that throws must do so before anything is removed.
      checkArrayLength(count)
      list = Array.from({ length: count }, (_, i) => list[i])
    }
    return state.deleteMany(list, count)
  }

  /** Removes the entry with that rank, and returns it. Throws if there is none. O(log n). */
  deleteAt(index: number): [K, V] {
    const state = this[STATE]
    return state.removeAt(writePosition(index, state.store.size))
  }

  /** Removes the entry with the least key, and returns it, or `undefined`. */
  shift(): [K, V] | undefined {
    const state = this[STATE]
    return state.store.size === 0 ? undefined : state.removeAt(0)
  }

  /** Removes the entry with the greatest key, and returns it, or `undefined`. */
  pop(): [K, V] | undefined {
    const state = this[STATE]
    const { size } = state.store
    return size === 0 ? undefined : state.removeAt(size - 1)
  }

  /** @internal */
  [READ](key: K): V | typeof ABSENT {
    const { store } = this[STATE]
    const slot = store.find(key)
    return slot < 0 ? ABSENT : store.values.get(slot)
  }

  /** @internal */
  [WRITE](key: K, value: V): void {
    this[STATE].set(key, value)
  }

  /** @internal */
  [ERASE](key: K): void {
    this[STATE].delete(key)
  }
}
