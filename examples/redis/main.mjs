// Shows which tier answers each read, and how long a machine stays stale. Here a machine is a file
// of its own, and a worker is a cache on that file with its own connection to Redis.

import assert from 'node:assert/strict'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { startRedis } from '../support/redis-server.mjs'
import { temporaryFolder } from '../support/temporary-folder.mjs'
import { LOCAL_TTL, openCache } from './cache.mjs'

function fail(message) {
  console.error(message)
  process.exit(1)
}

const folder = temporaryFolder('ferromap-redis')
const { program, url } = await startRedis().catch((error) => fail(error.message))
setTimeout(60_000, 'The demonstration did not end within a minute.', { ref: false }).then(fail)
console.log(`Started ${program} at ${url}\n`)

const database = { price: 10 }

function startWorker(machine, number) {
  const cache = openCache(join(folder, `${machine}.map`), url)
  const [, remote] = cache.stores
  let source
  remote.hooks.addHandler('preGet', () => (source = 'Redis'))
  function load() {
    source = 'the database'
    return database.price
  }
  return {
    cache,
    async expectRead(...expected) {
      source = 'the SharedMap'
      const price = await cache.wrap('price', load)
      console.log(`Machine ${machine}, worker ${number} reads ${price} from ${source}.`)
      assert.deepEqual([price, source], expected)
    },
  }
}

const workers = ['A', 'B'].flatMap((machine) => [1, 2].map((n) => startWorker(machine, n)))
const [a1, a2, b1, b2] = workers
// Connecting takes a while, which should not count against the local lifetime.
await Promise.all(workers.map(({ cache }) => cache.get('price')))

await a1.expectRead(10, 'the database')
await a2.expectRead(10, 'the SharedMap')
await b1.expectRead(10, 'Redis')
await b2.expectRead(10, 'the SharedMap')

console.log('\nMachine A, worker 1 changes the price to 12. Nothing tells machine B.')
database.price = 12
await a1.cache.set('price', database.price)
await a2.expectRead(12, 'the SharedMap')
await b1.expectRead(10, 'the SharedMap')

console.log(`\nAfter the local lifetime of ${LOCAL_TTL} ms:`)
await setTimeout(LOCAL_TTL + 10)
await b1.expectRead(12, 'Redis')
await b2.expectRead(12, 'the SharedMap')

await Promise.all(workers.map(({ cache }) => cache.disconnect()))
