import { deepStrictEqual } from 'node:assert'
import { readFileSync } from 'node:fs'
import { Counter, IndexMap, IndexSet, IntMap, OrderedMultiMap, SortedMap } from 'ferromap'
import { describe, expect, test } from 'vitest'
import { inChild } from '../../support/child'
import { KIND_PAIRS } from '../../support/kinds'
import { Random, range } from '../../support/random'
import {
  MAPPED_SIZE,
  MUTABLES,
  each,
  inSharedMemory,
  materialFor,
  put,
  readersOf,
  sampleOf,
  scratchProject,
  withCode,
} from './support'

const reread = (collection, options) =>
  collection.constructor.fromBuffer(collection.toBuffer(), options)
const refusal = (code, message) => expect.objectContaining(withCode(code, message))

describe.each(each(MUTABLES))('$name', ({ Class }) => {
  test.each(KIND_PAIRS)('of %s to %s comes back after any write, and goes on alike', (...kinds) => {
    const { options, keys, values } = materialFor(Class, ...kinds)
    const random = new Random(5)
    const model = new Class(null, options)
    let loaded = reread(model)
    for (let step = 0; step < 60; step++) {
      const [key, value, deletes] = [random.pick(keys), random.pick(values), random.chance(0.3)]
      for (const collection of [model, loaded]) {
        if (deletes) collection.delete(key)
        else put(collection, key, value)
      }
      loaded = reread(loaded)
      deepStrictEqual([...loaded], [...model])
    }
    deepStrictEqual(loaded.toColumns?.(), model.toColumns?.())
    deepStrictEqual(loaded.total, model.total)
    // The bytes have the kinds, and no trace of the history. V8 has several ways to write a clone.
    if (!kinds.includes('any')) deepStrictEqual(loaded.toBuffer(), model.toBuffer())
  })

  test('is read in every way, and keeps no hold on the bytes', async () => {
    const project = scratchProject()
    const original = sampleOf(Class, MAPPED_SIZE)
    await original.save(project.path('saved'))
    expect(readFileSync(project.path('saved')).equals(original.toBuffer())).toBe(true)
    for (const [way, read] of readersOf(Class, project)) {
      expect((await read(original.toBuffer())).equals(original), way).toBe(true)
    }
    const shared = inSharedMemory(original.toBuffer())
    const loaded = Class.fromBuffer(shared)
    shared.fill(0)
    expect(loaded.equals(original)).toBe(true)
  })

  test('saves what it held at the call, whatever happens before the promise settles', async () => {
    const path = scratchProject().path('saved')
    const original = sampleOf(Class, 3000)
    const saving = original.save(path)
    original.delete(original.keys().next().value)
    original.dispose()
    await saving
    expect((await Class.load(path)).equals(sampleOf(Class, 3000))).toBe(true)
    await expect(original.save(path)).rejects.toMatchObject(withCode('DISPOSED'))
  })

  test('loads as a subclass, in place of what its constructor added', () => {
    class Mine extends Class {
      constructor() {
        super()
        put(this, 99, 1)
      }
    }
    const loaded = Mine.fromBuffer(sampleOf(Class, 3).toBuffer())
    expect(loaded).toBeInstanceOf(Mine)
    deepStrictEqual([...Class.fromBuffer(loaded.toBuffer())], [...sampleOf(Class, 3)])
  })

  test('refuses an option that is unknown or comes from the file', async () => {
    const bytes = sampleOf(Class, 1).toBuffer()
    expect(() => Class.fromBuffer(bytes, { keys: 'u32' })).toThrow(refusal('INVALID_OPTION'))
    expect(() => Class.fromBuffer('saved')).toThrow(refusal('INVALID_TYPE'))
    await expect(Class.load('saved', { verify: 0 })).rejects.toEqual(refusal('INVALID_TYPE'))
  })
})

