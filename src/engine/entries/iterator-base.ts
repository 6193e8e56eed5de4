// The base of every iterator.

import { INSPECT } from '../../base/inspect'

/** What a `Map`'s iterators are in the TypeScript library in use, whatever it calls them. */
export type Iter<T> = ReturnType<Map<T, unknown>['keys']>

/** What an iterator gives of each entry. */
export type Part = 'keys' | 'values' | 'entries'

/** Inherits from the built-in iterator prototype, and so has its helpers where there are any. */
export abstract class IteratorBase<T> {
  abstract next(): IteratorResult<T, undefined>

  /** This iterator, typed with what it inherits. */
  get typed(): Iter<T> {
    return this as unknown as Iter<T>
  }

  /** Otherwise a log would get the store, with the seed of its hash table. */
  [INSPECT](): string {
    return 'Object [ferromap Iterator] {}'
  }
}

Object.setPrototypeOf(
  IteratorBase.prototype,
  Object.getPrototypeOf(Object.getPrototypeOf([][Symbol.iterator]())),
)
