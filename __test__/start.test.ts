// Runs the program behind `npm start`.

import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { afterAll, expect, test } from 'vitest'
import { progressBar } from '../examples/start/progress.mjs'
import { encodeLegacy } from './api/counting/support'
import { Project, root } from './support/project'

const project = new Project()
afterAll(() => project.remove())

const start = (...args) =>
  project.run(process.execPath, [join(root, 'examples/start.mjs'), ...args], {
    ...process.env,
    INIT_CWD: project.folder,
    TMPDIR: project.folder,
    TEMP: project.folder,
  })

function startOn(contents) {
  project.write('text.txt', contents)
  return start('text.txt')
}

test('without a file, it sets every job beside plain JavaScript, and leaves no file', () => {
  const before = readdirSync(project.folder)
  const output = start()
  expect(readdirSync(project.folder)).toEqual(before)
  expect(output).toContain('10,000 requests were counted')
  expect(output).toMatch(/collect +IndexMap +[\d.]+ ms +Map +[\d.]+ ms/)
  expect(output).toMatch(/index +IndexMap +[\d.]+ ms +Map +[\d.]+ ms/)
  for (const name of ['SharedMap', 'FrozenMap', 'Counter', 'TrieCounter', 'SpellDict']) {
    expect(output).toMatch(new RegExp(` ${name} +[\\d.]+ ms .* [\\d.]+ ms`))
  }
})

const TEXT = 'Le garçon a vu le garçon à côté de la gare, où l’élève préfère le café.\r\n'

test.each([
  ['utf-8', Buffer.from(TEXT)],
  ['utf-16le', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['windows-1252', encodeLegacy(TEXT, 'windows-1252')],
])('it reads a file in %s', (encoding, bytes) => {
  const output = startOn(bytes)
  expect(output).toContain(`16 words, 13 distinct, ${encoding}`)
  expect(output).toContain('Most common: le 3, garçon 2, a 1')
  expect(output).toContain('Completions of "ga": garçon 2, gare 1')
  expect(output).toContain('Correction of "graçon": garçon')
})

test('it takes the smallest texts', () => {
  expect(startOn('')).toContain('0 words, 0 distinct')
  expect(startOn('a')).toContain('Correction of "a": a')
})

test('it says why it cannot read a file', () => {
  expect(() => start('absent.txt')).toThrow(/Cannot read .*absent.txt: ENOENT/)
  expect(() => start('.')).toThrow(/Cannot read .*: it is not a file/)
  expect(() => startOn(gzipSync(TEXT))).toThrow(/Cannot read .*gzip/)
})

test('the progress bar shows only on a terminal, and only after a wait', () => {
  function drawn(isTTY, patience) {
    const writes = []
    const bar = progressBar({ isTTY, write: (text) => writes.push(text) }, patience)
    for (const bytes of [500, 501, 1000]) bar.update({ bytes, totalBytes: 1000 })
    bar.clear()
    return writes.map((text) => text.replace('\r\x1b[K', ''))
  }
  expect([drawn(false, 0), drawn(true, Infinity)]).toEqual([[], []])
  expect(drawn(true, 0)).toEqual([
    `Counting [${'#'.repeat(15).padEnd(30)}] 50%`,
    `Counting [${'#'.repeat(30)}] 100%`,
    '',
  ])
})
