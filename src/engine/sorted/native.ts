// How a key column crosses into the core.

import { addon } from '../../native'
import type { OrderedFormat, Want } from '../../native/bindings'
import type { Column } from '../slots/columns/column'
import { NumericColumn } from '../slots/columns/numeric'
import type { RecordColumn } from '../slots/columns/records'

export type { Want }

export type NativeKeys = [format: OrderedFormat, cells: NodeJS.TypedArray, arena: Uint8Array]

export const NO_BYTES: Uint8Array = new Uint8Array(0)

const FORMATS = {
  i32: addon.OrderedFormat.I32,
  u32: addon.OrderedFormat.U32,
  f64: addon.OrderedFormat.F64,
  i64: addon.OrderedFormat.I64,
  u64: addon.OrderedFormat.U64,
}

export const LOWER_BOUND: Want = addon.Want.LowerBound
export const UPPER_BOUND: Want = addon.Want.UpperBound
export const RANK: Want = addon.Want.Rank

/** The first `count` keys of `column`, whose kind is not `'any'`. */
export function nativeKeys(column: Column<unknown>, count: number): NativeKeys {
  if (column instanceof NumericColumn) {
    return [FORMATS[column.kind], column.cells.subarray(0, count), NO_BYTES]
  }
  const { starts, arena } = column as RecordColumn<unknown>
  return [addon.OrderedFormat.Records, starts.subarray(0, count), arena]
}

export const asInts = ({ buffer, byteOffset, byteLength }: NodeJS.TypedArray): Int32Array =>
  new Int32Array(buffer, byteOffset, Math.floor(byteLength / 4))

export const asFloats = ({ buffer, byteOffset, byteLength }: NodeJS.TypedArray): Float64Array =>
  new Float64Array(buffer, byteOffset, Math.floor(byteLength / 8))
