// Shifts the slots of a column, as an insert into a leaf or a removal from one must.

import { AnyColumn } from '../../slots/columns/any'
import type { Column } from '../../slots/columns/column'
import type { NumericColumn } from '../../slots/columns/numeric'
import { RecordColumn } from '../../slots/columns/records'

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
  } else if (start < end && column.kind !== 'unit') {
    const { cells, kind } = column as NumericColumn<unknown>
    // Within a leaf, the call of `copyWithin` costs more than a loop.
    if (to > start || kind === 'i64' || kind === 'u64') cells.copyWithin(to, start, end)
    else while (to < stop) cells[to++] = cells[start++]
  }
}
