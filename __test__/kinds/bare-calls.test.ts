// The bare calls and their handles. The facade never misuses them, so some of these call the addon.

import { ok, deepStrictEqual as same, throws } from 'node:assert/strict'
import { once } from 'node:events'
import { createRequire } from 'node:module'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { Worker } from 'node:worker_threads'
import { FrozenMap, IndexMap, IndexSet } from 'ferromap'
import { describe, test } from 'vitest'
import { inChild } from '../support/child'
import { DISPOSED, coded } from '../support/errors'
import { range } from '../support/random'

const require = createRequire(import.meta.url)
const longKey = (i) => `a key that needs a call into Rust, ${i}`

ok(new IndexSet([longKey(0)], { keys: 'string' }).has(longKey(0)))
const addonPath = Object.keys(require.cache).find((path) => /ferromap[^\\/]*\.node$/.test(path))
const addon = require(addonPath)
const { Register } = addon
const bare = addon.bareCalls()
const [registers, doubles] = [new Int32Array(bare.frame), new Float64Array(bare.frame)]

/** An index with no keys. Its owner holds the arrays, as the facade's does. */
function openIndex(buckets = new Int32Array(4)) {
  const owner = { arrays: [buckets, buckets, new Uint32Array(1), new Uint8Array(256)] }
  owner.handle = addon.openContentIndex(owner)
  addon.attachContentIndex(owner.handle, ...owner.arrays)
  return owner
}

function find(handle, key: unknown = 'key') {
  doubles[addon.FRAME_HANDLE] = handle
  registers[Register.Boundary] = 2
  bare.findText(key)
  return registers[Register.Slot]
}

describe('a handle is refused', () => {
  test('if it was made up, or names something of another type', () => {
    const index = openIndex()
    const lexicon = addon.lexiconOpen()
    const { handle } = index
    for (const wrong of [0, -1, NaN, Infinity, 0.5, handle + 2 ** 32, -handle, lexicon.handle]) {
      throws(() => find(wrong), DISPOSED)
    }
    throws(() => addon.lexiconSize(handle), DISPOSED)
    same([find(index.handle), addon.lexiconSize(lexicon.handle)], [-1, 0])
  })

  test('once it is closed, even when another takes its place', () => {
    const [closed, kept] = [openIndex(), openIndex()]
    addon.closeContentIndex(closed.handle)
    const next = openIndex()
    same(next.handle % 2 ** 32, closed.handle % 2 ** 32)
    addon.closeContentIndex(closed.handle)
    throws(() => find(closed.handle), DISPOSED)
    same([find(next.handle), find(kept.handle)], [-1, -1])
  })

  test('once its owner is collected, before and after the finalizer runs', async () => {
    const handle = (() => openIndex().handle)()
    globalThis.gc()
    throws(() => find(handle), DISPOSED)
    await nextTurn()
    throws(() => find(handle), DISPOSED)
  })

  test('on another thread', async () => {
    const lexicon = addon.lexiconOpen()
    const program = `
      const { workerData: [path, handle] } = require('node:worker_threads')
      const own = require(path).lexiconOpen()
      require(path).lexiconSize(handle)`
    const worker = new Worker(program, { eval: true, workerData: [addonPath, lexicon.handle] })
    same((await once(worker, 'error'))[0].code, DISPOSED.code)
    same(addon.lexiconSize(lexicon.handle), 0)
  })
})

test('the address of a detached array is not used', () => {
  const index = openIndex(new Int32Array(1 << 20))
  addon.detach(index.arrays[0].buffer)
  same(find(index.handle), addon.UNATTACHED)
})

test('maps go on when others are disposed of between their calls', () => {
  const keys = range(3000).map(longKey)
  const disposeOfAnother = () => new IndexSet(keys, { keys: 'string' }).dispose()
  const map = new IndexMap([[keys[0], 0]], { keys: 'string' })
  const frozen = new FrozenMap([[keys[0], 0]], { keys: 'string' })
  const bytes = new IndexSet([new Uint8Array(40)], { keys: 'bytes' })
  for (const [step, expected] of [
    [() => [frozen.get(keys[0]), bytes.has(new Uint8Array(40)), map.get(keys[0])], [0, true, 0]],
    [() => [frozen.get(keys[0]), bytes.has(new Uint8Array(40))], [0, true]],
    [() => map.set(keys[1], 1).get(keys[1]), 1],
    [() => [map.shift(), map.has(keys[0])], [[keys[0], 0], false]],
  ] as [() => unknown, unknown][]) {
    disposeOfAnother()
    same(step(), expected)
  }
})

