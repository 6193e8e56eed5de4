import { checkFunction, checkInteger, readOptions } from '../base/checks'
import { ABSENT, MapBase, setEach } from './methods/map-base'
import { EntryCursor, readBounds } from '../engine/sorted/cursor'
import { type SortedEntries, readSortedColumns, readSortedEntries } from '../engine/sorted/entries'
import { fromEntries } from '../engine/sorted/flat-map'
import { FrozenMap } from './frozen-map'
import { MutableState } from '../engine/sorted/mutable-state'
import { OrderedReads, readOther } from '../engine/sorted/reads'
import { RunStore } from '../engine/sorted/run-store'
import { scanNumbers } from '../engine/sorted/scan'
import { type KeyRange, type SortedMapOptions, readSettings } from '../engine/sorted/settings'
import { DERIVE, STATE, mixIn } from '../engine/sorted/state'
import { OrderedWrites } from '../engine/sorted/writes'

export interface MergeOptions<K, V> {
  /** Whether to add an entry whose key is new. By default all are added. */
  filter?: ((value: V, key: K) => unknown) | undefined
  /** The value for a key that both maps have. By default theirs wins. */
  merge?: ((mine: V, theirs: V, key: K) => V) | undefined
}

// oxlint-disable typescript/no-unsafe-declaration-merging -- `mixIn` adds the members
export interface SortedMap<K, V> extends OrderedWrites<K, V> {}

/**
 * A `Map` that keeps its keys in ascending order, with ranges and ranks.
 *
 * It is one sorted run while small, and splits into runs as it grows, so a write is O(log n). An
 * iterator goes on from the last key it gave, whatever has changed since.
 */
export class SortedMap<K, V> extends MapBase<K, V> {
  readonly #state: MutableState<K, V>

  /** The last of equal keys wins. O(n log n), or O(n) if the entries are sorted. */
  constructor(
    entries?: Iterable<readonly [K, V]> | null,
    options?: NoInfer<SortedMapOptions<K, V>>,
  ) {
    super()
    const settings = readSettings(options)
    // As with Map, a subclass that overrides `set` sees every entry.
    const isPlain = this.set === SortedMap.prototype.set
    const runs = new RunStore<K, V>(settings, readSortedEntries(settings, isPlain ? entries : null))
    runs.reserve(settings.capacity)
    this.#state = new MutableState(runs)
    if (!isPlain && entries !== undefined && entries !== null) setEach(this, entries)
  }

  /** A map of entries whose keys ascend, with no duplicates. Throws if they do not. O(n). */
  static fromSorted<K, V>(
    entries: Iterable<readonly [K, V]>,
    options?: NoInfer<SortedMapOptions<K, V>>,
  ): SortedMap<K, V> {
    const map = new this<K, V>(undefined, options)
    return map.#fill(readSortedEntries(map.#state.store.settings, entries, true))
  }

  /** A map from each key to the value at the same index. The last of equal keys wins. */
  static fromColumns<K, V>(
    keys: ArrayLike<K>,
    values: ArrayLike<V>,
    options?: NoInfer<SortedMapOptions<K, V>>,
  ): SortedMap<K, V> {
    const map = new this<K, V>(undefined, options)
    return map.#fill(readSortedColumns(map.#state.store.settings, keys, values))
  }

  #fill(entries: SortedEntries<K, V>): this {
    const state = this.#state
    state.load(entries)
    state.runs().reserve(state.store.settings.capacity)
    return this
  }

  /** @internal */
  get [STATE](): MutableState<K, V> {
    return this.#state
  }

  /** @internal */
  [DERIVE](entries: SortedEntries<K, V>): this {
    const copy = new (this.constructor as new () => this)()
    copy.#state.moveTo(new RunStore(this.#state.store.settings, entries))
    return copy
  }

  /** How many entries fit before the columns next have to grow. */
  get capacity(): number {
    return this.#state.runs().capacity
  }

  /** @internal */
  forEachInRange(range: KeyRange<K>, visit: (value: V, key: K, map: this) => void): void {
    checkFunction('the callback', visit)
    const bounds = readBounds(range)
    const state = this.#state
    if (!scanNumbers(state, bounds, visit, this))
      new EntryCursor(state, bounds).visitAll(visit, this)
  }

  /** Adds the entry if `key` is above every key present, and returns whether it did. */
  tryAppend(key: K, value: V): boolean {
    const checked = this.#state.checkValue(value)
    const runs = this.#state.runs()
    const found = runs.seekToWrite(key)
    const isLast = found < 0 && runs.after(~found) < 0
    if (isLast) runs.insert(~found, key, checked)
    return isLast
  }

  /**
   * Takes in the entries of `other`: new keys if `filter` accepts them, and for keys that both have,
   * what `merge` gives. If a callback throws, or an entry is refused, none is taken.
   *
   * The lesser of O(n + m) and O(m log n), if `other` is sorted the same way.
   */
  mergeWith(other: Iterable<readonly [K, V]>, options?: MergeOptions<K, V>): this {
    const { filter, merge } = readOptions(options, ['filter', 'merge'])
    if (filter !== undefined) checkFunction('the option filter', filter)
    if (merge !== undefined) checkFunction('the option merge', merge)
    const state = this.#state
    const { settings } = state.store

    function* changes(theirs: SortedEntries<K, V>): Iterable<[K, V]> {
      const match = filter || merge ? state.matcher(theirs) : undefined
      for (let rank = 0; rank < theirs.count; rank++) {
        const [key, value] = [theirs.keys.get(rank), theirs.values.get(rank)]
        const mine = match ? match(rank) : ABSENT
        if (mine !== ABSENT) yield [key, merge ? merge(mine, value, key) : value]
        else if (!filter || filter(value, key)) yield [key, value]
      }
    }

    state.setSorted(
      readOther(settings, other, (theirs) => readSortedEntries(settings, changes(theirs))),
    )
    return this
  }

  /** A `FrozenMap` with the same entries, kinds and order. This map is left as it is. O(n). */
  freeze(): FrozenMap<K, V> {
    const { store } = this.#state
    return fromEntries(FrozenMap, store.settings, store.view()) as FrozenMap<K, V>
  }

  /** Makes room for that many more entries. */
  reserve(additional: number): this {
    const runs = this.#state.runs()
    runs.reserve(runs.size + checkInteger('the additional room', additional))
    return this
  }

  /** Gives back spare memory, but keeps room for `min` entries. O(n). */
  shrinkToFit(min = 0): this {
    const state = this.#state
    const kept = Math.min(checkInteger('the capacity to keep', min), state.runs().capacity)
    state.load(state.store.view())
    state.runs().reserve(kept)
    return this
  }
}

mixIn(SortedMap, OrderedWrites)
mixIn(SortedMap, OrderedReads)
