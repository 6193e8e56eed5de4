// What a Map cannot do: be shared by processes, stay off the heap, and open from a file unparsed.

import { fork } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { FrozenMap, IndexMap, SharedMap } from 'ferromap'
import { temporaryFolder } from '../support/temporary-folder.mjs'
import { fail, number, printRow, race, time } from './race.mjs'

const WORKERS = 2
const REQUESTS = 5000
const ENTRIES = 200_000

const reached = (worker, wanted) =>
  new Promise((resolve) => worker.on('message', ({ step }) => step === wanted && resolve()))

/** Has the workers count into `counts`, by its path or by messages. Their start is not timed. */
async function timeWorkers(counts, path) {
  const job = JSON.stringify({ requests: REQUESTS, path })
  const workers = Array.from({ length: WORKERS }, () => {
    const worker = fork(join(import.meta.dirname, 'worker.mjs'), [job])
    worker.on('exit', (code) => code !== 0 && fail('A worker failed.'))
    return worker.on('message', ({ client }) => {
      if (client === undefined) return
      counts.set(client, (counts.get(client) ?? 0) + 1)
      worker.send(counts.get(client))
    })
  })
  await Promise.all(workers.map((worker) => reached(worker, 'ready')))
  const start = performance.now()
  for (const worker of workers) worker.send('go')
  await Promise.all(workers.map((worker) => reached(worker, 'done')))
  const milliseconds = performance.now() - start
  await Promise.all(workers.map(stop))
  return { milliseconds, result: [...counts].sort() }
}

function stop(worker) {
  if (worker.connected) worker.disconnect()
  return worker.exitCode ?? new Promise((resolve) => worker.once('exit', resolve))
}

async function share(path) {
  console.log(`\n${WORKERS} processes count ${number(REQUESTS)} requests each, in one table:`)
  const counts = SharedMap.open(path, { values: 'u32', maxBytes: 2 ** 20 })
  const result = printRow('share', {
    SharedMap: await timeWorkers(counts, path),
    'IPC and a Map': await timeWorkers(new Map()),
  })
  const total = result.reduce((sum, [, count]) => sum + count, 0)
  console.log(`  ${number(total)} requests were counted.`)
  counts.dispose()
}

function collect() {
  console.log(`\nA full garbage collection, while a map holds ${number(ENTRIES)} strings:`)
  setFlagsFromString('--expose-gc')
  const collectGarbage = runInNewContext('gc')
  function timeWith(map) {
    for (let i = 0; i < ENTRIES; i++) map.set(`user:${i}`, i)
    const { milliseconds } = time(() => collectGarbage())
    return { milliseconds, result: [map.size, map.get('user:7')] }
  }
  printRow('collect', {
    IndexMap: timeWith(new IndexMap(null, { keys: 'string', values: 'u32' })),
    Map: timeWith(new Map()),
  })
}

async function open(path) {
  console.log(`\nFrom a saved table of ${number(ENTRIES)} numbers to its first answer:`)
  const entries = Array.from({ length: ENTRIES }, (_, i) => [7 * i, i])
  await new FrozenMap(entries).save(`${path}.fmap`)
  writeFileSync(`${path}.json`, JSON.stringify(entries))
  race('open', {
    FrozenMap() {
      const table = FrozenMap.open(`${path}.fmap`)
      const answer = table.get(700)
      table.dispose()
      return [answer]
    },
    'JSON and a Map': () => [new Map(JSON.parse(readFileSync(`${path}.json`, 'utf8'))).get(700)],
  })
}

export async function tour() {
  const folder = temporaryFolder('ferromap-start')
  console.log('ferromap beside plain JavaScript, with the answers checked.')
  await share(join(folder, 'requests.map'))
  collect()
  await open(join(folder, 'table'))
  console.log()
}
