// Undeclared keys and values, as a column of a kind that a snapshot can hold, and back.

import { types } from 'node:util'
import { coded, describe, isOutOfMemory } from '../../base/errors'
import { AnyColumn, blankArray } from '../slots/columns/any'
import type { Checked, Column } from '../slots/columns/column'
import { createColumn } from '../slots/columns/create'
import { TextBatch } from '../slots/columns/text-batch'
import { narrowestKind } from './narrow'

export const unsavable = (message: string, options?: ErrorOptions): TypeError =>
  coded(new TypeError(message, options), 'UNSAVABLE')

export function describeKey(key: unknown, depth = 0): string {
  if (Array.isArray(key) && depth === 0) {
    return `[${Array.from(key.slice(0, 8), (item) => describeKey(item, 1)).join(', ')}]`
  }
  return types.isUint8Array(key) ? `<${Buffer.from(key).toString('hex', 0, 32)}>` : describe(key)
}

/** The first `count` items in a column of the narrowest kind. This runs their getters. */
export function encodeItems(
  { items }: AnyColumn<unknown>,
  count: number,
  subjectAt: (slot: number) => string,
): Column<unknown> {
  const { kind, stringifies } = narrowestKind(items, count)
  const encoded = createColumn(kind, 'a value')
  encoded.resize(count)
  const texts = TextBatch.for(encoded)
  let slot = 0
  try {
    for (; slot < count; slot++) {
      const item = items[slot]
      if (stringifies) encoded.set(slot, JSON.stringify(item) as unknown as Checked<unknown>)
      else if (!texts?.accepts(slot, item)) encoded.set(slot, encoded.check(item))
    }
  } catch (cause) {
    if (isOutOfMemory(cause)) throw cause
    const reason =
      types.isNativeError(cause) || cause instanceof Error ? cause.message : describe(cause)
    throw unsavable(`${subjectAt(slot)} cannot be saved: ${reason}`, { cause })
  }
  texts?.flush()
  return encoded
}

export function decodeItems(column: Column<unknown>): AnyColumn<unknown> {
  const items = blankArray(column.capacity)
  for (let slot = 0; slot < items.length; slot++) items[slot] = column.get(slot)
  return new AnyColumn(items)
}
