// What the shared public methods ask of an engine object. Each group of methods has its interface.

import type { EntryCursor } from './cursor'
import type { Sweep } from './remove-where'

/** What `read` gives for a key that is absent, since `undefined` can be a value. */
export const ABSENT: unique symbol = Symbol('absent')

/** Reads and writes one key at a time. */
export interface KeyAccess<K, V> {
  /** Absent where keys are never compared by content. */
  readonly keyKind?: string
  read(key: K): V | typeof ABSENT
  set(key: K, value: V): unknown
  delete(key: K): boolean
}

export interface MapEngine<K, V> extends KeyAccess<K, V> {
  /** Absent where keys are never compared by content. */
  readonly keyKind?: string
  readonly size: number
  clear(): void
  cursor(): EntryCursor<K, V>
  sweep(): Sweep<K, V>
}

export interface SetEngine<T> {
  readonly size: number
  /** A number that stands for the stored item that equals `item`, or -1. */
  find(item: unknown): number
  deleteMany(items: unknown): number
  sweep(): Sweep<T, undefined>
}

export interface CapacityEngine {
  readonly capacity: number
  reserve(additional: number): void
  shrinkToFit(min: number): void
  memoryUsage(): number
}
