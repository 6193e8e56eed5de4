// Correct checksums over wrong contents. Every call must end, with an answer or one of our errors:
// a panic in Rust, or an error of the engine's, has no such code.

import { FrozenMap, SpellDict } from 'ferromap'
import { describe, expect, test } from 'vitest'
import { samplesOf } from '../../support/kinds'
import { Random, range } from '../../support/random'
import {
  DAMAGE_ROUNDS,
  LEXICONS,
  MAPS,
  damage,
  each,
  hasOrder,
  isCloneable,
  reseal,
  sectionsOf,
} from './support'

function attempt(call) {
  try {
    return call()
  } catch (error) {
    if (!/^ERR_FERROMAP_(?!INTERNAL)/.test(error.code)) throw error
  }
}

/** Runs out an iterator that has at most `size` items. */
function drain(items, size) {
  let count = 0
  for (const _ of items) if (++count > size) throw new Error('the iterator does not end')
}

function useMap(map, queries, sound) {
  const { size } = map
  const isRank = (rank) => rank === undefined || (rank >= -1 && rank <= size)
  const ranks = []
  for (const key of queries) {
    ranks.push(
      ...['indexOf', 'lowerBound', 'upperBound'].map((name) => attempt(() => map[name](key))),
    )
    for (const name of ['get', 'floor', 'ceiling', 'lower', 'higher']) attempt(() => map[name](key))
  }
  for (const name of ['indexOfMany', 'lowerBoundMany', 'upperBoundMany']) {
    ranks.push(...(attempt(() => map[name](queries)) ?? []))
  }
  expect(ranks.filter((rank) => !isRank(rank))).toEqual([])
  const [gte, lt] = queries
  const value = sound.valueAt(0)
  const calls = [
    () => drain(map, size),
    () => drain(map.range({ gte, lt }), size),
    () => drain(map.range({ lt, reverse: true }), size),
    () => map.getMany(queries),
    () => map.toColumns(),
    () => map.clone().getMany(queries),
    () => map.union(sound).getMany(queries),
    () => sound.intersection(map),
    () => map.difference(sound),
    () => map.toBuffer(),
    () => map.replace?.(gte, value),
    () => queries.forEach((key, i) => (i % 2 ? map.set?.(key, value) : map.delete?.(key))),
    () => drain(map, map.size),
    () => map.indexBytes,
  ]
  calls.forEach(attempt)
}

const cloneable = samplesOf('any', 30).filter(isCloneable)
const huge = (count, seed) => samplesOf('i64', count, seed).map((key) => key << 9n)

describe.each(each(MAPS))('a damaged $name', ({ Class }) => {
  test.each([
    ['u32', 'string'],
    ['i32', 'any'],
    ['f64', 'json'],
    ['i64', 'bytes'],
    ['any', 'u32'],
    ['string', 'f64'],
    ['tuple', 'u64'],
  ])('of %s to %s stays in bounds', (keyKind, valueKind) => {
    const keysOf = (count, seed) =>
      keyKind === 'any' ? huge(count, seed) : samplesOf(keyKind, count, seed).filter(hasOrder)
    const keys = keysOf(300, 1)
    const values = valueKind === 'any' ? cloneable : samplesOf(valueKind, 30)
    const entries = keys.map((key, i) => [key, values[i % values.length]])
    const epsilon = Class.name === 'PgmMap' ? { epsilon: 1, epsilonRecursive: 1 } : {}
    const sound = new Class(entries, { keys: keyKind, values: valueKind, ...epsilon })
    const bytes = sound.toBuffer()
    const queries = [...keys.slice(-14), ...keysOf(6, 2)]
    const random = new Random(7)
    let opened = 0
    for (let round = 0; round < DAMAGE_ROUNDS; round++) {
      const map = attempt(() => Class.fromBuffer(damage(bytes, random)))
      if (map) useMap(map, queries, sound)
      opened += +(map !== undefined)
    }
    expect(opened).toBeGreaterThan(DAMAGE_ROUNDS / 4)
  })
})

test.each(each(LEXICONS))('a damaged $name is refused, or works', ({ Class }) => {
  const random = new Random(3)
  const words = range(300).map(() => random.list(9, () => random.pick([...'abcé😀'])).join(''))
  const bytes = new Class(words).toBuffer()
  let opened = 0
  for (let round = 0; round < 15 * DAMAGE_ROUNDS; round++) {
    const counter = attempt(() => Class.fromBuffer(damage(bytes, random)))
    if (!counter) continue
    opened++
    for (const word of words.slice(0, 10)) {
      attempt(() => (Class === SpellDict ? counter.suggest(word) : counter.complete(word, 3)))
      attempt(() => counter.delete(word))
      attempt(() => counter.add(`${word}x`))
    }
    attempt(() => drain(counter, counter.size))
    attempt(() => counter.mostCommon())
    attempt(() => Class.fromBuffer(counter.toBuffer()))
  }
  expect(opened).toBeGreaterThan(DAMAGE_ROUNDS / 4)
})

test('the decoder of tuples makes some tuple of any bytes', () => {
  const keys = samplesOf('tuple', 100).filter(hasOrder)
  const bytes = new FrozenMap(
    keys.map((key) => [key, 0]),
    { keys: 'tuple' },
  ).toBuffer()
  const [start, end] = sectionsOf(bytes)[1]
  const random = new Random(11)
  const isElement = (item) =>
    item === null ||
    item instanceof Uint8Array ||
    ['boolean', 'number', 'bigint', 'string'].includes(typeof item)
  for (let round = 0; round < 10 * DAMAGE_ROUNDS; round++) {
    const copy = bytes.slice()
    // Mostly the bytes that mean something: the types, and the leads of long units and lengths.
    const byte = () => random.pick([random.below(10), random.below(256), 0x80, 0xc0, 0xff])
    for (let hits = 1 << random.below(11); hits > 0; hits--)
      copy[start + random.below(end - start)] = byte()
    const tuples = [...FrozenMap.fromBuffer(reseal(copy)).keys()]
    expect(tuples.filter((tuple) => !tuple.every(isElement) || tuple.length > end - start)).toEqual(
      [],
    )
  }
})
