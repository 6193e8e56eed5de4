// Sends 400 requests to four Express workers that share a limit of 250, and prints the answers.

import cluster from 'node:cluster'
import { once } from 'node:events'
import { Agent, get } from 'node:http'

if (cluster.isPrimary) {
  // The default everywhere but on Windows, where some workers might get no request.
  cluster.schedulingPolicy = cluster.SCHED_RR
  const workers = Array.from({ length: 4 }, () => cluster.fork())
  cluster.on('exit', (_, code) => code && process.exit(code))
  const [[{ port }]] = await Promise.all(workers.map((worker) => once(worker, 'listening')))
  const agent = new Agent({ keepAlive: true, maxSockets: 32 })
  async function ask() {
    const [response] = await once(get({ host: '127.0.0.1', port, agent }), 'response')
    const { statusCode: status, headers } = response.resume()
    return { status, worker: headers.worker, remaining: Number(headers['x-ratelimit-remaining']) }
  }
  console.log(JSON.stringify(await Promise.all(Array.from({ length: 400 }, ask))))
  agent.destroy()
  cluster.disconnect()
} else {
  const { default: express } = await import('express')
  const { rateLimit } = await import('express-rate-limit')
  const { RateLimitStore } = await import('ferromap/express-rate-limit')
  const store = new RateLimitStore('limits.map', { maxBytes: 2 ** 16 })
  express()
    .use((_, response, next) => (response.set('worker', `${cluster.worker.id}`), next()))
    .use(rateLimit({ windowMs: 3_600_000, limit: 250, store }))
    .use((_, response) => response.end())
    .listen(0, '127.0.0.1')
}
