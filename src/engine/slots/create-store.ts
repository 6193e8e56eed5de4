// Makes a store as a collection's options ask.

import type { Column } from './columns/column'
import { createColumn } from './columns/create'
import { UNIT_COLUMN } from './columns/unit'
import { createKeyTable } from './keys/create'
import type { KeyTable } from './keys/key-table'
import { readCapacity, readKeyKind, readValueKind } from './kinds'
import type { Order } from './order'
import { Store } from './store'

/** What `readOptions` gave. The values are not yet checked. */
export interface StoreOptions {
  keys?: unknown
  values?: unknown
  capacity?: unknown
}

/** Whether these options ask for more than a built-in table can do. */
export const needsStore = ({ keys = 'any', values = 'any', capacity = 0 }: StoreOptions): boolean =>
  keys !== 'any' || values !== 'any' || capacity !== 0

export const keysFor = <K>({ keys }: StoreOptions): KeyTable<K> => createKeyTable(readKeyKind(keys))

export const valuesFor = <V>({ values }: StoreOptions): Column<V> =>
  createColumn(readValueKind(values), 'a value')

/** Gives `engine` the room that the option `capacity` asks for. */
export function withCapacity<E extends { reserve(additional: number): void }>(
  engine: E,
  options: StoreOptions,
): E {
  const capacity = readCapacity(options.capacity)
  if (capacity > 0) engine.reserve(capacity)
  return engine
}

export function createMapStore<K, V, O extends Order>(
  order: O,
  options: StoreOptions,
  keys: KeyTable<K> = keysFor(options),
): Store<K, V, O> {
  return withCapacity(new Store(keys, valuesFor<V>(options), order), options)
}

export function createSetStore<K, O extends Order>(
  order: O,
  options: StoreOptions,
  keys: KeyTable<K> = keysFor(options),
): Store<K, undefined, O> {
  return withCapacity(new Store(keys, UNIT_COLUMN, order), options)
}
