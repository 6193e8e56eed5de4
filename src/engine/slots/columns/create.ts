import { AnyColumn } from './any'
import type { Column, Role } from './column'
import { type Kind, isNumericKind } from '../kinds'
import { NumericColumn } from './numeric'
import { RecordColumn } from './records'
import { UNIT_COLUMN } from './unit'

/** A column with no slots. */
export function createColumn<T>(kind: Kind | 'unit', role: Role): Column<T> {
  if (kind === 'any') return new AnyColumn()
  if (kind === 'unit') return UNIT_COLUMN as Column<T>
  return isNumericKind(kind) ? new NumericColumn(kind, role) : new RecordColumn(kind, role)
}
