import type { CapacityEngine } from '../../engine/entries/engines'
import { STORE } from './symbols'

/** The methods that manage a collection's memory. */
export abstract class CapacityMethods {
  /** @internal */
  abstract get [STORE](): CapacityEngine

  /** The most entries that can fit before the collection next has to grow. */
  get capacity(): number {
    return this[STORE].capacity
  }

  /** Makes room for that many more entries, so that adding them never pauses to grow the table. */
  reserve(additional: number): this {
    this[STORE].reserve(additional)
    return this
  }

  /** Gives back spare memory, but keeps room for `min` entries. O(n). */
  shrinkToFit(min = 0): this {
    this[STORE].shrinkToFit(min)
    return this
  }

  /** The bytes that it has allocated. What undeclared keys and values refer to is not counted. */
  memoryUsage(): number {
    return this[STORE].memoryUsage()
  }
}
