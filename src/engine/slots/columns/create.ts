import { AnyColumn } from './any'
import type { Column, Role } from './column'
import { type Kind, isNumericKind } from '../kinds'
import { NumericColumn } from './numeric'
import { RecordColumn } from './records'

/** A column with no slots. */
export function createColumn<T>(kind: Kind, role: Role): Column<T> {
  if (kind === 'any') return new AnyColumn()
  return isNumericKind(kind) ? new NumericColumn(kind, role) : new RecordColumn(kind, role)
}
