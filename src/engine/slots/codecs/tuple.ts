// Tuples, as bytes that sort as the tuples do. Snapshots hold them, so the encoding is fixed.
//
//   null, false, true   | 1 |, | 2 |, | 3 |
//   number              | 4 | the double, big-endian: sign flipped, or all bits if negative |
//   bigint              | 6 | length: u32, big-endian | magnitude, big-endian |
//                       | 5 | the same with all bits flipped |              if it is negative
//   string, bytes       | 7 | units | 0 |, | 8 | units | 0 |
//   unit u              | u + 1 |  below 0x7f;  | 0x80 + high | low |  below 0x4000;  | 0xc0 | high | low |

import { coded, pastLimit, wrongType } from '../../../base/errors'
import { MAX_TUPLE_LENGTH } from '../../../base/limits'
import { unitAt, unitCount } from '../../../base/strings'
import { lengthOf } from '../../../base/typed-arrays'
import { isUsableBytes } from './bytes'
import type { Codec } from './codec'
import { payloadStart, scratch } from './scratch'
import { decodeText } from './text'

const NULL = 1
const FALSE = 2
const TRUE = 3
const NUMBER = 4
const NEGATIVE_BIGINT = 5
const BIGINT = 6
const STRING = 7
const BYTES = 8

const MAX_UNIT_BYTES = 3
const REFUSED = -1

const double = new Float64Array(1)
const halves = new Int32Array(double.buffer)
const halvesView = new DataView(double.buffer)

// Each writer takes the offset to write at, and returns the next.

function writeNumber(number: number, at: number): number {
  double[0] = number + 0
  const isNaN = number !== number
  const high = isNaN ? 0x7ff80000 : halves[1]
  const flip = high >> 31
  const { view } = scratch
  view.setUint8(at, NUMBER)
  view.setInt32(at + 1, high ^ (flip | (1 << 31)))
  view.setInt32(at + 5, isNaN ? 0 : halves[0] ^ flip)
  return at + 9
}

function writeBigInt(integer: bigint, at: number, maxBytes: number): number {
  const digits = (integer < 0n ? -integer : integer).toString(16)
  const length = (digits.length + 1) >> 1
  if (at + length > maxBytes) return REFUSED
  const end = at + 5 + length
  scratch.extend(end)
  const { bytes } = scratch
  bytes[at] = integer < 0n ? NEGATIVE_BIGINT : BIGINT
  scratch.view.setUint32(at + 1, length)
  bytes.write(digits.padStart(2 * length, '0'), at + 5, length, 'hex')
  if (integer < 0n) for (let i = at + 1; i < end; i++) bytes[i] ^= 0xff
  return end
}

function writeUnit(bytes: Uint8Array, unit: number, at: number): number {
  if (unit < 0x7f) {
    bytes[at] = unit + 1
    return at + 1
  }
  if (unit >= 0x4000) bytes[at++] = 0xc0
  bytes[at] = unit >= 0x4000 ? unit >> 8 : 0x80 + (unit >> 8)
  bytes[at + 1] = unit
  return at + 2
}

function writeUnits(units: string | Uint8Array, at: number, maxBytes: number): number {
  const length = typeof units === 'string' ? unitCount(units) : lengthOf(units)
  if (at + length > maxBytes) return REFUSED
  scratch.extend(at + MAX_UNIT_BYTES * length + 2)
  const { bytes } = scratch
  if (typeof units === 'string') {
    bytes[at++] = STRING
    for (let i = 0; i < length; i++) at = writeUnit(bytes, unitAt(units, i), at)
  } else {
    bytes[at++] = BYTES
    for (let i = 0; i < length; i++) at = writeUnit(bytes, units[i], at)
  }
  bytes[at] = 0
  return at + 1
}

function writeElement(element: unknown, at: number, maxBytes: number): number {
  scratch.extend(at + 9)
  if (typeof element === 'number') return writeNumber(element, at)
  if (typeof element === 'string' || isUsableBytes(element))
    return writeUnits(element, at, maxBytes)
  if (typeof element === 'bigint') return writeBigInt(element, at, maxBytes)
  if (element !== null && typeof element !== 'boolean') return REFUSED
  scratch.bytes[at] = element === null ? NULL : element ? TRUE : FALSE
  return at + 1
}

function encode(tuple: unknown, maxBytes: number): boolean {
  if (!Array.isArray(tuple)) return false
  const { length } = tuple
  if (!(typeof length === 'number' && length <= MAX_TUPLE_LENGTH)) return false
  scratch.begin(0)
  const { generation } = scratch
  let at = 1
  for (let i = 0; i < length; i++) {
    const element: unknown = tuple[i]
    // A getter used the scratch, so start again from a copy, which has no getters.
    if (scratch.generation !== generation) return encode(copyOf(tuple, length), maxBytes)
    at = writeElement(element, at, maxBytes)
    if (at === REFUSED || at - 1 > maxBytes) return false
  }
  const start = payloadStart(at - 1, 0)
  if (start > 1) scratch.bytes.copyWithin(start, 1, at)
  scratch.finish(at - 1, 0)
  return true
}

