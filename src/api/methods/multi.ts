import { checkFunction } from '../../base/checks'
import { withoutNegativeZero } from '../../base/contents'
import { checkBuiltInSize } from '../../base/limits'
import { iterate } from '../../engine/entries/cursor'
import { ABSENT } from '../../engine/entries/engines'
import type { Iter } from '../../engine/entries/iterator-base'
import { removeWhere } from '../../engine/entries/remove-where'
import type { Multi } from '../../engine/multi/multi'
import { spawn } from './construct'
import { ENGINE } from './symbols'
import { keyToKeep } from './update'

/** The methods of the two multimaps, which differ only in the order of their pairs. */
export abstract class MultiMethods<K, V> {
  /** @internal */
  abstract get [ENGINE](): Multi<K, V>

  /** The number of pairs. */
  get size(): number {
    return this[ENGINE].pairs.size
  }

  /** The number of distinct keys. */
  get keyCount(): number {
    return this[ENGINE].groups.size
  }

  /** The first value of `key`, or `undefined`. O(1). */
  get(key: K): V | undefined {
    const value = this[ENGINE].read(key)
    return value === ABSENT ? undefined : value
  }

  /** How many values `key` has. O(1). */
  count(key: K): number {
    return this[ENGINE].count(key)
  }

  has(key: K): boolean {
    return this[ENGINE].groups.find(key) >= 0
  }

  /**
   * Whether `key` has `value`. Values compare as `Map` compares keys, but by content if their kind
   * is `'bytes'` or `'json'`. O(values of the key).
   */
  hasEntry(key: K, value: V): boolean {
    return this[ENGINE].findPair(key, value) !== undefined
  }

  /** Adds a pair for `key` and each value. If one is refused, none is added. */
  addAll(key: K, values: Iterable<V>): this {
    this[ENGINE].addAll(key, values)
    return this
  }

  /**
   * Adds a pair for each key and the value at the same index. If one is refused, none is added.
   *
   * @throws `RangeError` if the two lengths differ, and as `add` does for a key or a value.
   */
  addMany(keys: ArrayLike<K>, values: ArrayLike<V>): this {
    this[ENGINE].addMany(keys, values)
    return this
  }

  /** Makes `value` the only value of `key`. The key keeps its place in `keys()`. */
  set(key: K, value: V): this {
    this[ENGINE].setFirst(key, value, 'drop the rest')
    return this
  }

  /** Returns the first value of `key`, after adding `value` if it had none. */
  getOrInsert(key: K, value: V): V {
    return this.getOrInsertComputed(key, () => value)
  }

  /** Returns the first value of `key`, after adding `compute(key)` if it had none. */
  getOrInsertComputed(key: K, compute: (key: K) => V): V {
    checkFunction('the callback', compute)
    const found = this[ENGINE].read(key)
    if (found !== ABSENT) return found
    const kept = keyToKeep(this[ENGINE], key)
    const value = compute(withoutNegativeZero(key))
    this[ENGINE].setFirst(kept, value, 'keep the rest')
    return value
  }

  /**
   * Replaces the first value of `key` by what `next` makes of it, or of `undefined`, and returns
   * that. The pair keeps its place, and the key its other values.
   */
  update(key: K, next: (value: V | undefined, key: K) => V): V {
    checkFunction('the callback', next)
    const found = this[ENGINE].read(key)
    const kept = keyToKeep(this[ENGINE], key)
    const value = next(found === ABSENT ? undefined : found, withoutNegativeZero(key))
    this[ENGINE].setFirst(kept, value, 'keep the rest')
    return value
  }

  /** Removes `key` with all its values. Returns whether it was present. */
  delete(key: K): boolean {
    const multi = this[ENGINE]
    const group = multi.groups.find(key)
    if (group >= 0) multi.removeGroup(group)
    return group >= 0
  }

  /**
   * Removes the first pair that `hasEntry` would find, and returns whether there was one.
   *
   * @example
   * const map = new MultiMap([['a', 1], ['b', 2], ['a', 3]])
   * map.deleteEntry('a', 1) // => true
   * map.getAll('a') // => [3]
   */
  deleteEntry(key: K, value: V): boolean {
    const found = this[ENGINE].findPair(key, value)
    if (found !== undefined) this[ENGINE].removePair(...found)
    return found !== undefined
  }

  /** Removes `key` and returns its values. The array is empty if it was absent. */
  take(key: K): V[] {
    const multi = this[ENGINE]
    const group = multi.groups.find(key)
    if (group < 0) return []
    const values = multi.pairs.valuesOf(group)
    multi.removeGroup(group)
    return values
  }

  /** Removes every pair, and gives back their memory. */
  clear(): void {
    this[ENGINE].clear()
  }

  /** Each key once, in the order they arrived. */
  keys(): Iter<K> {
    return iterate(this[ENGINE].groups.cursor(), 'keys')
  }

  /** The value of each pair, in the order of `entries()`. */
  values(): Iter<V> {
    return iterate(this[ENGINE].cursor(), 'values')
  }

  /** Each pair. */
  entries(): Iter<[K, V]> {
    return iterate(this[ENGINE].cursor(), 'entries')
  }

  /**
   * Each key with a new array of its values, in the order of `keys()`.
   *
   * @example
   * const map = new MultiMap([['a', 1], ['b', 2], ['a', 3]])
   * Array.from(map.groups()) // => [['a', [1, 3]], ['b', [2]]]
   */
  groups(): Iter<[K, V[]]> {
    return iterate(this[ENGINE].groupCursor(), 'entries')
  }

  /** Removes the pairs that `keep` rejects. If it throws, all stay. */
  retain(keep: (value: V, key: K) => unknown): this {
    checkFunction('the callback', keep)
    removeWhere(this[ENGINE].sweep(), 'all', (value, key) => !keep(value, key))
    return this
  }

  /** A copy, with the same options. It shares undeclared keys and values. */
  clone(): this {
    const copy = spawn(this)
    copy[ENGINE].copyFrom(this[ENGINE])
    return copy
  }

  /** A built-in `Map` from each key to an array of its values. */
  toMap(): Map<K, V[]> {
    checkBuiltInSize(this.keyCount)
    return new Map(this.groups())
  }
}
