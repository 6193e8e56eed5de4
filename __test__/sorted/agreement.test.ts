// Batches of numbers are written by the core, and single keys by the facade. Both leave one tree.

import assert from 'node:assert/strict'
import fc from 'fast-check'
import { SortedMap } from 'ferromap'
import { test } from 'vitest'
import { storeOf } from '../support/internals'
import { range } from '../support/random'

function layoutOf(map) {
  const { root, height, runs, branches, children } = storeOf(map, 'state').store.tree
  // NaN has several encodings, and a comparison of typed arrays would tell them apart.
  const describe = ({ digests, headers, usage }) => [digests.map((d) => d || 0), headers, usage]
  const used = Array.from(children, (child, cell) => (cell < branches.endOf(cell) ? child : -1))
  return { root, height, used, runs: describe(runs), branches: describe(branches) }
}

const random = fc.sample(fc.noBias(fc.nat(20_000)), { seed: 1, numRuns: 4000 })

test.each([
  ['random', 'any', 'f64', random.map((key) => key / 4 - 99), Number],
  ['ascending', 'u32', 'u32', range(4000), Number],
  ['descending', 'i32', 'i64', range(4000, -2000).toReversed(), BigInt],
])('%s %s keys with %s values', (_order, keys, values, list, valueOf) => {
  const [batched, single] = [0, 1].map(() => new SortedMap([[7, valueOf(7)]], { keys, values }))
  const inBatches = (items, write) => {
    for (let start = 0; start < items.length; start += 31) {
      // A batch is set in the order of its keys.
      write(items.slice(start, start + 31).toSorted((a, b) => a - b))
      assert.deepEqual(layoutOf(batched), layoutOf(single))
      assert.deepEqual(batched.toColumns(), single.toColumns())
    }
  }
  const set = (batch) => {
    const valueFor = (key) => valueOf(Math.abs(key) + batch.length)
    batched.setMany(batch, batch.map(valueFor))
    for (const key of batch) single.set(key, valueFor(key))
  }
  const remove = (batch) => {
    const present = batch.filter((key) => single.delete(key))
    assert.equal(batched.deleteMany([...batch, NaN, '7', 0.1]), present.length)
  }
  inBatches(list, set)
  inBatches(list.slice(0, 1500), remove)
  inBatches(
    list.filter((_key, i) => i % 4 > 0),
    remove,
  )
  inBatches(list.slice(1000, 3000), set)
})

test('an iterator goes on after the core has written, and an emptied map gives its memory back', () => {
  const keys = Uint32Array.from(range(9000), (i) => 2 * i)
  const map = SortedMap.fromColumns(keys, keys, { values: 'u32' })
  const walk = map.keys()
  assert.equal(walk.next().value, 0)
  assert.equal(map.deleteMany(keys.subarray(0, 50)), 50)
  assert.equal(walk.next().value, 100)
  map.setMany(range(20, 90), range(20))
  assert.equal(walk.next().value, 101)
  assert.equal(map.deleteMany(range(18_000)), 8965)
  assert.deepEqual([map.size, walk.next().done], [0, true])
  assert.ok(map.memoryUsage() < 1000)
})
