// The kinds that are copied and compared by content.

import { ok, deepStrictEqual as same, throws } from 'node:assert/strict'
import { runInNewContext } from 'node:vm'
import { IndexMap, IndexSet } from 'ferromap'
import { test } from 'vitest'
import { inChild } from '../support/child'
import { DETACHED, DISPOSED, WRONG_TYPE, detach } from '../support/errors'
import { Random, range } from '../support/random'

test('bytes are copied in and out, and found by content', () => {
  const map = new IndexMap(null, { keys: 'bytes', values: 'bytes' })
  const buffer = Uint8Array.of(1, 2)
  map.set(buffer, buffer)
  for (const bytes of [buffer, ...map.first()]) bytes.fill(9)
  const views = [Uint8Array.of(0, 1, 2, 3).subarray(1, 3), Buffer.from([1, 2])]
  for (const view of [...views, runInNewContext('Uint8Array.of(1, 2)')]) {
    same(map.get(view), Uint8Array.of(1, 2))
  }
  same(map.set(Uint8Array.of(0xfe), buffer).set(Uint8Array.of(0xff), buffer).size, 3)
})

test('detached bytes are not the empty key', () => {
  const map = new IndexMap([[new Uint8Array(0), 1]], { keys: 'bytes' })
  const gone = detach(Uint8Array.of(1))
  same(map.has(gone), false)
  throws(() => map.set(gone, 2), DETACHED)
})

test('tuples that join to the same text stay apart', () => {
  const tuples = [['x:', 'y'], ['x', ':y'], [1, 23], [12, 3], [1], ['1'], []]
  same([...new IndexSet(tuples, { keys: 'tuple' })], tuples)
  const zeros = new IndexSet([[0], [-0], [0n], [NaN], [NaN], [false], [null]], { keys: 'tuple' })
  same([...zeros], [[0], [0n], [NaN], [false], [null]])
})

test.each([
  ['uses the map', (map) => map.set(['other'], 'o').get(['old']), 2],
  ['deletes the key', (map) => map.delete(['old']), 1],
  ['clears the map', (map) => map.clear(), 1],
])('a getter in a tuple that %s is harmless', (_, action, size) => {
  const map = new IndexMap([[['old'], 'was']], { keys: 'tuple', values: 'string' })
  const key = Object.defineProperty([], 0, { get: () => (action(map), 'old') })
  map.set(key, 'is')
  same([map.size, map.get(['old'])], [size, 'is'])
})

test('a getter in a tuple that disposes of the map gets an error', () => {
  const map = new IndexMap([[['old'], 1]], { keys: 'tuple' })
  const key = Object.defineProperty([], 0, { get: () => (map.dispose(), 'old') })
  throws(() => map.set(key, 2), DISPOSED)
})

test('json is copied in and out, and what JSON would change is refused', () => {
  const value = JSON.parse('{ "list": [1, -0], "__proto__": { "a": 1 } }')
  const map = new IndexMap([[1, value]], { values: 'json' })
  map.get(1).list.pop()
  same(map.get(1), value)
  value.list.push(value)
  for (const bad of [value, new Array(1), new Map(), { toJSON: () => 1 }]) {
    throws(() => map.set(1, bad), WRONG_TYPE)
  }
  same(map.get(1).list, [1, -0])
})

test('text takes one byte a character where it can', () => {
  const bytesOf = (unit) =>
    new IndexSet([unit.repeat(100_000)], { keys: 'string' }).shrinkToFit().memoryUsage()
  same(
    [...'aÿĀ'].map((unit) => Math.round(bytesOf(unit) / 100_000)),
    [1, 1, 2],
  )
})

test('overwritten strings stay right, and their space is reused', () => {
  const random = new Random(3)
  const texts = range(64).map((length) => (length % 7 === 0 ? 'ж' : 'a').repeat(length))
  const map = new IndexMap(null, { keys: 'u32', values: 'string' })
  const model = []
  const usage = range(50).map(() => {
    for (let key = 0; key < 100_000; key++) map.set(key, (model[key] = random.pick(texts)))
    return map.memoryUsage()
  })
  same([...map.values()], model)
  ok(Math.max(...usage) < 2.5 * map.shrinkToFit().memoryUsage())
})

test('the space of deleted keys is reused', () => {
  const set = new IndexSet(null, { keys: 'string' })
  for (let i = 0; i < 200_000; i++) if (set.add(`a key with number ${i}`).size > 1000) set.shift()
  ok(set.memoryUsage() < 200_000, `${set.memoryUsage()} bytes`)
})

test("'string' keys do not keep alive the strings they were cut from", () => {
  const [size, heapBytes] = inChild(({ IndexSet }) => {
    const set = new IndexSet(null, { keys: 'string' })
    for (let i = 0; i < 200; i++)
      set.add(
        String(i)
          .padEnd(1 << 20, 'x')
          .slice(0, 20),
      )
    globalThis.gc()
    return [set.size, process.memoryUsage().heapUsed]
  })
  ok(size === 200 && heapBytes < 20e6, `${heapBytes} bytes`)
})

test('memoryUsage is what V8 counts, and dispose frees it at once', () => {
  const [claimed, counted, left] = inChild(async ({ IndexMap }) => {
    const outside = async () => {
      // Buffers are swept in the background, and a collection waits for the last sweep.
      for (let i = 0; i < 3; i++) globalThis.gc()
      return process.memoryUsage().arrayBuffers
    }
    const before = await outside()
    const map = new IndexMap(null, { keys: 'string', values: 'f64' })
    for (let i = 0; i < 200_000; i++) map.set(`key ${i}`, i)
    const full = [map.memoryUsage(), (await outside()) - before]
    map.dispose()
    return [...full, process.memoryUsage().arrayBuffers - before]
  })
  ok(Math.abs(claimed / counted - 1) < 0.02, `${claimed} claimed, ${counted} counted`)
  ok(left < counted / 50, `${left} bytes left`)
})
