import { SET_OPTION_NAMES, type SetOptions } from '../engine/slots/kinds'
import { NOTHING } from '../engine/slots/columns/unit'
import { readOptions } from '../base/checks'
import { type InsertionStore, createStore } from '../engine/order/insertion-store'
import { STORE } from './methods/store-map'
import { HashedKey } from './hashed-key'
import { PositionalSet, addEach } from './methods/positional-set'
import type { SetLike } from '../engine/order/set-algebra'

// oxlint-disable typescript/no-unsafe-declaration-merging -- it only narrows inherited results
export interface IndexSet<T> {
  /** A new set, with the same options, of the items in either. Ours come first. */
  union(other: SetLike<T>): this
  union<U>(other: SetLike<U>): IndexSet<T | U>
  /** A new set, with the same options, of the items in both, in the order of the smaller. */
  intersection(other: SetLike<T>): this
  intersection<U>(other: SetLike<U>): IndexSet<T & U>
  /** A new set, with the same options, of the items in just one of the two. Ours come first. */
  symmetricDifference(other: SetLike<T>): this
  symmetricDifference<U>(other: SetLike<U>): IndexSet<T | U>
}

/**
 * A drop-in for `Set`, with the same equality, order and iteration, the set methods on every Node,
 * and access by position.
 *
 * With the option `keys`, the items are checked and held outside the V8 heap, and bytes and tuples
 * are compared by their content.
 */
export class IndexSet<T> extends PositionalSet<T> {
  readonly #store: InsertionStore<T, undefined>

  constructor(items?: Iterable<T> | null, options?: NoInfer<SetOptions<T>>) {
    super()
    this.#store = createStore(readOptions(options as SetOptions<T>, SET_OPTION_NAMES), 'unit')
    if (items !== undefined && items !== null) addEach(this, items)
  }

  /** @internal */
  get [STORE](): InsertionStore<T, undefined> {
    return this.#store.usable()
  }

  has(item: T): boolean {
    return this.#store.keys.find(item) >= 0
  }

  /** Adds `item` at the end, unless it is present. Amortised O(1). */
  add(item: T): this {
    const store = this.#store
    if (store.keys.find(item) < 0) store.append(item, NOTHING)
    return this
  }

  /** Hashes `item` once, for the methods below. Throws if this set could not store it. */
  hashKey(item: T): HashedKey<T> {
    return new HashedKey(this.#store.keys, item)
  }

  /** `has`, for an item from `hashKey`. */
  hasHashed(item: HashedKey<T>): boolean {
    return HashedKey.find(this.#store.keys, item) >= 0
  }

  /** `add`, for an item from `hashKey`. */
  addHashed(item: HashedKey<T>): this {
    if (HashedKey.find(this.#store.keys, item) < 0) this.#store.append(item.key, NOTHING)
    return this
  }

  /** `delete`, for an item from `hashKey`. */
  deleteHashed(item: HashedKey<T>): boolean {
    return this.#store.removeFound(HashedKey.find(this.#store.keys, item))
  }

  /** Frees the set's memory at once. Any later use throws. Never required. */
  dispose(): void {
    this.#store.dispose()
  }
}
