import { deepStrictEqual } from 'node:assert'
import { readFileSync } from 'node:fs'
import { EytzingerMap, FrozenMap, PgmMap, SortedMap } from 'ferromap'
import { describe, expect, test } from 'vitest'
import { KEY_KINDS, VALUE_KINDS, samplesOf } from '../../support/kinds'
import { range } from '../../support/random'
import {
  MAPPED_SIZE,
  MAPS,
  each,
  inSharedMemory,
  readersOf,
  scratchProject,
  withCode,
} from './support'

const hasOrder = (key) => key === key && !(Array.isArray(key) && key.includes(NaN))
const keysOf = (kind, count, seed = 1) => samplesOf(kind, count, seed).filter(hasOrder)
const reread = (map) => map.constructor.fromBuffer(map.toBuffer())

/** Every search goes through the stored index, one key at a time and in a batch. */
function expectSame(copy, map, queries) {
  const answers = (one) => ({
    class: one.constructor,
    entries: [...one],
    columns: one.toColumns(),
    single: queries.map((key) => [one.get(key), one.lowerBound(key), one.floor(key)]),
    batch: [one.indexOfMany(queries), one.lowerBoundMany(queries), one.upperBoundMany(queries)],
  })
  deepStrictEqual(answers(copy), answers(map))
}

describe.each(each(MAPS))('$name', ({ Class }) => {
  test.each(KEY_KINDS.slice(1))(
    'keeps %s keys, declared or not, with every kind of value',
    (kind) => {
      const keys = keysOf(kind, 300)
      const queries = [...keys.slice(0, 40), ...keysOf(kind, 20, 2)]
      VALUE_KINDS.slice(1).forEach((values, turn) => {
        const items = samplesOf(values, 40)
        const entries = keys.map((key, i) => [key, items[i % items.length]])
        const map = new Class(entries, turn % 2 ? { keys: kind, values } : { values })
        expectSame(reread(map), map, queries)
      })
    },
  )

  test.each([0, 1, 2, 16, 17, 255, 256, 257, MAPPED_SIZE])(
    'of %i entries is read in every way',
    async (size) => {
      const project = scratchProject()
      for (const keyOf of [(i) => 3 * i, (i) => `key ${3 * i}`]) {
        const map = new Class(range(size).map((i) => [keyOf(i), i / 2]))
        await map.save(project.path('map.fmap'))
        const bytes = map.toBuffer()
        expect(Buffer.compare(readFileSync(project.path('map.fmap')), bytes)).toBe(0)
        expect(Buffer.compare(new Uint8Array(map.share()), bytes)).toBe(0)
        for (const [, read] of readersOf(Class, project)) {
          const copy = await read(bytes)
          expectSame(
            copy,
            map,
            range(40).map((i) => keyOf(Math.floor((i * size) / 12))),
          )
          expect(Buffer.compare(copy.toBuffer(), bytes)).toBe(0)
        }
      }
    },
  )

  test('keeps bigints of any size', () => {
    const keys = [-(2n ** 200n), -1n, 0n, 2n ** 64n, 10n ** 400n]
    const map = new Class(keys.map((key, i) => [key, i]))
    expectSame(reread(map), map, [...keys, 5n])
  })

  test('a declared kind is still checked, and an undeclared one is still open', () => {
    const declared = reread(new Class([[1, 2]], { keys: 'u32', values: 'u32' }))
    expect(() => declared.union([[0.5, 1]])).toThrow(RangeError)
    expect(() => declared.union([[1, 'a']])).toThrow(TypeError)
    const open = reread(new Class([[1, 2]]))
    expect([...open.union([[0.5, 'a']])]).toEqual([
      [0.5, 'a'],
      [1, 2],
    ])
    expect(open.toColumns()).toStrictEqual({ keys: [1], values: [2] })
    expect([...reread(new Class()).union([['a', 1]])]).toEqual([['a', 1]])
  })

  test('derived maps outlive the snapshot that they came from', () => {
    const entries = range(100).map((i) => [`${i}`.padEnd(1000), i % 2 ? new Date(i) : i])
    const map = new Class(entries)
    const copy = Class.open(scratchProject().write('map.fmap', map.toBuffer()))
    const derived = [
      copy.clone(),
      copy.slice(),
      copy.union(copy),
      copy.intersection(map),
      copy.difference([]),
      new SortedMap(copy),
    ]
    copy.dispose()
    for (const other of derived) deepStrictEqual([...other], [...map])
  })
})

