// What JSON carries, as text. Whatever `JSON.stringify` would drop or change is refused.

import { coded, damaged, outOfRange, pastLimit, wrongType } from '../../../base/errors'
import { MAX_JSON_DEPTH } from '../../../base/limits'
import type { Codec } from './codec'
import { TEXT_CODEC, decodeText } from './text'

const EXPECTED = 'made of null, booleans, finite numbers, strings, arrays and plain objects'

/** The test is by depth, as `Object.prototype` differs between realms. */
function isPlainObject(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === null || Object.getPrototypeOf(prototype) === null
}

function tooDeep(ancestors: object[], subject: string): Error {
  if (new Set(ancestors).size === ancestors.length) {
    return pastLimit(`the depth of ${subject}`, MAX_JSON_DEPTH, ancestors.length)
  }
  return coded(new TypeError(`${subject} must be a tree, got a cycle`), 'INVALID_TYPE')
}

function stringify(value: unknown, ancestors: object[], subject: string): string {
  if (typeof value === 'string') return JSON.stringify(value)
  if (typeof value === 'boolean' || value === null) return String(value)
  if (typeof value === 'number') {
    if (!Number.isFinite(value)) throw outOfRange(subject, EXPECTED, value)
    return Object.is(value, -0) ? '-0' : String(value)
  }
  if (typeof value !== 'object') throw wrongType(subject, EXPECTED, value)
  if (ancestors.push(value) > MAX_JSON_DEPTH) throw tooDeep(ancestors, subject)

  let parts = ''
  const isArray = Array.isArray(value)
  if (isArray) {
    for (let i = 0, { length } = value; i < length; i++) {
      parts += (i === 0 ? '' : ',') + stringify(value[i], ancestors, subject)
    }
  } else {
    if (!isPlainObject(value)) throw wrongType(subject, EXPECTED, value)
    for (const name of Object.keys(value)) {
      const text = stringify((value as Record<string, unknown>)[name], ancestors, subject)
      parts += `${parts === '' ? '' : ','}${JSON.stringify(name)}:${text}`
    }
  }
  ancestors.pop()
  return isArray ? `[${parts}]` : `{${parts}}`
}

export const JSON_CODEC: Codec = {
  kind: 'json',
  check: (item, subject) => stringify(item, [], subject),
  encode: TEXT_CODEC.encode,
  refusal: TEXT_CODEC.refusal,
  decode(arena, start, end, wide) {
    const text = decodeText(arena, start, end, wide)
    try {
      return JSON.parse(text)
    } catch (cause) {
      throw damaged('a value is not JSON', cause)
    }
  },
}
