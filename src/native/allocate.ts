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
// Temporary arrays have their own slab, so that a small map does not keep dead ones alive.
const passing = new Slab()

/** Those that `allocate` made. Any other may be a user's, or a mapped file, and keeps its pages. */
const largeBuffers = new WeakSet<ArrayBufferLike>()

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
  const array = lasting.allocate(Type, length)
  if (length * Type.BYTES_PER_ELEMENT >= MIN_HUGE_PAGE_BYTES) largeBuffers.add(array.buffer)
  return array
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

/**
 * A new array of that length, which begins with the first `kept` items of `array`. That must not be
 * read again: a large one has its pages remapped to the new array, with no copy.
 */
export function resized<A extends NodeJS.TypedArray>(
  Type: ArrayType<A>,
  array: A,
  length: number,
  kept: number = Math.min(array.length, length),
): A {
  const keptBytes = kept * Type.BYTES_PER_ELEMENT
  if (keptBytes >= MIN_HUGE_PAGE_BYTES && largeBuffers.has(array.buffer)) {
    const bytes = length * Type.BYTES_PER_ELEMENT + addon.RELOCATION_SPARE
    // Of doubles, since Node 20 has no array of more than 2^32 items.
    const room = allocate(Float64Array, Math.ceil(bytes / Float64Array.BYTES_PER_ELEMENT))
    const start = addon.relocate(array.subarray(0, kept), room)
    return new Type(room.buffer as ArrayBuffer, start, length)
  }
  const copy = allocate(Type, length)
  // Typed arrays of one type take each other's items, which their declarations cannot say.
  if (kept > 0)
    (copy as Uint8Array).set((kept < array.length ? array.subarray(0, kept) : array) as Uint8Array)
  return copy
}

/** `array` if it is at least that long, or else `resized`. */
export function lengthened<A extends NodeJS.TypedArray>(
  Type: ArrayType<A>,
  array: A,
  length: number,
): A {
  return array.length >= length ? array : resized(Type, array, length)
}
