import { checkFunction } from '../../base/checks'
import { isSet, matchesAll, toArray } from '../../base/contents'
import { checkBuiltInSize } from '../../base/limits'
import { ABSENT, type SetEngine } from '../../engine/entries/engines'
import type { Iter } from '../../engine/entries/iterator-base'
import { extractWhere, removeWhere } from '../../engine/entries/remove-where'
import type { Items } from '../../engine/entries/set-algebra'
import { toJson } from '../interop/json'
import { ITEMS, SET_STORE } from './symbols'

/** What the sets have beyond the members of `Set`. */
export abstract class SetMethods<T> {
  /** @internal */
  abstract get [SET_STORE](): SetEngine<T>
  /** @internal */
  abstract get [ITEMS](): Items
  abstract get size(): number
  abstract [Symbol.iterator](): Iter<T>
  abstract at(index: number): T | undefined
  abstract deleteAt(index: number): T
  abstract clear(): void
  abstract dispose(): void

  /** The stored item that equals `item`, or `undefined`. */
  get(item: T): T | undefined {
    const stored = this[ITEMS].find(item)
    return stored === ABSENT ? undefined : (stored as T)
  }

  /** Removes each item, and returns how many were present. */
  deleteMany(items: ArrayLike<T>): number {
    return this[SET_STORE].deleteMany(items)
  }

  /** Removes each item that `keep` rejects, during the pass. */
  retain(keep: (item: T, sameItem: T) => unknown): this {
    checkFunction('the callback', keep)
    removeWhere(this[SET_STORE].sweep(), 'each', (_, item) => !keep(item, item))
    return this
  }

  /** Removes the items that `extract` accepts, and returns them. If it throws, all stay. */
  extractIf(extract: (item: T, sameItem: T) => unknown): T[] {
    checkFunction('the callback', extract)
    const entries = extractWhere(this[SET_STORE].sweep(), (_, item) => extract(item, item))
    return entries.map(([item]) => item)
  }

  /** Removes every item, and returns them in order. */
  drain(): T[] {
    const items = toArray(this)
    this.clear()
    return items
  }

  /** As `at`, for code that takes a map too. */
  keyAt(index: number): T | undefined {
    return this.at(index)
  }

  /** As `at`, for code that takes a map too. */
  valueAt(index: number): T | undefined {
    return this.at(index)
  }

  /** The first item, or `undefined`. */
  first(): T | undefined {
    return this.at(0)
  }

  /** The last item, or `undefined`. */
  last(): T | undefined {
    return this.at(-1)
  }

  /** Removes the last item and returns it, or `undefined`. */
  pop(): T | undefined {
    return this.size === 0 ? undefined : this.deleteAt(this.size - 1)
  }

  /** Removes the first item and returns it, or `undefined`. */
  shift(): T | undefined {
    return this.size === 0 ? undefined : this.deleteAt(0)
  }

  /** Whether `other` has the same items, in any order. */
  equals(other: ReadonlySet<T>): boolean {
    const store = this[SET_STORE]
    const { size } = store
    return isSet(other) && matchesAll(other, size, (item) => store.find(item))
  }

  /** The items in a built-in `Set`. */
  toSet(): Set<T> {
    checkBuiltInSize(this.size)
    return new Set(this)
  }

  /** The items as an array, which the constructor takes. JSON text cannot carry bytes or bigints. */
  toJSON(key?: unknown): T[] {
    return toJson(this, key)
  }

  [Symbol.dispose](): void {
    this.dispose()
  }
}

/** Makes `keys` and `[Symbol.iterator]` the very function that `values` is, as on `Set`. */
export function aliasIterators(Class: { prototype: Set<unknown> }): void {
  const values = Object.getOwnPropertyDescriptor(Class.prototype, 'values')!
  Object.defineProperties(Class.prototype, { keys: values, [Symbol.iterator]: values })
}
