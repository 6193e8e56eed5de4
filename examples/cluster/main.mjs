// Starts four workers that share a cache and a rate limit, kills one, and checks that nothing is
// lost. With --serve it only keeps them running, for you to try.

import assert from 'node:assert/strict'
import cluster from 'node:cluster'
import { once } from 'node:events'
import { get } from 'node:http'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { temporaryFolder } from '../support/temporary-folder.mjs'

const WORKERS = 4
const LIMIT = 100
const REPORTS = 20

function fail(message) {
  console.error(message)
  process.exit(1)
}

/** Starts the workers, replaces any that is killed, and gives the address of the reports. */
async function startServer() {
  const env = { FOLDER: temporaryFolder('ferromap-cluster'), LIMIT }
  cluster.schedulingPolicy = cluster.SCHED_RR
  cluster.setupPrimary({ exec: join(import.meta.dirname, 'worker.mjs') })
  cluster.on('listening', (worker) => console.log(`Worker ${worker.process.pid} is listening.`))
  cluster.on('exit', (worker) => {
    if (worker.process.signalCode) cluster.fork(env)
    else fail(`Worker ${worker.process.pid} failed.`)
  })
  process.prependListener('exit', () => {
    for (const worker of Object.values(cluster.workers)) worker.process.kill('SIGKILL')
  })
  const start = () => once(cluster.fork(env), 'listening')
  const [[{ address, port }]] = await Promise.all(Array.from({ length: WORKERS }, start))
  return `http://${address}:${port}/reports`
}

/** Sends `count` requests at once, each on a connection of its own, and sums up the answers. */
async function ask(url, count) {
  const tally = { made: 0, cached: 0, refused: 0 }
  const workers = new Set()
  async function request(_, index) {
    const [response] = await once(get(`${url}/${index % REPORTS}`, { agent: false }), 'response')
    const body = await text(response)
    if (response.statusCode === 429) return void tally.refused++
    const { cached, servedBy } = JSON.parse(body)
    tally[cached ? 'cached' : 'made']++
    workers.add(servedBy)
  }
  await Promise.all(Array.from({ length: count }, request))
  const { made, cached, refused } = tally
  console.log(`  ${made} made and ${cached} cached, by ${workers.size} workers; ${refused} refused`)
  return tally
}

async function demonstrate(url) {
  console.log(`\nAsking for ${REPORTS} reports, twice:`)
  assert.deepEqual(await ask(url, REPORTS), { made: REPORTS, cached: 0, refused: 0 })
  assert.deepEqual(await ask(url, REPORTS), { made: 0, cached: REPORTS, refused: 0 })

  const [victim] = Object.values(cluster.workers)
  console.log(`\nKilling worker ${victim.process.pid} with SIGKILL.`)
  victim.process.kill('SIGKILL')
  await once(cluster, 'listening')

  const left = LIMIT - 2 * REPORTS
  console.log(`\nSending ${LIMIT} more requests, with ${left} left of the limit of ${LIMIT}:`)
  assert.deepEqual(await ask(url, LIMIT), { made: 0, cached: left, refused: LIMIT - left })
  console.log(`\nNo report was made twice, and exactly ${LIMIT} requests got through.`)
}

const flags = process.argv.slice(2)
if (flags.some((flag) => flag !== '--serve')) fail('Usage: npm run example:cluster -- [--serve]')
if (flags.length > 0) {
  console.log(`Try: curl -i ${await startServer()}/1, and kill -9 a worker. Ctrl-C stops it all.`)
} else {
  setTimeout(fail, 60_000, 'The demonstration did not end within a minute.')
  await demonstrate(await startServer())
  process.exit()
}
