// Hashes and compares a short key in place. Up to these lengths that costs less than a call into Rust:
// for a string of 8 units, half as much. The tags are those of the core's `hashed::hash`.

import { unitAt, unitCount } from '../../../base/strings'
import { scratch } from '../codecs/scratch'
import type { RecordColumn } from '../columns/records'
import { SECRET } from './hash'

const MAX_UNITS = 16
const MAX_RECORD_BYTES = 32
/** The tag of a key that is left to Rust. A true tag of 0 is left to it too. */
export const NOT_SHORT = 0

const { imul } = Math

/** The record of the last key that was tagged. Reading a string twice would cost a third more. */
const words = new Int32Array(MAX_RECORD_BYTES / 4)
export const shortRecord: Uint8Array = new Uint8Array(words.buffer)

export function tagShortText(text: string): number {
  const length = unitCount(text)
  if (length > MAX_UNITS) return NOT_SHORT
  // A record opens with a byte of header, so each word ends with three units and carries the fourth.
  let carried = length << 1
  let sum = 0
  let at = 0
  for (; at + 3 < length; at += 4) {
    const a = unitAt(text, at)
    const b = unitAt(text, at + 1)
    const c = unitAt(text, at + 2)
    const d = unitAt(text, at + 3)
    if ((a | b | c | d) > 0xff) return NOT_SHORT
    const low = carried | (a << 8)
    const high = b | (c << 8)
    words[at >> 2] = low | (high << 16)
    sum = (sum + imul(low, SECRET[at >> 1]) + imul(high, SECRET[(at >> 1) + 1])) | 0
    carried = d
  }
  for (let rest = at; rest < length; rest++) {
    const unit = unitAt(text, rest)
    if (unit > 0xff) return NOT_SHORT
    carried |= unit << ((rest + 1) << 3)
  }
  words[at >> 2] = carried
  const last = imul(carried & 0xffff, SECRET[at >> 1]) + imul(carried >>> 16, SECRET[(at >> 1) + 1])
  return (sum + last) | 0
}

/** The tag of the record in the scratch. */
export function tagShortScratch(): number {
  const { view, length } = scratch
  if (length > MAX_RECORD_BYTES) return NOT_SHORT
  const last = (length - 1) >> 2
  let sum = 0
  for (let i = 0; i <= last; i++) {
    let word = view.getInt32(4 * i, true)
    if (i === last) word &= -1 >>> (-length << 3)
    words[i] = word
    sum = (sum + imul(word & 0xffff, SECRET[2 * i]) + imul(word >>> 16, SECRET[2 * i + 1])) | 0
  }
  return sum
}

/** The length of the record that was tagged last. */
export const shortRecordBytes = (): number => 1 + (shortRecord[0] >> 1)

/** Whether `slot` holds the record that was tagged last. */
export function holdsShortRecord({ starts, view }: RecordColumn<unknown>, slot: number): boolean {
  const start = starts[slot]
  const length = shortRecordBytes()
  const last = (length - 1) >> 2
  // The first word has the length, so no read passes the stored record and the arena's slack.
  for (let i = 0; i < last; i++) if (view.getInt32(start + 4 * i, true) !== words[i]) return false
  // The shift drops the bytes that lie past the record.
  return (view.getInt32(start + 4 * last, true) ^ words[last]) << (-length << 3) === 0
}
