// The values of a set: nothing.

import { readSlots } from './any'
import type { Checked, Column } from './column'

export const UNIT_COLUMN: Column<undefined> = {
  kind: 'unit',
  capacity: Infinity,
  check: (item) => item as Checked<undefined>,
  set() {},
  get: () => undefined,
  release() {},
  swap() {},
  resize() {},
  shrink() {},
  empty: () => UNIT_COLUMN,
  reserveFor() {},
  gather() {},
  scatter() {},
  copyOut: (slots) => readSlots(UNIT_COLUMN, slots),
  memoryUsage: () => 0,
  dispose() {},
}

export const NOTHING: Checked<undefined> = UNIT_COLUMN.check(undefined)
