// IndexMap's hot paths for undeclared keys and values.
//
// They repeat those of the store on purpose. V8 learns types for each function, and these see only
// one kind of key table and column, whatever else the program uses.

import { AnyColumn, untyped } from '../slots/columns/any'
import { IteratorBase } from './iterator-base'
import { unitAt, unitCount } from '../../base/strings'
import { AnyKeys, MAX_SCANNED_SLOTS } from '../slots/keys/any'
import { tagShortString } from '../slots/keys/hash'
import { InsertionStore } from './insertion-store'
import type { Cursor } from '../slots/store'

/** A store whose `isPlain` is true. Disposing of it makes any use of `keys` throw. */
export type PlainStore<K, V> = InsertionStore<K, V> & { keys: AnyKeys<K>; values: AnyColumn<V> }

export const isPlain = <K, V>(store: InsertionStore<K, V>): store is PlainStore<K, V> =>
  store.isPlain === true

/** What a new map keeps its keys or its values in, until it needs a store. */
export function fewSlots<T>(): (T | undefined)[] {
  // oxlint-disable-next-line unicorn/no-new-array -- V8 allocates this in line
  return untyped(new Array<T | undefined>(MAX_SCANNED_SLOTS))
}

/** One of 32 bits, the same for equal keys. */
export function markOf(key: unknown): number {
  if (typeof key === 'number') return 1 << key
  if (typeof key !== 'string') return 1
  const length = unitCount(key)
  return length === 0 ? 1 : 1 << unitAt(key, length - 1)
}

/** A store around the arrays from `fewSlots`, whose first `size` slots are in use. */
export function storeAround<K, V>(
  keys: (K | undefined)[],
  values: (V | undefined)[],
  size: number,
): InsertionStore<K, V> {
  const store = new InsertionStore<K, V>(
    new AnyKeys(new AnyColumn(keys)),
    new AnyColumn(values),
    keys.length,
  )
  store.size = store.end = size
  return store
}

// The next two take a store whose keys are not scanned, and that has an unused slot at its end.

export function setInteger<V>(store: PlainStore<unknown, V>, key: number, value: V): void {
  const { keys } = store
  let slot = keys.integers.find(key)
  if (slot < 0) {
    keys.insertInteger(key, store.end)
    keys.column.items[(slot = claim(store))] = key
  }
  store.values.items[slot] = value
}

export function setShortString<V>(store: PlainStore<unknown, V>, key: string, value: V): void {
  const { keys } = store
  let slot = keys.findString(key, tagShortString(key, keys.hashesTails))
  if (slot < 0) {
    keys.insertString(key, store.end)
    keys.column.items[(slot = claim(store))] = key
  }
  store.values.items[slot] = value
}

function claim(store: InsertionStore<unknown, unknown>): number {
  store.size++
  return store.end++
}

export function setPlain<K, V>(store: PlainStore<K, V>, key: K, value: V): void {
  const { keys } = store
  let slot = keys.find(key)
  if (slot < 0) {
    if (store.end === store.slots) store.makeRoom(1)
    keys.add(key, store.end)
    slot = claim(store)
  }
  store.values.items[slot] = value
}

export function visitPlain<K, V, Owner>(
  store: PlainStore<K, V>,
  owner: Owner,
  visit: (value: V, key: K, owner: Owner) => void,
): void {
  const cursor = store.cursor()
  let slot = store.head
  // Counting is quicker than the cursor, which takes over once there are holes or new numbers.
  for (; slot < store.end && store.holes === undefined && cursor.isCurrent(); slot++) {
    visit(store.values.items[slot]!, store.keys.column.items[slot]!, owner)
  }
  cursor.skipTo(slot)
  while ((slot = cursor.next()) >= 0) {
    visit(store.values.items[slot]!, store.keys.column.items[slot]!, owner)
  }
}

export class PlainEntryIterator<K, V> extends IteratorBase<[K, V]> {
  private readonly store: PlainStore<K, V>
  private readonly cursor: Cursor

  constructor(store: PlainStore<K, V>) {
    super()
    this.store = store
    this.cursor = store.cursor()
  }

  next(): IteratorResult<[K, V], undefined> {
    const { store } = this
    const slot = this.cursor.next()
    const value = slot < 0 ? undefined : [store.keys.column.items[slot], store.values.items[slot]]
    return { value, done: slot < 0 } as IteratorResult<[K, V], undefined>
  }
}
