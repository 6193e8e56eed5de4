// Lists that are more than a word and its count: read right, or refused with the way out.

import { deepStrictEqual as same, match, rejects, throws } from 'node:assert/strict'
import { SpellDict } from 'ferromap'
import { afterEach, describe, test, vi } from 'vitest'
import { coded } from '../../support/errors'
import { SAVED_FORMS, scratchFolder } from './support'

const { fileOf } = scratchFolder()
const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
afterEach(() => void warn.mockClear())

const read = (text, options?) => Object.fromEntries(SpellDict.fromFrequencies(text, options))

function reportOf(text, options?) {
  const onRead = vi.fn()
  read(text, { ...options, onRead })
  same(onRead.mock.calls.length, 1)
  return onRead.mock.calls[0][0]
}

const WORDS = 'the café of 猫 and to in is was for that with as by on not'.split(' ')
const TAGS = ['det', 'noun', 'prep']
const rows = (format, words = WORDS) =>
  words.map((word, i) => format(word, 9000 - 7 * i, i + 1, TAGS[i % 3])).join('\n')
const countsOf = (words) => Object.fromEntries(words.map((word, i) => [word, 9000 - 7 * i]))

const MARKS = [
  ':',
  '=',
  ': ',
  ' : ',
  ' - ',
  ' — ',
  '—',
  '–',
  ' => ',
  '->',
  '，',
  '\u3000',
  '\u00a0',
]
const LAYOUTS = {
  ...Object.fromEntries(MARKS.map((mark) => [`the${mark}5`, ['', (w, n) => w + mark + n]])),
  '5: the': ['', (w, n) => `${n}: ${w}`],
  '"the": 5': ['', (w, n) => `"${w}": ${n}`],
  'a header with a colon': ['word:count\n', (w, n) => `${w}:${n}`],
  'the 5 det': ['', (w, n, _, tag) => `${w} ${n} ${tag}`],
  'the 5 0.25': ['', (w, n, rank) => `${w} ${n} 0.${rank}5`],
  'the,5,det,3%': ['', (w, n, rank, tag) => `${w},${n},${tag},${rank}%\n,,,`],
  '1. the 5': ['', (w, n, rank) => `${rank}. ${w} ${n}`],
  '1) the: 5': ['Top words\n', (w, n, rank) => `${rank}) ${w}: ${n}`],
  '#1 the 5': ['', (w, n, rank) => `#${rank} ${w} ${n}`],
  '0 the 5, indented': ['   word  n\n', (w, n, rank) => ` ${rank - 1}  ${w}  ${n}`],
  '1 the 5, with tabs': ['', (w, n, rank) => `${rank}\t${w}\t${n}`],
  '1 5 the, with tabs': ['', (w, n, rank) => `${rank}\t${n}\t${w}`],
  '1;the;5;det': ['Rang;Wort;Anzahl;Art\n', (w, n, rank, tag) => `${rank};${w};${n};${tag}`],
  'a sorted table of R': ['"word" "n"\n', (w, n, rank) => `"${99 - 3 * rank}" "${w}" ${n}`],
  'a wider table of R': ['"pos" "word" "n"\n', (w, n, i, tag) => `"${i}" "${tag}" "${w}" ${n}`],
  'a header between spaces': ['word pos count\n', (w, n, _, tag) => `${w} ${tag} ${n}`],
}

describe.each(Object.entries(LAYOUTS))('%s', (_, [top, format]) => {
  test.each([[WORDS.slice(0, 2)], [WORDS], [[...WORDS, 'new york']]])('is read (%#)', (words) => {
    const text = top + rows(format, words)
    same(read(text), countsOf(words))
    same(reportOf(text).skipped, top ? [top.trimEnd()] : [])
    same(warn.mock.calls, [])
  })
})

test.each(SAVED_FORMS)('a ranked list is read in %s', async (_name, encoding, save) => {
  const onRead = vi.fn()
  const path = fileOf(save('1\tthe\t5\n2\télève\t3\n'))
  same((await SpellDict.fromFrequencyFile(path, { onRead })).toJSON(), [
    ['the', 5],
    ['élève', 3],
  ])
  same(onRead.mock.calls[0][0].encoding, encoding)
})

