// The `toJSON` of every collection.

import { type Sized, toArray } from '../../base/contents'
import { ENTRIES } from './entries'

/** The array that `JSON.stringify` was last given for each collection, in this turn of the loop. */
let given: WeakMap<object, unknown[]> | undefined

/** `JSON.stringify` finds a cycle by meeting an array again, so it must get the same one each time. */
function sameArrayAsBefore<T>(collection: object, items: T[]): T[] {
  if (given === undefined) {
    given = new WeakMap()
    // Dropped after this turn, since the arrays would keep deleted entries alive.
    void Promise.resolve().then(() => (given = undefined))
  }
  const before = given.get(collection) as T[] | undefined
  if (before === undefined) {
    given.set(collection, items)
    return items
  }
  for (let i = 0; i < items.length; i++) before[i] = items[i]
  before.length = items.length
  return before
}

/** `key` is the argument of `toJSON`, which is a string when a serializer is calling. */
export function toJson<T>(collection: Sized<T>, key: unknown): T[] {
  // To show a difference, Jest prints a copy that has the values of the getters and no private state.
  const copied: T[] | undefined = Object.getOwnPropertyDescriptor(collection, ENTRIES)?.value
  if (copied !== undefined) return copied
  const items = toArray(collection)
  return typeof key === 'string' ? sameArrayAsBefore(collection, items) : items
}
