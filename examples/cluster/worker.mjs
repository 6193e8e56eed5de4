// One worker of the server. Nothing here knows of the others: they meet in the two files.

import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import express from 'express'
import { rateLimit } from 'express-rate-limit'
import { RateLimitStore } from 'ferromap/express-rate-limit'
import { KeyvStore } from 'ferromap/keyv'
import { Keyv } from 'keyv'

const { FOLDER, LIMIT } = process.env
const TEN_MINUTES = 600_000

const cache = new Keyv({ store: new KeyvStore(join(FOLDER, 'cache.map')), ttl: TEN_MINUTES })
cache.on('error', console.error)

const limiter = rateLimit({
  windowMs: TEN_MINUTES,
  limit: Number(LIMIT),
  store: new RateLimitStore(join(FOLDER, 'limits.map')),
})

/** Stands for a slow query. */
const makeReport = (id) => setTimeout(20, { id, madeBy: process.pid })

const app = express()
app.use(limiter)
app.get('/reports/:id', async ({ params: { id } }, response) => {
  let report = await cache.get(id)
  const cached = report !== undefined
  if (!cached) {
    report = await makeReport(id)
    await cache.set(id, report)
  }
  response.json({ report, cached, servedBy: process.pid })
})
app.listen(0, '127.0.0.1')
