// What a resource is kept under: a class, or a symbol that carries a type.

import { wrongType } from '../../base/errors'

declare const holds: unique symbol

/** A symbol under which a `T` is kept. `Resources.token` makes one. */
export type ResourceToken<T> = symbol & { readonly [holds]?: T }

/** A class, abstract or not, whose instances are of type `T`; or a token for one. */
export type ResourceKey<T = unknown> =
  | ResourceToken<T>
  | (abstract new (...parameters: never) => T)
  | (Function & { readonly prototype: T })

export function checkResourceKey(key: unknown): void {
  if (typeof key !== 'function' && typeof key !== 'symbol') {
    throw wrongType('the key of a resource', 'a class or a token', key)
  }
}

/** The class of `instance`. Plain objects have none: they would all replace one another. */
export function classOf(instance: unknown): ResourceKey {
  const prototype = typeof instance === 'object' && instance && Object.getPrototypeOf(instance)
  const Class: unknown = prototype && Object.getPrototypeOf(prototype) && prototype.constructor
  if (typeof Class === 'function') return Class as ResourceKey
  throw wrongType('a resource without a token', 'an instance of a class', instance)
}

/** How an error names a key. */
export function nameOf(key: ResourceKey): string {
  if (typeof key === 'symbol') return key.toString()
  const name: unknown = Object.getOwnPropertyDescriptor(key, 'name')?.value
  return typeof name === 'string' && name !== '' ? name : 'of an anonymous class'
}
