// Typed arrays for the collections' own use. They may share a buffer, so users never get one.

import { addon } from '.'
import { outOfMemory } from '../base/errors'

export interface ArrayType<A> {
  readonly BYTES_PER_ELEMENT: number
  new (length: number): A
  new (buffer: ArrayBuffer, byteOffset: number, length: number): A
}

const SLAB_BYTES = 16384
const MAX_SLAB_SHARE = 2048
const MIN_HUGE_PAGE_BYTES = 4 << 20
const MIN_DETACH_BYTES = 64 << 10

/** A buffer of its own costs over a microsecond, twenty times what a view of a shared one does. */
class Slab {
  private buffer = new ArrayBuffer(0)
  private used = SLAB_BYTES

  allocate<A extends NodeJS.TypedArray>(Type: ArrayType<A>, length: number): A {
    const bytes = length * Type.BYTES_PER_ELEMENT
    if (bytes > MAX_SLAB_SHARE) return allocateAlone(Type, length)
    if (this.used + bytes >= SLAB_BYTES) {
      this.buffer = allocateAlone(Uint8Array, SLAB_BYTES).buffer as ArrayBuffer
      this.used = 0
    }
    const start = this.used
    this.used += (bytes + 7) & ~7
    return new Type(this.buffer, start, length)
  }
}

const lasting = new Slab()
// Apart from the rest, so that a small map does not keep a slab of dead arrays alive.
const passing = new Slab()

/** Zeros, in a buffer that holds nothing else. Only such an array may be handed to a user. */
export function allocateAlone<A extends NodeJS.TypedArray>(Type: ArrayType<A>, length: number): A {
  const bytes = length * Type.BYTES_PER_ELEMENT
  let array: A
  try {
    array = new Type(length)
  } catch (cause) {
    throw outOfMemory(bytes, cause)
  }
  if (bytes >= MIN_HUGE_PAGE_BYTES) addon.adviseHugePages(array)
  return array
}

/** Zeros, aligned to 8 bytes. */
export function allocate<A extends NodeJS.TypedArray>(Type: ArrayType<A>, length: number): A {
  return lasting.allocate(Type, length)
}

/** A list of slots that is dropped when the call that needs it ends. */
export function allocateSlots(length: number): Int32Array {
  return passing.allocate(Int32Array, length)
}

/** The slots from `start` up to `end`. */
export function slotRange(start: number, end: number): Int32Array {
  const slots = allocateSlots(end - start)
  for (let i = 0; i < slots.length; i++) slots[i] = start + i
  return slots
}

/** Gives back the memory of a large array from `allocate` now, without waiting for the collector. */
export function free(array: NodeJS.TypedArray): void {
  if (array.byteLength >= MIN_DETACH_BYTES) addon.detach(array.buffer as ArrayBuffer)
}

/** `array` if it is at least that long, or else a copy of it with zeros at the end. */
export function lengthened<A extends Int32Array | Float64Array>(
  Type: ArrayType<A>,
  array: A,
  length: number,
): A {
  if (array.length >= length) return array
  const copy = allocate(Type, length)
  copy.set(array)
  return copy
}
