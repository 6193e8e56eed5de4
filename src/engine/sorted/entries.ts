// Entries in ascending order, as two columns: what every bulk operation takes and gives.

import { type Column, type Role, pick } from '../slots/columns/column'
import { createColumn } from '../slots/columns/create'
import type { Kind } from '../slots/kinds'
import { type KeyType, initialType } from './compare/key-types'
import type { Settings } from './settings'

export interface SortedKeys<K> {
  readonly type: KeyType
  readonly keys: Column<K>
  readonly count: number
}

/** Distinct keys in ascending order, each in the slot of its rank, and their values. */
export interface SortedEntries<K, V> extends SortedKeys<K> {
  readonly values: Column<V>
}

/** Where undeclared keys go while they are read. */
const KINDS: Record<KeyType, Kind> = {
  number: 'f64',
  bigint: 'any',
  string: 'string',
  bytes: 'bytes',
  tuple: 'tuple',
  compared: 'any',
}

/** A column with no slots, for keys of that type. */
export const createKeyColumn = <K>({ keys }: Settings, type: KeyType): Column<K> =>
  createColumn(keys === 'any' ? KINDS[type] : keys, 'a key')

export function noEntries<K, V>(settings: Settings): SortedEntries<K, V> {
  const type = initialType(settings)
  const values = createColumn<V>(settings.values, 'a value')
  return { type, keys: createKeyColumn(settings, type), values, count: 0 }
}

/** The first `count` items of `column` as that kind: the column itself, or a checked copy. */
export function asKind<T>(
  column: Column<T>,
  count: number,
  kind: Kind | 'unit',
  role: Role,
): Column<T> {
  if (column.kind === kind) return column
  const copy = createColumn<T>(kind, role)
  copy.resize(count)
  for (let slot = 0; slot < count; slot++) copy.set(slot, copy.check(column.get(slot)))
  return copy
}

/** A copy of the entries in these slots. */
export function pickEntries<K, V>(
  { type, keys, values }: SortedEntries<K, V>,
  slots: Int32Array,
): SortedEntries<K, V> {
  return { type, keys: pick(keys, slots), values: pick(values, slots), count: slots.length }
}

/** Whether the core can compare these keys. */
export const isNative = ({ type, keys }: SortedKeys<unknown>): boolean =>
  type !== 'compared' && keys.kind !== 'any'
