// When and how an undeclared IndexMap or IndexSet moves from its built-in table to a store.

import { PLACEHOLDER } from '../../base/built-in'
import type { OpenWalks } from '../entries/built-in-walks'
import { ItemCursor } from '../entries/cursor'
import type { Column } from '../slots/columns/column'
import { AnyKeys, MIN_KEYS_FOR_STRINGS, isHashable } from '../slots/keys/any'
import { MAX_BUILT_IN_SIZE } from '../slots/keys/built-in-maps'
import { Store } from '../slots/store'
import { InsertionOrder } from './insertion-order'
import type { InsertionStore } from './positions'

const MIN_WRITES_BETWEEN_REVIEWS = 256
const SAMPLED_KEYS = 64

/** Whether a collection of that size, whose built-in table has these keys, should be promoted. */
export function isPromotionDue(size: number, keys: Iterator<unknown>): boolean {
  if (size < MIN_KEYS_FOR_STRINGS - MIN_WRITES_BETWEEN_REVIEWS) return false
  if (size >= MAX_BUILT_IN_SIZE - MIN_WRITES_BETWEEN_REVIEWS) return true
  let hashable = 0
  for (let i = 0; i < SAMPLED_KEYS; i++) if (isHashable(keys.next().value)) hashable++
  return hashable > (3 / 4) * SAMPLED_KEYS
}

export function writesUntilNextReview(size: number): number {
  const nextSize = size < MIN_KEYS_FOR_STRINGS ? MIN_KEYS_FOR_STRINGS : 2 * size
  return Math.max(Math.min(nextSize, MAX_BUILT_IN_SIZE) - size, MIN_WRITES_BETWEEN_REVIEWS)
}

/** A store with the `size` entries of a built-in table, in which its open walks will go on. */
export function promote<K, V>(
  size: number,
  forEach: (visit: (value: unknown, key: K) => void) => void,
  values: Column<V>,
  walks: OpenWalks | undefined,
): InsertionStore<K, V> {
  const store = new Store(new AnyKeys<K>(), values, new InsertionOrder())
  // The closures read `store.values`: with `values`, a walk would keep them alive after a clear.
  store.slots.makeRoom(size)
  store.keys.reserve(size)
  forEach((value, key) => {
    if (key !== PLACEHOLDER) store.append(key, store.values.check(value))
  })
  if (walks !== undefined) {
    const origin = store.order.cursor()
    walks.notePromotion((position) => {
      const cursor = store.cursorOver(origin.fork(position))
      return store.values.kind === 'unit' ? new ItemCursor(cursor) : cursor
    })
  }
  return store
}

/** How many entries the built-in table has room for, beside the placeholder. V8 doubles it from 4. */
export const builtInCapacity = (size: number): number => 2 ** (32 - Math.clz32(size | 2)) - 1

const OBJECT_BYTES = 100

/** An estimate. V8 has half a word for the bucket and one for the link of each of `words` words. */
export const builtInBytes = (size: number, words: 1 | 2): number =>
  OBJECT_BYTES + (builtInCapacity(size) + 1) * 8 * (words + 1.5)
