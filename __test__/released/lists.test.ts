// Whatever list a release read correctly, and whatever it wrote, reads the same today.

import { deepStrictEqual as same, ok } from 'node:assert/strict'
import { isDeepStrictEqual } from 'node:util'
import * as today from 'ferromap'
import { describe, test, vi } from 'vitest'
import { SAVED_FORMS } from '../api/counting/support'
import { Random, range } from '../support/random'
import { exportsOf } from './builds.mjs'
import { RELEASES } from './releases.mjs'

vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
const ROUNDS = 20_000 * Number(process.env.ROUNDS ?? 1)

const PLAIN =
  'the of and cat house walk run blue quickly over man day old new way élève café'.split(' ')
const ODD = [
  ..."a I n don't x-ray e.g. Mr. c++ #tag @me $5 mp3 1st 1984 3.14 10:30 b-52 and/or".split(' '),
  ...'word count total rank null NA , . - : ( " { http://a.b/c'.split(' '),
  'new york',
  'catch 22',
  '7 up',
  'plan b',
  'a, b',
  'is it?',
]
const TOPS = [
  [],
  [],
  ['# made by a script', '#   from 100 texts'],
  ['English words, by frequency', ''],
  ['Frequencies'],
  ['wordlist'],
  ['Top 100 words'],
]
const HEADERS = [
  undefined,
  undefined,
  ['word', 'count'],
  ['Wort', 'Anzahl'],
  ['mot', 'nombre'],
  ['x', 'y'],
]
const SEPARATORS = [' ', ' ', '   ', '\t', ',', ', ', ';', ' | ']
const COUNT_FORMS = [
  String,
  String,
  (count) => count.toFixed(1),
  ...[',', '.', ' ', "'", '\u00a0'].map(
    (mark) => (count) => String(count).replace(/\B(?=(\d{3})+$)/g, mark),
  ),
]

function wordsOf(random) {
  const plain = () => random.pick(PLAIN) + random.pick(['', '', 's', 'ed', 'ing', 'ly'])
  const word = random.pick([
    plain,
    () => (random.below(3) ? plain() : random.pick(ODD)),
    () => `${plain()} ${plain()}`,
    () => `${plain()}${random.below(100)}`,
    () => String(random.below(3000)),
  ])
  return [...new Set(range(1 + random.below(random.pick([4, 40]))).map(word))]
}

/** A list as someone may save it, the options that they may pass, and what it means. */
function listOf(random) {
  const words = wordsOf(random)
  if (random.below(8) === 0) {
    const options = random.pick([undefined, { columns: 'word' }])
    return [words.join('\n'), options, words.map((word) => [word, 1])]
  }
  const count = random.pick([
    () => 1 + Math.floor(1e7 ** random.next()),
    () => 1 + random.below(4),
    (i) => i + 1,
  ])
  const entries = words.map((word, i) => [word, count(i)])
  const [separator, form, header] = [SEPARATORS, COUNT_FORMS, HEADERS].map((it) => random.pick(it))
  const [isCountFirst, isQuoted, hasIndex] = [4, 5, 8].map((odds) => random.below(odds) === 0)
  const quote = (cell) => (isQuoted ? `"${cell.replaceAll('"', '""')}"` : cell)
  const rows = [...(header ? [header] : []), ...entries.map(([word, n]) => [word, form(n)])]
  const lines = rows.map((cells, i) => {
    const ordered = (isCountFirst ? cells.toReversed() : cells).map(quote)
    return [...(hasIndex && header ? [i || 'id'] : []), ...ordered].join(separator)
  })
  const text = [...random.pick(TOPS), ...lines, ''].join('\n')
  const columns = isCountFirst ? 'count-word' : 'word-count'
  return [text, random.pick([undefined, undefined, { columns }, { header: !!header }]), entries]
}

function outcome({ SpellDict }, text, options?) {
  try {
    const dictionary = SpellDict.fromFrequencies(text, { maxDistance: 0, ...options })
    return new Map(dictionary)
  } catch (error) {
    return error.message
  }
}

describe.each(RELEASES)('release $version', (release) => {
  const released = exportsOf(release)

  test('a list that it read correctly reads the same', () => {
    const random = new Random(1)
    const differences = []
    let compared = 0
    for (let round = 0; round < ROUNDS; round++) {
      const [text, options, entries] = listOf(random)
      const input = random.below(2) ? text : random.pick(SAVED_FORMS)[2](text)
      const meaning = new Map(entries)
      if (!isDeepStrictEqual(outcome(released, input, options), meaning)) continue
      compared++
      const got = outcome(today, input, options)
      if (!isDeepStrictEqual(got, meaning)) differences.push([text, options, got])
    }
    same(differences.slice(0, 10), [])
    ok(compared > ROUNDS / 2)
  })

  test('what it wrote reads the same, and is written the same', () => {
    const random = new Random(2)
    const spellings = [
      (word) => word,
      (word) => word + random.pick(ODD),
      (word, i) => `${i + 1}. ${word}`,
      (word, i) => `${word} ${['det', 'n', 'verb'][i % 3]}`,
      (word, i) => `${word} ${i} n`,
      ...[':', ' -', '=', '/DGS', '\ufeff', '\n'].map((end) => (word) => word + end),
      ...['{"', '#', '- ', '\ufeff'].map((start) => (word) => start + word),
    ]
    for (let round = 0; round < ROUNDS / 4; round++) {
      const entries = wordsOf(random)
        .map(random.pick(spellings))
        .map((word, i) => [word, round % 2 ? 1000 - i : 1 + random.below(3000)])
      const [saved, rewritten] = [released, today].map(({ SpellDict }) =>
        SpellDict.fromEntries(entries, { maxDistance: 0 }).toFrequencies(),
      )
      same(rewritten, saved)
      for (const input of [saved, Buffer.from(saved)]) {
        same(outcome(today, input), outcome(released, input), JSON.stringify(saved))
      }
    }
  })
})
