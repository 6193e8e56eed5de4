// A cache in two tiers: a SharedMap for the workers of one machine, and Redis for all machines.

import { createCache } from 'cache-manager'
import { KeyvStore } from 'ferromap/keyv'
import { Keyv } from 'keyv'
import { KeyvRedis } from '../../bench/support/keyv-redis.mjs'

/** How long a machine may go on serving a value that another has changed. */
export const LOCAL_TTL = 2000

export function openCache(path, redisUrl) {
  const local = new Keyv({ store: new KeyvStore(path), ttl: LOCAL_TTL })
  // With its queue on, the client would make every local miss wait while Redis is down.
  const redis = new KeyvRedis({ url: redisUrl, disableOfflineQueue: true })
  const remote = new Keyv({ store: redis, ttl: 600_000 })
  for (const tier of [local, remote]) tier.on('error', console.error)
  // A `ttl` given here, or to a call, would replace that of both tiers.
  return createCache({ stores: [local, remote] })
}
