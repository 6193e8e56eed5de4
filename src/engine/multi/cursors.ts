// Reads the pairs of a multimap, or its keys with their values, as entries.

import { allocateSlots } from '../../native/allocate'
import type { EntryCursor } from '../entries/cursor'
import type { Sweep } from '../entries/remove-where'
import type { LinkedOrder } from '../order/linked-order'
import { BatchBuilder } from '../slots/columns/batch'
import { NumericColumn } from '../slots/columns/numeric'
import type { Store } from '../slots/store'
import { StoreCursor } from '../slots/store-cursors'
import type { PairCursor, Pairs } from './pairs'

interface Contents<K, V> {
  readonly groups: Store<K, undefined, LinkedOrder>
  readonly pairs: Pairs<V>
  removePairs(slots: Int32Array): void
}

export class MultiCursor<K, V> implements EntryCursor<K, V> {
  private slot = 0

  constructor(
    private readonly contents: Contents<K, V>,
    readonly pairs: PairCursor,
  ) {}

  next(): boolean {
    if (this.slot < 0) return false
    this.contents.groups.usable()
    this.slot = this.pairs.next()
    return this.slot >= 0
  }

  key(): K {
    return this.contents.groups.keys.column.get(this.pairs.group)
  }

  value(): V {
    return this.contents.pairs.values.get(this.slot)
  }
}

/** Gives each key with a new array of its values. */
export class GroupCursor<K, V> implements EntryCursor<K, V[]> {
  private readonly groups: StoreCursor<K, undefined>

  constructor(private readonly contents: Contents<K, V>) {
    this.groups = new StoreCursor(contents.groups, contents.groups.order.cursor())
  }

  next(): boolean {
    return this.groups.next()
  }

  key(): K {
    return this.groups.key()
  }

  value(): V[] {
    return this.contents.pairs.valuesOf(this.groups.slot)
  }
}

/** No key names a pair, so it keeps the stamp and the serial of each that is chosen. */
export class MultiSweep<K, V> implements Sweep<K, V> {
  private readonly cursor: MultiCursor<K, V>
  private readonly names = new BatchBuilder(new NumericColumn<number>('f64', 'a key'))

  constructor(private readonly contents: Contents<K, V>) {
    this.cursor = new MultiCursor(contents, contents.pairs.cursor())
  }

  next(): boolean {
    return this.cursor.next()
  }

  key(): K {
    return this.cursor.key()
  }

  value(): V {
    return this.cursor.value()
  }

  choose(): void {
    this.names.push(this.cursor.pairs.stamp)
    this.names.push(this.cursor.pairs.serial)
  }

  /** The names ascend, so one more pass finds where the pairs are now. O(n). */
  removeChosen(): void {
    const { column, count } = this.names
    if (count === 0) return
    const slots = allocateSlots(count / 2)
    const cursor = this.contents.pairs.cursor()
    let [name, found] = [0, 0]
    for (let slot = cursor.next(); slot >= 0 && name < count;) {
      const order = cursor.stamp - column.get(name) || cursor.serial - column.get(name + 1)
      if (order === 0) slots[found++] = slot
      if (order >= 0) name += 2
      if (order <= 0) slot = cursor.next()
    }
    this.names.count = 0
    this.contents.removePairs(slots.subarray(0, found))
  }
}
