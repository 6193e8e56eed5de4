// The base of the collections that are Maps. It has no state, and leaves Map's own table unused.

import { checkFunction, readCallback } from '../../base/checks'
import { adaptSubclass, holdPlaceInMap } from '../interop/built-in'
import { toArray, toMap, withoutNegativeZero } from '../../base/contents'
import { toJson } from '../interop/json'
import type { Iter } from '../../engine/entries/iterator-base'
import { checkArrayLength } from '../../base/limits'

/** What `[READ]` gives for a key that is absent. */
export const ABSENT: unique symbol = Symbol('absent')
// The methods here are built on these three, and not on `get`, `set` and `delete`: a user's
// subclass may build those on the methods here, as a map with default values does.
export const READ: unique symbol = Symbol('read')
export const WRITE: unique symbol = Symbol('write')
export const ERASE: unique symbol = Symbol('erase')

export abstract class MapBase<K, V> extends Map<K, V> {
  constructor() {
    super()
    holdPlaceInMap(this)
  }

  abstract override get size(): number
  abstract override get(key: K): V | undefined
  abstract override has(key: K): boolean
  abstract override set(key: K, value: V): this
  abstract override delete(key: K): boolean
  abstract override clear(): void
  abstract override keys(): Iter<K>
  abstract override values(): Iter<V>
  abstract override entries(): Iter<[K, V]>
  abstract dispose(): void

  /** @internal */
  abstract [READ](key: K): V | typeof ABSENT
  /** @internal */
  abstract [WRITE](key: K, value: V): void
  /** @internal */
  abstract [ERASE](key: K): void

  override [Symbol.iterator](): Iter<[K, V]> {
    return this.entries()
  }

  /** Calls `visit` with each entry, in the order of iteration. */
  override forEach(visit: (value: V, key: K, map: this) => void, thisArg?: unknown): void {
    const callback = readCallback(visit, thisArg)
    for (const [key, value] of this.entries()) callback(value, key, this)
  }

  /** Returns the value of `key`, after setting it to `value` if it was absent. */
  getOrInsert(key: K, value: V): V {
    const found = this[READ](key)
    if (found !== ABSENT) return found
    this[WRITE](key, value)
    return value
  }

  /** Returns the value of `key`, after setting it to `compute(key)` if it was absent. */
  getOrInsertComputed(key: K, compute: (key: K) => V): V {
    checkFunction('the callback', compute)
    const found = this[READ](key)
    if (found !== ABSENT) return found
    const value = compute(withoutNegativeZero(key))
    this[WRITE](key, value)
    return value
  }

  /** Sets `key` to what `next` makes of its value, or of `undefined`, and returns that. */
  update(key: K, next: (value: V | undefined, key: K) => V): V {
    checkFunction('the callback', next)
    const found = this[READ](key)
    const value = next(found === ABSENT ? undefined : found, withoutNegativeZero(key))
    this[WRITE](key, value)
    return value
  }

  /** Removes `key` and returns its value, or `undefined` if it was absent. */
  take(key: K): V | undefined {
    const found = this[READ](key)
    if (found === ABSENT) return undefined
    this[ERASE](key)
    return found
  }

  /** Removes each entry that `keep` refuses, as it goes. */
  retain(keep: (value: V, key: K) => unknown): this {
    checkFunction('the callback', keep)
    for (const [key, value] of this.entries()) if (!keep(value, key)) this[ERASE](key)
    return this
  }

  /** Removes the entries that `extract` accepts, and returns them. If it throws, all stay. */
  extractIf(extract: (value: V, key: K) => unknown): [K, V][] {
    checkFunction('the callback', extract)
    const extracted: [K, V][] = []
    for (const entry of this.entries()) {
      if (extract(entry[1], entry[0])) checkArrayLength(extracted.push(entry))
    }
    for (const [key] of extracted) this[ERASE](key)
    return extracted
  }

  /** Removes every entry, and returns them in order. */
  drain(): [K, V][] {
    const entries = toArray(this)
    this.clear()
    return entries
  }

  /** The entries in a built-in `Map`. */
  toMap(): Map<K, V> {
    return toMap(this)
  }

  /** The entries as an array, which the constructor takes. */
  toJSON(key?: unknown): [K, V][] {
    return toJson(this, key)
  }

  [Symbol.dispose](): void {
    this.dispose()
  }
}

adaptSubclass(MapBase)

export { setEach } from './construct'