describe('undeclared values', () => {
  const shared = { a: 1 }
  const cyclic = { items: [] }
  cyclic.items.push(cyclic)
  const KIND_NUMBERS = {
    i32: 1,
    u32: 2,
    f64: 3,
    i64: 4,
    u64: 5,
    string: 6,
    bytes: 7,
    json: 9,
    clone: 11,
  }

  test.each([
    ['u32', [0, 2 ** 32 - 1]],
    ['i32', [-1, 2 ** 31 - 1]],
    ['f64', [-1, 2 ** 31]],
    ['f64', [1, -0]],
    ['f64', [NaN, Infinity]],
    ['u64', [0n, 2n ** 64n - 1n]],
    ['i64', [-1n, 0n]],
    ['string', ['', '\ud800']],
    ['bytes', [Uint8Array.of(1), new Uint8Array(0)]],
    ['json', [null, true, 1, -0, 'a', [[]], JSON.parse('{"__proto__":{"b":"\\ud800"}}')]],
    ['json', [null, 1e21, 'a', [[]], JSON.parse('{"__proto__":{"b":"\\ud800"}}'), shared, shared]],
    ['json', [{ a: [{ b: -0 }] }]],
    ['clone', [-1n, 2n ** 63n]],
    ['clone', [1, undefined]],
    ['clone', [{ a: undefined }]],
    ['clone', [[NaN]]],
    ['clone', [Object.assign([], { 1: 'after a hole', extra: 1 })]],
    ['clone', [Object.assign([1], { extra: 1 })]],
    ['clone', [Buffer.from('pooled')]],
    ['clone', [new Date(5), /a/gu, new Map([[1, new Set([2])]]), Float32Array.of(1.5), cyclic]],
    ['clone', [[shared, shared]]],
  ])('are saved as %s, case %#', (kind, values) => {
    const map = new FrozenMap(values.map((value, i) => [i, value]))
    expect(map.toBuffer()[20]).toBe(KIND_NUMBERS[kind])
    deepStrictEqual([...reread(map).values()], values)
    expect(reread(map).equals(map)).toBe(true)
  })

  test('are saved as they are, whatever methods an array has', () => {
    class Keyless extends Array {
      keys() {
        return [].values()
      }
    }
    for (const value of [
      Keyless.of(-0, new Date(0)),
      Object.setPrototypeOf([1], null),
      Object.assign([1], { includes: ['a'] }),
    ]) {
      const loaded = FrozenMap.fromBuffer(new FrozenMap([[1, value]]).toBuffer())
      deepStrictEqual(loaded.get(1), structuredClone(value))
    }
  })

  test('are saved as they are, whatever a toJSON would give', () => {
    const hooked = (value) => Object.defineProperty(value, 'toJSON', { value: () => 'other' })
    for (const value of [{ a: 1 }, [1]]) {
      const map = new FrozenMap([[0, [hooked(structuredClone(value))]]])
      deepStrictEqual(reread(map).get(0), [value])
    }
  })

  test('are refused if a getter stops giving JSON', () => {
    const answers = [1, new Date(0)]
    const value = {
      get a() {
        return answers.shift()
      },
    }
    expect(() => new FrozenMap([[0, value]]).toBuffer()).toThrow(
      expect.objectContaining(withCode('UNSAVABLE', /Date/)),
    )
  })

  test('keep the references within each', () => {
    const [pair, loop] = reread(
      new FrozenMap([
        [0, [shared, shared]],
        [1, cyclic],
      ]),
    ).values()
    expect(pair[0]).toBe(pair[1])
    expect(loop.items[0]).toBe(loop)
  })

  test('are copies, through which the snapshot cannot be changed', () => {
    for (const value of [Uint8Array.of(1), Int8Array.of(1), Float64Array.of(1)]) {
      const map = FrozenMap.fromBuffer(new FrozenMap([[0, value]]).share())
      new Uint8Array(map.get(0).buffer).fill(9)
      deepStrictEqual(map.get(0), value)
    }
  })

  test.each([
    [7, () => {}, 'key 7'],
    ['seven', { deep: [Symbol('a')] }, "key 'seven'"],
    [['a', 7], new WeakMap(), "key ['a', 7]"],
    [Uint8Array.of(0xab), new Proxy({}, {}), 'key <ab>'],
    [7n, new FrozenMap([[1, 2]]), 'key 7n'],
  ])('that cannot be saved are refused by their key, case %#', async (key, value, words) => {
    const map = new FrozenMap([[key, value]])
    const refusal = { code: 'ERR_FERROMAP_UNSAVABLE', message: expect.stringContaining(words) }
    expect(() => map.toBuffer()).toThrow(expect.objectContaining(refusal))
    expect(() => map.share()).toThrow(TypeError)
    await expect(map.save(scratchProject().path('map.fmap'))).rejects.toMatchObject(refusal)
  })

  class Secret {
    #text = 'secret'
    reveal() {
      return this.#text
    }
  }
  class Link extends URL {
    title = 'home'
  }

  test.each([
    ['URL', () => new URL('https://example.com/')],
    ['Link', () => new Link('https://example.com/')],
    ['URLSearchParams', () => new URLSearchParams('a=1')],
    ['Blob', () => new Blob(['a'])],
    ['Headers', () => new Headers({ a: '1' })],
    ['AbortController', () => new AbortController()],
    ['TextDecoder', () => new TextDecoder('latin1')],
    ['Module', () => new WebAssembly.Module(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0))],
    ['Secret', () => new Secret()],
  ])('that hold a %s anywhere are refused, since a clone would be empty', (_, make) => {
    const holders = [
      (item) => item,
      (item) => ({ deep: [{ item }] }),
      (item) => new Map([[item, 1]]),
      (item) => new Map([[1, new Set([item])]]),
      (item) => new Error('failed', { cause: item }),
      (item) => Object.assign([cyclic], { extra: item }),
    ]
    for (const hold of holders) {
      expect(() => new FrozenMap([[7, hold(make())]]).toBuffer()).toThrow(
        expect.objectContaining(withCode('UNSAVABLE', /key 7/)),
      )
    }
  })

  test('that are instances with public fields, or with no state, come back as plain objects', () => {
    class Point {
      x = 1
      get [Symbol.toStringTag]() {
        return 'Point'
      }
    }
    class Marker {
      describe() {}
    }
    const map = new FrozenMap([[0, [new Point(), new Marker()]]])
    deepStrictEqual(reread(map).get(0), [{ x: 1 }, {}])
  })

  test('with a getter that disposes of the map are saved whole', () => {
    const value = {
      get a() {
        return (map.dispose(), 1)
      },
    }
    const map = new FrozenMap(range(MAPPED_SIZE).map((i) => [i, i === 0 ? value : i]))
    const copy = FrozenMap.fromBuffer(map.toBuffer())
    expect([copy.first(), copy.last()]).toEqual([
      [0, { a: 1 }],
      [MAPPED_SIZE - 1, MAPPED_SIZE - 1],
    ])
  })
})

