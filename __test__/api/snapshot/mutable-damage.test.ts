// Correct checksums over wrong contents. A mutable class refuses them, or is as sound as any other.

import { deepStrictEqual, ok } from 'node:assert'
import {
  Counter,
  IndexMap,
  IndexSet,
  IntMap,
  LruCache,
  MultiMap,
  OrderedMultiMap,
  SortedMap,
} from 'ferromap'
import { describe, expect, test } from 'vitest'
import { KIND_PAIRS, samplesOf } from '../../support/kinds'
import { Random, range } from '../../support/random'
import {
  DAMAGE_ROUNDS,
  MUTABLES,
  damage,
  each,
  materialFor,
  put,
  withCode,
  withSection,
} from './support'

const pairs = (...keys) => keys.map((key) => [key, 1])
const numbers = (...keys) => new IndexMap(pairs(...keys), { keys: 'f64' })
const texts = (kind) =>
  new IndexMap(
    [
      [1, '1'],
      [2, '2'],
    ],
    { values: kind },
  )
const sorted = (keys, ...items) => new SortedMap(pairs(...items), { keys })
const timed = () => new LruCache(pairs(1), { ttl: 1e9 })
const arena = (...bytes) => Uint8Array.of(0, ...bytes, 0, 0, 0, 0)
const TUPLE_NAN = [18, 4, 0xff, 0xf8, 0, 0, 0, 0, 0, 0]

const FORGERIES = [
  ['a repeated number', numbers(1, 2), 0, Float64Array.of(1, 1), /2 different keys, got 1/],
  ['0 and -0', numbers(1, 2), 0, Float64Array.of(0, -0), /different keys/],
  [
    'two NaNs',
    numbers(...range(20)),
    0,
    new BigInt64Array(20).map((_, i) => BigInt(i - 2)),
    /different keys/,
  ],
  ['a repeated undeclared key', new IndexSet(['a', 'b']), 1, arena(2, 97, 2, 97), /different keys/],
  [
    'a second spelling',
    new IndexSet(['a', 'π'], { keys: 'string' }),
    1,
    arena(2, 97, 5, 97, 0),
    /record 1/,
  ],
  ['records that overlap', texts('string'), 2, Uint32Array.of(1, 1), /end to end/],
  ['a record out of bounds', texts('string'), 2, Uint32Array.of(1, 2 ** 31), /end to end/],
  [
    'text that is not JSON',
    new IndexMap([[1, 1]], { values: 'json' }),
    3,
    arena(2, 123),
    /kind 'json'/,
  ],
  [
    'bytes that are no clone',
    new IndexMap([[1, undefined]]),
    3,
    arena(2, 123),
    /no structured clone/,
  ],
  [
    'bytes that are no tuple',
    new IndexSet([[1]], { keys: 'tuple' }),
    1,
    arena(2, 9),
    /kind 'tuple'/,
  ],
  ...[0, NaN, Infinity, 2 ** 53].map((count) => [
    `a count of ${count}`,
    new Counter('a'),
    2,
    Float64Array.of(count),
    /a count is/,
  ]),
  ['a value with no key', new MultiMap(pairs(1, 2)), 5, Int32Array.of(0, 2), /value 1 has no key/],
  ['a negative key slot', new MultiMap(pairs(1, 2)), 5, Int32Array.of(0, -1), /has no key/],
  ['a key with no value', new OrderedMultiMap(pairs(1, 2)), 5, Int32Array.of(0, 0), /key 1 has no/],
  ['a repeated key of a multimap', new MultiMap(pairs(1, 2)), 0, Uint32Array.of(1, 1), /different/],
  ['a key past max', new IntMap(pairs(1), { max: 5 }), 0, Uint32Array.of(6), /from 0 to 5/],
  ['a repeated integer', new IntMap(pairs(1, 2)), 0, Uint32Array.of(1, 1), /different keys/],
  ...['{"min":1,"max":0}', '{"min":"0"}', '{"step":1}', '[]', 'null', '{'].map((text) => [
    `the options ${text}`,
    new IntMap(),
    4,
    Buffer.from(text),
    /its options/,
  ]),
  ['more entries than max', new LruCache(pairs(1, 2)), 4, Buffer.from('{"max":1}'), /option max/],
  ['a negative ttl', new LruCache(), 4, Buffer.from('{"ttl":-1}'), /option ttl/],
  ['no deadlines', timed(), 6, new Float64Array(0), /deadline undefined/],
  ['a deadline of NaN', timed(), 6, Float64Array.of(NaN), /deadline NaN/],
  ['a lifetime of 0', timed(), 7, Float64Array.of(0), /lifetime 0/],
  ['an endless life that ends', timed(), 7, Float64Array.of(Infinity), /lifetime Infinity/],
  ['keys that descend', sorted('u32', 1, 2), 0, Uint32Array.of(2, 1), /ascend/],
  ['a repeated sorted key', sorted('string', 'a', 'b'), 1, arena(2, 97, 2, 97), /ascend/],
  ['undeclared keys that descend', sorted('any', 'a', 'b'), 1, arena(2, 98, 2, 97), /ascend/],
  ['a sorted NaN', sorted('f64', 1), 0, Float64Array.of(NaN), /NaN/],
  ['a sorted tuple with NaN', sorted('tuple', [1]), 1, arena(...TUPLE_NAN), /NaN/],
]