describe('undeclared keys and values', () => {
  test('keep their types, and stay undeclared', () => {
    const keys = [1, '1', 1n, true, null, undefined, NaN, 2n ** 70n]
    const loaded = reread(new IndexMap(keys.map((key, i) => [key, i])))
    expect(keys.map((key) => loaded.get(key))).toEqual(range(keys.length))
    expect(loaded.set(Symbol.iterator, Symbol.iterator).size).toBe(keys.length + 1)
  })

  test('that are objects come back as copies, each an object of its own', () => {
    const loaded = reread(new IndexMap([{ id: 1 }, { id: 1 }].map((key) => [key, [new Date(0)]])))
    deepStrictEqual([...loaded.keys()], [{ id: 1 }, { id: 1 }])
    const [key, value] = loaded.first()
    expect(loaded.get(key)).toBe(value)
  })

  test('are saved as they are at the call', async () => {
    const path = scratchProject().path('saved')
    const value = { n: 1 }
    const saving = new IndexMap([['a', value]]).save(path)
    value.n = 2
    await saving
    expect((await IndexMap.load(path)).get('a')).toEqual({ n: 1 })
  })

  test('with a getter that disposes of the map are saved whole', () => {
    const map = new IndexMap(
      range(MAPPED_SIZE).map((i) => [i, i]),
      { keys: 'u32' },
    )
    map.set(0, {
      get a() {
        return (map.dispose(), 1)
      },
    })
    expect(reread(map).last()).toEqual([MAPPED_SIZE - 1, MAPPED_SIZE - 1])
  })

  const url = new URL('https://example.com/')
  test.each([
    [new IndexSet([1, Symbol('tag')]), /key at index 1, Symbol\(tag\), cannot/],
    [new IndexMap([[url, 1]]), /key at index 0.*URL/],
    [new IntMap([[-7, { url }]], { min: -9 }), /value of the key -7 .*URL/],
    [
      new OrderedMultiMap([
        ['a', 1],
        ['b', 1],
        ['a', () => {}],
      ]),
      /value of the key 'a'/,
    ],
    [new SortedMap([[[1, 'a'], new IndexSet()]]), /value of the key \[1, 'a'\]/],
  ])(
    'that cannot be saved are named, and leave the old file, case %#',
    async (collection, words) => {
      const path = scratchProject().write('saved', 'old')
      const before = [...collection]
      await expect(collection.save(path)).rejects.toEqual(refusal('UNSAVABLE', words))
      expect(readFileSync(path, 'utf8')).toBe('old')
      deepStrictEqual([...collection], before)
    },
  )
})

test('a file holds no seed, so two processes write the same bytes', () => {
  const write = ({ IndexMap }) =>
    Buffer.from(new IndexMap([['a', 1]], { keys: 'string' }).toBuffer()).toString('hex')
  expect(inChild(write)).toBe(write({ IndexMap }))
})

test('an OrderedMultiMap keeps the order of its keys apart from that of its pairs', () => {
  const map = new OrderedMultiMap([
    ['a', 1],
    ['b', 2],
    ['a', 3],
  ])
  map.shift()
  deepStrictEqual(
    [...reread(map).toMap()],
    [
      ['a', [3]],
      ['b', [2]],
    ],
  )
  deepStrictEqual(
    [...reread(map)],
    [
      ['b', 2],
      ['a', 3],
    ],
  )
})

test.each([
  [0, 2 ** 32 - 1],
  [-5, 5],
  [2 ** 50, 2 ** 50 + 2 ** 32 - 1],
])('an IntMap keeps the bounds %i and %i', (min, max) => {
  const loaded = reread(
    new IntMap(
      [
        [min, 'least'],
        [max, 'greatest'],
      ],
      { min, max },
    ),
  )
  expect([loaded.min, loaded.max, ...loaded.keys()]).toEqual([min, max, min, max])
})

test('a Counter knows again that it has negative counts', () => {
  expect(reread(Counter.fromEntries([['a', -1]])).isSubsetOf([])).toBe(true)
})

describe('a SortedMap', () => {
  const compare = (one, other) => other.rank - one.rank
  const ranked = new SortedMap(
    range(50).map((rank) => [{ rank }, rank]),
    { compare },
  )

  test.each([
    [[-1.5, 2]],
    [[-(2n ** 70n), 1n]],
    [[1n, 2n]],
    [[Uint8Array.of(1), Uint8Array.of(2)]],
    [[[1, 'a'], [2n]]],
  ])('keeps the type of its undeclared keys, case %#', (keys) => {
    const loaded = reread(new SortedMap(keys.map((key, i) => [key, i])))
    deepStrictEqual([...loaded.keys()], keys)
    expect(keys.map((key) => loaded.get(key))).toEqual([0, 1])
  })

  test('takes its comparator again, from the call or from a subclass', () => {
    class Ranked extends SortedMap {
      constructor() {
        super(null, { compare })
      }
    }
    for (const loaded of [reread(ranked, { compare }), Ranked.fromBuffer(ranked.toBuffer())]) {
      deepStrictEqual([...loaded], [...ranked])
      expect(loaded.set({ rank: 99 }, 99).first()).toEqual([{ rank: 99 }, 99])
    }
    const options = { keys: 'f64', compare: (one, other) => String(one).localeCompare(other) }
    const declared = new SortedMap(
      [
        [NaN, 0],
        [10, 1],
        [9, 2],
      ],
      options,
    )
    expect([...reread(declared, { compare: options.compare }).keys()]).toEqual([10, 9, NaN])
  })

  test('refuses a comparator that is missing, unexpected, another or none', () => {
    expect(() => reread(ranked)).toThrow(refusal('INVALID_OPTION', /with the option compare/))
    expect(() => reread(new SortedMap(), { compare })).toThrow(refusal('INVALID_OPTION', /without/))
    expect(() => reread(ranked, { compare: () => 0 })).toThrow(refusal('DAMAGED', /compare is not/))
    expect(() => reread(ranked, { compare: 1 })).toThrow(refusal('INVALID_TYPE'))
  })
})