test('a map with a comparator cannot be saved', () => {
  const map = new FrozenMap([[1, 1]], { compare: (a, b) => b - a })
  expect(() => map.share()).toThrow(expect.objectContaining(withCode('UNSAVABLE', /compare/)))
})

test('a PgmMap keeps its epsilons and its index, and saves the writes that it has deferred', () => {
  const map = new PgmMap(
    range(5000).map((i) => [i * i, i]),
    { epsilon: 3, epsilonRecursive: 2 },
  )
  map.set(-1, -1).delete(4)
  const shape = (one) => [one.epsilon, one.epsilonRecursive, one.segmentCount, one.height]
  const copy = reread(map)
  expect(shape(copy)).toEqual(shape(map))
  expect([copy.get(-1), copy.has(4), copy.size]).toEqual([-1, false, 5000])
})

test('a value that was overwritten leaves no trace', () => {
  const map = new EytzingerMap([[1, 'a long secret']], { values: 'string' })
  map.replace(1, 'x')
  expect(map.toBuffer()).toEqual(new EytzingerMap([[1, 'x']], { values: 'string' }).toBuffer())
})

describe('fromBuffer', () => {
  const bytes = new FrozenMap([[0.5, 'half']]).toBuffer()

  test('takes any buffer or view, at any offset', () => {
    const odd = Buffer.concat([Buffer.of(0), bytes]).subarray(1)
    const sources = [
      bytes.buffer,
      odd,
      new DataView(odd.buffer, odd.byteOffset, odd.length),
      new Uint32Array(bytes.buffer),
      inSharedMemory(bytes, 3),
      inSharedMemory(bytes, 8),
    ]
    for (const source of sources) expect(FrozenMap.fromBuffer(source).get(0.5)).toBe('half')
  })

  test('copies what is not shared', () => {
    const source = bytes.slice()
    const map = FrozenMap.fromBuffer(source)
    structuredClone(source.fill(0), { transfer: [source.buffer] })
    expect(map.get(0.5)).toBe('half')
  })

  test('refuses other types, detached buffers and unknown options', () => {
    const refuses = (code, ...args) =>
      expect(() => FrozenMap.fromBuffer(...args)).toThrow(expect.objectContaining(withCode(code)))
    for (const source of [undefined, 'map.fmap', [1], {}]) refuses('INVALID_TYPE', source)
    refuses('INVALID_OPTION', bytes, { verfy: false })
    refuses('INVALID_TYPE', bytes, { verify: 0 })
    const source = bytes.slice()
    const view = new DataView(source.buffer)
    refuses('DETACHED', source, {
      get verify() {
        return !!structuredClone(source, { transfer: [source.buffer] })
      },
    })
    refuses('DETACHED', source.buffer)
    refuses('DETACHED', view)
  })
})
