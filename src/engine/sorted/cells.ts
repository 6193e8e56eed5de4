// What a sorted layout does to a column that a hashed one never does: shift it, and read ahead.

import { AnyColumn } from '../slots/columns/any'
import type { Column } from '../slots/columns/column'
import type { NumericColumn } from '../slots/columns/numeric'
import { RecordColumn } from '../slots/columns/records'

/** Moves the slots from `start` up to `end` onto unused ones, and leaves unused what it vacates. */
export function moveSlots(column: Column<unknown>, start: number, end: number, to: number): void {
  const stop = to + end - start
  const vacated = to > start ? start : Math.max(start, stop)
  const vacatedEnd = to > start ? Math.min(end, to) : end
  if (column instanceof AnyColumn) {
    const { items } = column
    if (to > start) for (let slot = stop; end > start;) items[--slot] = items[--end]
    else while (to < stop) items[to++] = items[start++]
    for (let slot = vacated; slot < vacatedEnd; slot++) items[slot] = undefined
  } else if (column instanceof RecordColumn) {
    const starts = column.starts.copyWithin(to, start, end)
    for (let slot = vacated; slot < vacatedEnd; slot++) starts[slot] = 0
  } else if (start < end) {
    ;(column as NumericColumn<unknown>).cells.copyWithin(to, start, end)
  }
}

/** A map no larger than this stays in the processor's cache. */
export const MAX_CACHED_KEYS: number = 2 ** 16

/** Keeps V8 from dropping a read whose only purpose is to fill the cache. */
export const SINK: Int32Array = new Int32Array(1)

/**
 * Starts to load the values around two slots. JavaScript has no prefetch, so this reads them: the
 * processor then waits for the values and the keys together, and not one after the other.
 */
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
