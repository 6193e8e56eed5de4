// Compares one key with the keys of a column, for every type but numbers, which need no help.
//
// A search goes by digests first: numbers that never order two keys the wrong way round, and so
// leave only ties to compare. The core's `sorted::keys` defines them.

import { LONG_HEADER, LONG_HEADER_BYTES, scratch } from '../slots/codecs/scratch'
import type { Column } from '../slots/columns/column'
import { NumericColumn } from '../slots/columns/numeric'
import { RecordColumn } from '../slots/columns/records'
import { type KeyType, type Order, customOrder, holdsNaN, primitiveOrder } from './keys'
import type { Compare } from './settings'
import { DIGEST_RANGE, type FenceComparer, type Zones } from './zones'

export interface Comparer {
  /** Whether `key` can be compared with the keys. The rest of a search must follow at once. */
  prepare(key: unknown, isBound: boolean): boolean
  /** `anchor` is the slot of any key. */
  digest(key: unknown, anchor: number): number
  /** For a pass over all keys, which follows any change to the prefix or the zones. */
  digestAt(slot: number, rank: number): number
  /**
   * Negative if the key in `slot` is below `key`, and NaN if the two have no order. Each call of a
   * search must be for a key between the last that was below and the last that was above.
   */
  compare(slot: number, key: unknown): number
}

/** For keys that are made of code units. */
export abstract class UnitsComparer {
  /** While there are zones, the prefix is not used. */
  zones: Zones | undefined = undefined
  /** How many units every key starts with. */
  protected shared = 0

  /** How many units two keys start with, up to `limit`. */
  abstract sharedBy(one: number, other: number, limit: number): number
  /** The digest of what follows the first `skip` units of a key. */
  protected abstract digestAfter(slot: number, skip: number): number

  /**
   * Has digests leave out the prefix that the least and the greatest key share, and returns whether
   * that may have changed them. The prefix gets longer only if `isFresh`.
   */
  fitPrefix(least: number, greatest: number, isFresh: boolean): boolean {
    const { shared } = this
    this.shared = this.sharedBy(least, greatest, isFresh ? Infinity : shared)
    return isFresh || this.shared !== shared
  }

  digestAt(slot: number, rank: number): number {
    const { zones } = this
    if (zones === undefined) return this.digestAfter(slot, this.shared)
    const zone = zones.ofRank(rank)
    return zones.digest(zone, this.digestAfter(slot, zones.skips[zone]))
  }
}

const codeOf = (unit: number): number => (unit < 0xff ? unit : 0xff0000 | unit)
const shareOf = (unit: number): number => (unit < 0xff ? 2 ** -8 : 2 ** -24)

function digestText(text: string, skip: number): number {
  let digest = 0
  for (let i = skip, weight = DIGEST_RANGE; i < text.length && weight > 1; i++) {
    const unit = text.charCodeAt(i)
    weight *= shareOf(unit)
    digest += Math.floor(codeOf(unit) * weight)
  }
  return digest
}

/** Strings that stay in the heap. */
class StringComparer extends UnitsComparer implements Comparer, FenceComparer {
  /** What every key starts with. */
  private prefix = ''

  constructor(private readonly keys: Column<string>) {
    super()
  }

  sharedBy(oneSlot: number, otherSlot: number, limit: number): number {
    const one = this.keys.get(oneSlot)
    const other = this.keys.get(otherSlot)
    const end = Math.min(one.length, other.length, limit)
    let shared = 0
    while (shared < end && one.charCodeAt(shared) === other.charCodeAt(shared)) shared++
    return shared
  }

  override fitPrefix(least: number, greatest: number, isFresh: boolean): boolean {
    const isChanged = super.fitPrefix(least, greatest, isFresh)
    if (isChanged) this.prefix = this.keys.get(least).slice(0, this.shared)
    return isChanged
  }

  prepare(key: unknown): boolean {
    return typeof key === 'string'
  }

  digest(key: string): number {
    const { prefix, zones } = this
    if (zones !== undefined) {
      const zone = zones.ofKey(this, key)
      return zones.digest(zone, digestText(key, zones.skips[zone]))
    }
    if (prefix !== '' && !key.startsWith(prefix)) return key < prefix ? 0 : Infinity
    return digestText(key, prefix.length)
  }

