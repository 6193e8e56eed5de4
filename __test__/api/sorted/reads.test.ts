// All four maps against a sorted array, for every kind of key.

import assert from 'node:assert/strict'
import fc from 'fast-check'
import { PgmMap } from 'ferromap'
import { describe, test } from 'vitest'
import { range } from '../../support/random'
import {
  CLASSES,
  Model,
  casesOf,
  check,
  checkBatches,
  checkContents,
  checkKey,
  checkRanges,
  numbered,
} from './model'

describe.each(CLASSES.map((Class) => [Class.name, Class]))('%s', (_, Class) => {
  const tight = Class === PgmMap ? { epsilon: 1, epsilonRecursive: 1 } : {}

  describe.each(casesOf(Class))('%s', (_name, kinds, key) => {
    const options = { ...kinds, ...tight }
    const keys = (maxLength) => fc.array(key, { maxLength, size: 'max' })

    test('reads as a sorted array does', () => {
      check(6, fc.oneof(keys(4), keys(400)), keys(30), (present, others) => {
        const entries = numbered(present)
        const [map, model] = [new Class(entries, options), new Model(entries, options)]
        const queries = [...others, ...present.slice(0, 40)]
        checkContents(map, model)
        for (const query of queries) checkKey(map, model, query)
        checkBatches(map, model, [...others, ...present])
        if (queries.length > 0) checkRanges(map, model, queries[0], queries.at(-1))
        for (const query of queries.slice(-3)) {
          const found = map.findBy((candidate) => model.compare(candidate, query))
          assert.deepEqual(found, model.entries[model.indexOf(query)])
        }
        checkContents(Class.fromSorted(model.entries, options), model)
        checkContents(Class.fromColumns(present, [...present.keys()], options), model)
        checkContents(map.slice(1, -2), { entries: model.entries.slice(1, -2) })
        assert.ok(map.clone().equals(map))
      })
    })

    test('combines as sorted arrays do', () => {
      check(6, keys(40), keys(40), keys(10), (left, right, both) => {
        const [mine, theirs] = [numbered([...left, ...both]), numbered([...both, ...right], 100)]
        const [map, a, b] = [
          new Class(mine, options),
          new Model(mine, options),
          new Model(theirs, options),
        ]
        const shared = a.entries.filter(([k]) => b.has(k))
        const merged = shared.map(([k, value]) => [k, [value, b.get(k), k]])
        const merge = (...args) => args
        for (const other of [new Class(theirs, options), theirs]) {
          checkContents(map.union(other), new Model([...mine, ...theirs], options))
          checkContents(
            map.union(other, merge),
            new Model([...mine, ...theirs, ...merged], options),
          )
          checkContents(map.intersection(other), { entries: b.entries.filter(([k]) => a.has(k)) })
          checkContents(map.intersection(other, merge), { entries: merged })
          checkContents(map.difference(other), { entries: a.entries.filter(([k]) => !b.has(k)) })
        }
      })
    })

    test('combines with a map that is far smaller', () => {
      const entries = numbered(fc.sample(fc.noBias(key), { seed: 9, numRuns: 900 }))
      const [large, model] = [new Class(entries, options), new Model(entries, options)]
      check(12, fc.nat(899), keys(1), (index, others) => {
        const few = new Model(
          numbered([entries[index][0], ...others].slice(index % 2), -9),
          options,
        )
        const small = new Class(few.entries, options)
        const shared = few.entries.filter(([k]) => model.has(k))
        const theirs = shared.map(([k]) => [k, model.get(k)])
        const merged = shared.map(([k, value]) => [k, [model.get(k), value, k]])
        checkContents(large.intersection(few.entries), { entries: shared })
        checkContents(
          large.intersection(small, (...args) => args),
          { entries: merged },
        )
        checkContents(small.intersection(large), { entries: theirs })
        checkContents(small.difference(large), {
          entries: few.entries.filter(([k]) => !model.has(k)),
        })
      })
    })
  })

  test('every key and gap, at every size to 70 and around each level', () => {
    for (const size of [...Array(71).keys(), 255, 256, 257, 3136, 3137, 4096, 4097]) {
      for (const scale of [1, 0.25]) {
        const keys = Array.from({ length: size }, (_key, rank) => (2 * rank + 1) * scale)
        const map = Class.fromColumns(keys, keys, tight)
        const queries = Float64Array.from({ length: 2 * size + 1 }, (_key, i) => i * scale)
        const ranks = Int32Array.from(queries, (_key, i) => i >> 1)
        assert.deepEqual(map.lowerBoundMany(queries), ranks)
        assert.deepEqual(
          Int32Array.from(queries, (query) => map.lowerBound(query)),
          ranks,
        )
      }
    }
  })

  test.each([1, 0.25])('every key and gap of a map past the cache, in crowds (%d)', (scale) => {
    let key = 0
    // Crowds of each size up to 400 keys, with wide gaps between them.
    const keys = range(400).flatMap((crowd) => {
      key += 40_000
      return range(crowd).map(() => (key += 2) * scale)
    })
    const map = Class.fromColumns(keys, keys)
    const isRight = (each, rank) =>
      map.lowerBound(each) === rank && map.lowerBound(each + scale) === rank + 1
    assert.ok(keys.every(isRight))
    assert.deepEqual(map.lowerBoundMany(keys), Int32Array.from(keys.keys()))
  })

  test.each([
    ['i32', [-(2 ** 31), -1, 0, 7, 2 ** 31 - 1]],
    ['u32', [0, 7, 2 ** 31, 2 ** 32 - 1]],
    ['i64', [-(2n ** 63n), 0n, 7n, 2n ** 63n - 1n]],
    ['u64', [0n, 7n, 2n ** 53n + 1n, 2n ** 64n - 1n]],
  ])('any number bounds %s keys', (kind, extremes) => {
    const isWide = typeof extremes[0] === 'bigint'
    const filler = Array.from({ length: 40 }, (_key, i) => (isWide ? BigInt(100 + i) : 100 + i))
    const keys = [...extremes, ...filler]
    const map = new Class(numbered(keys), { keys: kind, ...tight })
    const edges = [0.5, 6.5, 7, 7.5, 2 ** 31 - 0.5, 2 ** 31, 2 ** 32, 2 ** 53, 2 ** 64, Infinity]
    const bounds = [
      ...edges,
      ...edges.map((edge) => -edge),
      ...(isWide ? [2n ** 70n, -(2n ** 70n)] : []),
    ]
    const lower = bounds.map((bound) => keys.filter((key) => key < bound).length)
    const upper = bounds.map((bound) => keys.filter((key) => key <= bound).length)
    assert.deepEqual(
      bounds.map((bound) => map.lowerBound(bound)),
      lower,
    )
    assert.deepEqual(
      bounds.map((bound) => map.upperBound(bound)),
      upper,
    )
    assert.deepEqual([...map.lowerBoundMany(bounds)], lower)
    assert.deepEqual([...map.upperBoundMany(bounds)], upper)
    assert.deepEqual(map.floor(7.5), [
      extremes.find((key) => Number(key) === 7),
      keys.findIndex((key) => Number(key) === 7),
    ])
    assert.deepEqual([map.has(6.5), map.has(7), map.has(7n)], [false, !isWide, isWide])
    assert.deepEqual([...map.indexOfMany([6.5, 2 ** 32 + 7, NaN, '7', null])], [-1, -1, -1, -1, -1])
  })
})
