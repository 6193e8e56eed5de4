import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { setTimeout } from 'node:timers/promises'
import { Worker } from 'node:worker_threads'
import { EytzingerMap, FrozenMap, SpellDict } from 'ferromap'
import { expect, onTestFinished, test } from 'vitest'
import { range } from '../../support/random'
import { MAPPED_SIZE, MAPS, each, sampleOf, scratchProject, sectionsOf } from './support'

const PACKAGE = createRequire(import.meta.url).resolve('ferromap')

function startWorker(body, workerData) {
  const program = `const ferromap = require(${JSON.stringify(PACKAGE)})
    const { parentPort, workerData } = require('node:worker_threads')
    ${body}`
  const worker = new Worker(program, { eval: true, workerData, execArgv: [] })
  onTestFinished(async () => void (await worker.terminate()))
  return worker
}

const reply = async (worker) => (await once(worker, 'message'))[0]

test.each(each(MAPS))(
  'four workers answer from one copy of a $name that was dropped',
  async ({ name, Class }) => {
    const map = sampleOf(Class, MAPPED_SIZE)
    const body = `const map = ferromap.${name}.fromBuffer(workerData)
    parentPort.on('message', (keys) => parentPort.postMessage(map.getMany(keys)))
    parentPort.postMessage('ready')`
    const workers = range(4).map(() => startWorker(body, map.share()))
    const bytes = new Uint8Array(map.share())
    await Promise.all(workers.map(reply))
    map.dispose()
    gc()
    const ask = () =>
      Promise.all(
        workers.map(
          (worker) => (worker.postMessage(['word0', 'word19999', 'none']), reply(worker)),
        ),
      )
    expect(await ask()).toEqual(Array(4).fill([1, MAPPED_SIZE, undefined]))

    // A write here shows in all four only if none has a copy.
    bytes[sectionsOf(bytes)[2][0]] = 42
    expect(await ask()).toEqual(Array(4).fill([42, MAPPED_SIZE, undefined]))
  },
)

test('share gives the same buffer until the contents change', () => {
  const value = { n: 1 }
  const map = new EytzingerMap([[1, value]])
  const first = map.share()
  const reader = EytzingerMap.fromBuffer(first)
  expect(map.share()).toBe(first)
  expect(reader.share()).toBe(first)

  value.n = 2
  expect(EytzingerMap.fromBuffer(map.share()).get(1)).toEqual({ n: 2 })
  reader.replace(1, 'mine')
  expect(EytzingerMap.fromBuffer(reader.share()).get(1)).toBe('mine')
  reader.dispose()
  expect(EytzingerMap.fromBuffer(first).get(1)).toEqual({ n: 1 })
})

test('workers that are terminated while they open, load and save exit cleanly', async () => {
  const project = scratchProject()
  await sampleOf(FrozenMap, MAPPED_SIZE).save(project.path('map.fmap'))
  await sampleOf(SpellDict, MAPPED_SIZE).save(project.path('dict.fmap'))
  const body = `const { FrozenMap, SpellDict } = ferromap
    const kept = FrozenMap.open(workerData + '/map.fmap')
    const repeat = async (job) => { for (;;) await job() }
    repeat(() => FrozenMap.load(workerData + '/map.fmap'))
    repeat(() => SpellDict.load(workerData + '/dict.fmap'))
    repeat(() => kept.save(workerData + '/copy.fmap'))
    setTimeout(() => parentPort.postMessage('busy'), 20)`
  for (let round = 0; round < 4; round++) {
    const worker = startWorker(body, project.folder)
    await reply(worker)
    expect(await worker.terminate()).toBe(1)
  }
  expect(FrozenMap.open(project.path('map.fmap')).get('word7')).toBe(8)
})

test.runIf(process.platform === 'linux')(
  'a worker terminated during open leaves no mapping',
  async () => {
    const path = scratchProject().path('map.fmap')
    // Large enough that the worker spends its time on the checksum, in Rust.
    const keys = new Uint32Array(1e6).map((_, i) => i)
    await FrozenMap.fromColumns(keys, keys, { values: 'u32' }).save(path)
    const body = `ferromap.FrozenMap.open(workerData)
    parentPort.postMessage('busy')
    for (;;) ferromap.FrozenMap.open(workerData)`
    for (let round = 0; round < 5; round++) {
      const worker = startWorker(body, path)
      await reply(worker)
      await setTimeout(5)
      await worker.terminate()
    }
    expect(readFileSync('/proc/self/maps', 'utf8')).not.toContain(path)
  },
)
