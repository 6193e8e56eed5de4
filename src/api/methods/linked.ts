import { type EntryCursor, iterate } from '../../engine/entries/cursor'
import type { Iter } from '../../engine/entries/iterator-base'
import type { LinkedOrder } from '../../engine/order/linked-order'
import { BACKWARD, type Direction } from '../../engine/slots/order'
import { spawn } from './construct'
import { ENGINE, STORE } from './symbols'

interface LinkedEngine<K, V> {
  find(key: K): number
  cursor(direction: Direction): EntryCursor<K, V>
  copyFrom(source: this): void
}

/** The methods of a map whose order is a linked list. */
export abstract class LinkedMethods<K, V> {
  /** @internal */
  abstract get [ENGINE](): LinkedEngine<K, V>
  /** @internal */
  abstract get [STORE](): { readonly order: LinkedOrder }

  /** The entries, from the last to the first. Live, as the other iterators are. */
  reversed(): Iter<[K, V]> {
    return iterate(this[ENGINE].cursor(BACKWARD), 'entries')
  }

  /** Makes the entry of `key` the first. Returns whether it was present. O(1). */
  moveToFront(key: K): boolean {
    const slot = this[ENGINE].find(key)
    if (slot >= 0) this[STORE].order.moveToFront(slot)
    return slot >= 0
  }

  /**
   * Makes the entry of `key` the last. Returns whether it was present. O(1).
   *
   * @example
   * const map = new LinkedMap([['a', 1], ['b', 2]])
   * map.moveToBack('a') // => true
   * map.last() // => ['a', 1]
   */
  moveToBack(key: K): boolean {
    const slot = this[ENGINE].find(key)
    if (slot >= 0) this[STORE].order.moveToBack(slot)
    return slot >= 0
  }

  /** A copy, with the same options. It shares undeclared keys and values. */
  clone(): this {
    const copy = spawn(this)
    copy[ENGINE].copyFrom(this[ENGINE])
    return copy
  }
}
