// Puts a head and its sections in the container, without a copy of the whole in between.

import { constants } from 'node:buffer'
import { addon } from '../../native'
import type { MapHead } from '../../native/bindings'
import { allocateAlone } from '../../native/allocate'
import { outOfMemory, pastLimit } from '../../base/errors'
import { Region } from './region'

const { SNAPSHOT_ALIGNMENT, SNAPSHOT_HEAD_BYTES, SNAPSHOT_TRAILER_BYTES } = addon

/** A `save` sums this much between two turns of the event loop. */
const CHUNK_BYTES = 2 << 20

export interface MapContents {
  readonly head: MapHead
  readonly sections: readonly Uint8Array[]
}

const paddingOf = ({ length }: Uint8Array): number => -length & (SNAPSHOT_ALIGNMENT - 1)

function totalBytes({ sections }: MapContents): number {
  const frame = SNAPSHOT_HEAD_BYTES + SNAPSHOT_TRAILER_BYTES
  return sections.reduce((sum, section) => sum + section.length + paddingOf(section), frame)
}

function* bodyOf({ head, sections }: MapContents): Generator<Uint8Array> {
  const lengths = sections.map(({ length }) => length)
  yield Uint8Array.from(addon.encodeMapHead(head, lengths))
  for (const section of sections) {
    for (let at = 0; at < section.length; at += CHUNK_BYTES) {
      yield section.subarray(at, at + CHUNK_BYTES)
    }
    yield new Uint8Array(paddingOf(section))
  }
}

/** The bytes of the snapshot. The sections must not change until the last has been used. */
export function* chunksOf(contents: MapContents): Generator<Uint8Array> {
  let checksum = 0
  for (const chunk of bodyOf(contents)) {
    checksum = addon.checksum(checksum, chunk)
    yield chunk
  }
  yield new Uint8Array(Uint32Array.of(checksum).buffer)
}

/** Room for a snapshot that is to be one `Uint8Array`. */
export function allocateSnapshot(length: number): Uint8Array {
  if (length > constants.MAX_LENGTH) {
    throw pastLimit('the bytes of a Uint8Array', constants.MAX_LENGTH, length)
  }
  return allocateAlone(Uint8Array, length)
}

export function toBytes(contents: MapContents): Uint8Array {
  const bytes = allocateSnapshot(totalBytes(contents))
  Region.of(bytes).fill(chunksOf(contents))
  return bytes
}

/** The snapshot in shared memory: `earlier`, if that has the very same bytes. */
export function toShared(
  contents: MapContents,
  earlier: SharedArrayBuffer | undefined,
): SharedArrayBuffer {
  const length = totalBytes(contents)
  if (earlier?.byteLength === length && Region.of(earlier).holds(chunksOf(contents))) return earlier
  let buffer: SharedArrayBuffer
  try {
    buffer = new SharedArrayBuffer(length)
  } catch (cause) {
    throw outOfMemory(length, cause)
  }
  const region = Region.of(buffer)
  for (const window of region.windows()) addon.adviseHugePages(window)
  region.fill(chunksOf(contents))
  return buffer
}
