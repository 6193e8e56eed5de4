// Many small requests for room must take linear time in all. The work is counted in bytes allocated.

import { ok, deepStrictEqual as same } from 'node:assert/strict'
import * as ferromap from 'ferromap'
import { describe, test } from 'vitest'
import { bytesAllocatedBy } from '../support/allocations'
import { range } from '../support/random'

const { LruCache, Resources } = ferromap

const WRITES = 5000
/** A copy of the collection for each write would come to 10,000 or more. */
const MAX_BYTES_PER_WRITE = 1500

function checkIsLinear(write) {
  const bytes = bytesAllocatedBy(() => range(WRITES).forEach((i) => write(i)))
  ok(bytes > 0 && bytes < MAX_BYTES_PER_WRITE * WRITES, `${bytes / WRITES} bytes for each write`)
}

const TEXTS = { keys: 'string', values: 'string' }

describe.each([
  ...['IndexMap', 'VecMap', 'LinkedMap', 'LruCache', 'MultiMap', 'OrderedMultiMap'].flatMap(
    (name) => [
      [name, { values: 'string' }, Number],
      [name, TEXTS, String],
    ],
  ),
  ...['IndexSet', 'VecSet', 'Counter'].map((name) => [name, { keys: 'string' }, String]),
  ['IntMap', { values: 'string' }, Number],
])('%s with %j', (name, options, key) => {
  const create = () => new ferromap[name](null, options)
  const put = (target, i) =>
    (target.add ?? target.set).call(target, key(i), name === 'Counter' ? 1 : 'v')
  const itemOf = (i) => (name.endsWith('Set') ? key(i) : [key(i), name === 'Counter' ? 1 : 'v'])

  test('reserve(1) before each write', () => {
    const target = create()
    checkIsLinear((i) => put(target.reserve(1), i))
    same(target.size, WRITES)
  })

  test.each([
    ['reserve(1) and a write', (target, i) => put(target.reserve(1), i)],
    ['a batch of one', (target, i) => target.extend([itemOf(i)])],
  ])('a delete, and then %s, when it is full', (_, write) => {
    const target = create()
    for (const i of range(WRITES)) put(target, i)
    target.shrinkToFit()
    checkIsLinear((i) => {
      target.delete(key(i))
      write(target, WRITES + i)
    })
    same([...target.keys()], range(WRITES, WRITES).map(key))
  })
})

test('reserve(1) before each write to Resources', () => {
  const resources = new Resources()
  let copied = 0
  for (const i of range(WRITES)) {
    const { capacity } = resources
    resources.reserve(1).set(Resources.token(), i)
    if (resources.capacity !== capacity) copied += i
  }
  ok(copied < 4 * WRITES, `${copied} entries copied`)
})

describe.each([{}, TEXTS, { ttl: 1e9, weigh: () => 1 }])('a cache with %j', (options) => {
  function full() {
    const keys = range(WRITES).map((i) => `old ${i}`)
    return LruCache.fromColumns(keys, keys, { ...options, max: WRITES })
  }

  test('resize(max + 1) before each write', () => {
    const cache = new LruCache({ ...options, max: 0 })
    checkIsLinear((i) => cache.resize(cache.max + 1).set(`${i}`, 'v'))
    same(cache.size, WRITES)
  })

  test('resize(max + 1) before each two writes, of which one evicts', () => {
    const cache = full()
    checkIsLinear((i) =>
      cache
        .resize(cache.max + 1)
        .set(`a${i}`, 'v')
        .set(`b${i}`, 'v'),
    )
    same([cache.size, cache.first()], [2 * WRITES, ['a0', 'v']])
  })
})
