// Starts to load memory that a search will soon need. JavaScript has no prefetch, so this reads it.

import type { AnyColumn } from '../slots/columns/any'
import type { Column } from '../slots/columns/column'
import { RecordColumn } from '../slots/columns/records'

/** A map no larger than this stays in the processor's cache. */
export const MAX_CACHED_KEYS: number = 2 ** 16

/** Keeps V8 from dropping a read whose only purpose is to fill the cache. */
export const SINK: Int32Array = new Int32Array(1)

/** The processor then waits for the values and the keys together, and not one after the other. */
export function prefetchValues(column: Column<unknown>, one: number, other: number): void {
  if (column.kind === 'any') {
    const { items } = column as AnyColumn<unknown>
    SINK[0] = +(items[one] === undefined) + +(items[other] === undefined)
  } else {
    prefetchDeclared(column, one, other)
  }
}

function prefetchDeclared(column: Column<unknown>, one: number, other: number): void {
  if (column instanceof RecordColumn) {
    SINK[0] = column.starts[one] ^ column.starts[other]
  } else if (column.kind !== 'i64' && column.kind !== 'u64') {
    SINK[0] = +(column.get(one) === column.get(other))
  }
}