test('no row vanishes for looking like a comment or a blank', () => {
  same(read('#monday blues 50\nthe 5'), { '#monday blues': 50, the: 5 })
  same(read('// made in 2024\nthe 5'), { the: 5 })
  same(read('# by a script\n#a b c,50\nthe,5'), { '#a b c': 50, the: 5 })
  same([read('#   4\nthe 3'), read('# top 100\nthe 5')], [{ '#': 4, the: 3 }, { the: 5 }])
  for (const blank of ['\ufeff', '\u00a0', '\u3000']) {
    const counts = { the: 5, [blank]: 4, of: 3 }
    for (const gap of ' \t,') {
      same(read(`the${gap}5\n${blank}${gap}4\nof${gap}3`), counts)
      same(read(`5${gap}the\n4${gap}${blank}\n3${gap}of`), counts)
    }
    same(read(`id,word,n\n1,the,5\n2,${blank},4\n3,of,3`), counts)
  }
  same(Object.keys(read('雲\n韓\n藍 nz\n區 10 nz', { columns: 'word' })).length, 4)
  throws(() => read('雲\n韓\n藍 nz\n區 10'), coded('Error', 'INVALID_LIST', /^line 1:/))
})

const TAGGED = rows((w, n, _, tag) => `${w} ${tag} ${n}`)

// The list, the code, the line and cause, an option that the message names, and what that reads.
test.each([
  [
    '3\nwalk/DGS\ncat/S\ndog',
    'INVALID_LIST',
    /^line 1: .*Hunspell.*separator: '\/'/,
    { separator: '/', columns: { word: 0 }, header: true },
    { walk: 1, cat: 1, dog: 1 },
  ],
  ['2\nwalk\ncat', 'INVALID_LIST', /Hunspell/, { columns: 'word' }, { 2: 1, walk: 1, cat: 1 }],
  [
    TAGGED,
    'AMBIGUOUS',
    /^line 1: .*tags.*columns: { word, count }/,
    { columns: { word: 0, count: 2 } },
    countsOf(WORDS),
  ],
  [
    'the det 5\nof prep 3',
    'AMBIGUOUS',
    /columns: 'word-count'/,
    { columns: 'word-count' },
    { 'the det': 5, 'of prep': 3 },
  ],
  [
    rows((w, n, i) => `${n} ${w} q${i % 3}`),
    'AMBIGUOUS',
    /tags/,
    { columns: { word: 1, count: 0 } },
    countsOf(WORDS),
  ],
  [
    'the\tdet\t5\nof\tprep\t3',
    'INVALID_LIST',
    /^line 1: .*columns: { word, count }/,
    { columns: { word: 0, count: 2 } },
    { the: 5, of: 3 },
  ],
  [
    'word,rank\nthe,1\nof,2',
    'AMBIGUOUS',
    /^line 1: .*"rank".*columns/,
    { columns: { word: 'word', count: 'rank' } },
    { the: 1, of: 2 },
  ],
  [
    'ID Token\n7 the\n9 of',
    'AMBIGUOUS',
    /"ID"/,
    { columns: { word: 1 }, header: true },
    { the: 1, of: 1 },
  ],
  [
    'id,word,length\n1,the,3\n2,of,2',
    'AMBIGUOUS',
    /"length"/,
    { columns: { word: 'word' } },
    { the: 1, of: 1 },
  ],
  [
    'the 1 900\nof 2 800\nto 3 700',
    'AMBIGUOUS',
    /a rank and a count/,
    { columns: { word: 0, count: 2 } },
    { the: 900, of: 800, to: 700 },
  ],
  [
    '7. the 5\n2. of 3',
    'AMBIGUOUS',
    /starts with a rank/,
    { columns: { word: 1, count: 2 } },
    { the: 5, of: 3 },
  ],
  [
    'the 0.3 5\nof 0.1 3',
    'AMBIGUOUS',
    /has a number/,
    { columns: { word: 0, count: 2 } },
    { the: 5, of: 3 },
  ],
  ['the/5\nof/3', 'AMBIGUOUS', /separator: '\/'/, { separator: '/' }, { the: 5, of: 3 }],
  ['the:5:n\nof:3:p', 'AMBIGUOUS', /separator: ':'/, { separator: ':' }, { the: 5, of: 3 }],
  [
    '- the 5\n- of 3',
    'AMBIGUOUS',
    /starts with "-"/,
    { columns: { word: 1, count: 2 } },
    { the: 5, of: 3 },
  ],
  [
    'a 5\ncatch 22 100',
    'AMBIGUOUS',
    /^line 2: .*separator: ' '/,
    { columns: 'word-count', separator: ' ' },
    { a: 5, 'catch 22': 100 },
  ],
  [
    'the,n/a\nof,3\nto,2',
    'INVALID_LIST',
    /^line 1: .*header: true/,
    { header: true },
    { of: 3, to: 2 },
  ],
])('refuses %j, and an option settles it', (text, code, cause, options, counts) => {
  throws(() => read(text), coded('Error', code, cause))
  same(read(text, options), counts)
})

