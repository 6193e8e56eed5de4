// The kinds that are copied and compared by content.

import { ok, deepStrictEqual as same, throws } from 'node:assert/strict'
import { runInNewContext } from 'node:vm'
import { FrozenMap, IndexMap, IndexSet } from 'ferromap'
import { test } from 'vitest'
import { inChild } from '../support/child'
import { DETACHED, DISPOSED, WRONG_TYPE, detach } from '../support/errors'
import { tablesOf } from '../support/internals'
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

test('bytes and tuples of every length are found, short ones between long ones', () => {
  const lengths = [...range(140), ...range(40, 4000), 70_000].flatMap((length) => [length, 3])
  const bytesOf = (length) => Uint8Array.from({ length }, (_, i) => (i + length) % 127)
  for (const [keys, keyOf] of [
    ['bytes', bytesOf],
    ['tuple', (length) => [length, 'x'.repeat(length), bytesOf(length >> 6)]],
  ] as [string, (length: number) => unknown][]) {
    const map = new IndexMap(null, { keys })
    for (const length of lengths) map.set(keyOf(length), length)
    same([...map.keys()], [...new Set(lengths)].map(keyOf))
    for (const length of lengths) {
      same([map.get(keyOf(length)), map.getHashed(map.hashKey(keyOf(length)))], [length, length])
    }
  }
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

class Point {}
const cycle = { list: [] }
cycle.list.push(0, cycle)

test.each([
  [{ a: [{ b: new Date() }] }, /got an instance of Date at a\[0\]\.b$/],
  [[[1], { 'x y': undefined }], /got undefined at \[1\]\["x y"\]$/],
  [{ deep: { er: 1 }, next: NaN }, /got NaN at next$/],
  [{ count: 1n }, /got 1n at count$/],
  [new Point(), /got an instance of Point$/],
  [Object.create({}), /got an object that is not plain$/],
  [cycle, /got a cycle at list\[1\]$/],
])('a refused json value is named, with its path: %#', (value, message) => {
  throws(() => new IndexMap(null, { values: 'json' }).set(1, value), { message })
})

/** On both sides of each length where the header, or the way that a string is read, changes. */
const LENGTHS = [...range(40), ...range(8, 60), ...range(10, 122), ...range(20, 1012), 5000]

/** Texts that differ only in a unit that a careless conversion would merge with another. */
const TWINS = LENGTHS.flatMap((length) =>
  [0, length >> 1, length].flatMap((at) =>
    ['\0', 'A', '\u0141', '\u00ff', '\ud800', '\udc00', '\ufffd'].map(
      (unit) => 'k'.repeat(at) + unit + 'k'.repeat(length - at),
    ),
  ),
)
const TEXTS = [...new Set(['', ...TWINS])]

test('strings of every length are lossless, as keys and as values, singly and in batches', () => {
  const options = { keys: 'string', values: 'string' }
  const single = new IndexMap(null, options)
  TEXTS.forEach((text, index) => {
    same(single.has(text), false)
    same(single.set(text, text).size, index + 1)
  })
  const entries = TEXTS.map((text) => [text, text])
  for (const map of [single, IndexMap.fromColumns(TEXTS, TEXTS, options)]) {
    same([...map], entries)
    same(map.getMany(TEXTS), TEXTS)
    const withGaps = TEXTS.map((text, index) => (index % 300 < 2 ? undefined : text))
    same(map.getMany(withGaps), withGaps)
    TEXTS.forEach((text, index) => {
      same(map.get(text), text)
      const other = TEXTS[(index * 7919) % TEXTS.length]
      same(map.set(text, other).get(text), other)
    })
    for (const text of TEXTS) ok(map.delete(text) && !map.has(text))
    same(map.size, 0)
  }
  const frozen = new FrozenMap(entries, options)
  for (const text of TEXTS) same([frozen.get(text), frozen.has(`${text}!`)], [text, false])
})

test.each([
  ['short', (i) => `k${i}`],
  ['long', (i) => `a key that needs a call into Rust, ${i}`],
])('%s keys whose tags are equal stay apart', (_, keyOf) => {
  // Tags have 32 bits, so among this many keys some pairs share one.
  const random = new Random(5)
  const keys = [...new Set(range(400_000).map(() => keyOf(random.below(2 ** 31).toString(36))))]
  const set = new IndexSet(null, { keys: 'string' })
  for (const key of keys) set.add(key)
  same(set.size, keys.length)
  ok(keys.every((key, index) => set.indexOf(key) === index))

  const [table] = tablesOf(set)
  table.advance(Infinity)
  const tags = table.buckets.filter((_tag, at, words) => at % 2 === 0 && words[at + 1] !== 0)
  ok(new Set(tags).size < keys.length)
})

test('columns of many megabytes keep their contents as they grow', () => {
  const map = new IndexMap(null, { keys: 'string', values: 'f64' })
  const keyOf = (i) => `${i}`.padEnd(20, '.')
  const count = 560_000
  for (let i = 0; i < count; i++) map.set(keyOf(i), i + 0.5)
  const { keys, values } = map.toColumns()
  same(keys.length, count)
  ok(keys.every((key, i) => key === keyOf(i) && values[i] === i + 0.5))
  for (let i = 0; i < count; i += 97) same(map.get(keyOf(i)), i + 0.5)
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
