// The kinds that keys and values can be declared as, and the types that each fits.

import { checkChoice, checkInteger } from '../../base/checks'
import { pastLimit } from '../../base/errors'
import { MAX_ENTRIES } from '../../base/limits'

export type NumericKind = 'i32' | 'u32' | 'f64' | 'i64' | 'u64'
/** `'clone'` is never declared: a snapshot holds undeclared values in it. */
export type RecordKind = 'string' | 'bytes' | 'tuple' | 'json' | 'clone'
export type Kind = 'any' | NumericKind | RecordKind

/** Every kind of key. */
export type KeyKind = 'any' | 'i32' | 'u32' | 'f64' | 'i64' | 'u64' | 'string' | 'bytes' | 'tuple'
/** Every kind of value. */
export type ValueKind = 'any' | 'i32' | 'u32' | 'f64' | 'i64' | 'u64' | 'string' | 'bytes' | 'json'

/** A key of the kind `'tuple'`. */
export type Tuple = readonly (null | boolean | number | bigint | string | Uint8Array)[]

/** The kinds that have one type each. */
interface KindTypes {
  i32: number
  u32: number
  f64: number
  i64: bigint
  u64: bigint
  string: string
  bytes: Uint8Array
  tuple: Tuple
}

/**
 * The type of the keys or values of a kind: `KindType<'u32'>` is `number`.
 *
 * The kinds `'any'` and `'json'` fit many types, and give `Otherwise`.
 */
export type KindType<
  Name extends KeyKind | ValueKind,
  Otherwise = unknown,
> = Name extends keyof KindTypes ? KindTypes[Name] : Otherwise

/**
 * A call of `typed` with type arguments infers no kind, which leaves `Inferred` as `'any'`. The
 * option `Name` then takes the kinds that fit those types, as it does in the constructor.
 */
type FittingKinds<Options, Name, Inferred> = 'any' extends Inferred
  ? Options[Name & keyof Options]
  : never

/** The options of `typed`: those of the constructor, with kinds that the types are taken from. */
export type WithKinds<Options, Keys, Values = never> = Omit<Options, 'keys' | 'values'> & {
  keys?: Keys | FittingKinds<Options, 'keys', Keys> | undefined
  values?: Values | FittingKinds<Options, 'values', Values> | undefined
}

type ScalarKindFor<T> = [T] extends [number]
  ? 'i32' | 'u32' | 'f64'
  : [T] extends [bigint]
    ? 'i64' | 'u64'
    : [T] extends [string]
      ? 'string'
      : [T] extends [Uint8Array]
        ? 'bytes'
        : never

/** `T`, with `never` for each part that JSON cannot carry. */
type AsJson<T> = unknown extends T
  ? T
  : T extends null | boolean | number | string
    ? T
    : T extends undefined | bigint | symbol | ((...parameters: never) => unknown)
      ? never
      : T extends readonly (infer Item)[]
        ? readonly AsJson<Item>[]
        : { [Name in keyof T]: AsJson<T[Name]> }

/** The kinds that fit keys of type `K`. */
export type KeyKindFor<K> = unknown extends K
  ? KeyKind
  : 'any' | ScalarKindFor<K> | ([K] extends [Tuple] ? 'tuple' : never)

/** The kinds that fit values of type `V`. */
export type ValueKindFor<V> = unknown extends V
  ? ValueKind
  : 'any' | ScalarKindFor<V> | ([V] extends [AsJson<V>] ? 'json' : never)

export interface SetOptions<K> {
  /** What the keys are. Any kind but `'any'`, the default, is checked and held outside the heap. */
  keys?: KeyKindFor<K> | undefined
  /** How many entries to make room for at once. */
  capacity?: number | undefined
}

export interface MapOptions<K, V> extends SetOptions<K> {
  /** What the values are. Any kind but `'any'`, the default, is checked and held outside the heap. */
  values?: ValueKindFor<V> | undefined
}

export type NumberArray =
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array
export type BigIntArray = BigInt64Array | BigUint64Array

/** A copy of a collection's keys or values: a typed array for a numeric kind, or else an array. */
export type ColumnOf<T> =
  | T[]
  | (unknown extends T
      ? Int32Array | Uint32Array | Float64Array | BigIntArray
      : [T] extends [number]
        ? Int32Array | Uint32Array | Float64Array
        : [T] extends [bigint]
          ? BigIntArray
          : never)

// `toColumns` infers `K` and `V` from its `this`. With those of its class, a map of a narrower type
// would not be assignable to a map of a wider one.
export interface Columns<K, V> {
  keys: ColumnOf<K>
  values: ColumnOf<V>
}

const SCALAR_KINDS = ['any', 'i32', 'u32', 'f64', 'i64', 'u64', 'string', 'bytes'] as const
export const KEY_KINDS: readonly KeyKind[] = [...SCALAR_KINDS, 'tuple']
export const VALUE_KINDS: readonly ValueKind[] = [...SCALAR_KINDS, 'json']

export const SET_OPTION_NAMES = ['keys', 'capacity'] as const
export const MAP_OPTION_NAMES = ['keys', 'values', 'capacity'] as const

export const readKeyKind = (option: unknown = 'any'): KeyKind =>
  checkChoice('keys', option, KEY_KINDS)

export const readValueKind = (option: unknown = 'any'): ValueKind =>
  checkChoice('values', option, VALUE_KINDS)

export function readCapacity(option: unknown = 0): number {
  const capacity = checkInteger('the option capacity', option)
  if (capacity > MAX_ENTRIES) throw pastLimit('entries', MAX_ENTRIES, capacity)
  return capacity
}

export const isNumericKind = (kind: string): kind is NumericKind =>
  kind === 'i32' || kind === 'u32' || kind === 'f64' || kind === 'i64' || kind === 'u64'
