// What Counter, TrieCounter and SpellDict all promise.

import {
  deepStrictEqual as same,
  notDeepStrictEqual,
  ok,
  rejects,
  throws,
} from 'node:assert/strict'
import { inspect } from 'node:util'
import { IndexSet, VecSet } from 'ferromap'
import { describe, test } from 'vitest'
import { coded } from '../../support/errors'
import { range } from '../../support/random'
import { CLASSES, byKey } from './support'

const MAX = Number.MAX_SAFE_INTEGER
const ENTRIES = [
  ['a', 2],
  ['b', 1],
  ['c', 3],
]

describe.each(CLASSES)('%s', (name, Class) => {
  const sample = () => Class.fromEntries(ENTRIES)

  test('is built from items, counts, entries or columns', () => {
    const built = [
      new Class('aabccc'),
      new Class(['a', 'b', 'c', 'a', 'c', 'c']),
      new Class(new Map(ENTRIES)),
      ...CLASSES.map(([, Other]) => new Class(Other.fromEntries(ENTRIES))),
      Class.fromEntries([['a', 1], ['z', 0], ...ENTRIES.slice(1), ['a', 1]]),
      Class.fromEntries(JSON.parse(JSON.stringify(sample()))),
      Class.fromColumns([...'aabc'], Uint8Array.of(9, 2, 1, 3), { keys: 'string', capacity: 9 }),
    ]
    for (const counter of built) same([[...counter], counter.size, counter.total], [ENTRIES, 3, 6])
  })

  test('reads', () => {
    const counter = sample()
    same(
      [counter.get('c'), counter.get('z'), counter.get(7), counter.has('c'), counter.has(7)],
      [3, 0, 0, true, false],
    )
    same([[...counter.keys()], [...counter.values()]], [[...'abc'], [2, 1, 3]])
    same(counter.toMap(), new Map(ENTRIES))
    same(counter.toColumns(), { keys: [...'abc'], values: Float64Array.of(2, 1, 3) })
    same(counter.getMany(['c', 7, 'z', 'a']), [3, 0, 0, 2])
    same(
      counter.getManyInto(['c', 7, 'z', 'a'], new Int32Array(5), -1),
      Int32Array.of(3, -1, -1, 2, 0),
    )
    const visits = []
    counter.forEach((count, key, self) => visits.push([key, count, self === counter]))
    same(
      visits,
      ENTRIES.map((entry) => [...entry, true]),
    )
    same(counter.add('b') && counter.mostCommon(2, (a, b) => byKey([b], [a])), [
      ['c', 3],
      ['b', 2],
    ])
  })

  test('reads when empty', () => {
    const counter = new Class()
    same(
      [counter.size, counter.total, counter.get(''), [...counter], counter.mostCommon(3, byKey)],
      [0, 0, 0, [], []],
    )
    same(
      [counter.getMany(['a']), counter.deleteMany(['a']), counter.clone().shrinkToFit().size],
      [[0], 0, 0],
    )
  })

  test('writes', () => {
    const counter = sample()
    same(
      [counter.add('a'), counter.add('d', 5), counter.add('d', -5), counter.has('d')],
      [3, 5, 0, false],
    )
    same(
      [counter.set('b', 0).has('b'), counter.take('a'), counter.take('a')],
      [false, 3, undefined],
    )
    same(
      [
        counter.getOrInsert('c', 9),
        counter.getOrInsert('e', 9),
        counter.getOrInsertComputed('ff', (key) => key.length),
      ],
      [3, 9, 2],
    )
    same(
      [counter.update('g', (count) => count ?? 7), counter.update('g', (count) => count + 1)],
      [7, 8],
    )
    same(
      counter.extractIf((count) => count > 8),
      [['e', 9]],
    )
    same(counter.retain((_, key) => key !== 'c').deleteMany(['ff', 'ff', 'z', 1]), 1)
    same([counter.total, counter.drain(), counter.total], [8, [['g', 8]], 0])
  })

  test('refuses bad counts and options, and is left as it was', () => {
    const counter = sample().set('d', MAX)
    const before = [...counter]
    for (const [count, ErrorClass] of [
      ['1', TypeError],
      [1n, TypeError],
      [null, TypeError],
      [NaN, RangeError],
      [Infinity, RangeError],
      [2 ** 53, RangeError],
    ]) {
      throws(() => counter.add('a', count), ErrorClass)
      throws(() => counter.set('z', count), ErrorClass)
      throws(() => counter.setMany(['y', 'z'], [1, count]), ErrorClass)
      throws(
        () =>
          counter.addAll(
            new Map([
              ['y', 1],
              ['z', count],
            ]),
          ),
        ErrorClass,
      )
    }
    const overflow = coded('RangeError', 'LIMIT')
    throws(() => counter.add('d'), overflow)
    throws(() => counter.addAll(['a', 'y', 'd']), overflow)
    throws(
      () =>
        counter.extend([
          ['y', MAX],
          ['y', 1],
        ]),
      overflow,
    )
    throws(() => counter.addText('a y d'), overflow)
    throws(() => counter.setMany(['y'], [1, 2]), coded('RangeError', 'LENGTH_MISMATCH'))
    throws(() => counter.addAll(7), coded('TypeError', 'INVALID_TYPE'))
    same([...counter], before)
    for (const options of [{ size: 1 }, { values: 'string' }, { keys: 'json' }]) {
      throws(() => new Class(null, options), coded('TypeError', 'INVALID_OPTION'))
    }
  })

  test('keeps lone surrogates and long keys', () => {
    const keys = [
      '',
      '\0',
      'x'.repeat(62),
      'x'.repeat(63),
      'x'.repeat(64),
      'é',
      'π'.repeat(5000),
      '\ud800',
      '😀',
      '\udc00',
      '\ufffd',
    ]
    const single = new Class()
    for (const key of keys) single.add(key)
    for (const counter of [single, new Class(keys)]) same([...counter.keys()], keys)
  })

  test('compares by contents', () => {
    const copy = sample().clone()
    ok(
      [copy, new Map(ENTRIES.toReversed()), ...CLASSES.map(([, Other]) => new Other(copy))].every(
        (other) => sample().equals(other),
      ),
    )
    same(copy, sample())
    copy.add('a')
    const repeated = Object.assign([ENTRIES[0], ENTRIES[0], ENTRIES[1]], { size: 3 })
    ok(
      [copy, new Map(copy), new Set(ENTRIES), repeated, new Class(), null].every(
        (other) => !sample().equals(other),
      ),
    )
    notDeepStrictEqual(copy, sample())
    throws(() => structuredClone(copy))
    same(inspect(sample()), `${name}(3) { 'a' => 2, 'b' => 1, 'c' => 3 }`)
  })

  test('has live iterators, and a loop that overwrites ends', () => {
    const counter = new Class(range(700, 1000).map(String))
    const seen = []
    for (const [key] of counter) {
      seen.push(key)
      counter.add(key)
      if (key === '1300') counter.set('1301', 0).set('9', 1)
    }
    same(seen, [...range(301, 1000), ...range(398, 1302), 9].map(String))
    const keys = counter.keys()
    keys.next()
    counter.clear()
    same(keys.next().done, true)
  })

  test('gives memory back, and throws once disposed', async () => {
    const counter = new Class(range(5000).map(String))
    const full = counter.memoryUsage()
    ok(
      counter
        .retain((_, key) => key.length < 2)
        .shrinkToFit()
        .memoryUsage() <
        full / 10,
    )
    const [keys, reading] = [counter.keys(), counter.addStream(['a'])]
    counter[Symbol.dispose]()
    counter.dispose()
    const disposed = coded('Error', 'DISPOSED')
    await rejects(reading, disposed)
    const uses = [
      () => counter.size,
      () => counter.total,
      () => counter.get('1'),
      () => counter.add('1'),
      () => counter.delete(1),
      () => counter.clear(),
      () => counter.clone(),
      () => counter.addText('a'),
      () => keys.next(),
    ]
    for (const use of uses) throws(use, disposed)
  })
})

test.each(CLASSES)('%s counts the items of a set of any class', (_, Class) => {
  for (const AnySet of [Set, IndexSet, VecSet]) {
    const counter = new Class(new AnySet(['ab', 'cd'])).addAll(new AnySet(['cd']))
    same(Object.fromEntries(counter), { ab: 1, cd: 2 })
  }
})

test.each(CLASSES)(
  'the clone of a subclass of %s has that class, and the options',
  (name, Class) => {
    class Seeded extends Class {
      constructor(options) {
        super(['a'], options)
      }
    }
    const original = new Seeded(name === 'Counter' ? { keys: 'string' } : { alphabet: 'ab' })
    original.clear()
    const copy = original.clone()
    same([copy.constructor, copy.size, copy.alphabet], [Seeded, 0, original.alphabet])
    throws(() => copy.add(1), coded('TypeError', 'INVALID_TYPE'))
  },
)

test.each(CLASSES)('%s gives the same code for any option of the wrong type', (_, Class) => {
  for (const option of ['lowercase', 'encoding', 'onProgress', 'signal']) {
    throws(() => new Class().addText('a', { [option]: 1 }), coded('TypeError', 'INVALID_TYPE'))
  }
})
