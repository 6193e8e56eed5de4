// The one record that is being looked up or stored. The core's `columns::records` has the layout.

import { addon } from '../../../native'
import { allocateAlone } from '../../../native/allocate'

export const LONG_HEADER: number = addon.LONG_HEADER
export const LONG_HEADER_BYTES = 5

const USUAL_BYTES = 4096
const MAX_KEPT_BYTES = 1 << 20
/** A long header, and the zeros that fill the last word. */
const OVERHEAD = LONG_HEADER_BYTES + 4

class Scratch {
  bytes!: Buffer
  view!: DataView
  words!: Int32Array
  /** Of the header and the payload. Zeros follow, to the end of the word. */
  length = 0
  /** Changes with every record, so an encoder can tell that a getter used the scratch under it. */
  turn = 0
  private room = 0

  constructor() {
    this.replace(USUAL_BYTES)
  }

  /** Starts a record, with room for a payload of that many bytes. */
  begin(payloadBytes: number): void {
    this.turn = (this.turn + 1) & 0xfffffff
    if (payloadBytes > this.room || this.room > MAX_KEPT_BYTES) {
      this.replace(Math.max(payloadBytes, USUAL_BYTES))
    }
  }

  /** Makes room for a longer payload, and keeps what has been written. */
  extend(payloadBytes: number): void {
    if (payloadBytes <= this.room) return
    const old = this.bytes
    this.replace(Math.max(payloadBytes, 2 * this.room))
    this.bytes.set(old)
  }

  /** Ends a record whose payload was written at `payloadStart(payloadBytes, wide)`. */
  finish(payloadBytes: number, wide: 0 | 1): void {
    const header = payloadBytes * 2 + wide
    if (header < LONG_HEADER) {
      this.bytes[0] = header
      this.pad(1 + payloadBytes)
    } else {
      this.bytes[0] = LONG_HEADER
      this.view.setUint32(1, header, true)
      this.pad(LONG_HEADER_BYTES + payloadBytes)
    }
  }

  /** Makes a copy of the record that lies in `source` from `start` up to `end`. */
  load(source: Uint8Array, start: number, end: number): void {
    this.begin(end - start)
    copyBytes(source, start, end, this.bytes, 0)
    this.pad(end - start)
  }

  private pad(length: number): void {
    this.length = length
    this.view.setInt32(length, 0)
  }

  private replace(room: number): void {
    this.words = allocateAlone(Int32Array, Math.ceil((room + OVERHEAD) / 4))
    this.bytes = Buffer.from(this.words.buffer)
    this.view = new DataView(this.words.buffer)
    this.room = room
  }
}

export const scratch: Scratch = new Scratch()

export const payloadStart = (payloadBytes: number, wide: 0 | 1): number =>
  payloadBytes * 2 + wide < LONG_HEADER ? 1 : LONG_HEADER_BYTES

/** Below this a loop beats the two calls into the engine. */
const MAX_LOOPED_BYTES = 48

export function copyBytes(
  source: Uint8Array,
  start: number,
  end: number,
  target: Uint8Array,
  at: number,
): void {
  if (end - start > MAX_LOOPED_BYTES) target.set(source.subarray(start, end), at)
  else while (start < end) target[at++] = source[start++]
}
