// SortedMap and PgmMap against a sorted array, after every write.

import assert from 'node:assert/strict'
import fc from 'fast-check'
import { FrozenMap, PgmMap, SortedMap } from 'ferromap'
import { describe, test } from 'vitest'
import { range } from '../../support/random'
import {
  Model,
  casesOf,
  check,
  checkBatches,
  checkContents,
  checkKey,
  checkRanges,
  numbered,
} from './model'

const integers = (count, seed, max = 2 ** 30) =>
  fc.sample(fc.noBias(fc.nat(max)), { seed, numRuns: count })

const WRITES = {
  set(map, model, [key], value) {
    map.set(key, value)
    model.set(key, value)
  },
  delete: (map, model, [key]) => assert.equal(map.delete(key), model.delete(key)),
  take(map, model, [key]) {
    assert.equal(map.take(key), model.get(key))
    model.delete(key)
  },
  getOrInsert: (map, model, [key], value) =>
    model.set(key, map.getOrInsert(key, model.get(key) ?? value)),
  shift: (map, model) => assert.deepEqual(map.shift(), model.entries.shift()),
  pop: (map, model) => assert.deepEqual(map.pop(), model.entries.pop()),
  deleteAt(map, model, _, value) {
    const rank = value % map.size
    if (map.size > 0) assert.deepEqual([map.deleteAt(rank)], model.entries.splice(rank, 1))
  },
  setMany(map, model, keys, value) {
    const entries = numbered(keys, value)
    map.setMany(
      keys,
      entries.map((entry) => entry[1]),
    )
    for (const entry of entries) model.set(...entry)
  },
  deleteMany(map, model, keys) {
    assert.equal(map.deleteMany(keys), keys.filter((key) => model.delete(key)).length)
  },
  deleteRange(map, model, keys) {
    const [gte, lt] = [keys[0], keys.at(-1)]
    const start = model.lowerBound(gte)
    const removed = model.entries.splice(start, model.lowerBound(lt) - start)
    assert.equal(map.deleteRange({ gte, lt }), removed.length)
  },
  retain(map, model) {
    map.retain((value) => value % 3)
    model.entries = model.entries.filter(([, value]) => value % 3)
  },
  rebuild: (map) => map.shrinkToFit().reserve?.(9),
}

