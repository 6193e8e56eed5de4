import { checkFunction, readCallback } from '../base/checks'
import { writePosition } from '../base/positions'
import type { FilePath } from '../base/node-types'
import { ItemCursor, iterate } from '../engine/entries/cursor'
import type { Iter } from '../engine/entries/iterator-base'
import type { Items, SetLike } from '../engine/entries/set-algebra'
import type { Columns, KeyKind, KindType, WithKinds } from '../engine/slots/kinds'
import { readBounds } from '../engine/sorted/bounds'
import { type SetOperation, combine } from '../engine/sorted/combine'
import { RangeCursor } from '../engine/sorted/cursor'
import { SortedEngine } from '../engine/sorted/engine'
import { sortedItemsOf } from '../engine/sorted/items'
import { findBy } from '../engine/sorted/queries'
import { readSortedItems } from '../engine/sorted/read-entries'
import { type SortedLoadOptions, savableSorted } from '../engine/sorted/saved'
import type { Bound, KeyRange, SortedSetOptions } from '../engine/sorted/settings'
import type { SortedStore } from '../engine/sorted/store'
import type { SnapshotBytes } from '../engine/snapshot/region'
import { adaptSubclass, holdPlaceInSet } from './interop/built-in'
import { CapacityMethods } from './methods/capacity'
import { addEach } from './methods/construct'
import { include } from './methods/include'
import { SetMethods, aliasIterators } from './methods/set'
import { SetAlgebraMethods } from './methods/set-algebra'
import { RankMethods, cellAtPosition, derive } from './methods/sorted-ranks'
import { type Savable, SaveMethods, fillFromBytes, fillFromFile } from './methods/snapshots'
import { COPY, ITEMS, SAVABLE, SET_STORE, STORE } from './methods/symbols'

export interface SortedSet<T> extends SetMethods<T>, RankMethods<T>, CapacityMethods, SaveMethods {
  /** Whether `other` has every item of this set. */
  isSubsetOf(other: SetLike<unknown>): boolean
  /** Whether this set has every item of `other`. */
  isSupersetOf(other: SetLike<unknown>): boolean
  /** Whether no item is in both. */
  isDisjointFrom(other: SetLike<unknown>): boolean
}

/**
 * A `Set` that keeps its items in ascending order, with ranges, ranks and the set methods.
 *
 * It is the B+ tree of a `SortedMap`, without the values. A write is O(log n), and an iterator goes
 * on from the last item it gave, whatever has changed since.
 *
 * @example
 * const free = new SortedSet([8080, 3000, 9090])
 * free.ceiling(4000) // => 8080
 * Array.from(free.range({ lt: 9000 })) // => [3000, 8080]
 */
export class SortedSet<T> extends Set<T> {
  readonly #engine: SortedEngine<T, undefined>

