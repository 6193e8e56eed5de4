// Run by Jest, in a project that has installed the package. See ../jest.test.ts.

const { mkdtempSync, rmSync, writeFileSync } = require('node:fs')
const { tmpdir } = require('node:os')
const { join } = require('node:path')
const { pathToFileURL } = require('node:url')
const { stripVTControlCharacters } = require('node:util')
const ferromap = require('ferromap')

const { Counter, FrozenMap, IndexMap, IntMap, SpellDict, TrieCounter } = ferromap

const folder = mkdtempSync(join(tmpdir(), 'ferromap-'))
afterAll(() => rmSync(folder, { recursive: true }))

const SAVED = Object.entries(ferromap).filter(([, Class]) => Class.load)
const IN_PROCESS = Object.keys(ferromap).filter((name) => name !== 'SharedMap')
const ONE = Symbol('one')

/** A collection of that class with one entry, or one item, that has `number`. */
function holding(name, number) {
  const Class = ferromap[name]
  if (name.endsWith('Set')) return new Class([number])
  const entries = [[{ Resources: ONE, IntMap: 1 }[name] ?? 'one', number]]
  if (Class.fromEntries) return Class.fromEntries(entries)
  return new Class(entries, name === 'LruCache' ? { max: 9 } : undefined)
}

/** The objects in `value` that Node or the addon made, and that no `instanceof` here would know. */
function foreignIn(value) {
  if (Object(value) !== value || value instanceof Uint8Array) return []
  if (!(value instanceof Object)) return [value]
  return [...(Symbol.iterator in value ? value : Object.values(value))].flatMap(foreignIn)
}

function expectExactly(result, expected) {
  expect(result).toStrictEqual(expected)
  expect(foreignIn(result)).toEqual([])
}

function messageOf(assertion) {
  try {
    assertion()
  } catch (error) {
    return stripVTControlCharacters(error.message)
  }
  throw new Error('the assertion passed')
}

describe.each(IN_PROCESS)('%s', (name) => {
  test('is compared by its contents', () => {
    expect(holding(name, 41)).toStrictEqual(holding(name, 41))
    expect(holding(name, 41)).not.toEqual(holding(name, 42))
    expect(holding(name, 41).equals(holding(name, 41))).toBe(true)
    expect(holding(name, 41).equals(holding(name, 42))).toBe(false)
  })

  test('shows in a diff, alone and nested', () => {
    for (const wrap of [(collection) => collection, (collection) => ({ collection })]) {
      const message = messageOf(() =>
        expect(wrap(holding(name, 41))).toEqual(wrap(holding(name, 42))),
      )
      expect(message).toMatch(/^- +42,$/m)
      expect(message).toMatch(/^\+ +41,$/m)
    }
  })

  test("gives results of the test's own realm", () => {
    const collection = holding(name, 41)
    expect(foreignIn([collection.toJSON(), collection.toColumns(), collection.clone()])).toEqual([])
  })
})

test("a SharedMap gives values and errors of the test's own realm, and shows in a diff", () => {
  const open = (name, options) =>
    ferromap.SharedMap.open(pathToFileURL(join(folder, name)), options)
  const one = open('one.map').set('a', { b: [41] })
  const other = open('other.map').set('a', { b: [42] })
  const bytes = open('bytes.map', { keys: 'tuple', values: 'bytes' }).set([1], Uint8Array.of(2))
  expect(one.get('a')).toStrictEqual({ b: [41] })
  expect(bytes.toJSON()).toStrictEqual([[[1], Uint8Array.of(2)]])
  expect(foreignIn([one.stats(), one.getMany(['a'])])).toEqual([])
  expect(messageOf(() => expect(one).toEqual(other))).toMatch(/^\+ +41,$/m)
  expect(() => one.increment('a')).toThrow(TypeError)
  expect(() => open('missing/map')).toThrow(Error)
  for (const map of [one, other, bytes]) map.dispose()
})

describe.each(SAVED)('a snapshot of %s', (name, Class) => {
  test('is saved to a URL, and loaded from it', async () => {
    const url = new URL(pathToFileURL(join(folder, `${name} 100%`)).href)
    const saving = holding(name, 41).save(url)
    expect(saving).toBeInstanceOf(Promise)
    await saving
    expect(await Class.load(url)).toStrictEqual(holding(name, 41))
    expect(holding(name, 41).toBuffer()).toBeInstanceOf(Uint8Array)
  })

  test('is refused with an Error that names the file', async () => {
    const path = join(folder, 'bad')
    // A small file is read by Node, and a large one by the addon.
    for (const size of [100, 4 << 20]) {
      writeFileSync(path, 'x'.repeat(size))
      await expect(Class.load(path)).rejects.toThrow(Error)
      await expect(Class.load(path)).rejects.toThrow(path)
      if (Class.open) expect(() => Class.open(path)).toThrow(Error)
    }
    expect(() => Class.fromBuffer(new Uint8Array(100))).toThrow(Error)
  })

  test("passes on the system's errors as Errors", async () => {
    const missing = join(folder, 'no/such/file')
    await expect(Class.load(missing)).rejects.toThrow(Error)
    await expect(Class.load(missing)).rejects.toMatchObject({ code: 'ENOENT' })
    await expect(holding(name, 41).save(missing)).rejects.toThrow(Error)
    await expect(Class.load(new URL('data:,'))).rejects.toThrow(TypeError)
  })
})