describe.each([SortedMap, PgmMap].map((Class) => [Class.name, Class]))('%s', (_, Class) => {
  test.each(casesOf(Class))('%s: writes, with iterators open', (_name, options, key) => {
    const size = fc.oneof(fc.constant(1), fc.nat(120))
    const write = fc.tuple(fc.constantFrom(...Object.values(WRITES)), fc.nat(199), size)
    const writes = fc.array(write, { minLength: 40, maxLength: 40 })
    const pools = fc.array(key, { minLength: 200, maxLength: 200 })
    check(3, pools, writes, (pool, steps) => {
      const entries = numbered(pool.slice(0, 150))
      const [map, model] = [new Class(entries, options), new Model(entries, options)]
      const walks = [false, true].map((reverse) => ({ reverse, iterator: map.range({ reverse }) }))
      steps.forEach(([apply, start, length], value) => {
        const keys = pool.slice(start, start + length + 1)
        apply(map, model, keys, 1000 + value)
        checkContents(map, model)
        checkKey(map, model, keys[0])
        for (const walk of walks) {
          const { reverse, last, isDone } = walk
          const first = reverse ? model.entries.length - 1 : 0
          const rank = !last
            ? first
            : reverse
              ? model.lowerBound(last[0]) - 1
              : model.upperBound(last[0])
          walk.last = isDone ? undefined : model.entries[rank]
          walk.isDone = !walk.last
          assert.deepEqual(walk.iterator.next().value, walk.last)
        }
      })
      checkBatches(map, model, pool)
      checkRanges(map, model, pool[0], pool[1])
    })
  })

  test.each([
    ['random numbers', integers(9000, 1)],
    ['ascending numbers', [...Array(9000).keys()]],
    ['descending numbers', [...Array(9000).keys()].toReversed()],
    ['strings whose digests tie', integers(9000, 2).map((key) => `prefix${key}`)],
  ])('grows three levels deep and shrinks again: %s', (_name, keys) => {
    const [map, model] = [new Class(), new Model([])]
    const checkStep = (key, step) => {
      assert.equal(map.lowerBound(key), model.lowerBound(key))
      assert.equal(map.valueAt(step % map.size), model.entries[step % map.size]?.[1])
      if (step % 3000 > 0) return
      checkContents(map, model)
      checkBatches(map, model, keys.slice(0, 500))
      checkRanges(map, model, keys[1], keys[4000])
    }
    const run = (write, list) =>
      list.forEach((key, step) => {
        WRITES[write](map, model, [key], step)
        checkStep(key, step)
      })
    run('set', keys)
    run(
      'delete',
      keys.filter((_key, i) => i % 6 > 0),
    )
    run('set', keys.slice(2000, 6000))
    run('delete', keys)
    assert.equal(map.size, 0)
    assert.ok(map.memoryUsage() < 100_000)
  })

  test.each(['any', 'string'])('%s keys whose shared prefix shortens, and then changes', (keys) => {
    const [map, model] = [new Class(null, { keys }), new Model([])]
    const [url, other] = ['https://example.org/ā/users/', 'user:']
    const under = (prefix) => integers(1200, 7).map((key) => prefix + key)
    const strays = range(url.length)
      .toReversed()
      .map((length) => url.slice(0, length) + ['', '\0', 'ÿ', '\uffff'][length % 4])
    const run = (write, list) =>
      list.forEach((key, step) => {
        WRITES[write](map, model, [key], step)
        for (const probe of [key, strays[step % strays.length]]) checkKey(map, model, probe)
      })
    run('set', under(url))
    for (const stray of strays) {
      run('set', [stray])
      for (const [key, value] of model.entries) assert.equal(map.get(key), value)
    }
    run('delete', [...strays, ...under(url)])
    run('set', under(other))
    checkContents(map, model)
  })

  test('deleteRange wants a range, and removes nothing if it refuses one', () => {
    const map = new Class(numbered([1, 2, 3]))
    const others = [undefined, null, new Date(2), new Set([1]), Promise.resolve({ lt: 2 })]
    for (const bad of [...others, { below: 2 }, { gte: 1, lt: '3' }, { gte: 1, lt: NaN }]) {
      assert.throws(() => map.deleteRange(bad), { code: /^ERR_FERROMAP_/ })
    }
    assert.deepEqual([map.deleteRange({ gt: 2, lt: 2 }), map.deleteRange({}), map.size], [0, 3, 0])
  })

  test('a loop may delete and add as it goes', () => {
    const map = new Class(numbered([1, 2, 3, 4, 5]))
    const seen = []
    for (const value of map.values()) {
      seen.push(value)
      if (value === 1) map.set(0, 'behind').set(9, 'ahead').deleteMany([2, 3])
    }
    assert.deepEqual(seen, [0, 1, 3, 4, 'ahead'])
  })

  test('an iterator ignores changes to the keys it gave and the bounds it took', () => {
    const map = new Class(numbered([1, 2, 3].map((byte) => Uint8Array.of(byte))))
    const lte = Uint8Array.of(2)
    const entries = map.range({ lte })
    entries.next().value[0].fill(9)
    lte.fill(9)
    map.set(Uint8Array.of(0), -1)
    assert.deepEqual([...entries], [[Uint8Array.of(2), 1]])
  })

  test('an emptied map takes keys of another type, which ends its iterators', () => {
    const map = new Class(numbered([1, 2]))
    const keys = map.keys()
    keys.next()
    map.deleteMany([1, 2])
    assert.equal(map.floor('a'), undefined)
    map.set('a', 1)
    assert.deepEqual([[...keys], [...map]], [[], [['a', 1]]])
  })

  test('undeclared keys widen as they must', () => {
    const numbers = new Class(numbered([1, 2])).set(-0.5, 2).extend(numbered(integers(99, 3)))
    assert.deepEqual(numbers.first(), [-0.5, 2])
    assert.deepEqual(new Class([[1n, 0]]).set(2n ** 70n, 1).last(), [2n ** 70n, 1])
  })

  test.each([
    ['u32', 7],
    ['i64', -7n],
    ['string', 'ā'],
    ['bytes', Uint8Array.of(7)],
    ['json', { a: [1] }],
  ])('holds values of kind %s', (values, value) => {
    const entries = integers(200, 4).map((key) => [key, value])
    const map = new Class(entries.slice(0, 100), { values }).extend(entries.slice(100, 190))
    for (const entry of entries.slice(190)) map.set(...entry)
    checkContents(map, new Model(entries))
    assert.throws(() => map.set(-1, Symbol()), TypeError)
    assert.throws(
      () =>
        map.extend([
          [-2, value],
          [-3, Symbol()],
        ]),
      TypeError,
    )
    checkContents(map, new Model(entries))
  })
})

