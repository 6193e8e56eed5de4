// Bad input, callbacks that misbehave, and the inputs that broke other libraries.

import assert from 'node:assert/strict'
import { inspect } from 'node:util'
import { EytzingerMap, FrozenMap, PgmMap, SortedMap } from 'ferromap'
import { describe, test } from 'vitest'
import { CLASSES, Model, checkBatches, checkKey, numbered } from './model'

const count = (length, item = (i) => i) => Array.from({ length }, (_, i) => item(i))
const refuses = (call, Type, code, message = /./) =>
  assert.throws(call, { name: Type.name, code: `ERR_FERROMAP_${code}`, message })

describe.each(CLASSES.map((Class) => [Class.name, Class]))('%s', (name, Class) => {
  test('refuses keys with no order, and says where they were', () => {
    const build = (keys, options) => () => new Class(numbered(keys), options)
    refuses(build([1, NaN]), RangeError, 'OUT_OF_RANGE', /index 1.*NaN/)
    refuses(build([[1], [NaN]]), RangeError, 'OUT_OF_RANGE', /index 1.*NaN/)
    refuses(build([1, 2, '3']), TypeError, 'INVALID_TYPE', /index 2.*'3'/)
    refuses(build([1n, 2]), TypeError, 'INVALID_TYPE', /index 1/)
    refuses(build([{}]), TypeError, 'INVALID_TYPE', /index 0/)
    refuses(build([1, 1.5], { keys: 'u32' }), RangeError, 'OUT_OF_RANGE', /1\.5.*index 1/)
    refuses(build(['a', NaN], { keys: 'string' }), TypeError, 'INVALID_TYPE', /index 1/)
    refuses(
      () => Class.fromColumns(Float64Array.of(1, NaN), [1, 2]),
      RangeError,
      'OUT_OF_RANGE',
      /index 1/,
    )
    refuses(() => Class.fromColumns([1], []), RangeError, 'LENGTH_MISMATCH')
    refuses(
      () => Class.fromSorted(numbered([1, 3, 2])),
      RangeError,
      'UNSORTED',
      /2 after 3 at index 2/,
    )
    refuses(() => Class.fromSorted(numbered(['a', 'a'])), RangeError, 'UNSORTED', /index 1/)
    refuses(() => new Class([], { sorted: true }), TypeError, 'INVALID_OPTION')
  })

  test.each([[[1, 2]], [[0.5]], [[1n]], [['a']], [[[1]]]])(
    'among %o, a bad key is a miss and a bad bound throws',
    (keys) => {
      const map = new Class(numbered(keys))
      for (const bad of [NaN, null, {}, true, Symbol('key'), [NaN], Uint8Array.of(1)]) {
        assert.deepEqual([map.get(bad), map.has(bad), map.indexOf(bad)], [undefined, false, -1])
        const batch = [...count(20, () => keys[0]), bad]
        assert.deepEqual(map.getMany(batch), [...count(20, () => 0), undefined])
        for (const call of [
          () => map.floor(bad),
          () => map.range({ gt: bad }),
          () => map.lowerBoundMany(batch),
        ]) {
          assert.throws(call, { code: /^ERR_FERROMAP_(INVALID_TYPE|OUT_OF_RANGE)$/ })
        }
        if (map.set) assert.throws(() => map.set(bad, 0), { code: /^ERR_FERROMAP_/ })
      }
      assert.deepEqual([...map], numbered(keys))
      refuses(() => map.range({ from: 1 }), TypeError, 'INVALID_OPTION')
      refuses(() => map.union([[Uint8Array.of(), 0]]), TypeError, 'INVALID_TYPE')
    },
  )

  test('orders strings as < does, and stores -0 as 0', () => {
    assert.deepEqual([...new Class(numbered(['\uffff', '😀'])).keys()], ['😀', '\uffff'])
    assert.deepEqual(
      [...new Class(numbered([0, 0.5, -0]))],
      [
        [0, 2],
        [0.5, 1],
      ],
    )
  })

  test('sorts 200,000 descending keys', () => {
    const keys = Uint32Array.from(count(200_000)).toReversed()
    const map = Class.fromColumns(keys, keys, { keys: 'u32', values: 'u32' })
    assert.deepEqual(map.toColumns(), { keys: keys.toReversed(), values: keys.toReversed() })
  })

  test('copies what it is given', () => {
    const [keys, buffer] = [Int32Array.of(1, 2), new Uint8Array(1)]
    const map = Class.fromColumns(keys, keys, { values: 'i32' })
    keys.fill(7)
    assert.deepEqual(map.toColumns(), { keys: [1, 2], values: Int32Array.of(1, 2) })
    function* reusing() {
      for (const byte of [2, 1]) yield [buffer.fill(byte), byte]
    }
    assert.deepEqual([...new Class(reusing()).values()], [1, 2])
  })

  test('searches batches of any array type, into any Int32Array', () => {
    const keys = count(100, (i) => 2 * i)
    const [map, model] = [new Class(numbered(keys), { values: 'u32' }), new Model(numbered(keys))]
    for (const Type of [Uint8Array, Int32Array, Uint32Array, Float32Array, Float64Array]) {
      checkBatches(map, model, Type.from(count(250)))
    }
    const expected = Int32Array.from(count(40, (i) => (i + 1) >> 1))
    const shared = new Int32Array(new SharedArrayBuffer(160))
    for (const both of [shared, new Int32Array(40)]) {
      both.set(count(40))
      assert.equal(map.lowerBoundMany(both, both), both)
      assert.deepEqual([...both], [...expected])
    }
    const longer = new Int32Array(41).fill(9)
    assert.deepEqual([...map.lowerBoundMany(Uint32Array.from(count(40)), longer)], [...expected, 9])
    assert.deepEqual(map.getManyInto([2, 3], new Uint32Array(2), 7), Uint32Array.of(1, 7))
    refuses(() => map.indexOfMany(keys, new Int32Array(9)), RangeError, 'LENGTH_MISMATCH')
  })

  test('combines with keys of other kinds', () => {
    const map = new Class(numbered([1, 2]), { keys: 'u32' })
    const other = new FrozenMap(numbered([-1, 1.5, 2]))
    assert.deepEqual(
      [[...map.difference(other)], [...map.intersection(other)]],
      [[[1, 0]], [[2, 2]]],
    )
    refuses(() => map.union(other), RangeError, 'OUT_OF_RANGE')
    assert.deepEqual([...new Class(map).union(other).keys()], [-1, 1, 1.5, 2])
    assert.deepEqual([...new Class().union(new SortedMap([['a', 1]]))], [['a', 1]])
  })

  test('a large map refuses to intersect with a few keys of another type', () => {
    const [large, tiny] = [new Class(numbered(count(500))), new Class([['a', 0]])]
    refuses(() => large.intersection(tiny), TypeError, 'INVALID_TYPE')
    refuses(() => tiny.intersection(large), TypeError, 'INVALID_TYPE')
    assert.deepEqual([...large.intersection(numbered([1.5, 7]))], [[7, 1]])
  })

  test('looks and compares like a Map', () => {
    const map = new Class(numbered(['b', 'a']))
    assert.equal(inspect(map), `${name}(2) { 'a' => 1, 'b' => 0 }`)
    assert.equal(map instanceof Map, Class === SortedMap)
    assert.deepEqual(new Class(JSON.parse(JSON.stringify(map))), map)
    assert.notDeepEqual(map.slice(1), map)
    assert.deepEqual([map.equals(map.toMap()), map.equals(map.slice(1))], [true, false])
    assert.deepEqual([map.at(-1), map.keyAt(2), map.valueAt(0.5)], [['b', 0], undefined, undefined])
    assert.throws(() => structuredClone(map))
  })

  test('throws once disposed, and leaves its copies whole', () => {
    const map = new Class(numbered(count(50_000)), { values: 'u32' })
    const [copy, keys] = [map.clone(), map.keys()]
    keys.next()
    refuses(() => map.union(copy, (value) => (map.dispose(), value ?? 0)), Error, 'DISPOSED')
    map[Symbol.dispose]()
    for (const use of [() => map.get(1), () => map.size, () => map.floor(1), () => keys.next()]) {
      refuses(use, Error, 'DISPOSED')
    }
    assert.deepEqual(copy.last(), [49_999, 49_999])
  })
})

