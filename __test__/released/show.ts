// Values as text, so that what two builds return can be compared and printed.

import { types } from 'node:util'

const labels = new WeakMap()

/** Has `object` shown by name, so that a copy of it differs from it. */
export function labelled(label, object) {
  labels.set(object, label)
  return object
}

function list(items) {
  const shown = []
  for (const item of items) shown.push(show(item))
  return shown.join(', ')
}

export function show(value) {
  if (typeof value === 'string') return `"${value}"`
  if (typeof value === 'number') return Object.is(value, -0) ? '-0' : `${value}`
  if (typeof value === 'bigint') return `${value}n`
  if (Object(value) !== value) return String(value)
  if (labels.has(value)) return labels.get(value)
  if (typeof value === 'function') return 'callback'
  if (Array.isArray(value)) return `[${list(value)}]`
  if (value instanceof Uint8Array) {
    return `${value.constructor.name} ${Buffer.from(value).toString('hex')}`
  }
  if (types.isNativeError(value)) return `${value.name} ${value.code ?? 'without a code'}`
  if (types.isDate(value)) return value.toISOString()
  if (typeof value.next === 'function') return 'iterator'
  if (Symbol.iterator in value) return `${value.constructor.name} {${list(value)}}`
  const fields = Object.keys(value).toSorted()
  return `{${fields.map((name) => `${name}: ${show(value[name])}`).join(', ')}}`
}
