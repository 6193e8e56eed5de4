// The contents of a mutable collection as columns, on their way to a snapshot or back from one.

import { damaged } from '../../base/errors'
import type { Column } from './columns/column'
import type { KeyKind } from './kinds'

/** Each column has just its entries, in order, and belongs to no collection. */
export interface Saved<K, V> {
  readonly keys: Column<K>
  readonly values: Column<V>
  /** Of the values. A multimap has each key once, and so may have fewer keys. */
  readonly count: number
  /** As declared, if the column may have a narrower one. */
  readonly keyKind?: KeyKind
  /** Those of the class's own, as JSON carries them. A callback is `true`. */
  readonly options?: Record<string, unknown>
  /** For each value of a multimap, the slot of its key. */
  readonly groups?: Int32Array
  /** Up to two more numbers for each entry of a cache. A column that it has no use for is empty. */
  readonly times?: readonly Float64Array[]
}

export interface SavableEngine<K, V> {
  /** A copy, which no later write reaches. It shares undeclared keys and values. */
  capture(): Saved<K, V>
  /**
   * Takes the kinds, the options and a copy of the entries. The lengths and the records have been
   * checked, and nothing else: if it throws, the engine must be dropped.
   */
  restore(saved: Saved<K, V>, callbacks: Record<string, unknown>): void
}

const REFUSED_ARGUMENT = /^ERR_FERROMAP_(INVALID_TYPE|INVALID_OPTION|OUT_OF_RANGE|UNSORTED)$/

/** Runs the checks of a user's arguments on what a file holds, where a refusal means damage. */
export function checkSaved<T>(what: string, check: () => T): T {
  try {
    return check()
  } catch (cause) {
    if (!(cause instanceof Error && REFUSED_ARGUMENT.test(Reflect.get(cause, 'code')))) throw cause
    throw damaged(`${what}: ${cause.message}`, cause)
  }
}

export function checkNoKeyRepeats(distinct: number, count: number): void {
  if (distinct < count) throw damaged(`expected ${count} different keys, got ${distinct}`)
}