describe.each([SortedMap, FrozenMap, EytzingerMap].map((Class) => [Class.name, Class]))(
  '%s with compare',
  (_, Class) => {
    test('sorted input takes a linear number of calls', () => {
      let calls = 0
      const compare = (a, b) => (calls++, a - b)
      assert.equal(new Class(numbered(count(5000)), { compare }).size, 5000)
      assert.equal(new Class(numbered(count(5000).toReversed()), { compare }).size, 5000)
      assert.ok(calls < 4 * 5000, `${calls} calls`)
    })

    test('an intersection with a tiny map takes a logarithmic number of calls', () => {
      let calls = 0
      const options = { compare: (a, b) => (calls++, a - b) }
      const [large, tiny] = [count(5000), [7.5, 4999]].map(
        (keys) => new Class(numbered(keys), options),
      )
      calls = 0
      const results = [large.intersection(tiny), tiny.intersection(large), tiny.difference(large)]
      assert.deepEqual(
        results.map((map) => [...map]),
        [[[4999, 1]], [[4999, 4999]], [[7.5, 0]]],
      )
      assert.ok(calls < 120, `${calls} calls`)
    })

    test('a result that is no order is refused', () => {
      refuses(
        () => new Class(numbered([1, 2]), { compare: (a, b) => a > b }),
        TypeError,
        'INVALID_TYPE',
      )
      refuses(
        () => new Class(numbered([1, 'x']), { compare: (a, b) => a - b }),
        RangeError,
        'OUT_OF_RANGE',
      )
      const map = new Class(numbered([1, Infinity]), { compare: (a, b) => a - b })
      assert.deepEqual([map.get('x'), map.get(Infinity)], [undefined, 1])
      refuses(() => map.floor('x'), RangeError, 'OUT_OF_RANGE')
    })

    test('one that is inconsistent leaves each entry whole', () => {
      let state = 1
      const compare = () => ((state = (state * 48271) % 0x7fffffff) % 201) - 100
      const map = new Class(numbered(count(3000)), { compare })
      for (const key of count(6000)) if (map.set) map.set(key, key).delete(key >> 1)
      for (const each of [map, map.union(map), map.intersection(map), map.difference(map)]) {
        assert.equal([...each].length, each.size)
        assert.deepEqual(
          [...each.range({ reverse: true })].toReversed(),
          count(each.size, (i) => each.at(i)),
        )
        assert.equal([...each.values()].includes(undefined), false)
      }
    })
  },
)

