// The options of the key-ordered collections, and what one keeps of them.

import { addon } from '../../native'
import {
  type KeyKind,
  MAP_OPTION_NAMES,
  type MapOptions,
  SET_OPTION_NAMES,
  type SetOptions,
  type ValueKind,
  readCapacity,
  readKeyKind,
  readValueKind,
} from '../slots/kinds'
import { checkFunction, checkInteger, readOptions } from '../../base/checks'

export interface SortedSetOptions<K> extends SetOptions<K> {
  /** Orders the keys, in place of their natural order: negative if `a` comes first, 0 if equal. */
  compare?: ((a: K, b: K) => number) | undefined
}

export interface SortedMapOptions<K, V> extends SortedSetOptions<K>, MapOptions<K, V> {}

export interface PgmMapOptions<K, V> extends MapOptions<K, V> {
  /** How far the index may be from a key's rank. Larger is smaller and slower. 64 by default. */
  epsilon?: number | undefined
  /** The same for the upper levels of the index. 4 by default. */
  epsilonRecursive?: number | undefined
}

/** What a key can be compared with: another key, or for bigints any number too. */
export type Bound<K> = K | (K extends bigint ? number : never)

/** The keys that meet every bound that is given. */
export interface KeyRange<K> {
  gte?: Bound<K> | undefined
  gt?: Bound<K> | undefined
  lte?: Bound<K> | undefined
  lt?: Bound<K> | undefined
  /** Whether to go from the greatest key down. */
  reverse?: boolean | undefined
}

/** A public class whose store can be frozen. A snapshot records it. */
export type FrozenClass = 'FrozenMap' | 'EytzingerMap' | 'PgmMap'
export type SortedClass = FrozenClass | 'SortedMap' | 'SortedSet'

export type Compare = (a: unknown, b: unknown) => unknown

/** The kinds are as declared. A column may hold undeclared items in a narrower one. */
export interface Settings {
  readonly keys: KeyKind
  /** A set's are `'unit'`. */
  readonly values: ValueKind | 'unit'
  readonly compare: Compare | undefined
  /** Room that a tree starts with. */
  readonly capacity: number
  readonly epsilon: number
  readonly epsilonRecursive: number
}

type AnyOptions = SortedMapOptions<never, never> & PgmMapOptions<never, never>

const SORTED_NAMES = [...MAP_OPTION_NAMES, 'compare'] as const
const SET_NAMES = [...SET_OPTION_NAMES, 'compare'] as const
const PGM_NAMES = [...MAP_OPTION_NAMES, 'epsilon', 'epsilonRecursive'] as const

export function readSettings(className: SortedClass, options: object | undefined): Settings {
  const isSet = className === 'SortedSet'
  const names = isSet ? SET_NAMES : className === 'PgmMap' ? PGM_NAMES : SORTED_NAMES
  const given = readOptions(options as AnyOptions | undefined, names)
  const { compare, epsilon = 64, epsilonRecursive = 4 } = given
  if (compare !== undefined) checkFunction('the option compare', compare)
  const { MAX_EPSILON } = addon
  return {
    keys: readKeyKind(given.keys),
    values: isSet ? 'unit' : readValueKind(given.values),
    compare: compare as Compare | undefined,
    capacity: readCapacity(given.capacity),
    epsilon: checkInteger('the option epsilon', epsilon, 1, MAX_EPSILON),
    epsilonRecursive: checkInteger('the option epsilonRecursive', epsilonRecursive, 1, MAX_EPSILON),
  }
}
