// The adapters' declarations stand without those of Keyv, Express or Node.

import { RateLimitStore } from 'ferromap/express-rate-limit'
import { KeyvStore, type KeyvStoreOptions } from 'ferromap/keyv'

const options: KeyvStoreOptions = { maxBytes: 2 ** 20, whenFull: 'throw', ttl: undefined }
export const name: Promise<string | undefined> = new KeyvStore('cache.map', options).get<string>(
  'a',
)
// @ts-expect-error The store chooses the kinds.
new KeyvStore('cache.map', { values: 'json' })

const limits = new RateLimitStore('limits.map', { prefix: 'login' })
export const resetTime: Date = (await limits.increment('ada')).resetTime
// @ts-expect-error A limiter never evicts.
new RateLimitStore('limits.map', { whenFull: 'evict' })
