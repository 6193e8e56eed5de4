import { addon } from '../native'
import {
  type ColumnOf,
  MAP_OPTION_NAMES,
  type SetOptions,
  readCapacity,
  readKeyKind,
} from '../engine/slots/kinds'
import { checkChoice, readOptions } from '../base/checks'
import type { Iter } from '../engine/order/iterator-base'
import { checkArrayLength } from '../base/limits'
import { EntryIterator, KeyIterator, ValueIterator, visitEntries } from '../engine/order/iterators'
import { CountStore } from '../engine/counting/count-store'
import { CounterBase, TALLY, amountsOf } from './methods/counter-base'
import {
  type Countable,
  type Counts,
  type Ties,
  breakTies,
  checkCount,
  hasNegative,
  isCounts,
  readLimit,
  readTies,
} from '../engine/counting/counts'

export interface CounterOptions<K> extends SetOptions<K> {
  /** Counts are always of this kind. */
  values?: 'f64' | undefined
}

/**
 * Counts keys of any kind, in order of first appearance: a multiset, or a tally of weights.
 *
 * A count is a finite number, at most 2^53 - 1 either way. A key whose count is 0 is absent.
 */
export class Counter<K = unknown> extends CounterBase<K> {
  readonly #store: CountStore<K>

  /** Counts `items`. A counter or a map is taken as counts. */
  constructor(items?: Countable<K> | null, options?: NoInfer<CounterOptions<K>>) {
    super()
    const {
      keys,
      values = 'f64',
      capacity,
    } = readOptions(options as CounterOptions<K> | undefined, MAP_OPTION_NAMES)
    checkChoice('values', values, ['f64'])
    const store = (this.#store = new CountStore(readKeyKind(keys)))
    if (capacity !== undefined) store.reserve(readCapacity(capacity))
    if (isCounts(items)) store.addAmounts(amountsOf(items, store))
    else if (items !== undefined && items !== null) store.countItems(items)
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

  /** @internal */
  get [TALLY](): CountStore<K> {
    return this.#store.usable()
  }

  /** How many keys have a count. */
  get size(): number {
    return this[TALLY].size
  }

  /** The sum of all counts. O(1). */
  get total(): number {
    return this[TALLY].total
  }

  /** How many keys fit before the counter next has to grow. */
  get capacity(): number {
    return this[TALLY].capacity
  }

  /** The count of `key`, or 0. */
  get(key: K): number {
    return this.#store.countOf(key)
  }

  has(key: K): boolean {
    return this.#store.keys.find(key) >= 0
  }

  /** Adds `n` to the count of `key`, and returns the new count. Amortised O(1). */
  add(key: K, n = 1): number {
    return this.#store.addCount(key, checkCount(n))
  }

  /** Adds `n` to the count of `key` and returns the new count, or if it is absent, `undefined`. */
  addIfPresent(key: K, n = 1): number | undefined {
    const store = this.#store
    checkCount(n)
    const slot = store.keys.find(key)
    return slot < 0 ? undefined : store.replace(slot, store.counts[slot] + n)
  }

  /** Takes `n` from the count of `key`, and returns the new count. At 0 or less, the key goes. */
  subtract(key: K, n = 1): number {
    const store = this.#store
    checkCount(n)
    const slot = store.keys.find(key)
    if (slot >= 0) return store.replace(slot, Math.max(store.counts[slot] - n, 0))
    return n < 0 ? store.insert(key, -n) : 0
  }

  /** Removes `key`, and returns whether it was present. Amortised O(1). */
  delete(key: K): boolean {
    const slot = this.#store.keys.find(key)
    if (slot >= 0) this.#store.replace(slot, 0)
    return slot >= 0
  }

  /** Removes each key, and returns how many were present. */
  deleteMany(keys: ArrayLike<K>): number {
    const store = this[TALLY]
    const slots = store.findMany(keys)
    const { size } = store
    store.applyAt(slots, new Float64Array(slots.length), 'Set')
    return size - store.size
  }

  /** Removes every key, and gives back their memory. */
  clear(): void {
    this[TALLY].clear()
  }

  /**
   * Counts each item, or adds the counts of a counter or a map. If one is refused, none is added.
   *
   * A typed array is counted in Rust.
   */
  override addAll(items: Countable<K>): this {
    if (isCounts(items)) return super.addAll(items)
    const counted = new CountStore<K>(this[TALLY].kind).countItems(items)
    this[TALLY].addStore(counted)
    return this
  }

  /** `subtract` for each item, or for each count of a counter or a map. */
  subtractAll(items: Countable<K>): this {
    const store = this[TALLY]
    const { keys, amounts } = amountsOf(items, store)
    if (hasNegative(amounts)) store.applyTo(store.readKeys(keys), amounts, 'Subtract')
    else store.applyAt(store.findMany(keys), amounts, 'Subtract')
    return this
  }

  /** Gives each key the greater of its counts here and in `other`, where an absent key has 0. */
  unionWith(other: Countable<K>): this {
    const store = this[TALLY]
    const theirs = other instanceof Counter ? other : new Counter(other, this.#options)
    const { keys, values } = theirs.toColumns()
    const mine = store.countsOf(keys)
    store.setAmounts({ keys, amounts: values.map((count, i) => Math.max(count, mine[i])) })
    const unmatched = store
      .negativeSlots()
      .filter((slot) => !theirs.has(store.keys.column.get(slot)))
    if (unmatched.length > 0) store.applyAt(unmatched, new Float64Array(unmatched.length), 'Set')
    return this
  }

  /** Keeps the keys that `other` has too, each with the lesser of its counts. */
  intersectWith(other: Countable<K>): this {
    const store = this[TALLY]
    store.intersect(amountsOf(other, store))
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

  /** A new counter, as `intersectWith` would leave this one. Its cost is set by `other`. */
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
    const store = this[TALLY]
    const theirs = amountsOf(other, store)
    if (store.size > theirs.keys.length + store.negativeSlots().length) return false
    const { bySlot, lacksNegative } = store.align(theirs)
    return !lacksNegative && store.liveSlots().every((slot) => store.counts[slot] <= bySlot[slot])
  }

  /** Whether no key has a lesser count here than in `other`, where an absent key has 0. */
  isSupersetOf(other: Countable<K>): boolean {
    const store = this[TALLY]
    return store.covers(amountsOf(other, store))
  }

  /**
   * The `k` entries with the greatest counts, or all, most common first. Ties go by first
   * appearance, or as `ties` says. O(n + k log k).
   */
  mostCommon(k?: number, ties?: Ties<K>): [K, number][] {
    const store = this[TALLY]
    const limit = readLimit('the number of entries', k, store.size)
    const compare = readTies<K>(ties)
    const slots = store.liveSlots()
    const length = addon.mostCommonSlots(store.counts, slots, limit, compare !== undefined)
    checkArrayLength(length)
    const ranked = Array.from(slots.subarray(0, length), (slot) => store.entryIn(slot))
    return compare ? breakTies(ranked, limit, compare) : ranked
  }

  /** Yields each key as many whole times as its count. */
  elements(): Iter<K> {
    return repeatKeys(this.entries()) as Iter<K>
  }

  keys(): Iter<K> {
    return new KeyIterator(this[TALLY]).typed
  }

  values(): Iter<number> {
    return new ValueIterator(this[TALLY]).typed
  }

  entries(): Iter<[K, number]> {
    return new EntryIterator(this[TALLY]).typed
  }

  override forEach(visit: (count: number, key: K, counter: this) => void, thisArg?: unknown): void {
    visitEntries(this[TALLY], this, visit, thisArg)
  }

  get #options(): CounterOptions<K> {
    return { keys: this[TALLY].kind } as CounterOptions<K>
  }

  /** A counter with the same kind of keys, and the same entries in the same order. */
  clone(): this {
    const copy = new (this.constructor as new () => this)()
    copy[TALLY].copy(this[TALLY])
    return copy
  }

  /** Whether `other` has the same keys with the same counts, in any order. */
  equals(other: Counts<K>): boolean {
    return this[TALLY].hasSameEntries(other)
  }

  /** Copies of the keys and the counts, in order. Keys of a numeric kind come as a typed array. */
  toColumns(): { keys: ColumnOf<K> & ArrayLike<K>; values: Float64Array } {
    return this[TALLY].toColumns() as ReturnType<this['toColumns']>
  }

  /** Makes room for that many more keys, so that adding them never pauses to grow the table. */
  reserve(additional: number): this {
    this[TALLY].reserve(additional)
    return this
  }

  /** Gives back spare memory, but keeps room for `min` keys. O(n). */
  shrinkToFit(min?: number): this {
    this[TALLY].shrinkToFit(min)
    return this
  }

  /** The bytes that the counter has allocated. What undeclared keys refer to is not counted. */
  memoryUsage(): number {
    return this[TALLY].memoryUsage()
  }

  /** Frees the counter's memory at once. Any later use throws. Never required. */
  dispose(): void {
    this.#store.dispose()
  }
}

function* repeatKeys<K>(entries: Iterable<[K, number]>): Generator<K, undefined> {
  for (const [key, count] of entries) for (let left = count; left >= 1; left--) yield key
}
