// The base of the collections that are neither a Map nor a Set.

import { readCallback } from '../../base/checks'
import { toMap } from '../../base/contents'
import { toJson } from '../interop/json'
import { Opaque } from '../interop/opaque'
import type { Iter } from '../../engine/entries/iterator-base'

/** `Mapped` is what `toMap` has for a key. A class that sets it overrides that method. */
export abstract class Collection<K, V, Mapped = V> extends Opaque {
  abstract get size(): number
  abstract entries(): Iter<[K, V]>
  abstract dispose(): void

  [Symbol.iterator](): Iter<[K, V]> {
    return this.entries()
  }

  /** Calls `visit` with each entry, in the order of iteration. */
  forEach(visit: (value: V, key: K, collection: this) => void, thisArg?: unknown): void {
    const callback = readCallback(visit, thisArg)
    for (const [key, value] of this.entries()) callback(value, key, this)
  }

  /** The entries in a built-in `Map`. */
  toMap(): Map<K, Mapped> {
    return toMap(this) as Map<K, unknown> as Map<K, Mapped>
  }

  /** The entries as an array. */
  toJSON(key?: unknown): [K, V][] {
    return toJson(this, key)
  }

  [Symbol.dispose](): void {
    this.dispose()
  }
}
