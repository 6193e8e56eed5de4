import { readCallback } from '../../base/checks'
import { toMap } from '../../base/contents'
import { wrongType } from '../../base/errors'
import type { Iter } from '../../engine/entries/iterator-base'
import { toJson } from '../interop/json'

/** A set has `entries` too, but the standard has a map's methods refuse it. */
function entriesOf<K, V>(map: { entries(): Iter<[K, V]> }): Iter<[K, V]> {
  if (map instanceof Set) throw wrongType('the receiver', 'a map', map)
  return map.entries()
}

/** What any collection of entries can do by iterating. `Mapped` is what `toMap` has for a key. */
export abstract class ContentMethods<K, V, Mapped = V> {
  abstract get size(): number
  abstract entries(): Iter<[K, V]>
  abstract dispose(): void

  [Symbol.iterator](): Iter<[K, V]> {
    return entriesOf(this)
  }

  /** Calls `visit` with each entry, in the order of iteration. */
  forEach(visit: (value: V, key: K, collection: this) => void, thisArg?: unknown): void {
    const callback = readCallback(visit, thisArg)
    for (const [key, value] of entriesOf(this)) callback(value, key, this)
  }

  /** The entries in a built-in `Map`. */
  toMap(): Map<K, Mapped> {
    return toMap(this) as Map<K, unknown> as Map<K, Mapped>
  }

  /**
   * The entries as an array, which the constructor or `fromEntries` takes.
   *
   * JSON text cannot carry bytes or bigints. `toBuffer` does.
   */
  toJSON(key?: unknown): [K, V][] {
    return toJson(this, key)
  }

  [Symbol.dispose](): void {
    this.dispose()
  }
}
