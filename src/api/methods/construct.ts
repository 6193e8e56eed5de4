// How constructors and static factories fill a new collection.

import { checkFunction, checkIterable, isObject } from '../../base/checks'
import { wrongType } from '../../base/errors'

/** Fills a new map as `Map`'s constructor does: through its `set`, which a subclass may override. */
export function setEach<K, V>(map: Map<K, V>, entries: Iterable<readonly [K, V]>): void {
  const { set } = map
  checkFunction('the method set', set)
  checkIterable('the entries', entries)
  // As `forEachEntry`, without the closure, which shows in programs that make many small maps.
  for (const entry of entries) {
    if (!isObject(entry)) throw wrongType('an entry', 'a [key, value] pair', entry)
    set.call(map, entry[0], entry[1])
  }
}

/** Fills a new set as `Set`'s constructor does: through its `add`, which a subclass may override. */
export function addEach<T>(set: Set<T>, items: Iterable<T>): void {
  const { add } = set
  checkFunction('the method add', add)
  checkIterable('the items', items)
  for (const item of items) add.call(set, item)
}

/** Calls `add` with each item and the key that `keyOf` gives for it, as `Map.groupBy` does. */
export function forEachGrouped<K, T>(
  items: Iterable<T>,
  keyOf: (item: T, index: number) => K,
  add: (key: K, item: T) => unknown,
): void {
  checkIterable('the items', items)
  checkFunction('the callback', keyOf)
  let index = 0
  for (const item of items) add(keyOf(item, index++), item)
}

/** A new instance of the class of `like`. Call it first: a subclass's constructor can do anything. */
export const spawn = <C extends object>(like: C): C => new (like.constructor as new () => C)()
