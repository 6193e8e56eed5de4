// Iterators over a store. Each `next` has a single `return`, which lets V8 do without the result.

import { readCallback } from '../../base/checks'
import { IteratorBase } from './iterator-base'
import type { Cursor, Store } from '../slots/store'

type Step<T> = IteratorResult<T, undefined>

abstract class SlotIterator<K, V, T> extends IteratorBase<T> {
  protected readonly store: Store<K, V>
  protected readonly cursor: Cursor

  constructor(store: Store<K, V>, cursor: Cursor = store.cursor()) {
    super()
    this.store = store
    this.cursor = cursor
  }
}

export class KeyIterator<K, V> extends SlotIterator<K, V, K> {
  next(): Step<K> {
    const slot = this.cursor.next()
    const value = slot < 0 ? undefined : this.store.keys.column.get(slot)
    return { value, done: slot < 0 } as Step<K>
  }
}

export class ValueIterator<K, V> extends SlotIterator<K, V, V> {
  next(): Step<V> {
    const slot = this.cursor.next()
    const value = slot < 0 ? undefined : this.store.values.get(slot)
    return { value, done: slot < 0 } as Step<V>
  }
}

export class EntryIterator<K, V> extends SlotIterator<K, V, [K, V]> {
  next(): Step<[K, V]> {
    const { store } = this
    const slot = this.cursor.next()
    const value = slot < 0 ? undefined : [store.keys.column.get(slot), store.values.get(slot)]
    return { value, done: slot < 0 } as Step<[K, V]>
  }
}

/** The entries of a set, which have its items twice. */
export class TwinIterator<K> extends SlotIterator<K, undefined, [K, K]> {
  next(): Step<[K, K]> {
    const slot = this.cursor.next()
    if (slot < 0) return { value: undefined, done: true }
    const key = this.store.keys.column.get(slot)
    return { value: [key, key], done: false }
  }
}

/** `forEach` of `owner`, which keeps its entries in `store`. */
export function visitEntries<K, V, Owner>(
  store: Store<K, V>,
  owner: Owner,
  visit: (value: V, key: K, owner: Owner) => void,
  thisArg: unknown,
): void {
  const callback = readCallback(visit, thisArg)
  const cursor = store.cursor()
  for (let slot = cursor.next(); slot >= 0; slot = cursor.next()) {
    callback(store.values.get(slot), store.keys.column.get(slot), owner)
  }
}
