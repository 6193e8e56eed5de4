// What deep comparisons see of a collection. They cannot see private state, so without this most
// would find any two collections equal.

import { inspect } from 'node:util'
import { type Sized, toArray } from '../../base/contents'

/** The property that has `comparedEntries`. A string, since many comparisons skip symbols. */
export const ENTRIES = '[[Entries]]'

const IN_FULL = { maxArrayLength: null, maxStringLength: null, customInspect: false, sorted: true }

/** Keys that are deeply equal sort alike. */
function sortKeyOf(key: unknown): number | string {
  if (typeof key === 'number' && !Number.isNaN(key)) return key
  return typeof key === 'string' ? `'${key}` : inspect(key, IN_FULL)
}

function compareSortKeys(one: number | string, other: number | string): number {
  if (typeof one !== typeof other) return typeof one === 'number' ? -1 : 1
  return one < other ? -1 : one > other ? 1 : 0
}

/**
 * The entries, or a set's items, in an order that does not depend on how they were added. Only a
 * collection that has a `first` entry, and is no Map or Set, is compared in its own order.
 */
export function comparedEntries(collection: Sized<unknown>): unknown[] | undefined {
  try {
    void collection.size
  } catch {
    // It is disposed, or is a prototype that a library is listing the properties of.
    return undefined
  }
  const items = toArray(collection)
  const isSet = collection instanceof Set
  if ('first' in collection && !isSet && !(collection instanceof Map)) return items
  return items
    .map((item) => ({ item, sortKey: sortKeyOf(isSet ? item : (item as unknown[])[0]) }))
    .sort((one, other) => compareSortKeys(one.sortKey, other.sortKey))
    .map(({ item }) => item)
}

export const ENTRIES_PROPERTY: PropertyDescriptor = {
  get(this: Sized<unknown>): unknown {
    return comparedEntries(this)
  },
  // Libraries that copy an object assign each of its properties, and this one needs no copying.
  set(): void {},
  enumerable: true,
}
