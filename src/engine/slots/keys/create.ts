import { type KeyKind, isNumericKind } from '../kinds'
import { AnyKeys } from './any'
import { ContentKeys } from './content'
import type { KeyTable } from './key-table'
import { NumericKeys } from './numeric'

export function createKeyTable<K>(kind: KeyKind): KeyTable<K> {
  if (kind === 'any') return new AnyKeys()
  return isNumericKind(kind) ? new NumericKeys(kind) : new ContentKeys(kind)
}
