import { checkFunction, checkIterable } from '../../base/checks'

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
