// Every release, on every platform, must read the files that the first wrote.

import { deepStrictEqual } from 'node:assert'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import * as ferromap from 'ferromap'
import { expect, test } from 'vitest'
import { FIXTURES } from './fixtures/contents.mjs'

const FOLDER = join(import.meta.dirname, 'fixtures/v1')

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
  const path = join(FOLDER, `${name}.fmap`)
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

test('every file has its case', () => {
  expect(readdirSync(FOLDER).sort()).toEqual(FIXTURES.map(({ name }) => `${name}.fmap`).sort())
})
