// The base of the collections that are neither a Map nor a Set.

import type { InspectOptions } from 'node:util'
import { readCallback } from '../../base/checks'
import { toArray, toMap } from '../../base/contents'
import { INSPECT, inspectCollection } from './inspect'
import type { Iter } from '../../engine/order/iterator-base'

/**
 * `structuredClone` cannot see a collection's entries, and would deliver it empty. It refuses
 * functions, so each collection holds this one where it does look, and its error quotes the source.
 */
export function uncloneable(): string {
  return 'A ferromap collection: send toJSON(), toColumns() or a snapshot in its place. It'
}

// Private state is invisible to deepStrictEqual, which would find any two collections equal.
const OWN_PROPERTIES: PropertyDescriptorMap = {
  uncloneable: { value: uncloneable, enumerable: true },
  [Symbol('contents')]: {
    get(this: Collection<unknown, unknown>): unknown {
      return this.toJSON()
    },
    enumerable: true,
  },
}

/** `Mapped` is what `toMap` has for a key. A class that sets it overrides that method. */
export abstract class Collection<K, V, Mapped = V> {
  constructor() {
    Object.defineProperties(this, OWN_PROPERTIES)
  }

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
  toJSON(): [K, V][] {
    return toArray(this)
  }

  [Symbol.dispose](): void {
    this.dispose()
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return this.constructor.name
  }

  /** @internal */
  [INSPECT](depth: number, options: InspectOptions): unknown {
    return inspectCollection(this, depth, options)
  }
}
