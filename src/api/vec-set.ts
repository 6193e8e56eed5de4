import { SET_OPTION_NAMES } from '../engine/slots/kinds'
import { NOTHING, UNIT_COLUMN } from '../engine/slots/columns/unit'
import { readOptions } from '../base/checks'
import { PositionalSet, addEach } from './methods/positional-set'
import type { SetLike } from '../engine/order/set-algebra'
import type { InsertionStore } from '../engine/order/insertion-store'
import { STORE } from './methods/store-map'
import { type VecSetOptions, createVecStore } from '../engine/vec/options'

// oxlint-disable typescript/no-unsafe-declaration-merging -- it only narrows inherited results
export interface VecSet<T> {
  /** A new set, with the same options, of the items in either. Ours come first. */
  union(other: SetLike<T>): this
  union<U>(other: SetLike<U>): VecSet<T | U>
  /** A new set, with the same options, of the items in both, in the order of the smaller. */
  intersection(other: SetLike<T>): this
  intersection<U>(other: SetLike<U>): VecSet<T & U>
  /** A new set, with the same options, of the items in just one of the two. Ours come first. */
  symmetricDifference(other: SetLike<T>): this
  symmetricDifference<U>(other: SetLike<U>): VecSet<T | U>
}

/**
 * A `Set` in insertion order, with access by position, for items that can only be compared.
 *
 * With the option `equals`, each look-up calls it on the items in order, and so is O(n). The set
 * methods use it too, whatever the other set compares by.
 */
export class VecSet<T> extends PositionalSet<T> {
  readonly #store: InsertionStore<T, undefined>

  constructor(items?: Iterable<T> | null, options?: NoInfer<VecSetOptions<T>>) {
    super()
    const settings = readOptions(options as VecSetOptions<T>, ['equals', ...SET_OPTION_NAMES])
    this.#store = createVecStore(settings, UNIT_COLUMN)
    if (items !== undefined && items !== null) addEach(this, items)
  }

  /** @internal */
  get [STORE](): InsertionStore<T, undefined> {
    return this.#store.usable()
  }

  has(item: T): boolean {
    return this.#store.keys.find(item) >= 0
  }

  /** Adds `item` at the end, unless an equal one is present. */
  add(item: T): this {
    const store = this.#store
    if (store.keys.find(item) < 0) store.append(item, NOTHING)
    return this
  }

  /** Frees the set's memory at once. Any later use throws. Never required. */
  dispose(): void {
    this.#store.dispose()
  }
}