test.each(FORGERIES)('%s is refused', (_, collection, section, contents, message) => {
  const bytes = withSection(collection.toBuffer(), section, contents)
  for (const verify of [true, false]) {
    expect(() => collection.constructor.fromBuffer(bytes, { verify })).toThrow(
      expect.objectContaining(withCode('DAMAGED', message)),
    )
  }
})

test("a 'json' value is taken exactly if JSON.parse takes it", () => {
  const random = new Random(2)
  const bytes = new IndexMap([[0, 0]], { values: 'json' }).toBuffer()
  const samples = samplesOf('json', 60).map((value) => JSON.stringify(value))
  const PIECES = ['', ...' \t\n\v\0"\\/,:[]{}0-+.eEué', '\\u00e9', '1e5', 'true', 'null']
  const succeeds = (call) => {
    try {
      return (call(), true)
    } catch {
      return false
    }
  }
  for (let round = 0; round < 50 * DAMAGE_ROUNDS; round++) {
    const letters = random.pick(samples).slice(0, 100).split('')
    for (let edits = random.below(3); edits > 0; edits--)
      letters.splice(random.below(letters.length + 1), random.below(2), random.pick(PIECES))
    const payload = Buffer.from(letters.join(''), 'latin1')
    const forged = withSection(bytes, 3, arena(2 * payload.length, ...payload))
    const text = payload.toString('latin1')
    expect(
      succeeds(() => IndexMap.fromBuffer(forged)),
      text,
    ).toBe(succeeds(() => JSON.parse(text)))
  }
})

function checkSound(collection) {
  const { size } = collection
  deepStrictEqual([...collection].length, size)
  const again = collection.constructor.fromBuffer(collection.toBuffer())
  deepStrictEqual(again.size, size)
  for (const key of new Set(collection.keys())) {
    ok(collection.getAll || collection.has(key))
    collection.delete(key)
  }
  deepStrictEqual(collection.size, 0)
}

describe.each(each(MUTABLES))('a damaged $name', ({ Class }) => {
  test('is refused, or finds and gives up each of its keys', () => {
    const random = new Random(7)
    let opened = 0
    for (const kinds of KIND_PAIRS) {
      const { options, keys, values } = materialFor(Class, ...kinds)
      const sound = new Class(null, options)
      for (const _ of range(30)) put(sound, random.pick(keys), random.pick(values))
      const bytes = sound.toBuffer()
      for (let round = 0; round < DAMAGE_ROUNDS; round++) {
        let loaded
        try {
          loaded = Class.fromBuffer(damage(bytes, random))
        } catch (error) {
          expect(error.code).toMatch(/^ERR_FERROMAP_(DAMAGED|TRUNCATED|WRONG_CLASS|NEWER_VERSION)/)
          continue
        }
        checkSound(loaded)
        opened++
      }
    }
    expect(opened).toBeGreaterThan(DAMAGE_ROUNDS)
  })
})
