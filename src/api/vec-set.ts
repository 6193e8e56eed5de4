import { readCallback, readOptions } from '../base/checks'
import { ItemCursor, iterate, visitAll } from '../engine/entries/cursor'
import type { Iter } from '../engine/entries/iterator-base'
import type { Items, SetLike } from '../engine/entries/set-algebra'
import { InsertionOrder } from '../engine/order/insertion-order'
import type { InsertionStore } from '../engine/order/positions'
import { itemsOf } from '../engine/order/store-items'
import { NOTHING } from '../engine/slots/columns/unit'
import { createSetStore } from '../engine/slots/create-store'
import { keysComparedBy } from '../engine/slots/keys/compared'
import {
  type KeyKind,
  type KindType,
  SET_OPTION_NAMES,
  type SetOptions,
  type WithKinds,
} from '../engine/slots/kinds'
import { adaptSubclass, holdPlaceInSet } from './interop/built-in'
import { CapacityMethods } from './methods/capacity'
import { addEach } from './methods/construct'
import { include } from './methods/include'
import { PositionMethods } from './methods/positions'
import { SetMethods, aliasIterators } from './methods/set'
import { SetAlgebraMethods } from './methods/set-algebra'
import { SetPositionMethods } from './methods/set-positions'
import { ITEMS, SET_STORE, STORE } from './methods/symbols'

export interface VecSetOptions<K> extends SetOptions<K> {
  /** Whether a stored key and a given one are the same. By default, keys compare as in `Map`. */
  equals?: ((stored: K, given: K) => boolean) | undefined
}

export interface VecSet<T>
  extends SetMethods<T>, SetPositionMethods<T>, PositionMethods<T>, CapacityMethods {
  /** A new set, with the same options, of the items in either. This set's come first. */
  union(other: SetLike<T>): this
  union<U>(other: SetLike<U>): VecSet<T | U>
  /** A new set, with the same options, of the items in both, in the order of the smaller. */
  intersection(other: SetLike<T>): this
  intersection<U>(other: SetLike<U>): VecSet<T & U>
  /** A new set, with the same options, of the items that `other` lacks. */
  difference(other: SetLike<unknown>): this
  /** A new set, with the same options, of the items in just one of the two. This set's come first. */
  symmetricDifference(other: SetLike<T>): this
  symmetricDifference<U>(other: SetLike<U>): VecSet<T | U>
  /** Whether `other` has every item of this set. */
  isSubsetOf(other: SetLike<unknown>): boolean
  /** Whether this set has every item of `other`. */
  isSupersetOf(other: SetLike<unknown>): boolean
  /** Whether no item is in both. */
  isDisjointFrom(other: SetLike<unknown>): boolean
}

/**
 * A `Set` in insertion order, with access by position, for items that can only be compared.
 *
 * With the option `equals`, each look-up calls it on the items in order, and so is O(n). The set
 * methods use it too, whatever the other set compares by.
 */
export class VecSet<T> extends Set<T> {
  readonly #store: InsertionStore<T, undefined>

  constructor(items?: Iterable<T> | null, options?: NoInfer<VecSetOptions<T>>) {
    super()
    holdPlaceInSet(this)
    const settings = readOptions(options as VecSetOptions<T>, ['equals', ...SET_OPTION_NAMES])
    const keys = keysComparedBy<T>(settings.equals, settings.keys)
    this.#store = createSetStore(new InsertionOrder(), settings, keys)
    if (items !== undefined && items !== null) addEach(this, items)
  }

  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * VecSet.typed({ keys: 'u32' }) // VecSet<number>
   */
  static typed<T, Keys extends KeyKind = 'any'>(
    options: WithKinds<VecSetOptions<KindType<Keys, T>>, Keys>,
    items?: Iterable<KindType<Keys, T>> | null,
  ): VecSet<KindType<Keys, T>> {
    return new this(items, options as object)
  }

  /** @internal */
  get [SET_STORE](): InsertionStore<T, undefined> {
    return this.#store.usable()
  }

  /** @internal */
  get [STORE](): InsertionStore<T, undefined> {
    return this.#store.usable()
  }

  /** @internal */
  get [ITEMS](): Items {
    return itemsOf(this.#store.usable())
  }

  override get size(): number {
    return this.#store.usable().size
  }

  override has(item: T): boolean {
    return this.#store.find(item) >= 0
  }

  /** Adds `item` at the end, unless an equal one is present. */
  override add(item: T): this {
    this.#store.findOrAppend(item, NOTHING)
    return this
  }

  /** Removes the item that equals `item`, and keeps the order. Returns whether there was one. */
  override delete(item: T): boolean {
    return this.#store.delete(item)
  }

  /** Removes every item, and gives back their memory. */
  override clear(): void {
    this.#store.usable().clear()
  }

  override values(): Iter<T> {
    return iterate(this.#store.usable().cursor(), 'keys')
  }

  override entries(): Iter<[T, T]> {
    return iterate(new ItemCursor(this.#store.usable().cursor()), 'entries')
  }

  /** Calls `visit` with each item, in order. */
  override forEach(visit: (item: T, sameItem: T, set: this) => void, thisArg?: unknown): void {
    visitAll(new ItemCursor(this.#store.usable().cursor()), this, readCallback(visit, thisArg))
  }

  /** Frees the set's memory at once. Any later use throws. Never required. */
  dispose(): void {
    this.#store.dispose()
  }
}

include(VecSet, SetMethods, SetPositionMethods, SetAlgebraMethods, PositionMethods, CapacityMethods)
aliasIterators(VecSet)
adaptSubclass(VecSet)
