import { FORGET_WALKS, PLACEHOLDER, WRITES_UNTIL_FIRST_REVIEW } from '../base/built-in'
import { readCallback, readOptions } from '../base/checks'
import { withoutNegativeZero } from '../base/contents'
import type { FilePath } from '../base/node-types'
import {
  BuiltInSetIterator,
  OpenWalks,
  Walk,
  visitBuiltInSet,
} from '../engine/entries/built-in-walks'
import { ItemCursor, iterate, visitAll } from '../engine/entries/cursor'
import { ABSENT } from '../engine/entries/engines'
import type { Iter, Part } from '../engine/entries/iterator-base'
import type { Items, SetLike } from '../engine/entries/set-algebra'
import { InsertionOrder } from '../engine/order/insertion-order'
import type { InsertionStore } from '../engine/order/positions'
import * as promotion from '../engine/order/promotion'
import { itemsOf } from '../engine/order/store-items'
import { NOTHING, UNIT_COLUMN } from '../engine/slots/columns/unit'
import { createSetStore, needsStore } from '../engine/slots/create-store'
import {
  type KeyKind,
  type KindType,
  SET_OPTION_NAMES,
  type SetOptions,
  type WithKinds,
} from '../engine/slots/kinds'
import type { SnapshotOptions } from '../engine/snapshot/options'
import type { SnapshotBytes } from '../engine/snapshot/region'
import { HashedKey } from './hashed-key'
import { adaptSubclass, holdPlaceInSet } from './interop/built-in'
import { CapacityMethods } from './methods/capacity'
import { addEach, spawn } from './methods/construct'
import { include } from './methods/include'
import { PositionMethods, copyBetween } from './methods/positions'
import { SetMethods, aliasIterators } from './methods/set'
import { SetAlgebraMethods } from './methods/set-algebra'
import { SetPositionMethods } from './methods/set-positions'
import { type Savable, SaveMethods, fillFromBytes, fillFromFile } from './methods/snapshots'
import { COPY, ITEMS, SAVABLE, SET_STORE, STORE } from './methods/symbols'

export interface IndexSet<T>
  extends SetMethods<T>, SetPositionMethods<T>, PositionMethods<T>, CapacityMethods, SaveMethods {
  /** A new set, with the same options, of the items in either. This set's come first. */
  union(other: SetLike<T>): this
  union<U>(other: SetLike<U>): IndexSet<T | U>
  /** A new set, with the same options, of the items in both, in the order of the smaller. */
  intersection(other: SetLike<T>): this
  intersection<U>(other: SetLike<U>): IndexSet<T & U>
  /** A new set, with the same options, of the items that `other` lacks. */
  difference(other: SetLike<unknown>): this
  /** A new set, with the same options, of the items in just one of the two. This set's come first. */
  symmetricDifference(other: SetLike<T>): this
  symmetricDifference<U>(other: SetLike<U>): IndexSet<T | U>
  /** Whether `other` has every item of this set. */
  isSubsetOf(other: SetLike<unknown>): boolean
  /** Whether this set has every item of `other`. */
  isSupersetOf(other: SetLike<unknown>): boolean
  /** Whether no item is in both. */
  isDisjointFrom(other: SetLike<unknown>): boolean
}

/**
 * A drop-in for `Set`, with the same equality, order and iteration, the set methods on every Node,
 * and access by position.
 *
 * With the option `keys`, the items are checked and held outside the V8 heap, and bytes and tuples
 * are compared by their content.
 *
 * @example
 * const seen = IndexSet.typed({ keys: 'tuple' })
 * seen.add([0, 1]).add([2, 3]).add([0, 1]).size // => 2
 * seen.indexOf([2, 3]) // => 1
 */
export class IndexSet<T> extends Set<T> {
  // As an IndexMap does, an undeclared set keeps its items in the built-in table until it is promoted.
  // Its fields are as that class has them, and for the same reasons.
  #store: InsertionStore<T, undefined> | undefined = null!
  #walks: OpenWalks | undefined
  #writesUntilReview = WRITES_UNTIL_FIRST_REVIEW

