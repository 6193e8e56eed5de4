// Words in any script, their normal forms, and their case.

import { deepStrictEqual as same, ok, rejects, throws } from 'node:assert/strict'
import { Counter, SpellDict } from 'ferromap'
import { describe, test, vi } from 'vitest'
import { coded } from '../../support/errors'
import { Random } from '../../support/random'
import { CLASSES, countsOf, encodeLegacy, scratchFolder } from './support'

const { fileOf } = scratchFolder()
const split = 'unicode'
const segmenter = new Intl.Segmenter('en', { granularity: 'word' })

function wordsOf(text) {
  const words = []
  for (const { segment, isWordLike } of segmenter.segment(text)) if (isWordLike) words.push(segment)
  return words
}

function counted(text, options?) {
  const counter = new Counter()
  return { ...counter.addText(text, options), counts: [...counter] }
}

const SENTENCES = [
  '今天的天气很好我们一起去公园散步',
  '猫が好きです',
  'コンピューターで遊ぶ',
  'วันนี้อากาศดีมาก',
]

describe.each(CLASSES)('%s', (_, Class) => {
  test("split: 'unicode' keeps words whole, and cuts scripts without spaces", async () => {
    const whole = ['می\u200cروم', 'co\u00adoperate', 'צה״ל', '3.14', "can't"]
    const text = `${whole.join(', ')} ❤\ufe0f ${SENTENCES.join('。')}`
    const words = [...whole, ...SENTENCES.flatMap(wordsOf)]
    ok(words.includes('天气') && words.includes('อากาศ'))
    const bytes = Buffer.from(`\ufeff${text}`, 'utf16le')
    for (const read of [
      (counter) => counter.addText(bytes, { split }),
      (counter) => counter.addFile(fileOf(bytes), { split }),
      (counter) =>
        counter.addStream(
          Array.from(bytes, (byte) => Buffer.of(byte)),
          { split },
        ),
    ]) {
      const counter = new Class()
      same(await read(counter), { tokens: words.length, encoding: 'utf-16le', malformed: 0 })
      same(counter.toMap(), countsOf(words))
    }
  })
})

test("split: 'unicode' agrees with Intl.Segmenter on the whole text", async () => {
  const random = new Random(21)
  const parts = [
    ...SENTENCES,
    ..."aZ9_'’.,:é😀🇫。\u0301\u200d\u00ad\u202f\ufeff\ud800",
    'word',
    'b'.repeat(500),
  ]
  for (let round = 0; round < 40; round++) {
    // Half of the texts have no white space, and so are cut in windows.
    const pool = round % 2 ? parts : [...parts, ' ', ' ', '\r\n', '\t']
    const text = `.${random.list(round < 4 ? 700 : 200, () => random.pick(pool)).join('')}`
    const counts = [...countsOf(wordsOf(text))]
    same(counted(text, { split }).counts, counts)
    const streamed = new Counter()
    await streamed.addStream(text.match(/[^]{1,999}/g), { split })
    same([...streamed], counts)
  }
})

test('the segmenter is given short pieces, and each part of the text a few times', () => {
  const segment = vi.spyOn(Intl.Segmenter.prototype, 'segment')
  const text = SENTENCES[0].repeat(3000)
  const { counts } = counted(text, { split })
  const lengths = segment.mock.calls.map(([piece]) => piece.length)
  segment.mockRestore()
  ok(Math.max(...lengths) < 1000 && lengths.reduce((sum, n) => sum + n) < 2 * text.length)
  same(
    counts,
    [...countsOf(wordsOf(SENTENCES[0]))].map(([word, n]) => [word, 3000 * n]),
  )
})

test("split: 'unicode' has the limit on a token, and can be aborted", async () => {
  same(counted(`é${'a'.repeat(2 ** 20 - 2)},c`, { split }).tokens, 2)
  for (const length of [2 ** 20 + 1, 5e6]) {
    throws(() => counted('a'.repeat(length), { split }), coded('RangeError', 'LIMIT', /token/))
  }
  same(counted('-'.repeat(20_000), { split }).tokens, 0)
  const counter = new Counter()
  const signal = AbortSignal.timeout(1)
  await rejects(counter.addStream([SENTENCES[0].repeat(1e5)], { split, signal }), {
    name: 'TimeoutError',
  })
  same(counter.size, 0)
})

