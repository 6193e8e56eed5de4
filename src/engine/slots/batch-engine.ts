// What the public batch methods ask of an engine object.

import type { Column } from './columns/column'

/** `slots` has the slot in `values` of each key of a batch, or -1. */
export type ReadSlots<V, T> = (values: Column<V>, slots: Int32Array) => T

/** Its methods check their arguments. */
export interface BatchReader<K, V> {
  /** Finds `keys`, and returns what `read` makes of their values. */
  readMany<T>(keys: unknown, read: ReadSlots<V, T>): T
  hasSameEntries(other: unknown): boolean
  toColumns(): { keys: ArrayLike<K>; values: ArrayLike<V> }
}

/** Its methods check their arguments, and change all or nothing. */
export interface BatchWriter<K, V> {
  setMany(keys: unknown, values: unknown): void
  extend(entries: Iterable<readonly [K, V]>): void
  deleteMany(keys: unknown): number
}

export type BatchEngine<K, V> = BatchReader<K, V> & BatchWriter<K, V>
