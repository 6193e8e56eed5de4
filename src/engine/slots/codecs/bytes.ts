// Uint8Arrays, copied in and out.

import { allocateAlone } from '../../../native/allocate'
import { pastLimit, wrongType } from '../../../base/errors'
import { detached, isBytes, isDetached, lengthOf } from '../../../base/typed-arrays'
import type { Codec } from './codec'
import { copyBytes, payloadStart, scratch } from './scratch'

const MAX_LOOPED_BYTES = 24

export const isUsableBytes = (item: unknown): item is Uint8Array =>
  isBytes(item) && !isDetached(item)

const unusable = (item: unknown, subject: string): Error =>
  isBytes(item) ? detached(subject) : wrongType(subject, 'a Uint8Array', item)

export const BYTES_CODEC: Codec = {
  kind: 'bytes',
  check(item, subject) {
    if (!isUsableBytes(item)) throw unusable(item, subject)
    return item
  },
  encode(item, maxBytes) {
    if (!isBytes(item)) return false
    const length = lengthOf(item)
    if (length > maxBytes || (length === 0 && isDetached(item))) return false
    scratch.begin(length)
    const { bytes } = scratch
    if (length > MAX_LOOPED_BYTES) bytes.set(item, payloadStart(length, 0))
    else for (let i = 0; i < length; i++) bytes[1 + i] = item[i]
    scratch.finish(length, 0)
    return true
  },
  refusal(item, subject, maxBytes) {
    if (!isUsableBytes(item)) return unusable(item, subject)
    return pastLimit(`the bytes of ${subject}`, maxBytes, lengthOf(item))
  },
  decode(arena, start, end) {
    const copy = allocateAlone(Uint8Array, end - start)
    copyBytes(arena, start, end, copy, 0)
    return copy
  },
}
