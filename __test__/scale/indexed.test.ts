import { ok, deepStrictEqual as same } from 'node:assert/strict'
import { test } from 'vitest'
import { inChild } from '../support/child'

test('a map and a set hold more integers than the built-ins can', () => {
  const results = inChild(({ IndexMap, IndexSet }) => {
    const [map, set] = [new IndexMap(), new IndexSet()]
    for (let key = 0; key <= 2 ** 24; key++) {
      map.set(key, key + 1)
      set.add(key)
    }
    return [map.size, set.size, map.get(2 ** 24), set.indexOf(2 ** 24)]
  })
  same(results, [2 ** 24 + 1, 2 ** 24 + 1, 2 ** 24 + 1, 2 ** 24])
})

test('a set holds more objects than a Set can', () => {
  const results = inChild(({ IndexSet }) => {
    const set = new IndexSet()
    for (let i = 0; i <= 2 ** 24; i++) set.add({})
    const [first, last] = [set.shift(), set.last()]
    return [set.size, set.has(first), set.indexOf(last), set.reverse().indexOf(last)]
  })
  same(results, [2 ** 24, false, 2 ** 24 - 1, 0])
})

test.each(['IndexMap', 'IndexSet'])(
  'an %s of objects passes 2^24 with an iterator open',
  (name) => {
    const results = inChild(
      (ferromap, className) => {
        const collection = new ferromap[className]()
        const put = (id) => (collection.add ?? collection.set).call(collection, { id }, id)
        put(0)
        const iterator = collection.keys()
        let expected = iterator.next().value.id + 1
        for (let id = 1; id <= 2 ** 24; id++) put(id)
        let last
        for (last of iterator) if (last.id === expected) expected++
        return [collection.size, expected, collection.has(last), collection.has({ ...last })]
      },
      { argument: name, flags: ['--max-old-space-size=4096'] },
    )
    same(results, [2 ** 24 + 1, 2 ** 24 + 1, true, false])
  },
)

test('100M u32 entries take under a byte of heap each', () => {
  const [size, wrong, heapBytes] = inChild(({ IndexMap }) => {
    const map = new IndexMap(null, { keys: 'u32', values: 'u32' })
    const keyOf = (i) => Math.imul(i, 0x9e3779b1) >>> 0
    for (let i = 0; i < 1e8; i++) map.set(keyOf(i), i)
    let misses = 0
    for (let i = 0; i < 1e8; i += 13) if (map.get(keyOf(i)) !== i) misses++
    globalThis.gc()
    return [map.size, misses, process.memoryUsage().heapUsed]
  })
  same([size, wrong], [1e8, 0])
  ok(heapBytes < size, `${heapBytes} bytes`)
})

test('30M string keys take under a byte of heap each', () => {
  const [size, wrong, heapBytes] = inChild(({ IndexMap }) => {
    const map = new IndexMap(null, { keys: 'string', values: 'u32' })
    for (let i = 0; i < 3e7; i++) map.set(`session:${i}`, i)
    let misses = 0
    for (let i = 0; i < 3e7; i += 13) if (map.get(`session:${i}`) !== i) misses++
    globalThis.gc()
    return [map.size, misses, process.memoryUsage().heapUsed]
  })
  same([size, wrong], [3e7, 0])
  ok(heapBytes < size, `${heapBytes} bytes`)
})

test('values fill an arena past 2 GiB, and are refused at 4', () => {
  const results = inChild(({ IndexMap }) => {
    const map = new IndexMap(null, { keys: 'u32', values: 'string' })
    const textOf = (key) => String(key).padEnd(1 << 26, 'x')
    try {
      for (let key = 0; ; key++) map.set(key, textOf(key))
    } catch (error) {
      return [error.code, map.size, [0, 31, 32, 62].every((key) => map.get(key) === textOf(key))]
    }
  })
  same(results, ['ERR_FERROMAP_LIMIT', 63, true])
})

test('2,000 maps of 1 MiB, made and dropped in one loop, take bounded memory', () => {
  const peakMiB = inChild(({ IndexMap }) => {
    const column = Uint32Array.from({ length: 30_000 }, (_, i) => i)
    for (let round = 0; round < 2000; round++) {
      const map = IndexMap.fromColumns(column, column, { keys: 'u32', values: 'u32' })
      if (map.memoryUsage() < 1 << 20) throw new Error('the map is too small')
    }
    return globalThis.peakMebibytes()
  })
  ok(peakMiB < 400, `${peakMiB} MiB`)
})
