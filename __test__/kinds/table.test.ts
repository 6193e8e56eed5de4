// The hash table, by counted work, and the agreement of its two implementations.

import { ok, deepStrictEqual as same } from 'node:assert/strict'
import { IndexMap, IndexSet } from 'ferromap'
import { describe, test } from 'vitest'
import { inChild } from '../support/child'
import { meanProbe, tablesOf } from '../support/internals'
import { KEY_KINDS, identityOf, samplesOf } from '../support/kinds'
import { range } from '../support/random'

describe.each(KEY_KINDS.slice(1))('on %s keys', (keys) => {
  const distinct = [...new Map(samplesOf(keys, 1500).map((k) => [identityOf(keys, k), k])).values()]
  const absent = distinct.splice(-200)

  test('TypeScript and Rust write the same buckets, and read them alike', () => {
    const [single, batch] = [0, 1].map(() => new IndexSet(null, { keys, capacity: 2000 }))
    const tables = [single, batch].map((set) => {
      const [table] = tablesOf(set.add(absent[0]))
      set.delete(absent[0])
      table.seed = 12345
      return table
    })
    const agree = () => {
      same(tables[0].buckets, tables[1].buckets)
      const all = [...distinct, ...absent]
      const oneByOne = all.map((key) => batch.indexOf(key))
      same([...single.indexOfMany(all)], oneByOne)
    }

    for (const key of distinct) single.add(key)
    batch.extend(distinct)
    same(batch.size, distinct.length)
    agree()
    const doomed = distinct.filter((_, i) => i % 3 === 0)
    for (const key of doomed) single.delete(key)
    same(batch.deleteMany(doomed), doomed.length)
    agree()
  })
})

const MANY = range(50_000)
const long = 'x'.repeat(19_996)

test.each([
  ['multiples of 2^20', 'any', () => MANY.map((i) => i * 2 ** 20)],
  ['multiples of 2^20', 'f64', () => MANY.map((i) => i * 2 ** 20)],
  ['multiples of 2^20', 'u64', () => MANY.map((i) => BigInt(i) << 20n)],
  ['multiples of 2^20 as text', 'any', () => MANY.map((i) => String(i * 2 ** 20))],
  ['multiples of 2^20 as text', 'string', () => MANY.map((i) => String(i * 2 ** 20))],
  ['multiples of 2^16', 'u32', () => MANY.map((i) => i * 2 ** 16)],
  ['consecutive integers', 'any', () => MANY],
  ['multiples of 2^32', 'i64', () => MANY.map((i) => BigInt(i) << 32n)],
  ['multiples of 2^64', 'any', () => MANY.map((i) => BigInt(i) << 64n)],
  ['multiples of 2^64', 'tuple', () => MANY.map((i) => [BigInt(i) << 64n])],
  ['the cells of a grid', 'tuple', () => MANY.map((i) => [i >> 8, i & 255])],
  ['long texts that differ at the end', 'string', () => range(2000).map((i) => long + i)],
])('probes stay short for %s, as %s', (_, keys, makeKeys) => {
  const items = makeKeys()
  const set = new IndexSet(items, { keys })
  const tables = tablesOf(set)
  same(
    tables.reduce((sum, table) => sum + table.size, 0),
    items.length,
  )
  // Random keys lie half a bucket from home at the highest load of a table this size.
  for (const table of tables) ok(meanProbe(table) < 1, `${meanProbe(table)}`)
})

test('each process hashes in its own way', () => {
  const hashing = () =>
    inChild(({ IndexSet }) => {
      const set = new IndexSet(['key'], { keys: 'string' })
      const base = Object.getPrototypeOf(set)
      const { table } = set[Object.getOwnPropertySymbols(base)[0]].keys
      return [table.seed, table.buckets.reduce((sum, word) => sum + word)]
    })
  const [one, other] = [hashing(), hashing()]
  ok(one[0] !== other[0] && one[1] !== other[1])
})

test.each([
  ['one by one', (set, keys) => keys.forEach((key) => set.add(key))],
  ['in a batch', (set, keys) => set.extend(keys)],
])('keys chosen to collide, added %s, bring a new seed', (_, add) => {
  const set = new IndexSet([-1], { keys: 'i32', capacity: 4000 })
  const [table] = tablesOf(set)
  const { seed } = table
  const colliding = []
  for (let key = 0; colliding.length < 2000; key++) if (table.startOf(key) < 32) colliding.push(key)
  add(set, colliding)
  ok(table.seed !== seed && meanProbe(table) < 1)
  same([...set.indexOfMany(colliding)], range(2000, 1))
})

test('a large table grows in steps, and answers between them', () => {
  const map = new IndexMap([[0, 0]], { keys: 'u32', values: 'u32' })
  const [table] = tablesOf(map)
  let insertsWhileGrowing = 0
  for (let key = 1; key < 150_000; key++) {
    map.set(key, key)
    if (table.old === undefined) continue
    insertsWhileGrowing++
    const earlier = Math.imul(key, 7919) >>> 16
    if (earlier >= key) continue
    same([map.get(earlier), map.has(key + 1)], [earlier, false])
    same([map.delete(earlier), map.has(earlier)], [true, false])
    map.set(earlier, earlier)
  }
  ok(insertsWhileGrowing > 1000)
  same(map.getMany(range(150_000)), range(150_000))
})

test.each(['any', 'u32'])('reserve leaves nothing to grow, with %s keys', (keys) => {
  const map = new IndexMap([[0, 0]], { keys, values: 'f64' }).reserve(100_000)
  const [capacity, bytes] = [map.capacity, map.memoryUsage()]
  ok(capacity > 100_000)
  for (let key = 1; key <= 100_000; key++) map.set(key, key)
  same([map.capacity, map.memoryUsage()], [capacity, bytes])
  map.truncate(10).shrinkToFit()
  ok(map.capacity === 10 && map.memoryUsage() < 2000)
})
