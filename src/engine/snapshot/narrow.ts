// The kind that undeclared values are saved in: the narrowest that gives each back as it was.

import { types } from 'node:util'
import type { Kind } from '../slots/kinds'
import { MAX_JSON_DEPTH } from '../../base/limits'

/** A `Set` holds no more than 2^24. */
const MAX_JSON_OBJECTS = 2 ** 23

/** Unlike `getOwnPropertyDescriptor`, it allocates nothing. */
const getterOf: (name: PropertyKey) => unknown = Reflect.get(Object.prototype, '__lookupGetter__')

// An array may have no prototype, or properties of these names.
const { includes, keys: indexesOf } = Array.prototype

/** Tells, of one value after another, whether JSON keeps all that a structured clone would. */
class JsonCheck {
  /** Whether `JSON.stringify` could change one: by a -0, a hook, or a getter read again. */
  needsCodec = false
  private root: unknown
  /** The objects within the root. A flat value, as most are, makes no set. */
  private seen: Set<object> | undefined

  accepts(value: unknown): boolean {
    this.root = value
    this.seen = undefined
    return this.isJson(value, 0)
  }

  private isJson(value: unknown, depth: number): boolean {
    if (typeof value === 'number') {
      if (Object.is(value, -0)) this.needsCodec = true
      return Number.isFinite(value)
    }
    if (typeof value !== 'object') return typeof value === 'string' || typeof value === 'boolean'
    if (value === null) return true
    if (depth > 0 && (depth === MAX_JSON_DEPTH || !this.isNew(value))) return false
    if (types.isProxy(value) || !isLiteral(value)) return false
    if ('toJSON' in value || 'rawJSON' in value) this.needsCodec = true
    for (const name of Array.isArray(value) ? indexesOf.call(value) : Object.keys(value)) {
      if (getterOf.call(value, name) !== undefined) this.needsCodec = true
      if (!this.isJson((value as Record<string, unknown>)[name], depth + 1)) return false
    }
    return true
  }

  /** JSON would make two objects of one that is met twice. */
  private isNew(object: object): boolean {
    const seen = (this.seen ??= new Set())
    const { size } = seen
    return object !== this.root && size < MAX_JSON_OBJECTS && seen.add(object).size > size
  }
}

/** Whether a literal could make `value`. An array must have no holes, and nothing but elements. */
function isLiteral(value: object): boolean {
  if (Array.isArray(value)) {
    return !includes.call(value, undefined) && Object.values(value).length === value.length
  }
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === null
}

/** From the narrowest. `Object.is` tells -0 from 0, which only `'f64'` does too. */
const CANDIDATES: readonly [Kind, (value: unknown) => boolean][] = [
  ['u32', (value) => typeof value === 'number' && Object.is(value >>> 0, value)],
  ['i32', (value) => typeof value === 'number' && Object.is(value | 0, value)],
  ['f64', (value) => typeof value === 'number'],
  ['u64', (value) => typeof value === 'bigint' && BigInt.asUintN(64, value) === value],
  ['i64', (value) => typeof value === 'bigint' && BigInt.asIntN(64, value) === value],
  ['string', (value) => typeof value === 'string'],
  ['bytes', (value) => types.isUint8Array(value) && !Buffer.isBuffer(value)],
]

function holdsAll(
  values: readonly unknown[],
  count: number,
  holds: (value: unknown) => boolean,
): boolean {
  let slot = 0
  while (slot < count && holds(values[slot])) slot++
  return slot === count
}

export interface Narrowest {
  readonly kind: Kind
  /** Whether `JSON.stringify` gives the text of the `'json'` codec, which it does in less time. */
  readonly stringifies: boolean
}

export function narrowestKind(values: readonly unknown[], count: number): Narrowest {
  for (const [kind, holds] of CANDIDATES) {
    if (holdsAll(values, count, holds)) return { kind, stringifies: false }
  }
  const json = new JsonCheck()
  const isJson = holdsAll(values, count, (value) => json.accepts(value))
  return { kind: isJson ? 'json' : 'clone', stringifies: isJson && !json.needsCodec }
}
