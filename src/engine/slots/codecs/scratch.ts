// The one record that is being looked up or stored. The core's `columns::records` has the layout.

import { addon } from '../../../native'
import { allocateAlone } from '../../../native/allocate'
import { frameRecord } from '../../../native/frame'

export const LONG_HEADER: number = addon.LONG_HEADER
export const LONG_HEADER_BYTES: number = addon.LONG_HEADER_BYTES

const FRAME_ROOM = frameRecord.length - LONG_HEADER_BYTES
const MAX_KEPT_BYTES = 1 << 20

const viewOf = ({ buffer, byteOffset, length }: Buffer): DataView =>
  new DataView(buffer, byteOffset, length)
const FRAME_VIEW = viewOf(frameRecord)

/** A short record lies in the frame, where Rust reads it at no cost. */
class Scratch {
  bytes: Buffer = frameRecord
  view: DataView = FRAME_VIEW
  /** Of the header and the payload. */
  length = 0
  /** Changes with every record, so an encoder can tell that a getter used the scratch under it. */
  generation = 0
  private room = FRAME_ROOM
  /** The buffer of an earlier long record, kept for the next. */
  private spare: Buffer | undefined = undefined

  /** Starts a record, with room for a payload of that many bytes. */
  begin(payloadBytes: number): void {
    this.generation = (this.generation + 1) & 0xfffffff
    if (payloadBytes > FRAME_ROOM) {
      this.useLong(payloadBytes)
    } else if (this.bytes !== frameRecord) {
      this.bytes = frameRecord
      this.view = FRAME_VIEW
      this.room = FRAME_ROOM
    }
  }

  /** Makes room for a longer payload, and keeps what has been written. */
  extend(payloadBytes: number): void {
    if (payloadBytes <= this.room) return
    const old = this.bytes
    this.useLong(Math.max(payloadBytes, 2 * this.room))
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

  private useLong(room: number): void {
    const length = LONG_HEADER_BYTES + room
    let bytes = this.spare
    if (bytes === undefined || bytes.length < length) {
      bytes = Buffer.from(allocateAlone(Uint8Array, length).buffer)
      if (length <= MAX_KEPT_BYTES) this.spare = bytes
    }
    this.bytes = bytes
    this.view = viewOf(bytes)
    this.room = bytes.length - LONG_HEADER_BYTES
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
