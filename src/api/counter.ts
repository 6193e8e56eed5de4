import { checkChoice, readCallback, readOptions } from '../base/checks'
import type { FilePath } from '../base/node-types'
import {
  type Countable,
  type Counts,
  type Ties,
  checkCount,
  isCounts,
  readLimit,
  readTies,
} from '../engine/counting/counts'
import { HashedTally } from '../engine/counting/hashed-tally'
import { visitAll } from '../engine/entries/cursor'
import type { Iter } from '../engine/entries/iterator-base'
import type { InsertionStore } from '../engine/order/positions'
import { copyKey } from '../engine/slots/codecs/copy-key'
import { withCapacity } from '../engine/slots/create-store'
import {
  type ColumnOf,
  type KeyKind,
  type KindType,
  MAP_OPTION_NAMES,
  type SetOptions,
  type WithKinds,
  readKeyKind,
} from '../engine/slots/kinds'
import type { SnapshotOptions } from '../engine/snapshot/options'
import type { SnapshotBytes } from '../engine/snapshot/region'
import { Opaque } from './interop/opaque'
import { CapacityMethods } from './methods/capacity'
import { ContentMethods } from './methods/contents'
import { CountingMethods, amountsOf } from './methods/counting'
import { MapMethods } from './methods/map'
import { RemovalMethods } from './methods/removal'
import { UpdateMethods } from './methods/update'
import { include } from './methods/include'
import { spawn } from './methods/construct'
import { type Savable, SaveMethods, fillFromBytes, fillFromFile } from './methods/snapshots'
import { ENGINE, SAVABLE, STORE, TALLY } from './methods/symbols'

export interface CounterOptions<K> extends SetOptions<K> {
  /** Counts are always of this kind. */
  values?: 'f64' | undefined
}

export interface Counter<K = unknown>
  extends
    CountingMethods<K>,
    ContentMethods<K, number>,
    MapMethods<K, number>,
    UpdateMethods<K, number>,
    RemovalMethods<K, number>,
    CapacityMethods,
    SaveMethods {}

/**
 * Counts keys of any kind, in order of first appearance: a multiset, or a tally of weights.
 *
 * A count is a number from -(2^53 - 1) to 2^53 - 1. A key whose count is 0 is absent.
 */
export class Counter<K = unknown> extends Opaque {
  readonly #tally: HashedTally<K>