test.each(['NFC', 'NFKC'])(
  '%s is applied to each token or listed word, before lowercase',
  (normalize) => {
    const random = new Random(22)
    const parts = [...'eEéÅÅﬁＡ²ℌ㎒ｶﾞ한\u1112\u1161\u11ab\u0301\u0323\u0307\ud800', 'Σ']
    for (let round = 0; round < 100; round++) {
      const lowercase = round % 2 === 0
      const words = random.list(30, () => `x${random.list(4, () => random.pick(parts)).join('')}`)
      const normal = words.map((word) => word.normalize(normalize))
      const counts = countsOf(lowercase ? normal.map((word) => word.toLowerCase()) : normal)
      const options = { normalize, lowercase }
      same(counted(words.join(' '), { ...options, split: 'whitespace' }).counts, [...counts])
      same(
        SpellDict.fromFrequencies(words.join('\n'), { ...options, columns: 'word' }).toMap(),
        counts,
      )
    }
    same(counted('e\u0301 É', { split, normalize, lowercase: true }).counts, [['é', 2]])
  },
)

test('a few accented letters are taken for windows-1252, and other scripts are not', () => {
  for (const [text, encoding] of [
    ...['naïve 3', 'naïve naïve naïve', 'São', 'über', 'crème', 'år'].map((it) => [
      it,
      'windows-1252',
    ]),
    ['привет мир', 'windows-1251'],
    ['zażółć gęślą jaźń', 'windows-1250'],
  ]) {
    const { counts, ...report } = counted(encodeLegacy(text, encoding), { split: 'lines' })
    same([counts, report.encoding], [[[text, 1]], encoding])
  }
})

test('ISO-2022-JP is detected, in a text and in a list', () => {
  const bytes = Buffer.from('cat 5\n\x1b$BG-\x1b(B 3\n')
  same(counted(bytes).encoding, 'iso-2022-jp')
  same(Object.fromEntries(SpellDict.fromFrequencies(bytes)), { cat: 5, 猫: 3 })
})

describe('keepCase', () => {
  const counts = {
    at: 90,
    cat: 5,
    Cat2: 4,
    cat2: 3,
    cats: 2,
    NASA: 1,
    élan: 1,
    ﬁne: 1,
    i̇z: 1,
    "'tis": 1,
  }
  const dictionary = SpellDict.fromEntries(Object.entries(counts))
  const keepCase = { keepCase: true }
  const answers = {
    Cat: 'Cat',
    Catt: 'Cat',
    CATT: 'CAT',
    cAt: 'cat',
    catt: 'cat',
    NASA: 'NASA',
    Élann: 'Élan',
    Ine: 'Fine',
    İz: 'İz',
    "'Tiss": "'Tis",
    T: 'At',
    Qqqqqq: undefined,
  }

  test('answers in the case of the word', () => {
    const words = Object.keys(answers)
    same(
      words.map((word) => dictionary.correct(word, keepCase)),
      Object.values(answers),
    )
    same(dictionary.correctMany(words, keepCase), Object.values(answers))
    const best = (word) => dictionary.suggest(word, { ...keepCase, limit: 1 })[0]?.word
    same(words.map(best), Object.values(answers))
    same([dictionary.correct('Cat'), dictionary.correct('Cat', { keepCase: false })], ['at', 'at'])
  })

  test('suggests each spelling once, up to the limit', () => {
    same(dictionary.suggest('CAT2', { ...keepCase, limit: 3 }), [
      { word: 'CAT2', distance: 0, count: 3 },
      { word: 'CAT', distance: 1, count: 5 },
      { word: 'CATS', distance: 1, count: 2 },
    ])
  })

  test('whatever else is passed in its place stays ignored', () => {
    same(['Cat', 'catt'].map(dictionary.correct, dictionary), ['at', 'cat'])
    same([['Cat']].map(dictionary.correctMany, dictionary), [['at']])
    for (const other of [null, 'keepCase', true, [], { limit: 1 }]) {
      same(
        [dictionary.correct('Cat', other), dictionary.correctMany(['Cat'], other)],
        ['at', ['at']],
      )
    }
    throws(() => dictionary.correct('Cat', { keepCase: 1 }), coded('TypeError', 'INVALID_TYPE'))
    throws(() => dictionary.correctMany(['a', 1], keepCase), /at index 1/)
  })
})
