// Jest runs this package in a realm of its own, with its own Object, Array and Error. Node and the
// addon belong to the outer one, so what they make fails `instanceof` here.

import { types } from 'node:util'
import { isObject } from '../base/checks'

type Callable = (...args: unknown[]) => unknown

/** For the prototype of each class of the addon, the one that `adoptExports` put in its place. */
const nativePrototypes = new Map<unknown, object>()

const isForeign = (value: object): boolean => !(value instanceof Object)

function localPrototypeFor(prototype: object): object | undefined {
  const name: unknown = prototype.constructor?.name
  return nativePrototypes.get(prototype) ?? Reflect.get(globalThis, String(name))?.prototype
}

/** `value`, after it and all that it holds have been given this realm's built-in prototypes. */
export function adopt<T>(value: T): T {
  if (!isObject(value) || !isForeign(value)) return value
  const prototype: object | null = Object.getPrototypeOf(value)
  const local = prototype && localPrototypeFor(prototype)
  // Some globals, such as Buffer, are the outer realm's here too.
  if (!local || local === prototype) return value
  Object.setPrototypeOf(value, local)
  if (ArrayBuffer.isView(value)) return value
  if (types.isMap(value) || types.isSet(value)) [...value.entries()].flat().forEach(adopt)
  for (const item of Object.values(value)) adopt(item)
  return value
}

export function throwAdopted(error: unknown): never {
  throw adopt(error)
}

/** A function or a class that does what `native` does, and adopts what it returns or throws. */
function adopting(native: Callable): Callable {
  return function (this: unknown, ...args: unknown[]): unknown {
    try {
      const result: unknown = new.target
        ? Reflect.construct(native, args)
        : Reflect.apply(native, this, args)
      return types.isPromise(result)
        ? Promise.resolve(result).then(adopt, throwAdopted)
        : adopt(result)
    } catch (error) {
      return throwAdopted(error)
    }
  }
}

/** The addon's exports, as they are if it shares this realm. The originals serve every realm. */
export function adoptExports<Exports extends object>(exports: Exports): Exports {
  if (!isForeign(exports)) return exports
  const adopted: Record<string, unknown> = { ...(exports as object) }
  for (const [name, native] of Object.entries(exports)) {
    if (typeof native !== 'function') continue
    const wrapper = (adopted[name] = adopting(native as Callable))
    if (!native.prototype) continue
    wrapper.prototype = Object.create(native.prototype)
    nativePrototypes.set(native.prototype, wrapper.prototype)
    for (const [key, { value }] of Object.entries(
      Object.getOwnPropertyDescriptors(native.prototype),
    )) {
      if (typeof value === 'function')
        Object.defineProperty(wrapper.prototype, key, { value: adopting(value) })
    }
  }
  return adopted as Exports
}
