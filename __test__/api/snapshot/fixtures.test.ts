// Every release, on every platform, must read the files that the first wrote.

import { deepStrictEqual } from 'node:assert'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import * as ferromap from 'ferromap'
import { expect, onTestFinished, test, vi } from 'vitest'
import { FIXTURES } from './fixtures/contents.mjs'
import { MUTABLE_FIXTURES, SAVED_AT } from './fixtures/contents-v2.mjs'

const folderOf = (version) => join(import.meta.dirname, `fixtures/v${version}`)

function checkMap(map, entries) {
  const keys = entries.map(([key]) => key)
  const ranks = keys.map((_, rank) => rank)
  // One key at a time in JavaScript, and in batches in Rust; by the hash table, and by the tree.
  expect(keys.map((key) => map.indexOf(key))).toEqual(ranks)
  expect(keys.map((key) => map.upperBound(key) - 1)).toEqual(ranks)
  expect([...map.indexOfMany(keys)]).toEqual(ranks)
  expect([...map.lowerBoundMany(keys)]).toEqual(ranks)
}

/** With no letter, one or more gone from each word, and another put in. */
function queriesNear(word) {
  const letters = [...word]
  return [0, 1, 2, 3].flatMap((gone) => [
    letters.slice(gone).join(''),
    letters.toSpliced(1, gone, 'k').join(''),
  ])
}

function checkLexicon(loaded, built) {
  const ask = (counter, query) =>
    counter.suggest?.(query) ?? [counter.countPrefix(query), counter.complete(query, 3)]
  for (const query of [...built.keys()].flatMap(queriesNear)) {
    deepStrictEqual(ask(loaded, query), ask(built, query))
  }
}

test.each(FIXTURES)('the version 1 file $name is read', async (fixture) => {
  const { name, className, options, entries } = fixture
  const Class = ferromap[className]
  const path = join(folderOf(1), `${name}.fmap`)
  const loaded = Class.open?.(path) ?? (await Class.load(path))
  const built = Class.fromEntries?.(entries, options) ?? new Class(entries, options)

  deepStrictEqual([...loaded], entries)
  deepStrictEqual(loaded.toColumns(), built.toColumns())
  for (const option of ['epsilon', 'epsilonRecursive', 'maxDistance', 'alphabet']) {
    expect(loaded[option]).toBe(built[option])
  }
  if (Class.open) checkMap(loaded, entries)
  else checkLexicon(loaded, built)
})

test.each(MUTABLE_FIXTURES)('the version 2 file $name is read', async (fixture) => {
  const { name, className, callbacks, entries } = fixture
  vi.useFakeTimers({ now: SAVED_AT, toFake: ['Date', 'performance'] })
  onTestFinished(() => void vi.useRealTimers())
  const Class = ferromap[className]
  const loaded = await Class.load(join(folderOf(2), `${name}.fmap`), callbacks)
  const built = fixture.build(ferromap)

  deepStrictEqual([...loaded], entries)
  deepStrictEqual(loaded.toColumns?.(), built.toColumns?.())
  for (const property of ['min', 'max', 'maxWeight', 'ttl', 'weight', 'total']) {
    expect(loaded[property]).toBe(built[property])
  }
  for (const key of built.keys()) {
    expect([loaded.has(key), loaded.remainingTtl?.(key)]).toEqual([true, built.remainingTtl?.(key)])
  }
})

test.each([
  [1, FIXTURES],
  [2, MUTABLE_FIXTURES],
])('every file of version %i has its case', (version, fixtures) => {
  const names = fixtures.map(({ name }) => `${name}.fmap`)
  expect(readdirSync(folderOf(version)).sort()).toEqual(names.sort())
})
