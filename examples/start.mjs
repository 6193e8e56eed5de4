// Indexes the words of a text with IndexMap and with Map, checks that they agree, and shows the times.
//
//   npm start [-- FILE]

import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { resolve } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { IndexMap } from 'ferromap'

const WORD = /[\p{L}\p{M}\p{N}]+(?:['’][\p{L}\p{M}\p{N}]+)*/gu
const ROUNDS = 5

function fail(message) {
  console.error(message)
  process.exit(1)
}

// npm runs scripts in the package's folder, and keeps the user's own in INIT_CWD.
const path = process.argv[2]
  ? resolve(process.env.INIT_CWD ?? '.', process.argv[2])
  : createRequire(import.meta.url).resolve('typescript/lib/lib.dom.d.ts')

function readText() {
  try {
    return readFileSync(path, 'utf8')
  } catch (error) {
    return fail(`Cannot read ${path}: ${error.message}`)
  }
}

// One copy of the loop for each class, as in a program that uses only one of them.
function indexWithMap(words) {
  const ids = new Map()
  for (const word of words) if (ids.get(word) === undefined) ids.set(word, ids.size)
  return ids
}

function indexWithIndexMap(words) {
  const ids = new IndexMap()
  for (const word of words) if (ids.get(word) === undefined) ids.set(word, ids.size)
  return ids
}

/** The result and the best time. Each round splits the text anew, so no word has a cached hash. */
function race(index, text) {
  let best = Infinity
  let result
  for (let round = 0; round < ROUNDS; round++) {
    const words = text.match(WORD) ?? []
    const start = performance.now()
    result = index(words)
    best = Math.min(best, performance.now() - start)
  }
  return { result, milliseconds: best }
}

const text = readText()
const ours = race(indexWithIndexMap, text)
const theirs = race(indexWithMap, text)
if (!isDeepStrictEqual([...ours.result], [...theirs.result])) fail('IndexMap and Map disagree.')

const number = (value) => value.toLocaleString('en-US')
console.log(`${path}: ${number(ours.result.size)} distinct words. IndexMap and Map agree.`)
console.log(
  `  IndexMap ${ours.milliseconds.toFixed(1)} ms    Map ${theirs.milliseconds.toFixed(1)} ms`,
)
