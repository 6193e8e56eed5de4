// Strings: Latin-1 where every code unit fits, and otherwise UTF-16LE, lone surrogates included.

import { pastLimit, wrongType } from '../../../base/errors'
import { unitAt, unitCount } from '../../../base/strings'
import type { Codec } from './codec'
import { payloadStart, scratch } from './scratch'

/** Up to here a loop beats a call into Node. */
const MAX_LOOPED_UNITS = 48
/** V8 joins shorter strings by copying, and longer ones into a rope. */
const MAX_JOINED_UNITS = 6
const WIDE_UNIT = /[\u0100-\uffff]/

/** Writes whole words: the hash reads words, and would stall on bytes that were just written. */
function encodeShortLatin1(text: string): boolean {
  const length = unitCount(text)
  scratch.begin(length)
  const { words } = scratch
  let word = length << 1
  let allUnits = 0
  for (let at = 1; at <= length; at++) {
    const unit = unitAt(text, at - 1)
    allUnits |= unit
    if ((at & 3) === 0) {
      words[(at >> 2) - 1] = word
      word = 0
    }
    word |= unit << (at << 3)
  }
  words[length >> 2] = word
  scratch.length = length + 1
  return allUnits <= 0xff
}

function encodeAny(text: string, maxBytes: number): boolean {
  if (text.length > maxBytes) return false
  const wide = text.length <= MAX_LOOPED_UNITS || WIDE_UNIT.test(text) ? 1 : 0
  const bytes = text.length << wide
  if (bytes > maxBytes) return false
  scratch.begin(bytes)
  const start = payloadStart(bytes, wide)
  if (text.length > MAX_LOOPED_UNITS) {
    scratch.bytes.write(text, start, bytes, wide ? 'utf16le' : 'latin1')
  } else {
    const { view } = scratch
    for (let i = 0; i < text.length; i++) view.setUint16(start + 2 * i, text.charCodeAt(i), true)
  }
  scratch.finish(bytes, wide)
  return true
}

function encodeText(text: unknown, maxBytes: number): boolean {
  if (typeof text !== 'string') return false
  return (
    (unitCount(text) <= MAX_LOOPED_UNITS && encodeShortLatin1(text)) || encodeAny(text, maxBytes)
  )
}

export function decodeText(arena: Uint8Array, start: number, end: number, wide: boolean): string {
  if (!wide && end - start <= MAX_JOINED_UNITS) {
    let text = ''
    while (start < end) text += String.fromCharCode(arena[start++])
    return text
  }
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
