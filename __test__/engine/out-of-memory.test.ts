// Memory runs out at each allocation of a write in turn. The write is then whole or undone, and the
// collection goes on as one that had no trouble.

import { ok, deepStrictEqual as same } from 'node:assert/strict'
import * as ferromap from 'ferromap'
import { describe, test } from 'vitest'
import { withAllocations } from '../support/allocations'
import { range } from '../support/random'

const mixedKey = (i) => [i, i + 0.5, `k${i}`][i % 3]
const textOf = (i) => `value ${i} `.repeat(1 + (i % 7))
const TEXTS = { keys: 'string', values: 'string' }

const SUBJECTS = [
  ['IndexMap', { values: 'string' }, mixedKey],
  ['IndexMap', TEXTS, String],
  ['IndexSet', {}, mixedKey],
  ['LinkedMap', {}, mixedKey],
  ['LruCache', { max: 100 }, mixedKey],
  ['LruCache', { ...TEXTS, ttl: 1e9, weigh: () => 1 }, String],
  ['MultiMap', { values: 'string' }, mixedKey],
  ['OrderedMultiMap', TEXTS, String],
  ['IntMap', { values: 'string' }, (i) => i * 40],
  ['Counter', {}, mixedKey],
]

describe.each(SUBJECTS)('%s with %j', (name, options, key) => {
  const value = name === 'Counter' ? (i) => i + 1 : textOf
  const put = (target, i, v = value(i)) => (target.add ?? target.set).call(target, key(i), v)
  const itemOf = (i) => (name === 'IndexSet' ? key(i) : [key(i), value(i)])

  const WRITES = Object.entries({
    'a new key': (target) => put(target, 99),
    'a large value': (target) => put(target, 99, value(99).repeat?.(500)),
    'an old key': (target) => put(target, 1, value(50).repeat?.(500)),
    delete: (target) => target.delete(key(1)),
    deleteMany: (target) => target.deleteMany([key(1), key(3)]),
    extend: (target) => target.extend(range(40, 5).map(itemOf)),
    extractIf: (target) => target.extractIf((_, each) => each === key(1) || each === key(4)),
    reserve: (target) => target.reserve(5000),
    shrinkToFit: (target) => target.shrinkToFit(),
  })

  function filled(size) {
    const target = new ferromap[name](null, options)
    for (const i of range(size)) put(target, i)
    return target
  }

  /** Goes on to use freed slots after a compaction, and reads in every way. */
  function afterlife(target, compacts) {
    const seen = [
      target.toJSON(),
      target.size,
      target.total,
      target.weight,
      target.keyCount,
      target.last?.(),
    ]
    for (const i of range(compacts ? 300 : 0)) {
      put(target, 2 + (i % 3))
      if (i % 9 === 0) target.delete(key(2))
    }
    for (const i of range(20, 100)) put(target, i)
    return [seen, target.toJSON(), range(120).filter((i) => target.has(key(i)))]
  }

  test.each(WRITES)('%s', (_, write) => {
    // The slots are full at 8, and the 16th key moves the numbers to tables of their own.
    for (const size of [8, 15]) {
      for (const compacts of [false, true]) {
        const written = filled(size)
        write(written)
        const [whole, undone] = [written, filled(size)].map((each) => afterlife(each, compacts))
        for (let allowed = 0; ; allowed++) {
          const target = filled(size)
          const { ranOut, threw } = withAllocations(allowed, () => write(target))
          if (!ranOut) break
          same(afterlife(target, compacts), threw ? undone : whole)
        }
      }
    }
  })

  test('the test can make memory run out', () => {
    const target = filled(40)
    ok(withAllocations(0, () => target.reserve(5000)).threw)
  })
})

test.each(['add', 'addMany'])(
  'a MultiMap gives no new key the room of one that %s refused',
  (way) => {
    for (let allowed = 0, ranOut = true; ranOut; allowed++) {
      const map = ferromap.MultiMap.fromColumns([0, 1], ['a', 'b'], { values: 'string' })
      const large = 'x'.repeat(5000)
      const add = () => (way === 'addMany' ? map.addMany([2], [large]) : map.add(2, large))
      ranOut = withAllocations(allowed, add).ranOut
      // The delete has the runs packed, over that room, while the keys stay in their slots.
      map.addAll(0, range(2000).map(String)).addAll(1, range(20).map(String)).delete(0)
      const before = map.toJSON()
      same(map.add(3, 'c').add(4, 'd').toJSON(), [...before, [3, 'c'], [4, 'd']])
    }
  },
)
