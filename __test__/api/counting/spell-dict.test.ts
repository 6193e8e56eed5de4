import { deepStrictEqual as same, throws } from 'node:assert/strict'
import { SpellDict } from 'ferromap'
import { test } from 'vitest'
import { coded } from '../../support/errors'
import { Random, range } from '../../support/random'
import { byKey } from './support'

/** Every string within `maxDistance` edits of `word`, and its distance. */
function everyEdit(word, letters, maxDistance) {
  const reached = new Map([[word, 0]])
  for (const [text, distance] of reached) {
    if (distance === maxDistance) break
    const points = [...text]
    for (let i = 0; i <= points.length; i++) {
      const edits = [
        points.toSpliced(i, 1),
        points.toSpliced(i, 2, ...points.slice(i, i + 2).toReversed()),
      ]
      for (const letter of letters)
        edits.push(points.toSpliced(i, 0, letter), points.toSpliced(i, 1, letter))
      for (const edit of edits)
        if (!reached.has(edit.join(''))) reached.set(edit.join(''), distance + 1)
    }
  }
  return reached
}

test.each([
  [2, undefined],
  [2, 'aя'],
  [1, undefined],
  [3, 'b'],
  [0, undefined],
])(
  'suggestions within %i edits from %s are those of making every edit',
  (maxDistance, alphabet) => {
    const random = new Random(7)
    const letters = [...'abя😀']
    const word = () =>
      random.pick(['', 'abяab', 'aab😀baяb']) + random.list(4, () => random.pick(letters)).join('')
    const dictionary = new SpellDict(null, { maxDistance, alphabet })
    const model = new Map()
    for (let step = 0; step < 200; step++) {
      const [changed, count, query] = [word(), random.below(4), word()]
      if (step % 50 === 25)
        dictionary.extend(
          random
            .list(60, word)
            .map((item) => (model.set(item, (model.get(item) ?? 0) + 1), [item, 1])),
        )
      dictionary.set(changed, count)
      model.set(changed, count)

      const edits = everyEdit(query, alphabet ?? letters, maxDistance)
      const expected = [...model]
        .filter(([known, n]) => n > 0 && edits.has(known))
        .sort(byKey)
        .map(([known, n]) => ({ word: known, distance: edits.get(known), count: n }))
        .sort((a, b) => a.distance - b.distance || b.count - a.count)
      same(dictionary.suggest(query), expected)
      same(
        dictionary.suggest(query, { limit: 2, maxDistance: maxDistance >> 1 }),
        expected.filter(({ distance }) => distance <= maxDistance >> 1).slice(0, 2),
      )
      same(
        [dictionary.correct(query), ...dictionary.clone().correctMany([query])],
        [expected[0]?.word, expected[0]?.word],
      )
    }
  },
)

test('a typo is found at every place of words around sixteen letters, in ASCII and beyond', () => {
  const random = new Random(8)
  for (const letters of ['abcdefgh', 'abcdefgšš']) {
    const words = range(12, 10).map((n) =>
      range(n)
        .map(() => random.pick([...letters]))
        .join(''),
    )
    const dictionary = new SpellDict(words)
    for (const word of words) {
      for (const [typo, distance] of everyEdit(word, 'aš', 2)) {
        if (distance === 2 && random.below(20) > 0) continue
        same(dictionary.suggest(typo), [{ word, distance, count: 1 }])
      }
    }
  }
})

test('edits compose, and an alphabet limits only what they bring in', () => {
  same(new SpellDict(['abc']).suggest('ca'), [{ word: 'abc', distance: 2, count: 1 }])
  const dictionary = new SpellDict(['naïve', 'abé'], { alphabet: 'abc' })
  same(dictionary.correctMany(['naive', 'naïve#', 'anïve', 'éab']), [
    undefined,
    'naïve',
    'naïve',
    'abé',
  ])
})

test('finds a typo anywhere in a long word, and in any script', () => {
  const long = 'internationalization'
  const dictionary = new SpellDict([long, 'naïve', '東京都'])
  const typos = range(long.length).flatMap((i) =>
    [0, 1].map((cut) => `${long.slice(0, i)}#${long.slice(i + cut)}`),
  )
  for (const typo of typos) same(dictionary.suggest(typo), [{ word: long, distance: 1, count: 1 }])
  same(dictionary.suggest('naive'), [{ word: 'naïve', distance: 1, count: 1 }])
  same(dictionary.correctMany(['京東都', 'zzzzzzzz', '']), ['東京都', undefined, undefined])
})

test('tells apart many words with one long prefix', () => {
  const words = range(20_000).map((n) => `catalogue/é${String(n * 37).padStart(6, '0')}`)
  const dictionary = new SpellDict(words)
  dictionary.add(words[777], 5)
  same(dictionary.correct(words[777].replace('ta', 'at')), words[777])
  same(dictionary.suggest(`${words[5]}x`, { maxDistance: 1 }), [
    { word: words[5], distance: 1, count: 1 },
  ])
})

test('a huge word is answered or refused without a search', () => {
  const huge = 'a'.repeat(1e6)
  const dictionary = new SpellDict(['a'])
  same(dictionary.correct(huge), undefined)
  dictionary.addAll([huge, 'b'.repeat(1024)])
  same(
    [dictionary.correct(huge) === huge, dictionary.correct(`${'b'.repeat(1023)}c`)?.length],
    [true, 1024],
  )
  throws(() => dictionary.correct(`${huge}b`), coded('RangeError', 'LIMIT', /1024/))
})

test('checks its arguments', () => {
  const dictionary = new SpellDict(['a'], { maxDistance: 1 })
  same(
    [dictionary.maxDistance, new SpellDict().maxDistance, new SpellDict().correct('a')],
    [1, 2, undefined],
  )
  for (const use of [
    () => new SpellDict(null, { maxDistance: 4 }),
    () => dictionary.suggest('a', { maxDistance: 2 }),
    () => dictionary.suggest('a', { limit: -1 }),
  ]) {
    throws(use, coded('RangeError', 'OUT_OF_RANGE'))
  }
  for (const use of [
    () => dictionary.correct(1),
    () => dictionary.correctMany(['a', 1]),
    () => dictionary.correctMany('a'),
    () => dictionary.suggest('a', { k: 1 }),
    () => new SpellDict(null, { alphabet: 1 }),
  ]) {
    throws(use, TypeError)
  }
})
