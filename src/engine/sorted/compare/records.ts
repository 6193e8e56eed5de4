// The comparer of strings, bytes and tuples that are records in an arena.

import { LONG_HEADER, LONG_HEADER_BYTES, scratch } from '../../slots/codecs/scratch'
import type { RecordColumn } from '../../slots/columns/records'
import { DIGEST_RANGE, codeOf, shareOf } from './comparer'
import { holdsNaN } from './key-types'
import type { TextComparer, Zones } from './zones'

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
export class RecordComparer implements TextComparer {
  zones: Zones | undefined = undefined
  /** How many units every key starts with. */
  private prefixLength = 0
  private readonly query = new Units()
  private readonly stored = new Units()
  // How many units the prepared key shares with the nearest keys on either side that it has been
  // compared with. Every key between those shares the lesser number, which is not read again.
  private matchedBelow = 0
  private matchedAbove = 0

  constructor(private readonly keys: RecordColumn<unknown>) {}

  skipPrefix(length: number): void {
    this.prefixLength = length
  }

  commonPrefix(oneSlot: number, otherSlot: number, limit: number): number {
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

  digest(key: unknown, anySlot: number): number {
    const { prefixLength, zones } = this
    const query = this.query.open(scratch.bytes, scratch.view, 0)
    this.matchedBelow = this.matchedAbove = 0
    if (zones !== undefined) {
      const zone = zones.ofKey(this, key)
      return zones.digest(zone, query.digest(zones.skips[zone]))
    }
    if (prefixLength === 0) return query.digest(0)
    const stored = this.open(this.keys, anySlot)
    const matched = query.mismatch(stored, 0, Math.min(prefixLength, query.length, stored.length))
    this.matchedBelow = this.matchedAbove = matched
    if (matched === prefixLength) return query.digest(prefixLength)
    return this.compare(anySlot) < 0 ? Infinity : 0
  }

  digestAfter(slot: number, skip: number): number {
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
