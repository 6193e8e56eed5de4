// IndexMap's hot paths, for a store whose `isUndeclared` is true.
//
// They repeat those of the store on purpose. V8 learns types for each function, and these see only
// one kind of key table, column and order, whatever else the program uses.

import { IteratorBase, type Part } from '../entries/iterator-base'
import { isInteger } from '../slots/keys/any'
import type { UndeclaredStore } from '../slots/store'
import type { InsertionCursor } from './insertion-cursor'
import type { InsertionOrder } from './insertion-order'
import type { InsertionStore } from './positions'

type Undeclared<K = unknown, V = unknown> = UndeclaredStore<K, V, InsertionOrder>

export function setUndeclared<K, V>(store: InsertionStore<K, V>, key: K, value: V): void {
  const { keys, values, order } = store as Undeclared<K, V>
  const { end } = order
  if (end === order.slotCount) return void store.set(key, value)
  const isHashedInteger = isInteger(key) && keys.integers.size > 0
  const slot = isHashedInteger ? keys.findOrAddInteger(key, end) : keys.findOrAdd(key, end)
  if (slot === end) order.occupy()
  values.items[slot] = value
}

export function visitUndeclared<K, V, Owner>(
  anyStore: InsertionStore<K, V>,
  owner: Owner,
  visit: (value: V, key: K, owner: Owner) => void,
): void {
  const store = anyStore as Undeclared<K, V>
  const { order } = store
  const cursor = order.cursor()
  let slot = order.head
  // Counting is quicker than the cursor, which takes over once there are holes or new numbers.
  for (; slot < order.end && order.holes === undefined && cursor.isCurrent(); slot++) {
    visit(store.values.items[slot]!, store.keys.column.items[slot]!, owner)
  }
  cursor.slot = slot
  while ((slot = cursor.next()) >= 0) {
    visit(store.values.items[slot]!, store.keys.column.items[slot]!, owner)
  }
  store.usable()
}

export class UndeclaredIterator<T> extends IteratorBase<T> {
  private readonly store: Undeclared
  private readonly cursor: InsertionCursor
  private isEnded = false

  constructor(
    store: InsertionStore,
    private readonly part: Part,
  ) {
    super()
    this.store = store as Undeclared
    this.cursor = store.order.cursor()
  }

  next(): IteratorResult<T, undefined> {
    const slot = this.isEnded === true ? -1 : this.cursor.next()
    const value = slot < 0 ? this.end() : this.read(slot)
    return { value, done: slot < 0 } as IteratorResult<T, undefined>
  }

  private read(slot: number): unknown {
    const { store, part } = this
    if (part === 'entries') return [store.keys.column.items[slot], store.values.items[slot]]
    return part === 'keys' ? store.keys.column.items[slot] : store.values.items[slot]
  }

  private end(): undefined {
    if (!this.isEnded) this.store.usable()
    this.isEnded = true
  }
}
