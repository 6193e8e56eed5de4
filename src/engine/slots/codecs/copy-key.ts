import { MAX_TUPLE_LENGTH } from '../../../base/limits'
import { isUsableBytes } from './bytes'

const copyIfBytes = (item: unknown): unknown => (isUsableBytes(item) ? new Uint8Array(item) : item)

/** Stands for the kind of a sorted map's undeclared keys, which may be tuples or bytes. */
export const INFERRED = 'inferred'

/**
 * A key of that kind as it is now, whatever the user then does to the original. Take one before a
 * callback gets the key. What is not of that kind is left for the write to refuse.
 */
export function copyKey<K>(kind: string | undefined, key: K): K {
  if (kind === INFERRED) kind = Array.isArray(key) ? 'tuple' : 'bytes'
  if (kind === 'bytes') return copyIfBytes(key) as K
  if (kind !== 'tuple' || !Array.isArray(key)) return key
  const { length } = key
  if (!(length <= MAX_TUPLE_LENGTH)) return key
  const copy = []
  for (let i = 0; i < length; i++) copy.push(copyIfBytes(key[i]))
  return copy as K
}
