// Compares one key with the keys of a column, for every type but numbers, which need no help.
//
// A search goes by *digests* first: numbers that never order two keys the wrong way round, and so
// leave only ties to compare in full. The core's `sorted::keys` defines them.

import { addon } from '../../../native'
import type { Column } from '../../slots/columns/column'
import { NumericColumn } from '../../slots/columns/numeric'
import { RecordColumn } from '../../slots/columns/records'
import type { Compare } from '../settings'
import { type KeyOrder, customOrder, primitiveOrder } from './order'

export interface Comparer {
  /** Whether `key` can be compared with the keys. The rest of a search must follow at once. */
  prepare(key: unknown, isBound: boolean): boolean
  /** `anySlot` is the slot of any key of the column. */
  digest(key: unknown, anySlot: number): number
  /**
   * Negative if the key in `slot` is below `key`, and NaN if the two have no order. Each call of a
   * search must be for a key between the last that was below and the last that was above.
   */
  compare(slot: number, key: unknown): number
}

/** The digest of a text is below this. */
export const DIGEST_RANGE: number = 256 ** addon.DIGEST_BYTES

/** What a code unit adds to a digest: one byte, or 255 and then its own two. */
export const codeOf = (unit: number): number => (unit < 0xff ? unit : 0xff0000 | unit)
/** The fraction of a digest's range that is left after a code unit. */
export const shareOf = (unit: number): number => (unit < 0xff ? 2 ** -8 : 2 ** -24)

export class BigIntComparer implements Comparer {
  /** Digests are distances from `origin`, if there is one, which keeps close keys apart. */
  constructor(
    private readonly keys: Column<bigint>,
    private readonly origin: bigint | undefined,
  ) {}

  prepare(key: unknown, isBound: boolean): boolean {
    return typeof key === 'bigint' || (isBound && typeof key === 'number' && key === key)
  }

  digest(key: bigint | number): number {
    const { origin } = this
    if (origin === undefined) return Number(key)
    return typeof key === 'bigint' ? Number(key - origin) : key - Number(origin)
  }

  compare(slot: number, key: bigint | number): number {
    return primitiveOrder(this.keys.get(slot), key)
  }
}

/** Every digest is 0, so the user's function decides everything. */
export class CustomComparer implements Comparer {
  private readonly order: KeyOrder

  constructor(
    private readonly keys: Column<unknown>,
    compare: Compare,
  ) {
    this.order = customOrder(compare)
  }

  prepare(key: unknown, isBound: boolean): boolean {
    const { keys } = this
    if (keys instanceof RecordColumn) return keys.encode(key)
    if (!(keys instanceof NumericColumn)) return true
    return keys.holds(key) || (isBound && typeof key === 'number')
  }

  digest(): number {
    return 0
  }

  compare(slot: number, key: unknown): number {
    return this.order(this.keys.get(slot), key)
  }
}
