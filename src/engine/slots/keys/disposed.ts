import { disposed } from '../../../base/errors'
import type { KeyTable } from './key-table'

/** Takes the place of a disposed collection's keys, so that a look-up needs no check of its own. */
export const DISPOSED_KEYS = {
  get column(): never {
    throw disposed()
  },
  find(): never {
    throw disposed()
  },
} as unknown as KeyTable<never>