  /** O(n log n), or O(n) if the items are sorted. */
  constructor(items?: Iterable<T> | null, options?: NoInfer<SortedSetOptions<T>>) {
    super()
    holdPlaceInSet(this)
    const engine = (this.#engine = SortedEngine.of<T, undefined>('SortedSet', null, options))
    const hasItems = items !== undefined && items !== null
    // As with Set, a subclass that overrides `add` sees every item.
    const overridesAdd = this.add !== SortedSet.prototype.add
    if (hasItems && !overridesAdd) engine.load(readSortedItems(engine.store.settings, items))
    engine.reserveDeclared()
    if (hasItems && overridesAdd) addEach(this, items)
  }

  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * SortedSet.typed({ keys: 'u32' }) // SortedSet<number>
   */
  static typed<T, Keys extends KeyKind = 'any'>(
    options: WithKinds<SortedSetOptions<KindType<Keys, T>>, Keys>,
    items?: Iterable<KindType<Keys, T>> | null,
  ): SortedSet<KindType<Keys, T>> {
    return new this(items, options as object)
  }

  /**
   * A set of items that ascend, with no duplicates. O(n).
   *
   * @throws `ERR_FERROMAP_UNSORTED` if they do not.
   */
  static fromSorted<T>(items: Iterable<T>, options?: NoInfer<SortedSetOptions<T>>): SortedSet<T> {
    const set = new this<T>(undefined, options)
    set.#engine.fill(readSortedItems(set.#engine.store.settings, items, true))
    return set
  }

  /**
   * Reads a file that `save` wrote, off the event loop, and then builds the set. O(n).
   *
   * @throws `ERR_FERROMAP_INVALID_OPTION` if `compare` is given for a set that had none, or the reverse.
   */
  static async load<T>(path: FilePath, options?: SortedLoadOptions<T>): Promise<SortedSet<T>> {
    return fillFromFile(new this<T>(), path, options)
  }

  /** `load`, for the result of `toBuffer`. It keeps no reference to the bytes. */
  static fromBuffer<T>(bytes: SnapshotBytes, options?: SortedLoadOptions<T>): SortedSet<T> {
    return fillFromBytes(new this<T>(), bytes, options)
  }

  /** @internal */
  get [SET_STORE](): SortedEngine<T, undefined> {
    return this.#engine
  }

  /** @internal */
  get [SAVABLE](): Savable {
    return {
      className: 'SortedSet',
      engine: savableSorted(this.#engine),
      callbackNames: ['compare'],
    }
  }

  /** @internal */
  get [STORE](): SortedEngine<T, undefined> {
    return this.#engine
  }

  /** @internal */
  get [ITEMS](): Items {
    return sortedItemsOf(this.#engine)
  }

  /** @internal */
  [COPY](contents: 'copy' | 'empty'): this {
    return RankMethods.prototype.slice.call(this, 0, contents === 'copy' ? undefined : 0) as this
  }

  // Reads

  override get size(): number {
    return this.#engine.store.size
  }

  override has(item: T): boolean {
    return this.#engine.store.find(item) >= 0
  }

  /** The items in ascending order. */
  override values(): Iter<T> {
    return new RangeCursor<T, undefined, T>(this.#engine, 'keys').typed
  }

  override entries(): Iter<[T, T]> {
    return iterate(new ItemCursor(new RangeCursor(this.#engine, 'keys').asEntryCursor()), 'entries')
  }

  /** Calls `visit` with each item, in ascending order. */
  override forEach(visit: (item: T, sameItem: T, set: this) => void, thisArg?: unknown): void {
    const callback = readCallback(visit, thisArg)
    new RangeCursor(this.#engine, 'keys').visitAll((_, item) => callback(item, item, this), this)
  }

  /** The item with that rank, or `undefined`. A negative one counts from the end. O(log n). */
  at(index: number): T | undefined {
    const { store } = this.#engine
    return itemIn(store, cellAtPosition(store, index))
  }

  /** The greatest item that is not above `item`, or `undefined`. */
  floor(item: Bound<T>): T | undefined {
    const { store } = this.#engine
    return itemIn(store, store.before(store.bound(item, true)))
  }

  /** The least item that is not below `item`, or `undefined`. */
  ceiling(item: Bound<T>): T | undefined {
    const { store } = this.#engine
    return itemIn(store, store.after(store.bound(item, false)))
  }

  /** The greatest item below `item`, or `undefined`. */
  lower(item: Bound<T>): T | undefined {
    const { store } = this.#engine
    return itemIn(store, store.before(store.bound(item, false)))
  }

  /** The least item above `item`, or `undefined`. */
  higher(item: Bound<T>): T | undefined {
    const { store } = this.#engine
    return itemIn(store, store.after(store.bound(item, true)))
  }

  /** The items that meet every bound. O(log n) to start, then O(1) for each. */
  range(range?: KeyRange<T>): Iter<T> {
    const bounds = readBounds(range)
    return new RangeCursor<T, undefined, T>(this.#engine, 'keys', bounds).typed
  }

  /** Calls `visit` with each item that `range` would give. */
  forEachInRange(range: KeyRange<T>, visit: (item: T, sameItem: T, set: this) => void): void {
    checkFunction('the callback', visit)
    const cursor = new RangeCursor(this.#engine, 'keys', readBounds(range))
    cursor.visitAll((_, item) => visit(item, item, this), this)
  }

  /**
   * The first item for which `locate` gives 0, or `undefined`.
   *
   * `locate` must be negative for items below the target and positive for those above. O(log n) calls.
   */
  findBy(locate: (item: T) => number): T | undefined {
    checkFunction('the callback', locate)
    return findBy(this.#engine, locate)?.[0]
  }

  /** Copies of the items, in order, as both keys and values: typed arrays for the numeric kinds. */
  toColumns<Item = T>(this: ReadonlySet<Item>): Columns<Item, Item>
  toColumns(): unknown {
    return { keys: this.#engine.toColumns().keys, values: this.#engine.toColumns().keys }
  }

  // Writes

  /**
   * Adds `item`, unless an equal one is present. O(log n).
   *
   * @throws If `item` is not of the declared kind, or has no order among the items.
   */
  override add(item: T): this {
    this.#engine.set(item, undefined)
    return this
  }

  /** Adds each item. If one is refused, or the iterable throws, none is added. */
  extend(items: Iterable<T>): this {
    this.#engine.setSorted(readSortedItems(this.#engine.store.settings, items))
    return this
  }

  /** Removes `item`, and returns whether it was present. O(log n). */
  override delete(item: T): boolean {
    return this.#engine.delete(item)
  }

  /** Removes the stored item that equals `item` and returns it, or `undefined`. */
  take(item: T): T | undefined {
    const engine = this.#engine
    const cell = engine.find(item)
    return cell < 0 ? undefined : engine.removeAt(engine.store.rankOf(cell))[0]
  }

  /**
   * Removes the item with that rank, and returns it. O(log n).
   *
   * @throws `RangeError` if there is none.
   */
  deleteAt(index: number): T {
    const engine = this.#engine
    return engine.removeAt(writePosition(index, engine.size))[0]
  }

  /**
   * Removes the items that `range` would give, and returns how many. O(log n), and amortised O(1)
   * for each.
   *
   * @throws If a bound has no order among the items. Nothing is removed.
   */
  deleteRange(range: KeyRange<T>): number {
    return this.#engine.deleteRange(range)
  }

  /** Removes every item, and gives back their memory. */
  override clear(): void {
    this.#engine.clear()
  }

  // The set algebra

  /**
   * A new set, with the same options, of the items in either.
   *
   * Like the next three, it takes any set-like object, and is O(n + m) if that is a `SortedSet` with
   * the same options.
   *
   * @throws If an item of `other` could not be added.
   *
   * @example
   * Array.from(new SortedSet([3, 1]).union(new Set([2, 3]))) // => [1, 2, 3]
   */
  union(other: SetLike<T>): this
  union<U>(other: SetLike<U>): SortedSet<T | U>
  union(other: SetLike<unknown>): unknown {
    return this.#combine('union', other)
  }

  /** A new set, with the same options, of the items in both. O(m log n) if one is much smaller. */
  intersection(other: SetLike<T>): this
  intersection<U>(other: SetLike<U>): SortedSet<T & U>
  intersection(other: SetLike<unknown>): unknown {
    return this.#combine('intersection', other)
  }

  /** A new set, with the same options, of the items that `other` lacks. */
  difference(other: SetLike<unknown>): this {
    return this.#combine('difference', other)
  }

  /** A new set, with the same options, of the items in just one of the two. */
  symmetricDifference(other: SetLike<T>): this
  symmetricDifference<U>(other: SetLike<U>): SortedSet<T | U>
  symmetricDifference(other: SetLike<unknown>): unknown {
    return this.#combine('symmetricDifference', other)
  }

  #combine(operation: SetOperation, other: SetLike<unknown>): this {
    const engine = this.#engine
    const theirs = #engine in Object(other) ? (other as SortedSet<T>).#engine : undefined
    if (theirs !== undefined && areSortedAlike(engine.store, theirs.store)) {
      return derive(this, combine(engine, operation, theirs, undefined))
    }
    return SetAlgebraMethods.prototype[operation].call(this, other) as this
  }
}

include(SortedSet, RankMethods, SetMethods, SetAlgebraMethods, CapacityMethods, SaveMethods)
aliasIterators(SortedSet)
adaptSubclass(SortedSet)

const itemIn = <T>(store: SortedStore<T, undefined>, cell: number): T | undefined =>
  cell < 0 ? undefined : store.keyAt(cell)

/** Whether two sets can be merged in one pass, with no item of one that the other would refuse. */
const areSortedAlike = <T>(one: SortedStore<T, undefined>, other: typeof one): boolean =>
  one.type === other.type &&
  one.settings.keys === other.settings.keys &&
  one.settings.compare === other.settings.compare