test('saved values come back as they were', () => {
  const values = [
    new Date(0),
    new Map([[[1], new Set([{}])]]),
    { list: [/a/], at: Int16Array.of(1) },
  ]
  const map = new FrozenMap(values.entries())
  const loaded = FrozenMap.fromBuffer(map.toBuffer())
  expectExactly([...loaded.values()], values)
  expect(loaded.equals(map)).toBe(true)
  expect(() => new FrozenMap([[1, () => {}]]).toBuffer()).toThrow(/could not be cloned/)
})

test('a mutable collection is loaded into this realm, and refuses a URL', () => {
  const entries = [[{ id: 1 }, [new Date(0), new Map([[1, { a: 1 }]])]]]
  expectExactly([...IndexMap.fromBuffer(new IndexMap(entries).toBuffer())], entries)
  expect(IntMap.fromBuffer(new IntMap([[-1, 2]], { min: -1 }).toBuffer()).min).toBe(-1)
  expect(() => new IndexMap([[1, { at: pathToFileURL(folder) }]]).toBuffer()).toThrow(/URL/)
})

test('declared kinds take and give arrays of either realm', () => {
  const map = new IndexMap([[Buffer.from('a'), { a: [1] }]], { keys: 'bytes', values: 'json' })
  expectExactly([...map], [[Uint8Array.of(97), { a: [1] }]])
  expect(map.equals(new Map([[Uint8Array.of(97), { a: [1] }]]))).toBe(true)
  const numbers = IntMap.fromColumns(Uint32Array.of(1), Float64Array.of(2), { values: 'f64' })
  expectExactly(numbers.getManyInto([1, 3], new Float64Array(2), 0), Float64Array.of(2, 0))
})

describe.each([Counter, TrieCounter, SpellDict])('text in a $name', (Class) => {
  test('is reported in plain objects', async () => {
    const report = { tokens: 2, encoding: 'utf-8', malformed: 0 }
    const counter = new Class()
    writeFileSync(join(folder, 'text'), 'to be')
    expectExactly(counter.addText(Buffer.from('to be')), report)
    expectExactly(await counter.addStream(['to ', Uint8Array.of(98, 101)]), report)
    expectExactly(await counter.addFile(join(folder, 'text')), report)
    expectExactly(counter.mostCommon(1, 'key'), [['be', 3]])
  })

  test('stops at an AbortSignal', async () => {
    const controller = new AbortController()
    const { signal } = controller
    const reason = new Error('enough')
    const reading = new Class().addStream(['a'], {
      signal,
      onProgress: () => controller.abort(reason),
    })
    await expect(reading).rejects.toBe(reason)
    expect(() => new Class().addText('a', { signal })).toThrow(reason)
  })

  test('is refused with errors of the right class', async () => {
    await expect(new Class().addFile(join(folder, 'missing'))).rejects.toThrow(Error)
    await expect(new Class().addFile(folder)).rejects.toThrow(Error)
    expect(() => new Class().addText('a', { encoding: 'none' })).toThrow(Error)
    expect(() => new Class(['a']).add('a', Number.MAX_SAFE_INTEGER)).toThrow(RangeError)
  })
})

test('a dictionary answers in plain arrays', () => {
  const dictionary = SpellDict.fromFrequencies('cat 5\n')
  expectExactly(dictionary.suggest('cot'), [{ word: 'cat', distance: 1, count: 5 }])
  expectExactly(dictionary.correctMany(['cot', 'xylophone']), ['cat', undefined])
  expect(() => SpellDict.fromFrequencies('cat 5\ndog x\n', { columns: 'word-count' })).toThrow(
    Error,
  )
})

test("fake timers end a cache's lifetimes and a limiter's windows, but not a SharedMap's", async () => {
  const { RateLimitStore } = require('ferromap/express-rate-limit')
  const limits = new RateLimitStore(join(folder, 'timed-limits'))
  const shared = ferromap.SharedMap.open(join(folder, 'timed-map'), { ttl: 3_600_000 })
  jest.useFakeTimers()
  try {
    const cache = new ferromap.LruCache({ ttl: 3_600_000 }).set('k', 1)
    shared.set('k', 1)
    limits.init({ windowMs: 3_600_000 })
    await limits.increment('k')
    jest.advanceTimersByTime(3_600_001)
    expect([cache.get('k'), await limits.get('k'), shared.get('k')]).toEqual([
      undefined,
      undefined,
      1,
    ])
    shared.setTtl('k', 0)
    expect(shared.has('k')).toBe(false)
  } finally {
    jest.useRealTimers()
    shared.dispose()
    await limits.shutdown()
  }
})
