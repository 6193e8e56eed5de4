import { deepStrictEqual as same, ok, rejects, throws } from 'node:assert/strict'
import { readFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { SpellDict } from 'ferromap'
import { test } from 'vitest'
import { coded } from '../../support/errors'
import { Random, range } from '../../support/random'
import { SAVED_FORMS, scratchFolder } from './support'

const { folder, fileOf } = scratchFolder()

const COUNTS = { the: 23135851162, café: 1234, 'new york': 45, élève: 7 }
const read = (text, options) => Object.fromEntries(SpellDict.fromFrequencies(text, options))
const rows = (format) =>
  Object.entries(COUNTS)
    .map(([word, count], i) => `${format(word, count, i)}\n`)
    .join('')
const grouped = (count, mark) => String(count).replace(/\B(?=(\d{3})+$)/g, mark)
const CLEAN = rows((word, count) => `${word} ${count}`)
const CSV = rows((word, count) => `${word},${count}`)
const TSV = rows((word, count) => `${word}\t${count}`)

test.each(SAVED_FORMS)('reads a list in %s', async (_name, _encoding, save) => {
  same(read(save(CLEAN)), COUNTS)
  same(Object.fromEntries(await SpellDict.fromFrequencyFile(fileOf(save(TSV)))), COUNTS)
})

test.each(
  Object.entries({
    commas: CSV,
    semicolons: rows((word, count) => `${word};${count}`),
    bars: rows((word, count) => `${word} | ${count}`),
    'commas and spaces': rows((word, count) => `${word}, ${count}`),
    'tabs and spaces by turns': rows((word, count, i) => `${word}${i % 2 ? '\t' : ' '}${count}`),
    padding: rows((word, count) => `  ${word.padEnd(12)} ${count}\u00a0 `),
    'quoted words': rows((word, count) => `"${word}" ${count}`),
    'quoted fields': `"word","count"\n${rows((word, count) => `"${word}","${grouped(count, ',')}"`)}`,
    'empty columns': rows((word, count) => `,${word},${count},,`),
    'a header': `word count\n${CLEAN}`,
    'a header in German': `Wort;Anzahl\n${rows((word, count) => `${word};${count}`)}`,
    'a title': `English words, by frequency\n\n${CLEAN}`,
    'a title with a year, and a header': `Word counts 2024\nterm freq\n${CLEAN}`,
    'a title with a year above tabs': `Word counts 2024\n${TSV}`,
    'a title and a header in a sheet': `sep=,\nExport of 1 May,\n,\nWord,Frequency\n${CSV}`,
    comments: `# made by a script\n# from the top 100\n${CLEAN}`,
    'blank rows': `\n \n${CSV.replaceAll('\n', '\n\n,\n"",""\n')}`,
    'named columns among others': `rank,word,pos,count\n${rows((word, count, i) => `${i},${word},,${count}`)}`,
    'an index column': `,word,count\n${rows((word, count, i) => `${i},${word},${count}`)}`,
    'thousands by commas': rows((word, count) => `${word} ${grouped(count, ',')}`),
    'thousands by dots': rows((word, count) => `${word};${grouped(count, '.')}`),
    'thousands by spaces': rows((word, count) => `${word} ${grouped(count, ' ')}`),
    'thousands by narrow spaces': rows((word, count) => `${word} ${grouped(count, '\u202f')}`),
    'thousands by apostrophes': rows((word, count) => `${word}\t${grouped(count, "'")}`),
    floats: rows((word, count, i) => `${word},${i % 2 ? count.toFixed(1) : count.toExponential()}`),
    'uniq -c': `      3 \n${rows((word, count) => `${String(count).padStart(7)} ${word}`)}`,
    'the count first, with commas': rows((word, count) => `${count},${word}`),
    'repeated words': rows((word, count) => `${word} ${count - 2}\n${word} 2\nnever 0`),
    'the end mark of DOS': `${CLEAN}\x1a`,
  }),
)('reads %s', (_, text) => same(read(text), COUNTS))

test('reads the smallest lists', () => {
  same(read('\ufeffthe 23135851162\r\nof 7'), { the: 23135851162, of: 7 })
  same([read(''), read('word,count\n'), read('a 1'), read('a')], [{}, {}, { a: 1 }, { a: 1 }])
  same(
    [read('1984 5\n2001 3'), read('      5 1984'), read('n,word\n5,1984')],
    [{ 1984: 5, 2001: 3 }, { 1984: 5 }, { 1984: 5 }],
  )
})

test('a term with spaces is one word', () => {
  const dictionary = SpellDict.fromFrequencies('new york\t10\nnew york\t5')
  same([[...dictionary], dictionary.correct('new yrok')], [[['new york', 15]], 'new york'])
  same(read('the 5000\ncatch 22 100\nroute 66 7'), { the: 5000, 'catch 22': 100, 'route 66': 7 })
})

test('punctuation and stray quotes are words', () => {
  same(read(', 9\n" 8\n"a 7\nb" 6\n; 5\n# 4\nword 3'), {
    ',': 9,
    '"': 8,
    '"a': 7,
    'b"': 6,
    ';': 5,
    '#': 4,
    word: 3,
  })
})

test('a bare list counts each line once', () => {
  same(read('apple\nnew york\n\n"a, b"\napple\n'), { apple: 2, 'new york': 1, 'a, b': 1 })
  const words = [...range(30).map((n) => `w${n}`), 'catch 22']
  same(Object.keys(read(words.join('\n'))), words.toSorted())
})

test('options settle what is not to be detected', () => {
  same(read('catch 22\n7 up', { columns: 'word' }), { 'catch 22': 1, '7 up': 1 })
  same(read('5 1984', { columns: 'count-word' }), { 1984: 5 })
  same(read('Words\nA\na', { header: true, lowercase: true }), { a: 2 })
  same(read(Buffer.from('\xe4 1', 'latin1'), { encoding: 'koi8-r' }), { Д: 1 })
  same(SpellDict.fromFrequencies('abc 1', { maxDistance: 1 }).correct('a'), undefined)
  throws(() => read('a b\nc 1', { header: false }), coded('Error', 'INVALID_LIST', /^line 1:/))
  for (const bad of [{ columns: 2 }, { header: 1 }, { split: 'lines' }])
    throws(() => read('', bad), TypeError)
})

test('a word past the limit of a key is refused', () => {
  const text = `a 1\n${'b'.repeat(2 ** 25 + 1)} 2`
  throws(() => read(text), coded('RangeError', 'LIMIT', /^line 2: the limit on the length/))
})

test('a word named total is kept, unless it may sum up the rest', () => {
  same(read('a 1\nb 2\ntotal 4'), { a: 1, b: 2, total: 4 })
  same(read('a 3\ntotal 3'), { a: 3, total: 3 })
  same(read('a 1\nb 2\ntotal 3', { columns: 'word-count' }), { a: 1, b: 2, total: 3 })
})

test('a damaged byte stays in its word', () => {
  const bytes = Buffer.concat([Buffer.from(CLEAN), Buffer.from('a\xffb 2', 'latin1')])
  same(read(bytes), { ...COUNTS, 'a\ufffdb': 2 })
})

test.each([
  [
    range(2000)
      .map((i) => `w${i} ${i === 899 ? 'many' : i}`)
      .join('\r\n'),
    'INVALID_LIST',
    900,
  ],
  ['a 12x\nb 2\nc 3', 'INVALID_LIST', 1],
  ['a 1\n\nb\nc 3', 'INVALID_LIST', 3],
  ['a 1\nb -2', 'INVALID_LIST', 2],
  ['a 0.25\nb 0.75', 'INVALID_LIST', 1],
  ['a 1\nb 9007199254740992', 'INVALID_LIST', 2],
  ['a,1\n,2\nc,3', 'INVALID_LIST', 2],
  ['a\t1\t2\nb\t3\t4', 'INVALID_LIST', 1],
  ['a,b\nc,d', 'INVALID_LIST', 1],
  ['a,1,234\nb,5\nc,6', 'INVALID_LIST', 1],
  ['a 1\nword count\nb 2', 'INVALID_LIST', 2],
  ['apple\nbanana\ncatch 22', 'INVALID_LIST', 1],
  ['word,count\n,10\n,5', 'INVALID_LIST', 2],
  ['count\n10\n5', 'INVALID_LIST', 2],
  ['a,1\n"b\nc",2\nd,3', 'INVALID_LIST', 2],
  ['word,count\na,1\nb,2\nTotal,3', 'AMBIGUOUS', 4],
  ['a 1.234\nb 5.678', 'AMBIGUOUS', 1],
  ['a 5678\nb 1.234', 'AMBIGUOUS', 2],
  ['a 5\ncatch 22 100', 'AMBIGUOUS', 2],
  ['7 the 500\n2 of 300', 'AMBIGUOUS', 1],
])('names the line of a fault (%#)', (text, code, line) => {
  throws(() => read(text), coded('Error', code, new RegExp(`^line ${line}: `)))
})

test('writes the most common first, and reads back whatever it writes', async () => {
  same(SpellDict.fromFrequencies(CSV).toFrequencies(), CLEAN)
  const random = new Random(17)
  const parts = [
    ...'a1 \t\n\r"$#,;|\\\0\ufeff😀',
    '\ud800',
    '234',
    'word',
    'count',
    '%PDF-',
    'BZh91AY&SY',
    '\\u0041',
  ]
  const entry = () => [random.list(4, () => random.pick(parts)).join(''), 1 + random.below(1500)]
  for (let round = 0; round < 500; round++) {
    const dictionary = SpellDict.fromEntries(random.list(3, entry))
    same([...SpellDict.fromFrequencies(dictionary.toFrequencies())], [...dictionary])
  }
  const dictionary = SpellDict.fromEntries(range(3000).map(entry))
  const path = fileOf('old')
  await dictionary.toFrequencyFile(path)
  same(readFileSync(path, 'utf8'), dictionary.toFrequencies())
  ok(dictionary.equals(await SpellDict.fromFrequencyFile(path)))
})

test('gives the errors of files, and leaves no temporary one', async () => {
  await rejects(
    SpellDict.fromFrequencyFile(fileOf(gzipSync(CLEAN))),
    coded('Error', 'NOT_TEXT', /gzip/),
  )
  await rejects(SpellDict.fromFrequencyFile(fileOf(CLEAN), { signal: AbortSignal.abort() }), {
    name: 'AbortError',
  })
  await rejects(new SpellDict().toFrequencyFile(join(folder, 'absent', 'list')), { code: 'ENOENT' })
  ok(readdirSync(folder).every((name) => name.endsWith('.txt')))
})
