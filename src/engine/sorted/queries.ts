// The reads of a sorted map that take more than a search or two.

import { hasSameEntries } from '../../base/contents'
import { outOfRange } from '../../base/errors'
import { slotRange } from '../../native/allocate'
import { readOrder } from './compare/order'
import type { StoreOwner } from './cursor'
import { asKind } from './entries'
import { type SortedStore, checkVersion, entriesOf } from './store'

/** The first entry for whose key `locate` gives 0, found by bisecting the ranks. */
export function findBy<K, V>(
  owner: StoreOwner<K, V>,
  locate: (key: K) => unknown,
): [K, V] | undefined {
  let found: [K, V] | undefined
  // The store is read anew each time, as the callback may change the map.
  for (let low = 0, high = Infinity; low < (high = Math.min(high, owner.store.size));) {
    const rank = (low + high) >>> 1
    const { store } = owner
    const cell = store.cellAt(rank)
    const entry = store.entryAt(cell)!
    // The callback gets a key of its own, which it may change.
    const order = readOrder(locate(store.keyAt(cell)), 'the callback')
    if (order !== order) throw outOfRange('the result of the callback', 'a number', order)
    if (order === 0) found = entry
    if (order < 0) low = rank + 1
    else high = rank
  }
  return found
}

export function hasEntriesOf(store: SortedStore<unknown, unknown>, other: unknown): boolean {
  const { version } = store
  const find = (key: unknown): number => {
    checkVersion(store, version)
    return store.find(key)
  }
  return hasSameEntries(other, store.size, store.values.kind, find, (cell) =>
    store.values.get(cell),
  )
}

/** Copies in the declared kinds, whatever narrower ones the store holds them in. */
export function copyColumns<K, V>(
  store: SortedStore<K, V>,
): { keys: ArrayLike<K>; values: ArrayLike<V> } {
  const { keys, values, count } = entriesOf(store)
  const slots = slotRange(0, count)
  return {
    keys: asKind(keys, count, store.settings.keys, 'a key').copyOut(slots),
    values: asKind(values, count, store.settings.values, 'a value').copyOut(slots),
  }
}
