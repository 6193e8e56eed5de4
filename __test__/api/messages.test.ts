// What an error says that it was given.

import { throws } from 'node:assert'
import { IndexMap, LruCache } from 'ferromap'
import { test } from 'vitest'

function fail() {
  throw new Error('describing a value ran its code')
}
const trapped = () => new Proxy({}, { getPrototypeOf: fail, getOwnPropertyDescriptor: fail })

test.each([
  ['a promise', () => Promise.resolve(), 'an instance of Promise'],
  ['a Buffer', () => Buffer.alloc(1), 'an instance of Buffer'],
  ['a collection', () => new LruCache(), 'an instance of LruCache'],
  ['an array', () => [], 'an array'],
  ['a literal', () => ({}), 'an object'],
  ['an object without a prototype', () => Object.create(null), 'an object'],
  ['a proxy', () => trapped(), 'an object'],
  ['an heir of a proxy', () => Object.create(trapped()), 'an object'],
  [
    'an object whose constructor is a getter',
    () => Object.create(Object.defineProperty({}, 'constructor', { get: fail })),
    'an object',
  ],
])('%s is described without running its code', (_name, make, description) => {
  const map = new IndexMap(null, { keys: 'string' })
  throws(() => map.set(make(), 1), { message: RegExp(`a string, got ${description}$`) })
})