describe('SortedMap', () => {
  test('tryAppend takes only a key above all others', () => {
    const map = new SortedMap()
    assert.deepEqual(
      [2, 2, 1, 3].map((key, i) => map.tryAppend(key, i)),
      [true, false, false, true],
    )
    assert.deepEqual(
      [...map],
      [
        [2, 0],
        [3, 3],
      ],
    )
  })

  test('mergeWith filters new keys, merges shared ones, and takes all or nothing', () => {
    const map = new SortedMap(Object.entries({ a: 1, b: 2 }))
    const other = new FrozenMap(Object.entries({ a: 10, c: 3, d: 4 }))
    assert.throws(() => map.mergeWith(other, { filter: () => assert.fail('stop') }), /stop/)
    map.mergeWith(other, { filter: (value, key) => key + value !== 'd4', merge: (a, b) => a + b })
    assert.deepEqual(Object.fromEntries(map), { a: 11, b: 2, c: 3 })
    assert.deepEqual(Object.fromEntries(map.mergeWith(other)), { a: 10, b: 2, c: 3, d: 4 })
  })

  test('mergeWith a map of like size compares a linear number of keys', () => {
    let calls = 0
    const options = { compare: (a, b) => (calls++, a - b) }
    const [mine, theirs] = [2, 3].map((step) => range(4000).map((i) => [step * i, step]))
    const [map, other] = [new SortedMap(mine, options), new FrozenMap(theirs, options)]
    calls = 0
    map.mergeWith(other, { filter: (_value, key) => key < 9000, merge: (a, b) => a + b })
    assert.ok(calls < 20_000, `${calls} calls`)
    const shared = mine.filter(([key]) => key % 3 === 0).map(([key]) => [key, 5])
    checkContents(map, new Model([...mine, ...theirs.slice(0, 3000), ...shared]))
  })

  test('a short batch sets nothing if the comparator refuses one of its keys', () => {
    const compare = (a, b) => (a + b === 'mz' ? assert.fail('stop') : a.localeCompare(b))
    const map = new SortedMap([['m', 0]], { compare })
    assert.throws(() => map.setMany(['a', 'z'], [1, 2]), /stop/)
    assert.deepEqual([...map], [['m', 0]])
  })

  test('a scan goes on from its last key when its callback makes the map grow', () => {
    const map = new SortedMap(numbered([0.5, 1.5, 2.5]))
    const seen = []
    map.forEach((_value, key) => {
      if (seen.push(key) === 2) for (const behind of range(999, -999)) map.set(behind, 0)
    })
    assert.deepEqual(seen, [0.5, 1.5, 2.5])
  })

  test('a scan of a range sees what an iterator does, whatever its callback writes', () => {
    const key = fc.oneof(fc.nat(400), fc.constantFrom(-Infinity, Infinity))
    const bounds = fc.record({ gte: key, gt: key, lte: key, lt: key }, { requiredKeys: [] })
    const write = fc.tuple(fc.constantFrom('get', 'get', 'set', 'delete', 'shrinkToFit'), key)
    const writes = fc.array(write, { minLength: 1 })
    check(300, fc.array(key, { size: 'large' }), bounds, writes, (keys, within, steps) => {
      const [scanned, iterated] = [0, 1].map(() => {
        const [map, seen] = [new SortedMap(numbered(keys)), []]
        const visit = (value, at) => {
          const [method, by] = steps[seen.push([at, value]) % steps.length]
          if (method === 'shrinkToFit') map.shrinkToFit()
          else map[method](Number.isFinite(at) ? (at + by) % 401 || 0 : by, -1)
        }
        return { map, seen, visit }
      })
      scanned.map.forEachInRange(within, scanned.visit)
      for (const [at, value] of iterated.map.range(within)) iterated.visit(value, at)
      assert.deepEqual(scanned.seen, iterated.seen)
    })
  })

  test('a scan of a range ends if its callback changes the type of the keys, or disposes', () => {
    const [map, seen] = [new SortedMap(numbered([1, 2, 3])), []]
    map.forEachInRange({ lt: 9 }, (_value, key) => {
      seen.push(key)
      map.drain()
      map.set('a', 0)
    })
    assert.deepEqual(seen, [1])
    const other = new SortedMap(numbered([1, 2, 3]))
    assert.throws(() => other.forEachInRange({}, () => other.dispose()), /disposed/)
  })

  test.each(casesOf(SortedMap))('%s: freeze leaves two separate maps', (_name, options, key) => {
    const entries = numbered(fc.sample(key, { seed: 5, numRuns: 100 }))
    const [map, model] = [new SortedMap(entries, options), new Model(entries, options)]
    const frozen = map.freeze()
    map.dispose()
    assert.ok(frozen instanceof FrozenMap)
    checkContents(frozen, model)
    for (const [present] of entries) checkKey(frozen, model, present)
  })

  test('reserves and gives back room', () => {
    const map = new SortedMap([[1, 1]], { capacity: 512 })
    assert.equal(map.capacity, 512)
    assert.equal(map.reserve(1023).capacity, 1024)
    assert.equal(map.shrinkToFit(32).capacity, 32)
    assert.throws(() => map.reserve(2 ** 40), { code: 'ERR_FERROMAP_LIMIT' })
  })

  test('a write compares O(log n) keys', () => {
    let calls = 0
    const map = new SortedMap(undefined, { compare: (a, b) => (calls++, a - b) })
    for (const key of integers(2 ** 13, 6)) map.set(key, 0)
    assert.ok(calls < 2 ** 13 * 15, `${calls} calls`)
  })
})

describe('PgmMap', () => {
  test('rebuilds only after writes have stopped', () => {
    const map = new PgmMap(numbered(Array(5000).keys()), { keys: 'u32', values: 'u32' })
    const indexed = map.memoryUsage()
    assert.equal(map.set(5, 0).delete(-1), false)
    assert.equal(map.memoryUsage(), indexed)
    for (let key = 5000; key < 9000; key++) {
      assert.equal(map.set(key, key).get(key), key)
      assert.ok(map.memoryUsage() > 12 * map.size)
    }
    for (let key = 0; key < 9000; key++) map.get(key)
    assert.equal(map.memoryUsage(), 8 * map.size + map.indexBytes)
    assert.deepEqual([map.segmentCount, map.height], [1, 1])
  })
})
