// V8 clones an object that it does not know by its enumerable properties. That silently makes `{}`
// of a URL, or of anything else that keeps its state elsewhere.

import { types } from 'node:util'
import { BuiltInMaps } from '../keys/built-in-maps'

const USE_OF_PRIVATE_NAME = /\bthis\.#/

/** Whether V8 clones `object` by its inner state, none of which is another object. */
const isLeaf = (object: object): boolean =>
  ArrayBuffer.isView(object) ||
  types.isDate(object) ||
  types.isRegExp(object) ||
  types.isAnyArrayBuffer(object) ||
  types.isBoxedPrimitive(object)

/** The classes that `object` is an instance of, from its own on, without `Object`. */
function classesOf(object: object): Function[] {
  const classes: Function[] = []
  let prototype: object | null = Object.getPrototypeOf(object)
  while (prototype !== null && Object.getPrototypeOf(prototype) !== null) {
    const Class: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value
    if (typeof Class === 'function') classes.push(Class)
    prototype = Object.getPrototypeOf(prototype)
  }
  return classes
}

/** An instance with public fields is taken to be those fields, unless its class is the platform's. */
function hidesState(object: object, classes: Function[]): boolean {
  const tag: unknown = Reflect.get(object, Symbol.toStringTag)
  const isTagged = typeof tag === 'string'
  if (isTagged && typeof Reflect.get(globalThis, tag) === 'function') return true
  if (Object.keys(object).length > 0) return false
  if (isTagged || Reflect.ownKeys(object).length > 0) return true
  return classes.some((Class) => USE_OF_PRIVATE_NAME.test(Function.prototype.toString.call(Class)))
}

/** The values that a clone of `object` holds. */
function partsOf(object: object): Iterable<unknown> {
  if (Array.isArray(object)) return Object.values(object)
  if (types.isMap(object)) return [...Map.prototype.entries.call(object)].flat()
  if (types.isSet(object)) return Set.prototype.values.call(object)
  if (types.isNativeError(object)) return [Object.getOwnPropertyDescriptor(object, 'cause')?.value]
  if (isLeaf(object)) return []
  const classes = classesOf(object)
  if (classes.length > 0 && hidesState(object, classes)) {
    throw new TypeError(`an instance of ${classes[0].name} has state that a clone would lose`)
  }
  return Object.values(object)
}

/** Throws if a structured clone of `value` would drop the state of an object in it. Runs getters. */
export function checkNoHiddenState(value: unknown): void {
  if (typeof value !== 'object' || value === null) return
  // A `Set` holds no more than 2^24.
  const seen = new BuiltInMaps()
  const pending = [value]
  while (pending.length > 0) {
    for (const part of partsOf(pending.pop()!)) {
      if (typeof part !== 'object' || part === null || seen.find(part) >= 0) continue
      seen.add(part, 0)
      pending.push(part)
    }
  }
}