test('a comparator that throws or changes a SortedMap loses nothing', () => {
  let interfere
  const compare = (a, b) => {
    const action = interfere
    interfere = undefined
    action?.()
    return a - b
  }
  const map = new SortedMap(numbered(count(200)), { compare })
  interfere = () => assert.fail('stop')
  assert.throws(() => map.set(0.5, 0), /stop/)
  interfere = () => map.delete(0)
  refuses(() => map.set(0.5, 0), Error, 'CONCURRENT_CHANGE')
  interfere = () => map.get(7)
  map.set(200, 200)
  assert.deepEqual([...map], numbered(count(201)).slice(1))
  interfere = () => map.clear()
  refuses(() => map.delete(9), Error, 'CONCURRENT_CHANGE')
  assert.equal(map.size, 0)
})

test('FrozenMap.withEntries leaves the original alone', () => {
  const map = new FrozenMap(numbered(['a', 'b']))
  assert.deepEqual(
    [
      ...map
        .withEntries([
          ['c', 7],
          ['a', 8],
        ])
        .values(),
    ],
    [8, 1, 7],
  )
  assert.deepEqual([[...map.values()], map.set], [[0, 1], undefined])
})

test('EytzingerMap.replace changes only a value that is there', () => {
  const map = new EytzingerMap(numbered([1, 2]), { values: 'u32' })
  const copy = map.clone()
  assert.deepEqual([map.replace(2, 9), map.replace(3, 9)], [true, false])
  refuses(() => map.replace(1, -1), RangeError, 'OUT_OF_RANGE')
  assert.deepEqual(
    [[...map.values()], [...copy.values()]],
    [
      [0, 9],
      [0, 1],
    ],
  )
})

describe('PgmMap', () => {
  test.each([
    ['u64', [0n, 1n, 2n ** 53n, 2n ** 53n + 1n, 2n ** 63n, 2n ** 64n - 1n]],
    ['i32', [-(2 ** 31), 2 ** 31 - 1]],
    ['f64', [-Infinity, ...count(600, (i) => 3 ** (i - 300)), Infinity]],
    ['f64', count(1000, (i) => i * i * Number.MIN_VALUE)],
    ['u64', count(1000, (i) => 2n ** 63n + BigInt(i))],
    ['string', count(1000, (i) => `https://example.com/some/path/${i}`)],
  ])('ranks %s keys exactly at epsilon 1 (%#)', (kind, keys) => {
    const map = new PgmMap(numbered(keys), { keys: kind, epsilon: 1 })
    const model = new Model(numbered(keys))
    for (const key of keys) checkKey(map, model, key)
    checkBatches(map, model, keys)
  })

  test('ranks a wide gap exactly', () => {
    const map = new PgmMap(numbered([...count(1000), ...count(1000, (i) => 1e9 + i)]))
    assert.deepEqual([map.lowerBound(5e8), map.segmentCount, map.height], [1000, 2, 2])
  })

  test('keeps its epsilons, and refuses bad ones', () => {
    const { epsilon, epsilonRecursive, segmentCount, height, indexBytes } = new PgmMap()
    assert.deepEqual(
      [epsilon, epsilonRecursive, segmentCount, height, indexBytes],
      [64, 4, 0, 0, 0],
    )
    assert.equal(new PgmMap([[1, 1]], { epsilon: 8 }).slice().epsilon, 8)
    for (const bad of [0, -1, 1.5, NaN, 2 ** 21]) {
      refuses(() => new PgmMap([], { epsilon: bad }), RangeError, 'OUT_OF_RANGE', /epsilon/)
      refuses(() => new PgmMap([], { epsilonRecursive: bad }), RangeError, 'OUT_OF_RANGE')
    }
    refuses(() => new PgmMap([], { compare: (a, b) => a - b }), TypeError, 'INVALID_OPTION')
  })
})