  constructor(items?: Iterable<T> | null, options?: NoInfer<SetOptions<T>>) {
    super()
    super.add(PLACEHOLDER as T)
    this.#store = undefined
    if (options !== undefined) this.#configure(options as SetOptions<T>)
    if (items !== undefined && items !== null) addEach(this, items)
  }

  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * IndexSet.typed({ keys: 'u32' }) // IndexSet<number>
   */
  static typed<T, Keys extends KeyKind = 'any'>(
    options: WithKinds<SetOptions<KindType<Keys, T>>, Keys>,
    items?: Iterable<KindType<Keys, T>> | null,
  ): IndexSet<KindType<Keys, T>> {
    return new this(items, options as object)
  }

  /** Reads a file that `save` wrote, off the event loop, and then builds the set. O(n). */
  static async load<T>(path: FilePath, options?: SnapshotOptions): Promise<IndexSet<T>> {
    return fillFromFile(new this<T>(), path, options)
  }

  /** `load`, for the result of `toBuffer`. It keeps no reference to the bytes. */
  static fromBuffer<T>(bytes: SnapshotBytes, options?: SnapshotOptions): IndexSet<T> {
    return fillFromBytes(new this<T>(), bytes, options)
  }

  override get size(): number {
    return this.#store === undefined ? super.size - 1 : this.#store.usable().size
  }

  /** How many items fit before the set next has to grow. */
  get capacity(): number {
    return this.#store?.usable().capacity ?? promotion.builtInCapacity(super.size - 1)
  }

  override has(item: T): boolean {
    return this.#store === undefined ? super.has(item) : this.#store.keys.find(item) >= 0
  }

  /**
   * Adds `item` at the end, unless it is present. Amortised O(1).
   *
   * @throws `TypeError` or `RangeError` if it is not of the declared kind.
   */
  override add(item: T): this {
    if (this.#store === undefined && (--this.#writesUntilReview > 0 || !this.#review())) {
      return super.add(item)
    }
    this.#store!.findOrAppend(item, NOTHING)
    return this
  }

