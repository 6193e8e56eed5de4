// The time to a first answer from a file that is in the page cache, and the memory of four readers.

import { fork } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Worker } from 'node:worker_threads'
import { dictionaryPath } from '../support/data.mjs'
import { residentBytes } from '../support/memory.mjs'
import { seededUint32 } from '../support/random.mjs'

const ferromap = () => import('ferromap')

function temporaryFile() {
  const folder = mkdtempSync(join(tmpdir(), 'ferromap-bench-'))
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }))
  return join(folder, 'table')
}

/** Times `read` and `ask`. What an earlier call read is freed outside the timing. */
function firstAnswer(read, ask) {
  let table
  return {
    operations: 1,
    prepare: () => (table = void table?.dispose?.()),
    run: async () => ask((table = await read())),
  }
}

// To the first answer

const ENTRIES = 1e6

function entriesOf(keyOf) {
  const next = seededUint32()
  return Array.from({ length: ENTRIES }, (_, i) => [keyOf(next()), i])
}

function startRow(name, method, keyOf, more) {
  const ask = (map) => map.get(keyOf(seededUint32(1)())) + map.size
  return {
    name: `FrozenMap.${method} to the first answer, verified, 1M ${name}`,
    ...more,
    contenders: {
      async ferromap() {
        const { FrozenMap } = await ferromap()
        const path = temporaryFile()
        await new FrozenMap(entriesOf(keyOf)).save(path)
        return firstAnswer(() => FrozenMap[method](path), ask)
      },
      'JSON.parse into a Map'() {
        const path = temporaryFile()
        writeFileSync(path, JSON.stringify(entriesOf(keyOf)))
        return firstAnswer(() => new Map(JSON.parse(readFileSync(path, 'utf8'))), ask)
      },
    },
  }
}

const asNumber = (bits) => bits
const asString = (bits) => `user:${bits.toString(36)}`

const correct = (dictionary) => `${dictionary.correct('speling')} of ${dictionary.size}`

const dictionaryRow = {
  name: 'SpellDict.load to the first answer, verified, 82k words',
  floor: 10,
  contenders: {
    async ferromap() {
      const { SpellDict } = await ferromap()
      const path = temporaryFile()
      await (await SpellDict.fromFrequencyFile(dictionaryPath)).save(path)
      return firstAnswer(() => SpellDict.load(path), correct)
    },
    async 'SpellDict.fromFrequencyFile'() {
      const { SpellDict } = await ferromap()
      return firstAnswer(() => SpellDict.fromFrequencyFile(dictionaryPath), correct)
    },
  },
}

// Four readers

const READERS = 4
const TABLE_ENTRIES = 1e7
const READER = new URL('../support/table-reader.mjs', import.meta.url)

async function saveTable() {
  const { FrozenMap } = await ferromap()
  const keys = Uint32Array.from({ length: TABLE_ENTRIES }, seededUint32())
  const map = FrozenMap.fromColumns(keys, keys, { values: 'u32' })
  const path = temporaryFile()
  await map.save(path)
  map.dispose()
  return path
}

const threads = {
  start: () => new Worker(READER),
  send: (worker, message) => worker.postMessage(message),
  stop: (worker) => worker.terminate(),
  memory: residentBytes,
}

/** The proportional set size: a page that four processes share counts a quarter in each. */
function proportionalBytes({ pid }) {
  const path = `/proc/${pid}/smaps_rollup`
  if (!existsSync(path)) {
    throw Object.assign(new Error('it needs the /proc of Linux'), { code: 'ERR_BENCH_NO_DATA' })
  }
  return 1024 * /^Pss: +(\d+)/m.exec(readFileSync(path, 'utf8'))[1]
}

const processes = {
  start: () => fork(READER),
  send: (child, message) => child.send(message),
  stop: (child) => child.kill(),
  memory: (children) => children.reduce((sum, child) => sum + proportionalBytes(child), 0),
}

/** How much the memory of idle readers grows once each has searched the whole table. */
const copiesHeld = (kind, orderFor) => () => ({
  async measure() {
    const path = await saveTable()
    const readers = Array.from({ length: READERS }, kind.start)
    const replies = () => Promise.all(readers.map((reader) => once(reader, 'message')))
    try {
      await replies()
      const before = await kind.memory(readers)
      const order = await orderFor(path)
      readers.forEach((reader) => kind.send(reader, order))
      const answer = (await replies()).map(([sum]) => sum).join()
      return { cost: ((await kind.memory(readers)) - before) / statSync(path).size, answer }
    } finally {
      await Promise.all(readers.map(kind.stop))
    }
  },
})

async function shared(path) {
  const map = (await ferromap()).FrozenMap.open(path)
  const source = map.share()
  map.dispose()
  return { method: 'fromBuffer', source }
}

const readersRow = (name, kind, orderFor) => ({
  name: `memory of four ${name}, 10M entries`,
  unit: 'copies',
  contenders: {
    ferromap: copiesHeld(kind, orderFor),
    'a load in each': copiesHeld(kind, (source) => ({ method: 'load', source })),
  },
})

export default [
  startRow('numbers', 'open', asNumber, { floor: 30, goal: 200, headline: 'Open a table' }),
  startRow('strings', 'open', asString, { floor: 30, goal: 200 }),
  startRow('strings', 'load', asString),
  dictionaryRow,
  readersRow('workers on FrozenMap.share', threads, shared),
  readersRow('processes on FrozenMap.open', processes, (source) => ({ method: 'open', source })),
]
