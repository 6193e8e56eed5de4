import { SpellDict, TrieCounter } from 'ferromap'
import { describe, expect, test } from 'vitest'
import { Random, range } from '../../support/random'
import { LEXICONS, each, readersOf, sampleOf, scratchProject } from './support'

const LETTERS = ['a', 'b', 'c', 'é', 'π', '😀', '\ud800', '\0']

const answersOf = (counter, words) => ({
  class: counter.constructor,
  settings: [counter.alphabet, counter.maxDistance],
  contents: [counter.size, counter.total, [...counter], counter.mostCommon(5)],
  queries: words.map((word) =>
    counter instanceof SpellDict
      ? counter.suggest(word)
      : [counter.countPrefix(word), counter.complete(word, 3), counter.longestPrefixOf(word)],
  ),
})

describe.each(each(LEXICONS))('$name', ({ Class }) => {
  test.each([0, 1, 2, 3])(
    'read back between random writes follows the original, seed %i',
    (seed) => {
      const random = new Random(seed)
      const word = () => random.list(6, () => random.pick(LETTERS)).join('')
      const options = {
        ...(Class === SpellDict && { maxDistance: seed }),
        ...(seed % 2 && { alphabet: LETTERS.join('') }),
      }
      const original = new Class(null, options)
      let copy = new Class(null, options)
      for (let round = 0; round < 25; round++) {
        copy = Class.fromBuffer(copy.toBuffer())
        const words = range(8).map(word)
        expect(answersOf(copy, words)).toEqual(answersOf(original, words))
        for (const key of random.list(60, word)) {
          const count = random.pick([0, 0, 1, 200, 2 ** 40])
          for (const counter of [original, copy]) counter.set(key, count)
        }
      }
    },
  )

  test.each([0, 1, 30_000])('of %i keys is read in every way', async (size) => {
    const project = scratchProject()
    const counter = sampleOf(Class, size)
    const words = ['word', 'word12', 'wrod29999']
    await counter.save(project.path('saved.fmap'))
    expect((await Class.load(project.path('saved.fmap'))).equals(counter)).toBe(true)
    for (const [, read] of readersOf(Class, project)) {
      const copy = await read(counter.toBuffer())
      expect(JSON.stringify(answersOf(copy, words))).toBe(JSON.stringify(answersOf(counter, words)))
    }
  })

  test('tells an empty alphabet from none', () => {
    expect(Class.fromBuffer(new Class(null, { alphabet: '' }).toBuffer()).alphabet).toBe('')
    expect(Class.fromBuffer(new Class().toBuffer()).alphabet).toBe(undefined)
  })

  test('keeps the greatest count, and a key of a million characters', () => {
    const entries = [
      ['a'.repeat(1e6), 1],
      ['b', Number.MAX_SAFE_INTEGER],
    ]
    expect([...Class.fromBuffer(Class.fromEntries(entries).toBuffer())]).toEqual(entries)
  })
})

test('a loaded alphabet still holds', () => {
  const trie = TrieCounter.fromBuffer(new TrieCounter(['ab'], { alphabet: 'ab' }).toBuffer())
  expect(() => trie.add('c')).toThrow(RangeError)
  const dictionary = SpellDict.fromBuffer(
    new SpellDict(['ab', 'xc'], { alphabet: 'ab', maxDistance: 1 }).toBuffer(),
  )
  expect(dictionary.correctMany(['a', 'x'])).toEqual(['ab', undefined])
})
