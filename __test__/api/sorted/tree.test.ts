// The shape of a SortedMap's tree after each write, and the work that keeping it takes.

import assert from 'node:assert/strict'
import { SortedMap } from 'ferromap'
import { test } from 'vitest'
import { storeOf } from '../../support/internals'
import { Random, range } from '../../support/random'

const NODE_CELLS = 32
const HEADER_FIELDS = 4

/** Checks every node beneath `node`, and returns the cells of their entries in order. */
function checkNode(tree, node, level, parentCell) {
  const { digests, headers } = tree.pool(level)
  const [length, weight, parent, firstLeaf] = headers.subarray(HEADER_FIELDS * node)
  const used = range(length, node * NODE_CELLS)
  const cells =
    level === 0
      ? used
      : used.flatMap((cell) => {
          const beneath = checkNode(tree, tree.children[cell], level - 1, cell)
          assert.equal(digests[cell], tree.leaves.digests[beneath[0]])
          return beneath
        })
  const spare = digests.subarray(node * NODE_CELLS + length, (node + 1) * NODE_CELLS)
  assert.ok(spare.length > 0 && spare.every(Number.isNaN))
  assert.equal(weight, cells.length)
  if (parentCell !== undefined) assert.equal(parent, parentCell)
  if (cells.length > 0) assert.equal(firstLeaf, Math.floor(cells[0] / NODE_CELLS))
  return cells
}

/** Checks the tree against the keys that it should have, and returns its height. */
function checkTree(map, keys) {
  const { tree } = storeOf(map, 'engine').store
  const cells = checkNode(tree, tree.root, tree.height)
  assert.equal(
    cells.map((cell) => tree.leaves.digests[cell]).join(),
    Int32Array.from(keys).sort().join(),
  )
  return tree.height
}

const random = new Random(1)
const ORDERS = {
  ascending: range(1100),
  descending: range(1100).toReversed(),
  random: range(1300).map(() => random.below(5000)),
}

test.each([
  ['ascending', 'descending'],
  ['descending', 'ascending'],
  ['random', 'random'],
])('keys come in %s order and go in %s order', (coming, going) => {
  const [map, keys] = [new SortedMap(), new Set()]
  for (const key of ORDERS[coming]) checkTree(map.set(key, 0), keys.add(key))
  assert.equal(checkTree(map, keys), 2)
  for (const key of ORDERS[going]) {
    assert.equal(map.delete(key), keys.delete(key))
    checkTree(map, keys)
  }
  assert.equal(checkTree(map, []), 0)
})

test.each(Object.keys(ORDERS))(
  'reserving room before each %s key copies linearly much',
  (order) => {
    const map = new SortedMap()
    let [capacity, copied] = [0, 0]
    for (const key of ORDERS[order]) {
      map.reserve(1)
      if (map.capacity !== capacity) copied += map.size
      assert.ok(map.capacity > map.size)
      capacity = map.set(key, 0).capacity
    }
    assert.ok(copied < 3 * map.size, `${copied} entries were copied`)
  },
)

test('short batches find their keys in a map too large for the cache', () => {
  const keys = Uint32Array.from(range(70_000), (i) => 2 * i)
  const map = SortedMap.fromColumns(keys, keys, { values: 'u32' })
  assert.equal(map.deleteMany([...range(1000), NaN, '1000', 0]), 500)
  assert.deepEqual([map.first(), map.size], [[1000, 1000], 69_500])
  map.setMany(range(70, 999), range(70))
  assert.deepEqual([map.getMany([999, 1000, 1068]), map.size], [[0, 1, 69], 69_535])
})

test('an iterator goes on after a batch, and an emptied map gives its memory back', () => {
  const keys = Uint32Array.from(range(9000), (i) => 2 * i)
  const map = SortedMap.fromColumns(keys, keys, { values: 'u32' })
  const [walk, bytes] = [map.keys(), map.memoryUsage()]
  assert.equal(walk.next().value, 0)
  assert.equal(map.deleteMany(keys.subarray(0, 50)), 50)
  assert.equal(walk.next().value, 100)
  map.setMany(range(20, 90), range(20))
  assert.equal(walk.next().value, 101)
  assert.equal(map.deleteMany(range(18_000)), 8965)
  assert.deepEqual([map.size, walk.next().done], [0, true])
  assert.ok(map.memoryUsage() < bytes / 4)
})

test.each(Object.keys(ORDERS))('ranges go from a tree that was filled in %s order', (order) => {
  const map = new SortedMap()
  for (const key of ORDERS[order]) map.set(key, -key)
  let keys = [...map.keys()]
  while (keys.length > 0) {
    const start = random.below(keys.length)
    const removed = keys.slice(start, start + random.pick([1, 5, 31, 90, 400]))
    assert.equal(map.deleteRange({ gte: removed[0], lte: removed.at(-1) }), removed.length)
    keys = keys.toSpliced(start, removed.length)
    checkTree(map, keys)
    assert.ok(keys.every((key) => map.get(key) === -key) && !removed.some((key) => map.has(key)))
  }
})

test.each(Object.keys(ORDERS))('batches go from a tree that was filled in %s order', (order) => {
  for (const [values, valueOf] of [
    ['any', String],
    ['string', String],
    ['i64', BigInt],
  ]) {
    const map = new SortedMap(null, { values })
    for (const key of ORDERS[order]) map.set(key, valueOf(key))
    for (let keys = [...map.keys()]; keys.length > 0;) {
      const stretch = keys.slice(random.below(keys.length)).slice(0, random.pick([3, 70, 700]))
      const kept = random.pick([0, 1, 5, 9])
      const gone = new Set(stretch.filter(() => random.below(10) >= kept))
      const batch = [...gone, ...range(random.pick([1, 64]), -99), ...gone].sort(
        () => random.below(3) - 1,
      )
      assert.equal(map.deleteMany(batch), gone.size)
      keys = keys.filter((key) => !gone.has(key))
      checkTree(map, keys)
      assert.deepEqual([...map.values()], keys.map(valueOf))
    }
  }
})

test.each([0, 10, 1000])(
  'deleting a range of %i takes work in proportion, and two searches',
  (count) => {
    let [compared, moved] = [0, 0]
    const keys = range(30_000)
    const map = SortedMap.fromColumns(keys, keys, { compare: (a, b) => (compared++, a - b) })
    const engine = storeOf(map, 'engine')
    const { store } = engine
    const { moveCells } = store
    store.moveCells = (start, end, to) => (
      (moved += 1 + end - start),
      moveCells.call(store, start, end, to)
    )
    compared = 0
    assert.equal(map.deleteRange({ gte: 5000, lt: 5000 + count }), count)
    assert.equal(engine.store, store)
    assert.ok(compared <= 40 && moved <= 2 * NODE_CELLS + count, `${compared}, ${moved}`)
  },
)

test('a map that loses most of its entries to a range gives the memory back', () => {
  const map = SortedMap.fromColumns(range(9000), range(9000))
  const [walk, bytes] = [map.keys(), map.memoryUsage()]
  assert.equal(walk.next().value, 0)
  assert.equal(map.deleteRange({ lt: 8990 }), 8990)
  assert.equal(walk.next().value, 8990)
  assert.ok(map.memoryUsage() < bytes / 4)
})
