// Compares one key with the keys of a column, for every type but numbers, which need no help.
//
// A search goes by digests first: numbers that never order two keys the wrong way round, and so
// leave only ties to compare. The core's `sorted::keys` defines them.

import { addon } from '../addon'
import { LONG_HEADER, LONG_HEADER_BYTES, scratch } from '../columns/codecs/scratch'
import type { Column } from '../columns/column'
import { NumericColumn } from '../columns/numeric'
import { RecordColumn } from '../columns/records'
import { type KeyType, type Order, customOrder, holdsNaN, primitiveOrder } from './keys'
import type { Compare } from './settings'

export interface Comparer {
  /** Whether `key` can be compared with the keys. The rest of a search must follow at once. */
  prepare(key: unknown, isBound: boolean): boolean
  digest(key: unknown): number
  digestAt(slot: number): number
  /** Negative if the key in `slot` is below `key`, and NaN if the two have no order. */
  compare(slot: number, key: unknown): number
}

const DIGEST_RANGE = 256 ** addon.DIGEST_BYTES

const codeOf = (unit: number): number => (unit < 0xff ? unit : 0xff0000 | unit)
const shareOf = (unit: number): number => (unit < 0xff ? 2 ** -8 : 2 ** -24)

/** Strings that stay in the heap. */
class StringComparer implements Comparer {
  constructor(private readonly keys: Column<string>) {}

  prepare(key: unknown): boolean {
    return typeof key === 'string'
  }

  digest(key: string): number {
    let digest = 0
    for (let i = 0, weight = DIGEST_RANGE; i < key.length && weight > 1; i++) {
      const unit = key.charCodeAt(i)
      weight *= shareOf(unit)
      digest += Math.floor(codeOf(unit) * weight)
    }
    return digest
  }

  digestAt(slot: number): number {
    return this.digest(this.keys.get(slot))
  }

  compare(slot: number, key: string): number {
    const stored = this.keys.get(slot)
    return stored < key ? -1 : stored === key ? 0 : 1
  }
}

class BigIntComparer implements Comparer {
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

  digestAt(slot: number): number {
    return this.digest(this.keys.get(slot))
  }

  compare(slot: number, key: bigint | number): number {
    return primitiveOrder(this.keys.get(slot), key)
  }
}

/** Every digest is 0, so the user's function decides everything. */
class CustomComparer implements Comparer {
  private readonly order: Order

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

  digestAt(): number {
    return 0
  }

  compare(slot: number, key: unknown): number {
    return this.order(this.keys.get(slot), key)
  }
}

/** The code units of one record. */
class Units {
  bytes: Uint8Array = new Uint8Array(0)
  start = 0
  length = 0
  wide = 0

  /** A record that is out of bounds is empty. */
  open(bytes: Uint8Array, at: number): this {
    let header = bytes[at] | 0
    let start = at + 1
    if (header === LONG_HEADER) {
      header = bytes[at + 1] | (bytes[at + 2] << 8) | (bytes[at + 3] << 16) | (bytes[at + 4] << 24)
      start = at + LONG_HEADER_BYTES
    }
    this.bytes = bytes
    this.start = start
    this.wide = header & 1
    this.length = start + (header >>> 1) <= bytes.length ? header >>> (1 + (header & 1)) : 0
    return this
  }

  at(index: number): number {
    const { bytes, start } = this
    if (this.wide === 0) return bytes[start + index]
    return bytes[start + 2 * index] | (bytes[start + 2 * index + 1] << 8)
  }

  /** Where the two first differ, from `start` up to `end`, which neither is shorter than. */
  mismatch(other: Units, start: number, end: number): number {
    let index = start
    while (index < end && this.at(index) === other.at(index)) index++
    return index
  }

  digest(skip: number): number {
    let digest = 0
    for (let i = skip, weight = DIGEST_RANGE; i < this.length && weight > 1; i++) {
      const unit = this.at(i)
      weight *= shareOf(unit)
      digest += Math.floor(codeOf(unit) * weight)
    }
    return digest
  }
}

/** The prepared key is the record in the scratch. */
class RecordComparer implements Comparer {
  private readonly query = new Units()
  private readonly stored = new Units()
  /** How many units every key starts with. */
  private readonly shared: number = 0
  /** As many, if the prepared key starts with them too. */
  private skip = 0

  constructor(
    private readonly keys: RecordColumn<unknown>,
    frozenCount: number,
  ) {
    if (frozenCount === 0) return
    const greatest = this.query.open(keys.arena, keys.starts[frozenCount - 1])
    const least = this.open(0)
    this.shared = least.mismatch(greatest, 0, Math.min(least.length, greatest.length))
  }

  private open(slot: number): Units {
    return this.stored.open(this.keys.arena, this.keys.starts[slot])
  }

  prepare(key: unknown): boolean {
    return !holdsNaN(key) && this.keys.encode(key)
  }

  digest(): number {
    const { shared } = this
    const query = this.query.open(scratch.bytes, 0)
    if (shared === 0) return query.digest(0)
    this.skip = query.mismatch(this.open(0), 0, Math.min(shared, query.length))
    if (this.skip === shared) return query.digest(shared)
    return this.compare(0) < 0 ? Infinity : 0
  }

  digestAt(slot: number): number {
    return this.open(slot).digest(this.shared)
  }

  compare(slot: number): number {
    const { query } = this
    const stored = this.open(slot)
    const end = Math.min(stored.length, query.length)
    const index = stored.mismatch(query, this.skip, end)
    return index < end ? stored.at(index) - query.at(index) : stored.length - query.length
  }
}

/**
 * The comparer for `keys`, unless they are numbers. If they ascend and never change, `frozenCount`
 * is how many there are: digests then leave out what they have in common.
 */
export function createComparer(
  type: KeyType,
  keys: Column<unknown>,
  compare: Compare | undefined,
  frozenCount = 0,
): Comparer | undefined {
  if (compare) return new CustomComparer(keys, compare)
  if (type === 'number') return undefined
  if (keys instanceof RecordColumn) return new RecordComparer(keys, frozenCount)
  if (type === 'string') return new StringComparer(keys as Column<string>)
  const integers = keys as Column<bigint>
  return new BigIntComparer(integers, frozenCount > 0 ? integers.get(0) : undefined)
}
