// Facts about users' typed arrays, read through built-in getters, since a subclass can override them.

import { types } from 'node:util'
import { coded } from './errors'

const prototype: Uint8Array = Object.getPrototypeOf(Uint8Array.prototype)
const getter = (name: PropertyKey): (() => unknown) =>
  Object.getOwnPropertyDescriptor(prototype, name)!.get!

const getName = getter(Symbol.toStringTag)
const getLength = getter('length')
const getBuffer = getter('buffer')
const getByteOffset = getter('byteOffset')

/** Such as `'Uint8Array'`, for subclasses and other realms too; `undefined` for any other value. */
export const typedArrayName = (value: unknown): string | undefined =>
  getName.call(value) as string | undefined

export const isBytes = (value: unknown): value is Uint8Array => getName.call(value) === 'Uint8Array'

export const lengthOf = (array: NodeJS.TypedArray): number => getLength.call(array) as number

export const isShared = (array: NodeJS.TypedArray): boolean =>
  types.isSharedArrayBuffer(getBuffer.call(array))

/** Whether the buffer was transferred, or shrunk from under the array. */
export function isDetached(array: NodeJS.TypedArray): boolean {
  if (lengthOf(array) > 0) return false
  try {
    prototype.at.call(array, 0)
    return false
  } catch {
    return true
  }
}

export function detached(subject: string): TypeError {
  return coded(new TypeError(`${subject} must not be on a detached buffer`), 'DETACHED')
}

export function constructorOf<A extends NodeJS.TypedArray>(
  array: A,
): new (...parts: [length: number] | [buffer: ArrayBufferLike, at: number, length: number]) => A {
  return Reflect.get(globalThis, typedArrayName(array)!)
}

/** A fixed-length, built-in view of the same memory, whose properties can be trusted. */
export function plainView<A extends NodeJS.TypedArray>(array: A, subject: string): A {
  if (isDetached(array)) throw detached(subject)
  const buffer = getBuffer.call(array) as ArrayBufferLike
  return new (constructorOf(array))(buffer, getByteOffset.call(array) as number, lengthOf(array))
}

/** The memory of an array that is not the user's, or of a `plainView`. */
export const bytesOf = (array: NodeJS.TypedArray): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength)
