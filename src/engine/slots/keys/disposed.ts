import { disposed } from '../../../base/errors'
import type { KeyTable } from './key-table'

function refuse(): never {
  throw disposed()
}

/** Takes the place of a disposed collection's keys, so that a look-up needs no check of its own. */
export const DISPOSED_KEYS = {
  get column(): never {
    return refuse()
  },
  check: refuse,
  find: refuse,
} as unknown as KeyTable<never>
