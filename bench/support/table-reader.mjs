// A worker or a child process that reads a snapshot as it is told, and searches every page of it.

import { createRequire } from 'node:module'
import { parentPort } from 'node:worker_threads'
import { FERROMAP } from './build.mjs'

const { FrozenMap } = createRequire(import.meta.url)(FERROMAP)

/** Several searches for each page of keys. */
const STRIDE = 101

const reply = (message) => (parentPort ? parentPort.postMessage(message) : process.send(message))

function searchAll(map) {
  let sum = 0
  for (let rank = 0; rank < map.size; rank += STRIDE) sum = (sum + map.get(map.keyAt(rank))) | 0
  return sum
}

// So that the code is compiled before the memory is first measured.
const keys = Uint32Array.from({ length: 1000 }, (_, i) => i * 4e6)
let table = FrozenMap.fromColumns(keys, keys, { values: 'u32' })
for (let round = 0; round < 10_000; round++) searchAll(table)

const port = parentPort ?? process
port.on('message', async ({ method, source }) => {
  table = await FrozenMap[method](source)
  reply(searchAll(table))
})
reply('ready')
