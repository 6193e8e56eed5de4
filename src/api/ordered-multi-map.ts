import type { MapOptions } from '../engine/slots/kinds'
import { checkInteger } from '../base/checks'
import { forEachGrouped } from './methods/group'
import type { Iter } from '../engine/order/iterator-base'
import { BACKWARD } from '../engine/order/walk'
import { STORE } from './methods/store-map'
import { ReadingIterator } from '../engine/multi/iterator'
import { hasSameOrder } from '../engine/multi/matching'
import { MultiBase } from './methods/multi-base'
import { OrderedStore } from '../engine/multi/ordered-store'

const readPair = <K, V>(store: OrderedStore<K, V>, slot: number): [K, V] | undefined =>
  slot < 0 ? undefined : store.pairIn(slot)

function takePair<K, V>(store: OrderedStore<K, V>, slot: number): [K, V] | undefined {
  const pair = readPair(store, slot)
  store.removeFound(slot)
  return pair
}

/**
 * A multimap that yields its pairs in the order they were added, across keys, as the headers of a
 * request are. `set` puts its pair last, where an iterator that has begun skips it.
 */
export class OrderedMultiMap<K, V> extends MultiBase<K, V> {
  constructor(pairs?: Iterable<readonly [K, V]> | null, options?: NoInfer<MapOptions<K, V>>) {
    super(pairs, options as MapOptions<K, V> | undefined, OrderedStore)
  }

  /** @internal */
  override get [STORE](): OrderedStore<K, V> {
    return super[STORE] as OrderedStore<K, V>
  }

  /** A map with a pair for each key and the value at the same index. */
  static fromColumns<K, V>(
    keys: ArrayLike<K>,
    values: ArrayLike<V>,
    options?: NoInfer<MapOptions<K, V>>,
  ): OrderedMultiMap<K, V> {
    return new this<K, V>(undefined, options).addMany(keys, values)
  }

  /** A map with each item under the key that `keyOf` gives for it. */
  static groupBy<K, T>(
    items: Iterable<T>,
    keyOf: (item: T, index: number) => K,
    options?: NoInfer<MapOptions<K, T>>,
  ): OrderedMultiMap<K, T> {
    const map = new this<K, T>(undefined, options)
    forEachGrouped(items, keyOf, (key, item) => map.add(key, item))
    return map
  }

  /** The first pair, or `undefined`. O(1). */
  first(): [K, V] | undefined {
    return readPair(this[STORE], this[STORE].order.first(0))
  }

  /** The last pair, or `undefined`. O(1). */
  last(): [K, V] | undefined {
    return readPair(this[STORE], this[STORE].order.last(0))
  }

  /** Removes the first pair and returns it, or `undefined`. Amortised O(1). */
  shift(): [K, V] | undefined {
    return takePair(this[STORE], this[STORE].order.first(0))
  }

  /** Removes the last pair and returns it, or `undefined`. Amortised O(1). */
  pop(): [K, V] | undefined {
    return takePair(this[STORE], this[STORE].order.last(0))
  }

  /** Keeps at most the first `size` pairs. O(pairs removed). */
  truncate(size: number): this {
    const store = this[STORE]
    checkInteger('the size', size)
    while (store.size > size) store.remove(store.order.last(0))
    return this
  }

  /** The pairs, from the last to the first. Live, as the other iterators are. */
  reversed(): Iter<[K, V]> {
    const store = this[STORE]
    return new ReadingIterator(store.cursor(BACKWARD), (slot) => store.pairIn(slot)).typed
  }

  /** As `equals`, but the order of all the pairs must be the same too. */
  equalsOrdered(other: Iterable<readonly [K, V]> & { readonly size: number }): boolean {
    return hasSameOrder(this[STORE], other)
  }
}
