// The time to a first answer from a file that is in the page cache, the time to save one, and the
// memory of four readers. A save syncs its file to the disk, and so does its peer.

import { fork } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { writeFile } from 'node:fs/promises'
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

// Mutable maps

const asRecord = (id) => ({ id, name: `name ${id}` })
const asDated = (id) => ({ id, seen: new Date(id) })

/** The entries and the options of a map. */
const SHAPES = {
  'u32 to u32': { keyOf: asNumber, options: { keys: 'u32', values: 'u32' } },
  'string to f64': { keyOf: asString, options: { keys: 'string', values: 'f64' } },
  'undeclared strings to numbers': { keyOf: asString },
  'undeclared strings to JSON objects': { keyOf: asString, valueFor: asRecord },
  'undeclared strings to objects with a Date': { keyOf: asString, valueFor: asDated },
}

const entriesIn = ({ keyOf, valueFor = Number }) =>
  entriesOf(keyOf).map(([key, i]) => [key, valueFor(i)])
const mapOf = async (name, shape) => new (await ferromap())[name](entriesIn(shape), shape.options)
const floorFor = ({ options }) => options && { floor: 10, goal: 50 }

const saving = (map, save) => {
  const path = temporaryFile()
  return { operations: 1, run: () => save(path).then(() => map.size) }
}

const saveRow = (name, title, shape = SHAPES[title]) => ({
  name: `${name}.save, 1M ${title}`,
  ...floorFor(shape),
  contenders: {
    async ferromap() {
      const map = await mapOf(name, shape)
      return saving(map, (path) => map.save(path))
    },
    'JSON.stringify of a Map'() {
      const map = new Map(entriesIn(shape))
      return saving(map, (path) => writeFile(path, JSON.stringify([...map]), { flush: true }))
    },
  },
})

function loadRow(name, title, shape = SHAPES[title]) {
  const ask = (map) => `${map.has(shape.keyOf(seededUint32(1)()))} of ${map.size}`
  return {
    name: `${name}.load, 1M ${title}`,
    ...floorFor(shape),
    contenders: {
      async ferromap() {
        const [map, path] = [await mapOf(name, shape), temporaryFile()]
        await map.save(path)
        return firstAnswer(() => map.constructor.load(path), ask)
      },
      'JSON.parse into a Map'() {
        const path = temporaryFile()
        writeFileSync(path, JSON.stringify(entriesIn(shape)))
        return firstAnswer(() => new Map(JSON.parse(readFileSync(path, 'utf8'))), ask)
      },
    },
  }
}

/** Times only the call. The write is awaited before the next. */
const blockingRow = (title) => ({
  name: `IndexMap.save until the call returns, 1M ${title}`,
  contenders: {
    async ferromap() {
      const [map, path] = [await mapOf('IndexMap', SHAPES[title]), temporaryFile()]
      let written
      return {
        operations: 1,
        prepare: () => written,
        run: () => ((written = map.save(path)), map.size),
      }
    },
    'JSON.stringify of a Map'() {
      const map = new Map(entriesIn(SHAPES[title]))
      return { operations: 1, run: () => JSON.stringify([...map]) && map.size }
    },
  },
})

const mutableRows = [
  ['IndexMap', 'u32 to u32'],
  ['IndexMap', 'string to f64'],
  ['IndexMap', 'undeclared strings to numbers'],
  ['LruCache', 'string to f64'],
  ['SortedMap', 'u32 to u32'],
].flatMap((subject) => [saveRow(...subject), loadRow(...subject)])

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
  startRow('numbers', 'open', asNumber, {
    floor: 30,
    goal: 200,
    headline: 'Open a table of 1M numbers',
  }),
  startRow('strings', 'open', asString, { floor: 30, goal: 200 }),
  startRow('strings', 'load', asString),
  dictionaryRow,
  ...mutableRows,
  ...Object.keys(SHAPES).map(blockingRow),
  readersRow('workers on FrozenMap.share', threads, shared),
  readersRow('processes on FrozenMap.open', processes, (source) => ({ method: 'open', source })),
]
