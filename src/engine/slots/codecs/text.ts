// Strings: Latin-1 where every code unit fits, and otherwise UTF-16LE, lone surrogates included.
//
// Each length takes the quickest way: a loop here, a bare call into Rust, or Node's `Buffer`.

import { bare } from '../../../native'
import { LENGTH, MAX_BARE_UNITS, START, WIDE, registers } from '../../../native/frame'
import { pastLimit, wrongType } from '../../../base/errors'
import { unitAt, unitCount } from '../../../base/strings'
import type { Codec } from './codec'
import { payloadStart, scratch } from './scratch'

const MAX_LOOPED_UNITS = 16
const MAX_JOINED_UNITS = 3
const WIDE_UNIT = /[\u0100-\uffff]/

/** Whether `writeText` is the quickest way to encode `text`. */
export function suitsBareCall(text: string): boolean {
  const length = unitCount(text)
  return length > MAX_LOOPED_UNITS && length <= MAX_BARE_UNITS
}

/** Returns the length of the record, and writes it at `start` if that is no more than `room`. */
export function writeText(text: string, target: Uint8Array, start: number, room: number): number {
  registers[START] = start
  registers[LENGTH] = room
  bare.writeText(text, target)
  return registers[LENGTH]
}

/** False if a unit does not fit a byte. */
function encodeShortLatin1(text: string): boolean {
  const length = unitCount(text)
  scratch.begin(length)
  const { bytes } = scratch
  let allUnits = 0
  for (let i = 0; i < length; i++) allUnits |= bytes[i + 1] = unitAt(text, i)
  scratch.finish(length, 0)
  return allUnits <= 0xff
}

function encodeLong(text: string, maxBytes: number): boolean {
  if (text.length > maxBytes) return false
  const wide = WIDE_UNIT.test(text) ? 1 : 0
  const bytes = text.length << wide
  if (bytes > maxBytes) return false
  scratch.begin(bytes)
  scratch.bytes.write(text, payloadStart(bytes, wide), bytes, wide ? 'utf16le' : 'latin1')
  scratch.finish(bytes, wide)
  return true
}

function encodeText(text: unknown, maxBytes: number): boolean {
  if (typeof text !== 'string') return false
  const length = unitCount(text)
  if (length <= MAX_LOOPED_UNITS && encodeShortLatin1(text)) return true
  if (length > MAX_BARE_UNITS) return encodeLong(text, maxBytes)
  scratch.begin(2 * length)
  scratch.length = writeText(text, scratch.bytes, 0, scratch.bytes.length)
  return true
}

export function decodeText(arena: Uint8Array, start: number, end: number, wide: boolean): string {
  const length = end - start
  if (!wide && length <= MAX_JOINED_UNITS) {
    let text = ''
    while (start < end) text += String.fromCharCode(arena[start++])
    return text
  }
  if (length > MAX_BARE_UNITS) return decodeLong(arena, start, end, wide)
  registers[START] = start
  registers[LENGTH] = length
  registers[WIDE] = wide ? 1 : 0
  return bare.readText(arena)
}

/** Node keeps a very long string off the heap, where one made by Node-API could exhaust it. */
function decodeLong(arena: Uint8Array, start: number, end: number, wide: boolean): string {
  // Some versions of Node misread a Buffer past 2 GiB, and the scratch is always shorter.
  scratch.load(arena, start, end)
  return scratch.bytes.toString(wide ? 'utf16le' : 'latin1', 0, end - start)
}

export const TEXT_CODEC: Codec = {
  kind: 'string',
  check(item, subject) {
    if (typeof item !== 'string') throw wrongType(subject, 'a string', item)
    return item
  },
  encode: encodeText,
  refusal(item, subject, maxBytes) {
    if (typeof item !== 'string') return wrongType(subject, 'a string', item)
    return pastLimit(
      `the bytes of ${subject}`,
      maxBytes,
      item.length * (WIDE_UNIT.test(item) ? 2 : 1),
    )
  },
  decode: decodeText,
}