test.each([
  ...[
    '{ "the": 5, "of": 3 }',
    '{\n  "the": 5,\n  "of": 3\n}\n',
    '[["the",5]]',
    '[\n"a",\n"b"\n]',
    '{"w":"a"}\n{"w":"b"}',
  ].map((json) => [json, /^line 1: .*JSON.*fromEntries/]),
  ...['the NA', 'the,', 'the\t', 'The,#DIV/0!', 'the,５', 'the 5 n'].map((row) => [
    ['of 3', 'to 2'].reduce((text, next) => `${text}\n${next.replace(' ', row[3])}`, row),
    /^line 1: .*no valid count/,
  ]),
  ['<?xml version="1.0"?>\n<words/>', /XML/],
  ['<list>\n<w f="5">the</w>\n<w f="3">of</w>\n<w f="2">to</w>\n</list>', /XML/],
  [' word=the,f=222\n word=of,f=214', /labels/],
  ['dictionary=main:en,version=54\n' + rows((w, n) => ` word=${w},f=${n},flags=`), /^line \d: /],
  ['Word: the Count: 5\nWord: of Count: 3', /labels/],
  ...[' ', '\u2028', '\0', '\\n'].map((gap) => [
    ['the 5', 'of 3', 'to 2'].join(gap),
    /may be many/,
  ]),
  ['the\n5\nof\n3\nto\n2', /every other line/],
  ['Total 8\nthe 5\nof 3', /^line 1: .*a total/],
  ['the,5,det\nof,x,prep\nto,2,prep', /^line 2: the count/],
  ['"the\nend",5,det\nof,3,prep\nto,2,prep', /^line 1:/],
  ['the (5)\nof (3)', /a number after "\("/],
  ["'the': 5\n'of': 3", /starts with "'"/],
  ['the ..... 5\nof ...... 3', /ends in "\."/],
  ['the,\nof,\nto,', /ends in ","/],
  ['the/DT 5\ncat/NN 3\nsat/VBD 2', /a tag after "\/"/],
])('refuses %j, and says why', (text, cause) => throws(() => read(text), { message: cause }))

test.each([
  [['Apollo 11 mission', 'Boeing 747 jet']],
  [['covid-19', 'b-52', 'f-16']],
  [['10:30', '11:45']],
  [['John 3:16', 'Acts 2:38', 'a', 'b']],
  [['vitamin a', 'plan b', 'type a']],
  [['Mr.', 'Dr.']],
  [['<s>', '</s>', '<unk>']],
  [['key:user:1', 'key:user:2']],
  [['word of mouth', 'term of art']],
  [['Boeing 747 jet']],
  [['mp3', 'b2b', '1st', '2nd']],
  [WORDS.map((word) => `#${word}`)],
  [WORDS.map((word) => `${word} the`)],
  [WORDS.map((word, i) => `${word} ${WORDS[15 - i]}?`)],
  [WORDS.map((_, i) => `sku-${i}`)],
])('%j is a true list', (words) => {
  for (const gap of ' \t,') same(read(rows((w, n) => w + gap + n, words)), countsOf(words))
  same(warn.mock.calls, [])
})

describe('what toFrequencies wrote', () => {
  const LOOKALIKES = [
    [(w) => `${w}:`, /separator: ':'/, { separator: ':' }],
    [(w) => `${w} -`, /separator: ' - '/, { separator: ' - ' }],
    [
      (w, i) => `${i + 1}. ${w}`,
      /columns: { word: 1, count: 2 }/,
      { columns: { word: 1, count: 2 } },
    ],
    [
      (w, i) => `${w} ${TAGS[i % 3]}`,
      /columns: { word, count }/,
      { columns: { word: 0, count: 2 } },
    ],
  ]

  test.each(LOOKALIKES)('reads back with a warning (%#)', (spell, remedy, options) => {
    const counts = countsOf(WORDS.map(spell))
    const text = SpellDict.fromEntries(Object.entries(counts)).toFrequencies()
    same(read(Buffer.from(text)), counts)
    const [[message, { code }], ...others] = warn.mock.calls
    match(message, remedy)
    same([code, others], ['FERROMAP_DOUBTFUL_LIST', []])
    same(
      [message],
      reportOf(text).doubts.map((doubt) => `frequency list, ${doubt}`),
    )

    warn.mockClear()
    same([read(text, options), read(text, { columns: 'word-count' })], [countsOf(WORDS), counts])
    same(warn.mock.calls, [])
  })

  test('is told by its order, its spacing and its last line break', () => {
    same(read('the: 5\nof: 3\nto: 3\n'), { 'the:': 5, 'of:': 3, 'to:': 3 })
    for (const text of [
      'the: 5\nof: 3\nto: 3',
      'the: 5\nto: 3\nof: 3\n',
      'of: 3\nthe: 5\nto: 3\n',
      'the:  5\nof: 3\nto: 3\n',
      'the: 5\r\nof: 3\r\nto: 3\r\n',
      'the: 5\nof: 3\nto: 3\n\n',
      'the: 4\nof: 3\nto: 3\nthe: 1\n',
      '\ufeffthe: 5\nof: 3\nto: 3\n',
    ]) {
      same(read(text), { the: 5, of: 3, to: 3 }, JSON.stringify(text))
    }
  })
})

