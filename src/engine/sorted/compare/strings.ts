// The comparer of strings that stay in the JavaScript heap.

import type { Column } from '../../slots/columns/column'
import { DIGEST_RANGE, codeOf, shareOf } from './comparer'
import type { TextComparer, Zones } from './zones'

function digestText(text: string, skip: number): number {
  let digest = 0
  for (let i = skip, weight = DIGEST_RANGE; i < text.length && weight > 1; i++) {
    const unit = text.charCodeAt(i)
    weight *= shareOf(unit)
    digest += Math.floor(codeOf(unit) * weight)
  }
  return digest
}

export class StringComparer implements TextComparer {
  zones: Zones | undefined = undefined
  /** What every key starts with. */
  private prefix = ''

  constructor(private readonly keys: Column<string>) {}

  skipPrefix(length: number, anySlot: number): void {
    this.prefix = this.keys.get(anySlot).slice(0, length)
  }

  commonPrefix(oneSlot: number, otherSlot: number, limit: number): number {
    const one = this.keys.get(oneSlot)
    const other = this.keys.get(otherSlot)
    const end = Math.min(one.length, other.length, limit)
    let length = 0
    while (length < end && one.charCodeAt(length) === other.charCodeAt(length)) length++
    return length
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

  digestAfter(slot: number, skip: number): number {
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
