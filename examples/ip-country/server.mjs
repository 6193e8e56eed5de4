// Answers GET /8.8.8.8 with that address's country. The primary process builds the table once and
// saves it. Each worker opens the file, so they start at once and share one copy.

import cluster from 'node:cluster'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { FrozenMap } from 'ferromap'
import { ipRangesPath } from '../../bench/support/data.mjs'
import { temporaryFolder } from '../support/temporary-folder.mjs'
import { parseAddress } from './ranges.mjs'
import { buildTable, countryOf } from './table.mjs'

const HOST = '127.0.0.1'
const USAGE = 'Usage: npm run example:ip -- [--port 8080] [--workers 4] [--ranges FILE.csv]'

function answer(table, { method, url }) {
  if (method !== 'GET') return [405, { error: 'only GET is served' }]
  const ip = url.slice(1).split('?')[0]
  const address = parseAddress(ip)
  if (address === undefined) return [400, { error: 'expected an IPv4 address, as in /8.8.8.8' }]
  const country = countryOf(table, address)
  return [country ? 200 : 404, { ip, country, worker: cluster.worker.id }]
}

function runWorker({ SNAPSHOT, PORT }) {
  const table = FrozenMap.open(SNAPSHOT)
  const server = createServer((request, response) => {
    const [status, body] = answer(table, request)
    response.writeHead(status, { 'content-type': 'application/json' })
    response.end(`${JSON.stringify(body)}\n`)
  })
  server.on('error', fail).listen(Number(PORT), HOST)
}

function readArguments() {
  const text = (value) => ({ type: 'string', default: value })
  const options = { port: text('8080'), workers: text('4'), ranges: text(ipRangesPath) }
  const { port, workers, ranges } = parseArgs({ options }).values
  if (!/^\d+$/.test(port) || port > 65_535 || !/^[1-9]\d?$/.test(workers)) throw new Error(USAGE)
  // npm runs scripts in the package's folder, and keeps the user's own in INIT_CWD.
  return { port, workers: Number(workers), ranges: resolve(process.env.INIT_CWD ?? '.', ranges) }
}

async function runPrimary({ port, workers, ranges }) {
  const folder = temporaryFolder('ip-country')
  // Workers end by themselves when the primary has gone.
  cluster.on('exit', (_, code) => process.exit(code ?? 0))

  const snapshot = join(folder, 'ranges.fmap')
  const table = buildTable(ranges)
  const { size } = table
  await table.save(snapshot)
  table.dispose()

  const start = () => once(cluster.fork({ SNAPSHOT: snapshot, PORT: port }), 'listening')
  const [[address]] = await Promise.all(Array.from({ length: workers }, start))
  console.log(`${workers} workers answer from one table of ${size} ranges and gaps.`)
  console.log(`Try: curl http://${HOST}:${address.port}/8.8.8.8`)
}

function fail(error) {
  console.error(error.message)
  process.exit(1)
}

try {
  if (cluster.isPrimary) await runPrimary(readArguments())
  else runWorker(process.env)
} catch (error) {
  fail(error)
}
