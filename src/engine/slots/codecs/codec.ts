import type { RecordKind } from '../kinds'

/** Turns the items of one kind into records, and back. */
export interface Codec {
  readonly kind: RecordKind
  /** Throws unless `item` is of this kind, and returns what `encode` takes. */
  check(item: unknown, subject: string): unknown
  /** Writes the record to the scratch. False if `item` is not of this kind, or is too long. */
  encode(item: unknown, maxBytes: number): boolean
  /** Why `encode` gave false. */
  refusal(item: unknown, subject: string, maxBytes: number): Error
  /** Reads the payload that lies in `arena` from `start` up to `end`. */
  decode(arena: Uint8Array, start: number, end: number, wide: boolean): unknown
}