  protected digestAfter(slot: number, skip: number): number {
    return digestText(this.keys.get(slot), skip)
  }

  compare(slot: number, key: string): number {
    const stored = this.keys.get(slot)
    return stored === key ? 0 : stored < key ? -1 : 1
  }

  compareIn(keys: Column<string>, slot: number, key: string): number {
    return +(keys.get(slot) > key)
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
  bytes: Uint8Array = scratch.bytes
  view: DataView = scratch.view
  start = 0
  length = 0
  wide = 0

  /** A record that is out of bounds is empty. */
  open(bytes: Uint8Array, view: DataView, at: number): this {
    let header = bytes[at] | 0
    let start = at + 1
    if (header === LONG_HEADER) {
      header = bytes[at + 1] | (bytes[at + 2] << 8) | (bytes[at + 3] << 16) | (bytes[at + 4] << 24)
      start = at + LONG_HEADER_BYTES
    }
    this.bytes = bytes
    this.view = view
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
    if ((this.wide | other.wide) === 0) {
      for (; index + 4 <= end; index += 4) {
        const bits =
          this.view.getInt32(this.start + index) ^ other.view.getInt32(other.start + index)
        if (bits !== 0) return index + (Math.clz32(bits) >> 3)
      }
    }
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
class RecordComparer extends UnitsComparer implements Comparer, FenceComparer {
  private readonly query = new Units()
  private readonly stored = new Units()
  // How many units the prepared key shares with the nearest keys on either side that it has been
  // compared with. Every key between those shares the lesser number, which is not read again.
  private matchedBelow = 0
  private matchedAbove = 0

  constructor(private readonly keys: RecordColumn<unknown>) {
    super()
  }

  sharedBy(oneSlot: number, otherSlot: number, limit: number): number {
    const one = this.open(this.keys, oneSlot)
    const other = this.open(this.keys, otherSlot, this.query)
    return one.mismatch(other, 0, Math.min(one.length, other.length, limit))
  }

  private open(keys: RecordColumn<unknown>, slot: number, units = this.stored): Units {
    return units.open(keys.arena, keys.view, keys.starts[slot])
  }

  prepare(key: unknown): boolean {
    return !holdsNaN(key) && this.keys.encode(key)
  }

  digest(key: unknown, anchor: number): number {
    const { shared, zones } = this
    const query = this.query.open(scratch.bytes, scratch.view, 0)
    this.matchedBelow = this.matchedAbove = 0
    if (zones !== undefined) {
      const zone = zones.ofKey(this, key)
      return zones.digest(zone, query.digest(zones.skips[zone]))
    }
    if (shared === 0) return query.digest(0)
    const stored = this.open(this.keys, anchor)
    const matched = query.mismatch(stored, 0, Math.min(shared, query.length, stored.length))
    this.matchedBelow = this.matchedAbove = matched
    if (matched === shared) return query.digest(shared)
    return this.compare(anchor) < 0 ? Infinity : 0
  }

  protected digestAfter(slot: number, skip: number): number {
    return this.open(this.keys, slot).digest(skip)
  }

  compare(slot: number): number {
    return this.compareIn(this.keys, slot)
  }

  compareIn(keys: RecordColumn<unknown>, slot: number): number {
    const { query } = this
    const stored = this.open(keys, slot)
    const end = Math.min(stored.length, query.length)
    const index = stored.mismatch(query, Math.min(this.matchedBelow, this.matchedAbove), end)
    const order = index < end ? stored.at(index) - query.at(index) : stored.length - query.length
    if (order > 0) this.matchedAbove = index
    else this.matchedBelow = index
    return order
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
  if (keys instanceof RecordColumn) {
    const comparer = new RecordComparer(keys)
    if (frozenCount > 0) comparer.fitPrefix(0, frozenCount - 1, true)
    return comparer
  }
  if (type === 'string') return new StringComparer(keys as Column<string>)
  const integers = keys as Column<bigint>
  return new BigIntComparer(integers, frozenCount > 0 ? integers.get(0) : undefined)
}
