// The one record that is being looked up or stored. The core's `columns::records` has the layout.

import { addon } from '../../../native'
import { allocateAlone } from '../../../native/allocate'

export const LONG_HEADER: number = addon.LONG_HEADER
export const LONG_HEADER_BYTES: number = addon.LONG_HEADER_BYTES

const USUAL_BYTES = 4096
const MAX_KEPT_BYTES = 1 << 20

class Scratch {
  bytes!: Buffer
  view!: DataView
  /** Of the header and the payload. */
  length = 0
  /** Changes with every record, so an encoder can tell that a getter used the scratch under it. */
  generation = 0
  private room = 0

  constructor() {
    this.replace(USUAL_BYTES)
  }

  /** Starts a record, with room for a payload of that many bytes. */
  begin(payloadBytes: number): void {
    this.generation = (this.generation + 1) & 0xfffffff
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
      this.length = 1 + payloadBytes
    } else {
      this.bytes[0] = LONG_HEADER
      this.view.setUint32(1, header, true)
      this.length = LONG_HEADER_BYTES + payloadBytes
    }
  }

  /** Makes a copy of the record that lies in `source` from `start` up to `end`. */
  load(source: Uint8Array, start: number, end: number): void {
    this.begin(end - start)
    copyBytes(source, start, end, this.bytes, 0)
    this.length = end - start
  }

  private replace(room: number): void {
    const { buffer } = allocateAlone(Uint8Array, LONG_HEADER_BYTES + room)
    this.bytes = Buffer.from(buffer)
    this.view = new DataView(buffer)
    this.room = room
  }
}

export const scratch: Scratch = new Scratch()

export const payloadStart = (payloadBytes: number, wide: 0 | 1): number =>
  payloadBytes * 2 + wide < LONG_HEADER ? 1 : LONG_HEADER_BYTES

/** Below this a loop beats `subarray` and `set`. */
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
