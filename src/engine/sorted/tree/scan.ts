// The most common `forEachInRange`: upwards, over the numbers of a `SortedMap` of undeclared values.
//
// It needs no cursor, and never searches for its end. It compares each key with the upper bound,
// and the NaN after the last key of a leaf fails that test too.

import type { AnyColumn } from '../../slots/columns/any'
import { type RangeBounds, startOf } from '../bounds'
import type { TreeStore } from './tree-store'

const isNumber = (bound: unknown): bound is number => typeof bound === 'number' && bound === bound

/** Does what `RangeCursor.visitAll` would, or else nothing, and returns which. */
export function scanNumbers<K, V, M>(
  owner: { tree(): TreeStore<K, V> },
  bounds: RangeBounds,
  visit: (value: V, key: K, map: M) => void,
  map: M,
): boolean {
  const { lte = Infinity, lt, reverse } = bounds
  let store = owner.tree()
  const isUpward = isNumber(lte) && (lt === undefined || isNumber(lt)) && reverse !== true
  if (!isUpward || store.type !== 'number' || store.settings.values !== 'any') return false
  const isClosed = lt === undefined || lte < lt
  const limit = +(isClosed ? lte : lt)
  // V8 untags these integers once, and not for each entry.
  for (let cell = startOf(store, bounds) | 0; cell >= 0;) {
    const { tree } = store
    const { items } = store.values as AnyColumn<V>
    const version = store.version | 0
    const { digests } = tree.leaves
    let key: number
    for (; (key = digests[cell]) < limit; cell = (cell + 1) | 0) {
      visit(items[cell] as V, key as K, map)
      if (store.version !== version) break
    }
    if (key < limit) {
      // The callback changed the map, which may even have taken keys of another type.
      store = owner.tree()
      cell = store.type === 'number' ? store.bound(key, true) | 0 : -1
    } else if (key !== key) {
      cell = tree.after(cell) | 0
    } else {
      if (isClosed && key === limit) visit(items[cell] as V, key as K, map)
      break
    }
  }
  return true
}