  /** Counts `items`. A counter or a map is taken as counts. */
  constructor(items?: Countable<K> | null, options?: NoInfer<CounterOptions<K>>) {
    super()
    const settings = readOptions(options as CounterOptions<K> | undefined, MAP_OPTION_NAMES)
    const { keys, values = 'f64' } = settings
    checkChoice('values', values, ['f64'])
    const tally = (this.#tally = new HashedTally(readKeyKind(keys)))
    withCapacity(tally.store, settings)
    if (isCounts(items)) tally.addAmounts(amountsOf(items, tally))
    else if (items !== undefined && items !== null) tally.countItems(items)
  }

  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * Counter.typed({ keys: 'u32' }) // Counter<number>
   */
  static typed<K, Keys extends KeyKind = 'any'>(
    options: WithKinds<CounterOptions<KindType<Keys, K>>, Keys, 'f64'>,
    items?: Countable<KindType<Keys, K>> | null,
  ): Counter<KindType<Keys, K>> {
    return new this(items, options as object)
  }

  /** A counter of `[key, count]` pairs, such as `toJSON` gives. The counts of equal keys add up. */
  static fromEntries<K>(
    entries: Iterable<readonly [K, number]>,
    options?: NoInfer<CounterOptions<K>>,
  ): Counter<K> {
    return new this<K>(undefined, options).extend(entries)
  }

  /** A counter from each key to the count at the same index. The last of equal keys gives the count. */
  static fromColumns<K>(
    keys: ArrayLike<K>,
    counts: ArrayLike<number>,
    options?: NoInfer<CounterOptions<K>>,
  ): Counter<K> {
    return new this<K>(undefined, options).setMany(keys, counts)
  }

  /** Reads a file that `save` wrote, off the event loop, and then builds the counter. O(n). */
  static async load<K>(path: FilePath, options?: SnapshotOptions): Promise<Counter<K>> {
    return fillFromFile(new this<K>(), path, options)
  }

  /** `load`, for the result of `toBuffer`. It keeps no reference to the bytes. */
  static fromBuffer<K>(bytes: SnapshotBytes, options?: SnapshotOptions): Counter<K> {
    return fillFromBytes(new this<K>(), bytes, options)
  }

  /** @internal */
  get [TALLY](): HashedTally<K> {
    return this.#tally.usable()
  }

  /** @internal */
  get [SAVABLE](): Savable {
    return { className: 'Counter', engine: this[TALLY] }
  }

  /** @internal */
  get [ENGINE](): HashedTally<K> {
    return this.#tally.usable()
  }

  /** @internal */
  get [STORE](): InsertionStore<K, number> {
    return this.#tally.store.usable()
  }

  /** The sum of all counts. O(1). */
  get total(): number {
    return this[TALLY].total
  }

  /** The count of `key`, or 0. */
  get(key: K): number {
    return this.#tally.countOf(key)
  }

  has(key: K): boolean {
    return this.#tally.store.keys.find(key) >= 0
  }

  /** Adds `n`, 1 by default, to the count of `key`, and returns the new count. Amortised O(1). */
  add(key: K, n = 1): number {
    return this.#tally.add(key, checkCount(n))
  }

  /** As `add` if `key` is present. Otherwise it adds nothing, and returns `undefined`. */
  addIfPresent(key: K, n = 1): number | undefined {
    return this.#tally.addIfPresent(key, checkCount(n))
  }

  /** Subtracts `n`, 1 by default, and returns the new count. At 0 or less, the key is removed. */
  subtract(key: K, n = 1): number {
    return this.#tally.subtract(key, checkCount(n))
  }

  /** Removes each key, and returns how many were present. */
  deleteMany(keys: ArrayLike<K>): number {
    const tally = this[TALLY]
    const slots = tally.store.findMany(keys)
    const { size } = tally
    tally.removeMany(slots)
    return size - tally.size
  }

  /**
   * Counts each item, or adds the counts of a counter or a map. If one is refused, none is added.
   *
   * A typed array is counted in Rust.
   */
  addAll(items: Countable<K>): this {
    const tally = this[TALLY]
    if (isCounts(items)) tally.addAmounts(amountsOf(items, tally))
    else tally.addTally(new HashedTally<K>(tally.keyKind).countItems(items))
    return this
  }

  /** `subtract` for each item, or for each count of a counter or a map. */
  subtractAll(items: Countable<K>): this {
    this[TALLY].subtractAmounts(amountsOf(items, this[TALLY]))
    return this
  }

  /** Gives each key the greater of its counts here and in `other`, where an absent key has 0. */
  unionWith(other: Countable<K>): this {
    const tally = this[TALLY]
    const options = { keys: tally.keyKind } as CounterOptions<K>
    const theirs = other instanceof Counter ? other : new Counter(other, options)
    const { keys, values } = theirs.toColumns()
    tally.unite(keys, values, (key) => theirs.has(key))
    return this
  }

  /** Keeps the keys that `other` has too, each with the lesser of its counts. */
  intersectWith(other: Countable<K>): this {
    this[TALLY].intersect(amountsOf(other, this[TALLY]))
    return this
  }

  /** A new counter with the sums of the counts. */
  plus(other: Countable<K>): this {
    return this.clone().addAll(other)
  }

  /** A new counter, as `subtractAll` would leave this one. */
  minus(other: Countable<K>): this {
    return this.clone().subtractAll(other)
  }

  /** A new counter, as `unionWith` would leave this one. */
  union(other: Countable<K>): this {
    return this.clone().unionWith(other)
  }

  /** A new counter, as `intersectWith` would leave this one. O(size of `other`). */
  intersection(other: Countable<K>): this {
    // A subclass may have a `clone` of its own.
    if (this.constructor !== Counter) return this.clone().intersectWith(other)
    const theirs = amountsOf(other, this[TALLY])
    const shared = new Counter<K>() as this
    shared[TALLY].copyMatching(this[TALLY], theirs.keys)
    shared[TALLY].intersect(theirs)
    return shared
  }

  /** Whether no key has a greater count here than in `other`, where an absent key has 0. */
  isSubsetOf(other: Countable<K>): boolean {
    return this[TALLY].isCoveredBy(amountsOf(other, this[TALLY]))
  }

  /** Whether no key has a lesser count here than in `other`, where an absent key has 0. */
  isSupersetOf(other: Countable<K>): boolean {
    return this[TALLY].covers(amountsOf(other, this[TALLY]))
  }

  /**
   * The `k` entries with the greatest counts, or all, most common first. Ties go by first
   * appearance, or as `ties` says. O(n + k log k).
   */
  mostCommon(k?: number, ties?: Ties<K>): [K, number][] {
    const tally = this[TALLY]
    return tally.mostCommon(readLimit('the number of entries', k, tally.size), readTies<K>(ties))
  }

  /** Yields each key as many times as its count, rounded down. */
  elements(): Iter<K> {
    return repeatKeys(this.entries(), this[TALLY].keyKind) as Iter<K>
  }

  /** Calls `visit` with each entry, in order of first appearance. */
  forEach(visit: (count: number, key: K, counter: this) => void, thisArg?: unknown): void {
    visitAll(this[TALLY].cursor(), this, readCallback(visit, thisArg))
  }

  /** A counter with the same kind of keys, and the same entries in the same order. */
  clone(): this {
    const copy = spawn(this)
    copy[TALLY].copy(this[TALLY])
    return copy
  }

  /** Whether `other` has the same keys with the same counts, in any order. */
  equals(other: Counts<K>): boolean {
    return this[STORE].hasSameEntries(other)
  }

  /** Copies of the keys and the counts, in order. Keys of a numeric kind come as a typed array. */
  toColumns(): { keys: ColumnOf<K> & ArrayLike<K>; values: Float64Array } {
    return this[STORE].toColumns() as ReturnType<this['toColumns']>
  }

  /** Frees the counter's memory at once. Any later use throws. Never required. */
  dispose(): void {
    this.#tally.store.dispose()
  }
}

include(
  Counter,
  CountingMethods,
  ContentMethods,
  MapMethods,
  UpdateMethods,
  RemovalMethods,
  CapacityMethods,
  SaveMethods,
)

/** Each repeat of a tuple or of bytes is a copy, which the caller may change. */
function* repeatKeys<K>(entries: Iterable<[K, number]>, kind: KeyKind): Generator<K, undefined> {
  for (const [key, count] of entries)
    for (let left = count; left >= 1; left--) yield left < 2 ? key : copyKey(kind, key)
}
