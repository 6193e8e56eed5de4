// What a release saves, opened by today's build in every way that the release could open it.

import { readFileSync } from 'node:fs'
import * as today from 'ferromap'
import { describe, expect, onTestFinished, test } from 'vitest'
import { KIND_PAIRS, samplesOf } from '../support/kinds'
import { Project } from '../support/project'
import { range } from '../support/random'
import { exportsOf } from './builds.mjs'
import { poolOf } from './pools'
import { RELEASES } from './releases.mjs'
import { show } from './show'

async function expectToOpen(Released, saved, answersOf) {
  const project = new Project()
  onTestFinished(() => project.remove())
  const path = project.path('saved.fmap')
  await saved.save(path)
  const Today = today[Released.name]
  const opened = [await Today.load(path), Today.fromBuffer(saved.toBuffer())]
  if (Released.open) opened.push(Today.open(path), Today.fromBuffer(saved.share()))
  const expected = show(answersOf(Released.fromBuffer(readFileSync(path))))
  for (const collection of opened) {
    expect(show(answersOf(collection))).toBe(expected)
    collection.dispose()
  }
}

describe.each(RELEASES)('release $version', (release) => {
  const released = exportsOf(release)

  describe.each(['FrozenMap', 'EytzingerMap', 'PgmMap'])('%s', (name) => {
    test.each(KIND_PAIRS)('of %s keys and %s values opens', async (keys, values) => {
      const pool = poolOf(keys === 'any' ? 'short strings' : keys).filter((key) => key === key)
      const sought = pool.slice(0, 1200).filter((key) => !String(key).includes('NaN'))
      const samples = values === 'any' ? [1, 'a', new Date(0), { a: [1n] }] : samplesOf(values, 20)
      for (const size of [0, 9, 1000]) {
        const entries = sought.slice(0, size).map((key, i) => [key, samples[i % samples.length]])
        const saved = new released[name](entries, { keys, values })
        await expectToOpen(released[name], saved, (map) => [
          map.toColumns(),
          sought.map((key) => map.indexOf(key)),
          map.indexOfMany(sought),
          map.lowerBoundMany(sought),
        ])
      }
    })
  })

  const words = poolOf('words')
  const counted = range(2000).map((i) => [words[i], 1 + ((i * i) % 97)])
  const queries = words.slice(1900, 2100)

  test.each([{}, { alphabet: 'abcdeé' }])('TrieCounter with %j opens', (options) =>
    expectToOpen(
      released.TrieCounter,
      released.TrieCounter.fromEntries(counted, options),
      (trie) => [
        [...trie, trie.total, trie.alphabet],
        queries.map((word) => [trie.countPrefix(word), trie.complete(word.slice(0, 2), 3)]),
      ],
    ),
  )

  test.each([1, 2, 3])('SpellDict with a distance of %i opens', (maxDistance) => {
    const saved = released.SpellDict.fromEntries(counted, { maxDistance })
    expect([...today.SpellDict.fromFrequencies(saved.toFrequencies())]).toEqual([...saved])
    return expectToOpen(released.SpellDict, saved, (dictionary) => [
      [...dictionary, dictionary.total, dictionary.maxDistance],
      queries.map((word) => dictionary.suggest(word, { limit: 5 })),
    ])
  })
})
