// With a comparator, the mostCommon of a trie reads the top and its ties, and not every key.

import { ok, deepStrictEqual as same } from 'node:assert/strict'
import { SpellDict, TrieCounter } from 'ferromap'
import { describe, test } from 'vitest'
import { storeOf } from '../support/internals'
import { Random, range } from '../support/random'

const backwards = (one, other) => (one < other ? 1 : -1)
const ranked = (entries) =>
  entries.toSorted((one, other) => other[1] - one[1] || backwards(one[0], other[0]))

describe.each([TrieCounter, SpellDict])('$name', (Class) => {
  test.each([0, 1, 100])('reads the top and its %i ties', (ties) => {
    const entries = range(3000).map((i) => [`w${i}`, 5000 - (i >= 2 && i <= 2 + ties ? 2 : i)])
    const counter = Class.fromEntries(entries)
    const native = storeOf(counter, 'tally').read()
    const { complete } = native
    let read = 0
    native.complete = (prefix, limit) => ((read += limit), complete.call(native, prefix, limit))
    same(counter.mostCommon(3, backwards), ranked(entries).slice(0, 3))
    ok(read >= 3 && read <= 4 * (3 + ties), `${read} entries read`)
  })

  test('agrees with a sort, for any number of entries and of ties', () => {
    const random = new Random(1)
    for (const size of range(25)) {
      const counts = random.pick([1, 3, 20])
      const entries = range(size).map((i) => [`w${i}`, 1 + random.below(counts)])
      const counter = Class.fromEntries(entries)
      for (const k of range(size + 2)) {
        same(counter.mostCommon(k, backwards), ranked(entries).slice(0, k))
      }
    }
  })
})
