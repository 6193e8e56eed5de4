// Shares, holds and opens a table, then indexes, counts, completes and corrects the words of a text,
// each beside plain JavaScript. It checks that both give the same answers, and shows the times.
// Given a file, it does only the jobs on text.
//
//   npm start [-- FILE]

import { createReadStream, statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { resolve } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { Counter, IndexMap, SpellDict, TrieCounter } from 'ferromap'
import * as plain from './start/plain.mjs'
import { progressBar } from './start/progress.mjs'
import { fail, number, race } from './start/race.mjs'
import { tour } from './start/tour.mjs'

/** Plain JavaScript needs the text as one string, so the comparison takes no more than this. */
const SAMPLE_MEBIBYTES = 16

const listed = (entries) => entries.map(([word, count]) => `${word} ${number(count)}`).join(', ')

/** Counts the whole file, in whatever encoding it has, and decodes its start. */
async function read(path) {
  const stats = statSync(path)
  if (!stats.isFile()) throw new Error('it is not a file')
  const counter = new Counter()
  const bar = progressBar(process.stderr)
  const counting = counter.addFile(path, { lowercase: true, onProgress: bar.update })
  const report = await counting.finally(bar.clear)
  const bytes = await buffer(createReadStream(path, { end: SAMPLE_MEBIBYTES * 2 ** 20 - 1 }))
  // As a stream, since the sample may end inside a character.
  const text = new TextDecoder(report.encoding).decode(bytes, { stream: true })
  return { counter, report, text, isWhole: bytes.length === stats.size }
}

// The twin of `plain.index`. One copy for each class, as in a program that uses only one of them.
function index(words) {
  const ids = new IndexMap()
  for (const word of words) if (ids.get(word) === undefined) ids.set(word, ids.size)
  return ids
}

function count(text) {
  const counter = new Counter()
  counter.addText(text, { lowercase: true })
  return counter
}

/** The start of a common word, and that word with two of its letters swapped. */
function makeQueries(counter) {
  const common = counter.mostCommon(100).map(([word]) => [...word].slice(0, 30))
  const letters = common.find((word) => word.length >= 6) ?? common[0]
  const [first, second, third, ...rest] = letters
  return { prefix: letters.slice(0, 2).join(''), typo: [first, third, second, ...rest].join('') }
}

function compare(text) {
  // Each round splits the text anew, so no word has a cached hash.
  race('index', { IndexMap: index, Map: plain.index }, () => plain.split(text))
  const counter = race('count', { Counter: count, 'regexp and Map': plain.count }, () => text)
  if (counter.size === 0) return

  const [trie, dictionary] = [new TrieCounter(counter), new SpellDict(counter)]
  const counts = plain.count(text)
  const { prefix, typo } = makeQueries(counter)
  const completions = race('complete', {
    TrieCounter: () => trie.complete(prefix, 5),
    'filter and sort': () => plain.complete(counts, prefix, 5),
  })
  const [correction] = race('correct', {
    SpellDict: () => [dictionary.correct(typo)],
    'a scan': () => [plain.correct(counts, typo)],
  })
  console.log(`\nCompletions of "${prefix}": ${listed(completions)}`)
  console.log(`Correction of "${typo}": ${correction ?? 'none'}`)
}

if (!process.argv[2]) await tour()

// npm runs scripts in the package's folder, and keeps the user's own in INIT_CWD.
const path = process.argv[2]
  ? resolve(process.env.INIT_CWD ?? '.', process.argv[2])
  : createRequire(import.meta.url).resolve('typescript/lib/lib.dom.d.ts')
const { counter, report, text, isWhole } = await read(path).catch((error) =>
  fail(`Cannot read ${path}: ${error.message}`),
)

console.log(path)
console.log(`${number(report.tokens)} words, ${number(counter.size)} distinct, ${report.encoding}`)
if (report.malformed > 0)
  console.log(`Bytes that could not be decoded: ${number(report.malformed)}`)
if (counter.size > 0) {
  console.log(`Most common: ${listed(counter.mostCommon(8))}`)
  const part = isWhole ? '' : `, on the first ${SAMPLE_MEBIBYTES} MiB`
  console.log(`\nBeside plain JavaScript${part}, with the answers checked:`)
  compare(text)
}