  /** Removes `item`, and keeps the order of the rest. Returns whether it was present. Amortised O(1). */
  override delete(item: T): boolean {
    if (this.#store !== undefined) return this.#store.delete(item)
    if (this.#walks === undefined || this.#walks.allowsDelete(item)) return super.delete(item)
    return super.has(item) && this.#promoted().delete(item)
  }

  /** Removes every item, and gives back their memory. */
  override clear(): void {
    if (this.#store !== undefined) return this.#store.usable().clear()
    super.clear()
    super.add(PLACEHOLDER as T)
    this.#walks?.noteClear()
  }

  override values(): Iter<T> {
    if (this.#store === undefined) return this.#iterateBuiltIn('keys')
    return iterate(this.#store.usable().cursor(), 'keys')
  }

  override entries(): Iter<[T, T]> {
    if (this.#store === undefined) return this.#iterateBuiltIn('entries')
    return iterate(new ItemCursor(this.#store.usable().cursor()), 'entries')
  }

  /** Calls `visit` with each item, in order. */
  override forEach(visit: (item: T, sameItem: T, set: this) => void, thisArg?: unknown): void {
    const store = this.#store?.usable()
    const callback = readCallback(visit, thisArg)
    if (store !== undefined) visitAll(new ItemCursor(store.cursor()), this, callback)
    else if (super.size > 1) visitBuiltInSet(super.values(), this.#startWalk(), this, callback)
  }

  /**
   * Hashes `item` once, for the methods below.
   *
   * @throws `TypeError` or `RangeError` if this set could not store it.
   */
  hashKey(item: T): HashedKey<T> {
    return new HashedKey(this[SET_STORE].keys, item)
  }

  /** `has`, for an item from `hashKey`. */
  hasHashed(item: HashedKey<T>): boolean {
    return HashedKey.find(this[SET_STORE].keys, item) >= 0
  }

  /** `add`, for an item from `hashKey`. */
  addHashed(item: HashedKey<T>): this {
    HashedKey.set(this[SET_STORE], item, undefined)
    return this
  }

  /** `delete`, for an item from `hashKey`. */
  deleteHashed(item: HashedKey<T>): boolean {
    return HashedKey.delete(this[SET_STORE], item)
  }

  /** The bytes that the set has allocated. What undeclared items refer to is not counted. */
  memoryUsage(): number {
    return this.#store?.usable().memoryUsage() ?? promotion.builtInBytes(super.size - 1, 1)
  }

  /** Frees the set's memory at once. Any later use throws. Never required. */
  dispose(): void {
    if (this.#store === undefined) own.clear.call(this)
    this.#promoted().dispose()
  }

  // The built-in table, and promotion

  /** @internal */
  get [SET_STORE](): InsertionStore<T, undefined> {
    return this.#promoted().usable()
  }

  /** @internal */
  get [SAVABLE](): Savable {
    return { className: 'IndexSet', engine: this[STORE] }
  }

  /** @internal */
  get [STORE](): InsertionStore<T, undefined> {
    return this.#promoted().usable()
  }

  /** @internal */
  get [ITEMS](): Items {
    if (this.#store !== undefined) return itemsOf(this.#store.usable())
    return {
      size: () => this.#store?.size ?? super.size - 1,
      find: (item) => (own.has.call(this, item) ? withoutNegativeZero(item) : ABSENT),
      has: (item) => own.has.call(this, item),
      add: (item) => own.add.call(this, item),
      delete: (item) => own.delete.call(this, item),
      values: () => own.values.call(this),
    }
  }

  /** @internal */
  [COPY](contents: 'copy' | 'empty'): this {
    const copy = spawn(this)
    if ((this.#store ?? copy.#store) !== undefined) {
      return copyBetween(this, (size) => [0, contents === 'copy' ? size : 0], copy)
    }
    own.clear.call(copy)
    if (contents === 'copy')
      super.forEach((item) => item === PLACEHOLDER || own.add.call(copy, item))
    return copy
  }

  /** @internal */
  [FORGET_WALKS](): void {
    this.#walks = undefined
  }

  #startWalk(): Walk {
    return new Walk(this, (this.#walks ??= new OpenWalks()))
  }

  #iterateBuiltIn<Item>(part: Part): Iter<Item> {
    return new BuiltInSetIterator<Item>(super.values(), this.#startWalk(), part).typed
  }

  #configure(options: SetOptions<T>): void {
    const settings = readOptions(options, SET_OPTION_NAMES)
    if (!needsStore(settings)) return
    this.#store = createSetStore(new InsertionOrder(), settings)
    holdPlaceInSet(this)
  }

  /** Returns whether it has promoted the set. */
  #review(): boolean {
    const isDue = promotion.isPromotionDue(super.size - 1, super.values())
    if (isDue) this.#promoted()
    else this.#writesUntilReview = promotion.writesUntilNextReview(super.size - 1)
    return isDue
  }

  #promoted(): InsertionStore<T, undefined> {
    if (this.#store !== undefined) return this.#store
    const forEach = (visit: (value: unknown, item: T) => void): void => super.forEach(visit)
    this.#store = promotion.promote(super.size - 1, forEach, UNIT_COLUMN, this.#walks)
    this.#walks = undefined
    holdPlaceInSet(this)
    return this.#store
  }
}

include(
  IndexSet,
  SetMethods,
  SetPositionMethods,
  SetAlgebraMethods,
  PositionMethods,
  CapacityMethods,
  SaveMethods,
)
aliasIterators(IndexSet)
adaptSubclass(IndexSet)

/** The class's own methods, whatever a subclass overrides. */
const { has, add, clear, values, delete: remove } = IndexSet.prototype as Set<unknown>
const own = { has, add, clear, values, delete: remove }