function copyOf(tuple: unknown[], length: number): unknown[] {
  const copy = []
  for (let i = 0; i < length; i++) copy.push(tuple[i])
  return copy
}

/** Reads no further than `end`, whatever the bytes are: they may come from a damaged snapshot. */
class Reader {
  private readonly arena: Uint8Array
  private readonly end: number
  private at: number

  constructor(arena: Uint8Array, start: number, end: number) {
    this.arena = arena
    this.at = start
    this.end = end
  }

  tuple(): unknown[] {
    const tuple: unknown[] = []
    while (this.at < this.end && tuple.length < MAX_TUPLE_LENGTH) tuple.push(this.element())
    return tuple
  }

  private byte(): number {
    return this.at < this.end ? this.arena[this.at++] : 0
  }

  private element(): unknown {
    const type = this.byte()
    if (type === NUMBER) return this.number()
    if (type === STRING) return this.string()
    if (type === BYTES) return this.bytes()
    if (type === BIGINT) return this.magnitude(0)
    if (type === NEGATIVE_BIGINT) return -this.magnitude(0xff)
    return type === NULL ? null : type === TRUE
  }

  private number(): number {
    const isNegative = this.arena[this.at] < 0x80
    for (let i = 0; i < 8; i++) {
      halvesView.setUint8(i, this.byte() ^ (isNegative ? 0xff : i === 0 ? 0x80 : 0))
    }
    return halvesView.getFloat64(0)
  }

  private magnitude(flip: number): bigint {
    let length = 0
    for (let i = 0; i < 4; i++) length = length * 256 + (this.byte() ^ flip)
    length = Math.min(length, this.end - this.at)
    scratch.begin(length)
    for (let i = 0; i < length; i++) scratch.bytes[i] = this.byte() ^ flip
    return BigInt(`0x0${scratch.bytes.toString('hex', 0, length)}`)
  }

  /** The next unit, or -1 after the last. */
  private unit(): number {
    const first = this.byte()
    if (first < 0x80) return first - 1
    return ((first < 0xc0 ? first - 0x80 : this.byte()) << 8) | this.byte()
  }

  /** Writes the units to the scratch as 16-bit numbers, and returns how many there are. */
  private units(): number {
    scratch.begin(0)
    let count = 0
    for (let unit = this.unit(); unit >= 0; unit = this.unit()) {
      scratch.extend(2 * count)
      scratch.view.setUint16(2 * count++, unit, true)
    }
    return count
  }

  private string(): string {
    const count = this.units()
    return decodeText(scratch.bytes, 0, 2 * count, true)
  }

  private bytes(): Uint8Array {
    const bytes = new Uint8Array(this.units())
    for (let i = 0; i < bytes.length; i++) bytes[i] = scratch.bytes[2 * i]
    return bytes
  }
}

const isElement = (element: unknown): boolean =>
  typeof element === 'object'
    ? element === null || isUsableBytes(element)
    : typeof element !== 'undefined' && typeof element !== 'function' && typeof element !== 'symbol'

/** A copy of `tuple`, which has no getters. Throws unless it is an array of what a tuple can hold. */
export function copyTuple(tuple: unknown, subject: string): unknown[] {
  if (!Array.isArray(tuple)) throw wrongType(subject, 'an array', tuple)
  const { length } = tuple
  if (!(typeof length === 'number' && length <= MAX_TUPLE_LENGTH)) {
    throw pastLimit(`the elements of ${subject}`, MAX_TUPLE_LENGTH, length)
  }
  const copy = copyOf(tuple, length)
  for (let index = 0; index < copy.length; index++) {
    if (isElement(copy[index])) continue
    const expected = 'null, a boolean, a number, a bigint, a string or a Uint8Array'
    throw wrongType(`element ${index} of ${subject}`, expected, copy[index])
  }
  return copy
}

function refusal(tuple: unknown, subject: string, maxBytes: number): Error {
  try {
    copyTuple(tuple, subject)
  } catch (error) {
    return error as Error
  }
  const message = `the limit on the bytes of ${subject} is ${maxBytes}, got more`
  return coded(new RangeError(message), 'LIMIT')
}

export const TUPLE_CODEC: Codec = {
  kind: 'tuple',
  check(item, subject) {
    if (!Array.isArray(item)) throw wrongType(subject, 'an array', item)
    return item
  },
  encode,
  refusal,
  decode: (arena, start, end) => new Reader(arena, start, end).tuple(),
}
