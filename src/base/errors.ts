// The errors the package throws: plain built-in classes with a stable `code`.

import { inspect, types } from 'node:util'

/** An error whose `code` is `ERR_FERROMAP_` and then `code`. */
export function coded<E extends Error>(error: E, code: string): E {
  return Object.assign(error, { code: `ERR_FERROMAP_${code}` })
}

const ownValue = (object: unknown, name: string): unknown =>
  types.isProxy(object) ? undefined : Object.getOwnPropertyDescriptor(object ?? {}, name)?.value

/** The name of the class of `value`, read without running a getter or a trap. */
export function className(value: object): string | undefined {
  if (types.isProxy(value)) return undefined
  const name = ownValue(ownValue(Object.getPrototypeOf(value), 'constructor'), 'name')
  return typeof name === 'string' && name !== '' ? name.slice(0, 60) : undefined
}

/** A short description of `value` that runs none of its code. */
export function describe(value: unknown): string {
  if (typeof value === 'function') return 'a function'
  if (typeof value === 'object' && value !== null) {
    if (Array.isArray(value)) return 'an array'
    const name = className(value)
    return name === undefined || name === 'Object' ? 'an object' : `an instance of ${name}`
  }
  return inspect(value, { maxStringLength: 60 }).slice(0, 120)
}

const mismatch = (subject: string, expected: string, got: unknown): string =>
  `${subject} must be ${expected}, got ${describe(got)}`

export function wrongType(subject: string, expected: string, got: unknown): TypeError {
  return coded(new TypeError(mismatch(subject, expected, got)), 'INVALID_TYPE')
}

export function outOfRange(subject: string, expected: string, got: unknown): RangeError {
  return coded(new RangeError(mismatch(subject, expected, got)), 'OUT_OF_RANGE')
}

export function invalidOption(message: string): TypeError {
  return coded(new TypeError(message), 'INVALID_OPTION')
}

/** `subject` is a plural, such as "entries". */
export function pastLimit(subject: string, limit: number, got: number): RangeError {
  return coded(new RangeError(`the limit on ${subject} is ${limit}, got ${got}`), 'LIMIT')
}

export function outOfMemory(bytes: number, cause: unknown): RangeError {
  return coded(new RangeError(`could not allocate ${bytes} bytes`, { cause }), 'OUT_OF_MEMORY')
}

export function damaged(what: string, cause?: unknown): Error {
  const options = cause === undefined ? undefined : { cause }
  return coded(new Error(`the snapshot is damaged: ${what}`, options), 'DAMAGED')
}

export function disposed(): Error {
  return coded(new Error('the collection was disposed, and cannot be used any more'), 'DISPOSED')
}

export const isOutOfMemory = (error: unknown): boolean =>
  error instanceof RangeError && Reflect.get(error, 'code') === 'ERR_FERROMAP_OUT_OF_MEMORY'