test('a wrong argument is an error', () => {
  const index = openIndex()
  for (const key of [1, null, {}, 'x'.repeat(addon.MAX_BARE_TEXT_UNITS + 1)]) {
    throws(() => find(index.handle, key), /expected a short string/)
  }
  throws(() => bare.findText(), /expected a short string/)
  throws(() => bare.readText('text'), /expected a typed array/)
  same(find(index.handle, 'x'.repeat(addon.MAX_BARE_TEXT_UNITS)), -1)
})

test('a panic is an error, and later calls work', () => {
  // In a child, since Rust also prints the panic.
  const [error, slot] = inChild(
    (_, path) => {
      const native = require(path)
      const calls = native.bareCalls()
      const owner = { rest: [new Uint32Array(1), new Uint8Array(8)] }
      const handle = native.openContentIndex(owner)
      const attach = (buckets) =>
        native.attachContentIndex(handle, (owner.buckets = buckets), buckets, ...owner.rest)
      new Float64Array(calls.frame)[native.FRAME_HANDLE] = handle
      try {
        attach(new Int32Array(6))
        return calls.findText('key')
      } catch ({ name, code, message }) {
        attach(new Int32Array(4))
        calls.findText('key')
        return [{ name, code, message }, new Int32Array(calls.frame)[native.Register.Slot], owner]
      }
    },
    { argument: addonPath },
  )
  same([error, slot], [coded('Error', 'INTERNAL', '3 buckets'), -1])
})

// `ulimit -v` binds only on Linux.
test.runIf(process.platform === 'linux').each(['TrieCounter', 'IndexSet'])(
  'an allocation that is refused under %s.add is an error, and loses nothing',
  (className) => {
    const [code, added, size, isWhole] = inChild(
      (ferromap, [name, cap]) => {
        const keys = new ferromap[name](null, name === 'IndexSet' ? { keys: 'string' } : {})
        const keyOf = (i) => String(i).padEnd(1000, 'x')
        const status = require('node:fs').readFileSync('/proc/self/status', 'utf8')
        const freeMebibytes = cap - (status.match(/VmSize:\s*(\d+)/)[1] >> 10)
        // Takes addresses but no time. It stops short of the cap, where V8 itself would abort.
        const ballast = [new ArrayBuffer((freeMebibytes - 330) * 2 ** 20)]
        let count = 0
        try {
          for (; ; count++) keys.add(keyOf(count))
        } catch (error) {
          ballast.length = 0
          globalThis.gc()
          const has = (i) => keys.has(keyOf(i))
          return [error.code, count, keys.size, has(0) && has(count - 1) && !has(count)]
        }
      },
      { addressSpace: 3000, argument: [className, 3000] },
    )
    same([code, size, isWhole], ['ERR_FERROMAP_OUT_OF_MEMORY', added, true])
  },
)

test('workers that end in the middle of their calls leave the process running', () => {
  const work = `
    const { IndexMap, TrieCounter } = require('ferromap')
    const kept = []
    for (let i = 0; ; i++) {
      const key = 'a key that needs a call into Rust, ' + i
      const map = new IndexMap([[key, key]], { keys: 'string', values: 'string' })
      const counter = new TrieCounter()
      counter.add(map.get(key))
      try { counter.add(key, -5) } catch {}
      if (i % 2) kept[i % 1000] = [map, counter]
      if (i === 300) require('node:worker_threads').parentPort.postMessage('busy')
      if (i === require('node:worker_threads').workerData) process.exit(7)
    }`
  const exitCodes = inChild(
    (_, program) => {
      const threads = require('node:worker_threads')
      const run = (lastRound) =>
        new Promise((resolve) => {
          const worker = new threads.Worker(program, { eval: true, workerData: lastRound })
          worker.on('message', () => worker.terminate()).on('exit', resolve)
        })
      return Promise.all([-1, -1, -1, 200].map(run))
    },
    { argument: work },
  )
  same(exitCodes, [1, 1, 1, 7])
})

describe('collections that are made and dropped in one synchronous loop do not pile up', () => {
  // Kept, each of these loops would take 600 MB or more.
  test.each(['IndexSet', 'TrieCounter', 'SpellDict'])('%s', (className) => {
    const peak = inChild(
      (ferromap, name) => {
        const keys = Array.from({ length: 200 }, (_, i) => String(i).padEnd(1000, 'x'))
        const first = new ferromap[name](keys, name === 'IndexSet' ? { keys: 'string' } : {})
        for (let i = 0; i < 3000; i++) if (!first.clone().has(keys[7])) throw new Error('lost')
        return globalThis.peakMebibytes()
      },
      { argument: className },
    )
    ok(peak < 300, `${peak} MiB`)
  })

  test('nor do their handles', () => {
    const opened = range(20).flatMap(() => {
      globalThis.gc()
      return range(1000).map(() => addon.lexiconOpen().handle % 2 ** 32)
    })
    ok(Math.max(...opened) < 3000, `${Math.max(...opened)} entries`)
  })
})
