// The base of the Maps whose order is a linked list.

import { readCallback } from '../../base/checks'
import type { Iter } from '../../engine/order/iterator-base'
import { STORE, StoreMap } from './store-map'
import { LinkedIterator } from '../../engine/order/iterator'
import type { LinkedStore } from '../../engine/order/linked-store'
import { BACKWARD, type Direction, FORWARD } from '../../engine/order/walk'

function readEnd<K, V>(store: LinkedStore<K, V>, direction: Direction): [K, V] | undefined {
  const slot = store.endSlot(direction)
  return slot < 0 ? undefined : store.entryIn(slot)
}

function takeEnd<K, V>(store: LinkedStore<K, V>, direction: Direction): [K, V] | undefined {
  const slot = store.endSlot(direction)
  return slot < 0 ? undefined : store.takeEntry(slot)
}

export abstract class LinkedBase<K, V> extends StoreMap<K, V> {
  /** @internal */
  abstract override get [STORE](): LinkedStore<K, V>

  /** Removes `key`, and keeps the order of the rest. Returns whether it was present. O(1). */
  override delete(key: K): boolean {
    const store = this[STORE]
    const slot = store.find(key)
    if (slot >= 0) store.remove(slot)
    return slot >= 0
  }

  override keys(): Iter<K> {
    return new LinkedIterator<K>(this[STORE], 'keys').typed
  }

  override values(): Iter<V> {
    return new LinkedIterator<V>(this[STORE], 'values').typed
  }

  override entries(): Iter<[K, V]> {
    return new LinkedIterator<[K, V]>(this[STORE], 'entries').typed
  }

  /** The entries, from the last to the first. Live, as the other iterators are. */
  reversed(): Iter<[K, V]> {
    return new LinkedIterator<[K, V]>(this[STORE], 'entries', BACKWARD).typed
  }

  override forEach(visit: (value: V, key: K, map: this) => void, thisArg?: unknown): void {
    const callback = readCallback(visit, thisArg)
    for (const [key, value] of new LinkedIterator<[K, V]>(this[STORE], 'entries').typed) {
      callback(value, key, this)
    }
  }

  /** The first entry, or `undefined`. O(1). */
  first(): [K, V] | undefined {
    return readEnd(this[STORE], FORWARD)
  }

  /** The last entry, or `undefined`. O(1). */
  last(): [K, V] | undefined {
    return readEnd(this[STORE], BACKWARD)
  }

  /** Removes the first entry and returns it, or `undefined`. O(1). */
  shift(): [K, V] | undefined {
    return takeEnd(this[STORE], FORWARD)
  }

  /** Removes the last entry and returns it, or `undefined`. O(1). */
  pop(): [K, V] | undefined {
    return takeEnd(this[STORE], BACKWARD)
  }

  /** Makes the entry of `key` the first. Returns whether it was present. O(1). */
  moveToFront(key: K): boolean {
    const store = this[STORE]
    const slot = store.find(key)
    if (slot >= 0) store.links.moveToFront(0, slot)
    return slot >= 0
  }

  /** Makes the entry of `key` the last. Returns whether it was present. O(1). */
  moveToBack(key: K): boolean {
    const store = this[STORE]
    const slot = store.find(key)
    if (slot >= 0) store.links.moveToBack(0, slot)
    return slot >= 0
  }

  /** A copy, with the same options. It shares undeclared keys and values. */
  clone(): this {
    const copy = new (this.constructor as new () => this)()
    copy[STORE].cloneFrom(this[STORE])
    return copy
  }

  /** As `equals`, but the order must be the same too. */
  equalsOrdered(other: Iterable<readonly [K, V]> & { readonly size: number }): boolean {
    return this[STORE].hasSameOrder(other)
  }
}
