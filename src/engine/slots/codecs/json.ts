// What JSON carries, as text. Whatever `JSON.stringify` would drop or change is refused.

import { className, coded, damaged, outOfRange, pastLimit, wrongType } from '../../../base/errors'
import { MAX_JSON_DEPTH } from '../../../base/limits'
import type { Codec } from './codec'
import { TEXT_CODEC, decodeText } from './text'

const EXPECTED = 'made of null, booleans, finite numbers, strings, arrays and plain objects'
/** An error cuts a longer name short. */
const MAX_SHOWN = 60

/** An index into an array, or the name of a property. */
type Step = number | string

/** The test is by depth, as `Object.prototype` differs between realms. */
function isPlainObject(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === null || Object.getPrototypeOf(prototype) === null
}

function describeStep(step: Step): string {
  if (typeof step === 'number') return `[${step}]`
  const name = step.slice(0, MAX_SHOWN)
  return /^[A-Za-z_$][\w$]*$/.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`
}

/** Writes one value, and knows where in it it is. */
class Writer {
  private readonly subject: string
  private readonly ancestors: object[] = []
  /** The step from each ancestor to the next. */
  private readonly path: Step[] = []

  constructor(subject: string) {
    this.subject = subject
  }

  write(value: unknown): string {
    if (typeof value === 'string') return JSON.stringify(value)
    if (typeof value === 'boolean' || value === null) return String(value)
    if (typeof value === 'number') {
      if (!Number.isFinite(value)) throw this.located(outOfRange(this.subject, EXPECTED, value))
      return Object.is(value, -0) ? '-0' : String(value)
    }
    if (typeof value !== 'object') throw this.located(wrongType(this.subject, EXPECTED, value))
    const isArray = Array.isArray(value)
    if (!isArray && !isPlainObject(value)) throw this.located(this.notPlain(value))

    const { ancestors, path } = this
    const depth = ancestors.push(value) - 1
    if (depth >= MAX_JSON_DEPTH) throw this.tooDeep()
    let parts = ''
    if (isArray) {
      for (let i = 0, { length } = value; i < length; i++) {
        path[depth] = i
        parts += (i === 0 ? '' : ',') + this.write(value[i])
      }
    } else {
      for (const name of Object.keys(value)) {
        path[depth] = name
        const text = this.write((value as Record<string, unknown>)[name])
        parts += `${parts === '' ? '' : ','}${JSON.stringify(name)}:${text}`
      }
    }
    ancestors.pop()
    return isArray ? `[${parts}]` : `{${parts}}`
  }

  private notPlain(value: object): Error {
    const name = className(value)
    const got = name === undefined ? 'an object that is not plain' : `an instance of ${name}`
    return coded(new TypeError(`${this.subject} must be ${EXPECTED}, got ${got}`), 'INVALID_TYPE')
  }

  private tooDeep(): Error {
    const { ancestors, subject } = this
    const repeat = ancestors.findIndex((ancestor, depth) => ancestors.indexOf(ancestor) < depth)
    if (repeat < 0) return pastLimit(`the depth of ${subject}`, MAX_JSON_DEPTH, ancestors.length)
    const error = new TypeError(`${subject} must be a tree, got a cycle`)
    return this.located(coded(error, 'INVALID_TYPE'), repeat)
  }

  /** Adds the path, such as `a[0].b`, to the message. */
  private located(error: Error, depth = this.ancestors.length): Error {
    const path = this.path.slice(0, depth).map(describeStep).join('')
    if (depth > 0) error.message += ` at ${path.replace(/^\./, '')}`
    return error
  }
}

export const JSON_CODEC: Codec = {
  kind: 'json',
  check: (item, subject) => new Writer(subject).write(item),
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
