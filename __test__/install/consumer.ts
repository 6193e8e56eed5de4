// What a user's TypeScript might say. It is compiled as an ES module and as CommonJS.

import { IndexMap, IndexSet } from 'ferromap'
import { RateLimitStore } from 'ferromap/express-rate-limit'
import { KeyvStore } from 'ferromap/keyv'

const ages = new IndexMap<string, number>([['Ada', 36]])
export const asMap: Map<string, number> = ages
export const position: number = ages.indexOf('Ada')
export const names: Set<string> = new IndexSet(ages.keys())

// @ts-expect-error The types are real ones, and not `any`.
ages.set('Ada', 'thirty-six')

// Neither Keyv nor Express is installed.
export const entries: number = new KeyvStore('cache.map').map.stats().entries
// @ts-expect-error A prefix is a string.
export const limits = new RateLimitStore('limits.map', { prefix: 1 })
