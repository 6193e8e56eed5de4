import { wrongType } from '../../base/errors'
import { sliceBounds, spliceBounds, writePosition } from '../../base/positions'
import * as positions from '../../engine/order/positions'
import type { InsertionStore } from '../../engine/order/positions'
import { writePositions } from '../../engine/slots/columns/output'
import { spawn } from './construct'
import { COPY, STORE } from './symbols'

/** A collection like `owner`, with a copy of the positions that `boundsIn` gives for its size. */
export function copyBetween<C extends { readonly [STORE]: InsertionStore }>(
  owner: C,
  boundsIn: (size: number) => [start: number, end: number],
  copy: C = spawn(owner),
): C {
  const store = owner[STORE]
  copy[STORE].copyFrom(store, store.order.slotsBetween(...boundsIn(store.size)))
  return copy
}

/** The methods by position that maps and sets share. An item of a set counts as a key. */
export abstract class PositionMethods<K> {
  /** @internal */
  abstract get [STORE](): InsertionStore<K, unknown>

  /** @internal */
  [COPY](contents: 'copy' | 'empty'): this {
    return copyBetween(this, (size) => [0, contents === 'copy' ? size : 0])
  }

  /** The position of `key`, or -1. O(1), and at worst O(log n) after deletes. */
  indexOf(key: K): number {
    return positions.indexOf(this[STORE], key)
  }

  /** The position of each key, or -1, at the start of `out` or in a new array. */
  indexOfMany(keys: ArrayLike<K>, out?: Int32Array): Int32Array {
    const store = this[STORE]
    return writePositions(store.order.toPositions(store.findMany(keys)), out)
  }

  /**
   * Removes `key` and moves the last entry into its place. Returns whether it was present.
   *
   * Changes the order; `delete` does not. O(1).
   *
   * @example
   * const map = new IndexMap([['a', 1], ['b', 2], ['c', 3]])
   * map.swapDelete('a')
   * map.keyAt(0) // => 'c'
   */
  swapDelete(key: K): boolean {
    const store = this[STORE]
    const slot = store.find(key)
    if (slot >= 0) store.remove(positions.swapToEnd(store, slot))
    return slot >= 0
  }

  /**
   * Exchanges the entries at two positions. O(1).
   *
   * @throws `RangeError` unless both have an entry.
   */
  swap(one: number, other: number): this {
    const store = this[STORE]
    store.swap(positions.slotToWrite(store, one), positions.slotToWrite(store, other))
    return this
  }

  /**
   * Moves the entry at `from` to `to`, and shifts those in between. O(distance).
   *
   * @throws `RangeError` unless both positions have an entry.
   *
   * @example
   * const map = new IndexMap([['a', 1], ['b', 2], ['c', 3]])
   * Array.from(map.move(0, 2).keys()) // => ['b', 'c', 'a']
   */
  move(from: number, to: number): this {
    positions.move(this[STORE], from, to)
    return this
  }

  /** A copy, with the same options. It shares undeclared keys and values. */
  clone(): this {
    return this[COPY]('copy')
  }

  /** A copy of the entries from `start` up to `end`, as by an array's `slice`. */
  slice(start?: number, end?: number): this {
    return copyBetween(this, (size) => sliceBounds(size, start, end))
  }

  /**
   * Removes `count` entries from `start` on, or all the rest, and returns them as a collection.
   *
   * @throws `RangeError` if `start` is past either end or `count` is negative, and `TypeError` if
   * it is given entries to insert.
   *
   * @example
   * const map = new IndexMap([['a', 1], ['b', 2], ['c', 3]])
   * map.splice(0, 2).toJSON() // => [['a', 1], ['b', 2]]
   * map.size // => 1
   */
  splice(start: number, count?: number): this {
    // An array's `splice` would insert it, so to ignore it would lose data.
    if (arguments[2] !== undefined) {
      throw wrongType('the third argument of splice', 'absent (insertAt inserts)', arguments[2])
    }
    return splice(this, start, count)
  }

  /**
   * Removes the entries from `index` on, and returns them as a collection.
   *
   * @throws `RangeError` unless `index` is from 0 to the size.
   */
  splitOff(index: number): this {
    return splice(this, writePosition(index, this[STORE].size + 1))
  }

  /** Keeps at most the first `size` entries. */
  truncate(size: number): this {
    positions.truncate(this[STORE], size)
    return this
  }

  /** Reverses the order in place. O(n). */
  reverse(): this {
    const { slots, order } = this[STORE]
    slots.move(order.liveSlots().reverse())
    return this
  }
}

function splice<C extends PositionMethods<unknown>>(owner: C, start: number, count?: number): C {
  const removed = copyBetween(owner, (size) => spliceBounds(size, start, count))
  positions.removeBetween(owner[STORE], ...spliceBounds(owner[STORE].size, start, count))
  return removed
}
