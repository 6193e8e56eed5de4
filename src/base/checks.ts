// Checks of arguments and options.

import { describe, invalidOption, outOfRange, wrongType } from './errors'
import { detached, isDetached, typedArrayName } from './typed-arrays'

export function checkFunction(subject: string, value: unknown): void {
  if (typeof value !== 'function') throw wrongType(subject, 'a function', value)
}

/** The callback of a `forEach`, ready to be called directly: V8 inlines no callee of `call`. */
export function readCallback<Args extends unknown[]>(
  visit: (...args: Args) => void,
  thisArg: unknown,
): (...args: Args) => void {
  checkFunction('the callback', visit)
  return thisArg === undefined ? visit : (...args) => Reflect.apply(visit, thisArg, args)
}

export function checkIterable(subject: string, value: unknown): void {
  if (typeof (value as Iterable<unknown> | undefined)?.[Symbol.iterator] !== 'function') {
    throw wrongType(subject, 'iterable', value)
  }
  if (typedArrayName(value) && isDetached(value as Uint8Array)) throw detached(subject)
}

export const isObject = (value: unknown): value is object =>
  (typeof value === 'object' && value !== null) || typeof value === 'function'

/** `value`, if it is an integer from `min` to `max`. */
export function checkInteger(subject: string, value: unknown, min = 0, max = Infinity): number {
  if (Number.isInteger(value) && (value as number) >= min && (value as number) <= max) {
    return (value as number) + 0
  }
  const expected = `an integer ${max === Infinity ? `of ${min} or more` : `from ${min} to ${max}`}`
  throw (typeof value === 'number' ? outOfRange : wrongType)(subject, expected, value)
}

/** `amount`, if it is a number of 0 or more. */
export function checkAmount(subject: string, amount: unknown): number {
  if (typeof amount === 'number' && amount >= 0) return amount + 0
  throw (typeof amount === 'number' ? outOfRange : wrongType)(
    subject,
    'a number of 0 or more',
    amount,
  )
}

/** `value`, if it is one of `choices`. */
export function checkChoice<T extends string>(
  option: string,
  value: unknown,
  choices: readonly T[],
): T {
  if (choices.includes(value as T)) return value as T
  const expected = choices.map(describe).join(', ')
  throw invalidOption(`the option ${option} must be one of ${expected}, got ${describe(value)}`)
}

/** Throws unless the option is absent or of that type. */
export function checkOptionType(option: string, value: unknown, type: 'boolean' | 'string'): void {
  if (value !== undefined && typeof value !== type)
    throw wrongType(`the option ${option}`, `a ${type}`, value)
}

const isArrayOrView = (value: object): boolean => Array.isArray(value) || ArrayBuffer.isView(value)

/** A copy of `options`, each read once. Throws on a name that is not in `names`. */
export function readOptions<O extends object>(
  options: O | undefined,
  names: readonly (keyof O & string)[],
): Partial<O> {
  const copy: Partial<O> = {}
  if (options === undefined) return copy
  if (typeof options !== 'object' || options === null || isArrayOrView(options)) {
    throw wrongType('the options', 'an object', options)
  }
  for (const name of Object.keys(options)) {
    if (!(names as readonly string[]).includes(name)) {
      throw invalidOption(`an option must be one of ${names.join(', ')}, got ${describe(name)}`)
    }
  }
  for (const name of names) {
    const value = options[name]
    if (value !== undefined) copy[name] = value
  }
  return copy
}

/**
 * Throws for a `Date`, a signal or a promise, none of which has a name for `readOptions` to refuse.
 * Call it where `options` gave nothing, and a mistake would go unnoticed.
 */
export function checkPlain(subject: string, options: object): void {
  if (Object.prototype.toString.call(options) !== '[object Object]') {
    throw wrongType(subject, 'a plain object', options)
  }
}

/** Calls `visit` with each key and value, read as `Map`'s constructor reads them. */
export function forEachEntry<K, V>(
  entries: Iterable<readonly [K, V]>,
  visit: (key: K, value: V) => unknown,
): void {
  checkIterable('the entries', entries)
  for (const entry of entries) {
    if (!isObject(entry)) throw wrongType('an entry', 'a [key, value] pair', entry)
    visit(entry[0], entry[1])
  }
}
