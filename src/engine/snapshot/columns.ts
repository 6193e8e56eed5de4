// A column as two sections: its cells, and the arena that records have.

import { addon } from '../../native'
import { AnyColumn, blankArray } from '../slots/columns/any'
import type { Column, Role } from '../slots/columns/column'
import { type RecordKind, isNumericKind } from '../slots/kinds'
import { NUMERIC_FORMATS, NumericColumn } from '../slots/columns/numeric'
import { RecordColumn } from '../slots/columns/records'
import type { ArrayType } from '../../native/allocate'
import { damaged } from '../../base/errors'

export interface StoredColumn {
  readonly kind: string
  readonly cells: Uint8Array
  readonly arena: Uint8Array
}

export const bytesOf = (array: NodeJS.TypedArray, count: number = array.length): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, count * array.BYTES_PER_ELEMENT)

export const viewAs = <A>(Type: ArrayType<A>, { buffer, byteOffset, length }: Uint8Array): A =>
  new Type(buffer as ArrayBuffer, byteOffset, length / Type.BYTES_PER_ELEMENT)

/** Views of the first `count` slots. Of the columns in the heap, it takes only bigints. */
export function storeColumn(column: Column<unknown>, count: number): StoredColumn {
  if (column instanceof NumericColumn) {
    return { kind: column.kind, cells: bytesOf(column.cells, count), arena: new Uint8Array(0) }
  }
  if (!(column instanceof RecordColumn)) return storeBigInts(column as Column<bigint>, count)
  const { kind, starts, arena, used } = column
  return {
    kind,
    cells: bytesOf(starts, count),
    arena: bytesOf(arena, used + addon.ARENA_SLACK),
  }
}

/** A column that reads `stored` in place. The core has checked the lengths against the kind. */
export function columnOver(stored: StoredColumn, role: Role): Column<unknown> {
  const { kind, cells, arena } = stored
  if (isNumericKind(kind)) {
    return new NumericColumn(kind, role, viewAs(NUMERIC_FORMATS[kind].Type, cells))
  }
  if (kind === 'bigint') return readBigInts(stored)
  return RecordColumn.over(kind as RecordKind, role, viewAs(Uint32Array, cells), arena)
}

// Bigints past 64 bits are text, in hexadecimal.

function storeBigInts(column: Column<bigint>, count: number): StoredColumn {
  const texts = new RecordColumn<string>('string', 'a key')
  texts.resize(count)
  for (let slot = 0; slot < count; slot++) {
    texts.set(slot, texts.check(column.get(slot).toString(16)))
  }
  return { ...storeColumn(texts, count), kind: 'bigint' }
}

function readBigInts(stored: StoredColumn): Column<bigint> {
  const texts = columnOver({ ...stored, kind: 'string' }, 'a key') as Column<string>
  const column = new AnyColumn(blankArray<bigint>(texts.capacity))
  // Records that overlap could otherwise make far more digits than the file has bytes.
  let bytesLeft = stored.arena.length
  for (let slot = 0; slot < texts.capacity; slot++) {
    const text = texts.get(slot)
    bytesLeft -= text.length
    if (bytesLeft < 0 || !/^-?[0-9a-f]+$/.test(text)) throw damaged('a key is not a bigint')
    column.items[slot] = text[0] === '-' ? -BigInt(`0x${text.slice(1)}`) : BigInt(`0x${text}`)
  }
  return column
}