test('a doubt that a true list may raise is a warning', () => {
  for (const [text, doubt, options] of [
    [rows((w, _, rank) => `${w},${rank}`), /^line 1: the counts go up one by one/],
    ['the,abc\nof,3\nto,2', /^line 1: this may be a title/],
    [rows((w, n) => `${w}. ${n}`), /ends in "\."/],
    ['a,1\nb,2\nTotal,3', /^line 3: .*total/, { columns: { word: 0, count: 1 } }],
  ]) {
    warn.mockClear()
    match(reportOf(text, options).doubts.join(), doubt)
    same(warn.mock.calls.length, 1)
  }
})

test('onRead tells what was detected, in the form of the options', async () => {
  same(reportOf(Buffer.from('# by a script\nWords\nterm;n\nnaïve;3\nnaïve;1', 'latin1')), {
    encoding: 'windows-1252',
    malformed: 0,
    columns: 'word-count',
    separator: ';',
    rows: 2,
    skipped: ['# by a script', 'Words', 'term;n'],
    doubts: [],
  })
  for (const [text, columns, separator] of [
    ['the\nof', 'word', undefined],
    ['5 the\n3 of', 'count-word', ' '],
    ['the\t5', 'word-count', '\t'],
    ['1. the 5\n2. new york 3', { word: 1, count: 2 }, ' '],
    ['n|pos|word\n5|det|the', { word: 2, count: 0 }, '|'],
  ]) {
    const report = reportOf(text)
    same([report.columns, report.separator], [columns, separator])
    same(read(text, { columns, separator }), read(text))
  }
  const onRead = () => JSON.parse('')
  throws(() => read('a 1', { onRead }), SyntaxError)
  await rejects(SpellDict.fromFrequencyFile(fileOf('a 1'), { onRead }), SyntaxError)
})

test('columns are chosen by number or by header', () => {
  const sheet = 'Uses of a term\nYear;Term;Uses;Texts\n1990;the;5;2\n1991;"a;b";3;1'
  const counts = { the: 5, 'a;b': 3 }
  same(read(sheet, { columns: { word: 'Term', count: 'uses' } }), counts)
  same(read(sheet, { columns: { word: 1, count: 'Uses' }, separator: ';' }), counts)
  same(read(sheet, { columns: { word: 1, count: 2 } }), counts)
  same(read('a::b::5\nc::3', { separator: '::' }), { 'a::b': 5, c: 3 })
  const absent = () => read(sheet, { columns: { word: 'lemma', count: 2 } })
  throws(absent, coded('Error', 'INVALID_LIST', /^line 1: expected a header with "lemma"/))
  throws(() => read('a,1\nb,2', { columns: { word: 0, count: 2 } }), /^Error: line 1: the count/)
})

test.each([
  ['stem,y2020', { word: 'stem', count: 'y2020' }],
  ['stem,y2020', { word: 0, count: 'y2020' }],
  ['stem,seen', { word: 'stem', count: 1 }],
])('the header %s raises no doubt once it is named, as in %j', (header, columns) => {
  const text = `${header}\nthe,5\nof,3`
  same(read(text, { columns }), { the: 5, of: 3 })
  same(reportOf(text, { columns }).doubts, [])
})

test('checks its options', () => {
  for (const bad of [
    ...[{}, [0, 1], { word: 0, count: 0 }, { word: 0, tag: 1 }, { word: true }, null].map(
      (columns) => ({ columns }),
    ),
    ...['', '\n', '"', 9].map((separator) => ({ separator })),
    { columns: { word: 'term' }, header: false },
    { onRead: 1 },
    { normalize: 'NFD' },
  ]) {
    throws(() => read('a 1', bad), TypeError)
  }
  for (const word of [-1, 0.5, 2 ** 32])
    throws(() => read('a 1', { columns: { word } }), RangeError)
})
