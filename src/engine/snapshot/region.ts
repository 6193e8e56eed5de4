// A stretch of a buffer. Node 20 has buffers of any size, but no view of more than 4 GiB.

import { types } from 'node:util'
import { allocateAlone } from '../../native/allocate'
import { wrongType } from '../../base/errors'
import { detached, plainView, typedArrayName } from '../../base/typed-arrays'

/** What a snapshot can be read from. */
export type SnapshotBytes = ArrayBufferLike | ArrayBufferView

const WINDOW_BYTES = 2 ** 30
/** The size of the widest number in a section, which is the alignment that sections need. */
const CELL_BYTES = 8

/** Reads a property through the built-in getter, since a subclass can override it. */
const builtIn = <T>(Class: { prototype: object }, name: string, receiver: unknown): T =>
  Reflect.get(Class.prototype, name, receiver)

export class Region {
  constructor(
    readonly buffer: ArrayBufferLike,
    readonly offset: number,
    readonly length: number,
  ) {}

  static of(source: unknown): Region {
    const subject = 'the snapshot'
    if (typedArrayName(source) !== undefined) {
      const { buffer, byteOffset, byteLength } = plainView(source as Uint8Array, subject)
      return new Region(buffer, byteOffset, byteLength)
    }
    if (!types.isDataView(source) && !types.isAnyArrayBuffer(source)) {
      throw wrongType(subject, 'a buffer or a view of one', source)
    }
    try {
      const region = Region.ofUntyped(source)
      region.view(0, 0)
      return region
    } catch {
      throw detached(subject)
    }
  }

  private static ofUntyped(source: DataView | ArrayBufferLike): Region {
    if (types.isDataView(source)) {
      const read = <T>(name: string): T => builtIn(DataView, name, source)
      return new Region(read('buffer'), read('byteOffset'), read('byteLength'))
    }
    const Class = types.isSharedArrayBuffer(source) ? SharedArrayBuffer : ArrayBuffer
    return new Region(source, 0, builtIn(Class, 'byteLength', source))
  }

  /** Whether the memory can be read in place: nobody can take it away, and its numbers are aligned. */
  get isLasting(): boolean {
    return types.isSharedArrayBuffer(this.buffer) && this.offset % CELL_BYTES === 0
  }

  view(start: number, end: number): Uint8Array {
    return new Uint8Array(this.buffer, this.offset + start, end - start)
  }

  /** Views that together cover the bytes up to `end`. */
  *windows(end: number = this.length): Generator<Uint8Array> {
    for (let start = 0; start < end; start += WINDOW_BYTES) {
      yield this.view(start, Math.min(start + WINDOW_BYTES, end))
    }
  }

  /** Overwrites the bytes with `chunks`, end to end. */
  fill(chunks: Iterable<Uint8Array>): this {
    let end = 0
    for (const chunk of chunks) this.view(end, (end += chunk.length)).set(chunk)
    return this
  }

  /** Whether the bytes, which are as many as those of `chunks`, equal them. */
  holds(chunks: Iterable<Uint8Array>): boolean {
    let end = 0
    for (const chunk of chunks) {
      if (Buffer.compare(this.view(end, (end += chunk.length)), chunk) !== 0) return false
    }
    return true
  }

  copy(): Region {
    const { buffer } = allocateAlone(Float64Array, Math.ceil(this.length / CELL_BYTES))
    return new Region(buffer, 0, this.length).fill(this.windows())
  }
}
