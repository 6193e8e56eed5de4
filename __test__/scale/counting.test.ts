import { deepStrictEqual as same, ok } from 'node:assert/strict'
import { Counter, SpellDict, TrieCounter } from 'ferromap'
import { test } from 'vitest'
import { inChild } from '../support/child'
import { range } from '../support/random'

const PAST_MAP_LIMIT = 2 ** 24 + 1

test.each(['any', 'u32'])('a Counter of %s keys holds more than a Map can', (keys) => {
  const counter = new Counter(null, { keys })
  for (let key = 0; key < PAST_MAP_LIMIT; key++) counter.add(key)
  counter.addAll(Uint32Array.from({ length: 1000 }, (_, i) => 2 ** 24 - (i % 2)))
  same([counter.size, counter.total], [PAST_MAP_LIMIT, PAST_MAP_LIMIT + 1000])
  same(counter.mostCommon(3), [
    [2 ** 24 - 1, 501],
    [2 ** 24, 501],
    [0, 1],
  ])
})

test.each([Counter, TrieCounter, SpellDict])(
  'ten times the words take under twenty times the memory (%#)',
  (Class) => {
    const [usual, large] = [80_000, 800_000].map((size) => {
      const words = range(size).map((i) => (Math.imul(i, 0x9e3779b1) >>> 0).toString(36))
      const counter = new Class()
      counter.addText(words.join(' '))
      counter.add(words[7])
      same([counter.size, counter.mostCommon(1)], [size, [[words[7], 2]]])
      return counter.memoryUsage()
    })
    ok(large < 20 * usual, `${usual} and ${large} bytes`)
  },
)

test('2,000 collections of 1 MiB, made and dropped in one loop, take bounded memory', () => {
  const results = inChild(({ Counter, SpellDict, TrieCounter }) => {
    const key = 'x'.repeat(1 << 20)
    const makers = [
      () => new Counter([key], { keys: 'string' }),
      () => new TrieCounter([key]),
      () => new SpellDict([key]),
    ]
    return makers.map((make) => {
      for (let round = 0; round < 2000; round++) make()
      return globalThis.peakMebibytes()
    })
  })
  ok(
    results.every((mebibytes) => mebibytes < 400),
    `${results} MiB`,
  )
})

test('tries that are dropped between turns of the event loop are collected', () => {
  const mebibytes = inChild(async ({ TrieCounter }) => {
    const original = new TrieCounter(['x'.repeat(1 << 20)])
    for (let round = 0; round < 4000; round++) {
      original.clone()
      await new Promise(setImmediate)
    }
    return globalThis.peakMebibytes()
  })
  ok(mebibytes < 600, `${mebibytes} MiB`)
})

test('a stream of 5 GiB is counted exactly, in memory set by its distinct words', () => {
  const [report, counts, mebibytes] = inChild(async ({ Counter }) => {
    const chunk = Buffer.alloc(1 << 20, 'a ')
    const chunks = Array.from({ length: 5 << 10 }, () => chunk)
    const counter = new Counter()
    return [await counter.addStream([...chunks, 'é']), [...counter], globalThis.peakMebibytes()]
  })
  same(
    [report.tokens, counts],
    [
      5 * 2 ** 29 + 1,
      [
        ['a', 5 * 2 ** 29],
        ['é', 1],
      ],
    ],
  )
  ok(mebibytes < 200, `${mebibytes} MiB`)
})

test('running out of memory is an error, and leaves a dictionary right', () => {
  const [code, size, expected, correction] = inChild(
    ({ SpellDict }) => {
      const dictionary = new SpellDict(['spelling'])
      const tail = 'x'.repeat(4 << 20)
      for (let added = 1; ; added++) {
        try {
          dictionary.add(added + tail)
        } catch (error) {
          return [error.code, dictionary.size, added, dictionary.correct('speling')]
        }
      }
    },
    { addressSpace: 2500 },
  )
  same([code, size, correction], ['ERR_FERROMAP_OUT_OF_MEMORY', expected, 'spelling'])
})

// A pass over the counter in each call would not end within the test's time limit.
test('a counter of 5M keys takes 200,000 small unions, intersections and comparisons', () => {
  const size = 5e6
  const counter = new Counter(
    Uint32Array.from({ length: size }, (_, i) => i),
    { keys: 'u32' },
  )
  counter.set(size, -1)
  for (let key = 0; key < 200_000; key++) {
    const twice = [key, key]
    ok(counter.unionWith(twice).isSupersetOf(twice) && !counter.isSubsetOf(twice))
    ok(counter.intersection(twice).total === 2)
  }
  same([counter.size, counter.total], [size, size + 200_000])
})
