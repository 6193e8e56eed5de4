// The adapters as entries of the package.

import { createRequire } from 'node:module'
import { SharedMap } from 'ferromap'
import { RateLimitStore } from 'ferromap/express-rate-limit'
import { KeyvStore } from 'ferromap/keyv'
import { expect, test } from 'vitest'
import { inChild } from '../support/child'
import { storesOnOnePath } from './support'

test.each([
  ['ferromap/keyv', KeyvStore],
  ['ferromap/express-rate-limit', RateLimitStore],
])("%s is one class to import and require, over the package's SharedMap", (entry, Store) => {
  expect({ ...createRequire(import.meta.url)(entry) }).toEqual({ [Store.name]: Store })
  expect(storesOnOnePath(Store)().map).toBeInstanceOf(SharedMap)
})

test('the package loads no adapter', () => {
  const [before, after] = inChild(() => {
    const hasAdapter = () => Object.keys(require.cache).some((file) => /dist.adapters/.test(file))
    return [hasAdapter(), require('ferromap/keyv') && hasAdapter()]
  })
  expect([before, after]).toEqual([false, true])
})
