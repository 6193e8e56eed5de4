// IndexMap's hot paths for a store of undeclared keys and values.
//
// They repeat those of the store on purpose. V8 learns types for each function, and these see only
// one kind of key table, column and order, whatever else the program uses.

import { IteratorBase } from '../entries/iterator-base'
import { isInteger } from '../slots/keys/any'
import { tagDouble } from '../slots/keys/hash'
import type { UndeclaredStore } from '../slots/store'
import type { InsertionCursor } from './insertion-cursor'
import type { InsertionOrder } from './insertion-order'

type Undeclared<K, V> = UndeclaredStore<K, V, InsertionOrder>

export function getUndeclared<K, V>(store: Undeclared<K, V>, key: K): V | undefined {
  const { keys } = store
  // As `keys.find`, which V8 stops inlining once a program has used it with every type.
  let slot: number
  if (typeof key === 'number' && keys.hashesNumbers === true) {
    slot = (key | 0) === key ? keys.integers.find(key | 0) : keys.findHashed(key, tagDouble(key))
  } else {
    slot = typeof key === 'string' ? keys.findString(key) : keys.find(key)
  }
  return slot < 0 ? undefined : store.values.items[slot]
}

export function setUndeclared<K, V>(store: Undeclared<K, V>, key: K, value: V): void {
  const { keys, order } = store
  const { end } = order
  if (end === order.slotCount) return void store.set(key, value)
  const isHashedInteger = isInteger(key) && keys.integers.size > 0
  const slot = isHashedInteger ? keys.findOrAddInteger(key, end) : keys.findOrAdd(key, end)
  if (slot === end) order.occupy()
  store.values.items[slot] = value
}

export function visitUndeclared<K, V, Owner>(
  store: Undeclared<K, V>,
  owner: Owner,
  visit: (value: V, key: K, owner: Owner) => void,
): void {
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

export class UndeclaredEntryIterator<K, V> extends IteratorBase<[K, V]> {
  private cursor: InsertionCursor | undefined

  constructor(private readonly store: Undeclared<K, V>) {
    super()
    this.cursor = store.order.cursor()
  }

  next(): IteratorResult<[K, V], undefined> {
    const { store, cursor } = this
    const slot = cursor === undefined ? -1 : cursor.next()
    if (slot < 0) this.end()
    const value = slot < 0 ? undefined : [store.keys.column.items[slot], store.values.items[slot]]
    return { value, done: slot < 0 } as IteratorResult<[K, V], undefined>
  }

  private end(): void {
    if (this.cursor !== undefined) this.store.usable()
    this.cursor = undefined
  }
}
