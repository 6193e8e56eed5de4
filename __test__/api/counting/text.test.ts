import { deepStrictEqual as same, ok, rejects, throws } from 'node:assert/strict'
import { createReadStream } from 'node:fs'
import { PassThrough, Readable } from 'node:stream'
import { pathToFileURL } from 'node:url'
import { gzipSync, brotliCompressSync } from 'node:zlib'
import { Counter } from 'ferromap'
import { describe, test } from 'vitest'
import { inChild } from '../../support/child'
import { coded } from '../../support/errors'
import { Random, range } from '../../support/random'
import { CLASSES, SAVED_FORMS, countsOf, encodeLegacy, scratchFolder } from './support'

const { folder, fileOf } = scratchFolder()

const TOKENS = {
  words: /[\p{L}\p{M}\p{N}]+(?:['’][\p{L}\p{M}\p{N}]+)*/gu,
  whitespace: /\S+/g,
  lines: /[^\r\n]+/g,
  chars: /[^]/gu,
}

function expected(text, { split = 'words', lowercase = false } = {}) {
  const tokens = text.match(TOKENS[split]) ?? []
  return countsOf(lowercase ? tokens.map((token) => token.toLowerCase()) : tokens)
}

function counted(text, options) {
  const counter = new Counter()
  return { ...counter.addText(text, options), counts: [...counter] }
}

function cut(whole, random, longest) {
  const chunks = []
  for (let start = 0, end; start < whole.length; start = end) {
    chunks.push(whole.slice(start, (end = start + random.below(longest))))
  }
  return chunks
}

const PARTS = [
  ..."aZ9_'’ \t\r\n.éİΣßǅ字𐐀😀²\u0301\u00a0\u0085\u2028\ufeff",
  'The',
  'quite-unbelievably',
  'x'.repeat(15),
]
const FRENCH = 'Le cœur de l’élève était déjà à Noël.\nUn café très chaud, près du château.\n'

test.each(Object.keys(TOKENS))('splitting by %s agrees with a regexp and a Map', async (split) => {
  const random = new Random(11)
  for (let round = 0; round < 150; round++) {
    const options = { split, lowercase: round % 2 === 0 }
    const text = `.${random.list(150, () => random.pick(PARTS)).join('')}`
    const broken = text.replaceAll('9', () => random.pick(['\ud800', '\udc00']))
    for (const [input, meaning] of [
      [Buffer.from(text), text],
      [broken, broken],
    ]) {
      const counts = expected(meaning, options)
      const streamed = new Counter(null, { keys: 'string' })
      const report = await streamed.addStream(cut(input, random, 9), options)
      same(counted(input, options), { ...report, counts: [...counts] })
      same([[...streamed], report.tokens], [[...counts], streamed.total])
    }
  }
})

test('megabytes on two threads keep the order of first appearance', async () => {
  const random = new Random(12)
  // In lower case, the last two endings cross the length of a short token, one either way.
  const word = () =>
    Math.floor(60_000 ** random.next()).toString(36) +
    random.pick(['', '', 'É', "'S", 'İ'.repeat(6), 'ẞ'.repeat(5)])
  const text = range(500_000).map(word).join(' ')
  for (const options of [{}, { lowercase: true }]) {
    const counts = JSON.stringify([...expected(text, options)])
    const fromFile = new Counter()
    await fromFile.addFile(fileOf(text), options)
    ok(
      JSON.stringify(counted(text, options).counts) === counts &&
        JSON.stringify(fromFile) === counts,
    )
  }
})

test('every character that this engine knows is classed and lower-cased as it does', () => {
  const letters = range(0x20000).map((point) => String.fromCodePoint(point))
  // What a later version of Unicode than ours has added is no letter to us.
  const known = letters.filter((letter) => /\p{Assigned}/u.test(letter)).join(' ')
  const options = { lowercase: true }
  const ours = new Set(counted(known, options).counts.map(([word]) => word))
  const theirs = expected(known, options)
  same(
    [...ours].filter((word) => !theirs.has(word) && /^\p{Assigned}+$/u.test(word)),
    [],
  )
  if (parseFloat(process.versions.unicode) <= 17) same(ours.size, theirs.size)
})

describe.each(CLASSES)('%s', (_, Class) => {
  test.each(SAVED_FORMS)('reads %s', async (_name, encoding, save) => {
    for (const split of ['words', 'lines']) {
      const counts = expected(FRENCH, { split })
      const reads = [
        (counter) => counter.addText(save(FRENCH), { split }),
        (counter) => counter.addFile(pathToFileURL(fileOf(save(FRENCH))), { split }),
        (counter) =>
          counter.addStream(createReadStream(fileOf(save(FRENCH)), { highWaterMark: 7 }), {
            split,
          }),
      ]
      for (const read of reads) {
        const counter = new Class()
        same(await read(counter), { tokens: counter.total, encoding, malformed: 0 })
        same(counter.toMap(), counts)
      }
    }
  })

  test('adds to what is there, and takes calls that overlap', async () => {
    const counter = new Class()
    const reading = Promise.all([
      counter.addFile(fileOf('a b')),
      counter.addStream(Readable.from(['b c'])),
    ])
    counter.add('c')
    await reading
    same(await counter.addFile(fileOf('')), { tokens: 0, encoding: 'utf-8', malformed: 0 })
    same(counter.toMap(), countsOf('abbcc'))
  })

  test('can be written to while a call is finishing', async () => {
    const counter = new Class()
    const reading = counter.addStream(['a b'])
    // By then the last task has started, and it ends only in a later turn of the event loop.
    for (let tick = 0; tick < 50; tick++) await undefined
    same(counter.add('b'), 1)
    await reading
    same(counter.toMap(), countsOf('abb'))
  })

  test('a call that fails adds nothing', async () => {
    const counter = new Class(['a'])
    const failing = async function* () {
      yield 'b '.repeat(1 << 20)
      throw new SyntaxError('mine')
    }
    await rejects(counter.addStream(failing()), SyntaxError)
    await rejects(counter.addStream(['b ', 7]), coded('TypeError', 'INVALID_TYPE'))
    await rejects(counter.addFile(`${folder}/absent`), { code: 'ENOENT' })
    await rejects(counter.addFile(folder), { code: 'EISDIR' })
    await rejects(counter.addFile(fileOf(gzipSync('b'))), coded('Error', 'NOT_TEXT', /gzip/))
    await rejects(
      counter.addFile(fileOf(`b ${'c'.repeat(3 << 20)}`)),
      coded('RangeError', 'LIMIT', /token/),
    )
    same([...counter], [['a', 1]])
  })
})

test('finds a legacy code page, even after a megabyte of ASCII', () => {
  const samples = {
    'windows-1252': FRENCH,
    'windows-1251': 'Мы долго шли по тёмному лесу и наконец вышли к реке.',
    'windows-1250': 'Večer jsme šli přes řeku a viděli několik žlutých květů.',
  }
  for (const [encoding, sample] of Object.entries(samples)) {
    const ascii = 'plain words '.repeat(100_000)
    const { counts, ...report } = counted(
      Buffer.concat([Buffer.from(ascii), encodeLegacy(sample, encoding)]),
    )
    same([counts, report.encoding], [[...expected(ascii + sample)], encoding])
  }
})

test('a few damaged bytes are counted, and leave the rest UTF-8', () => {
  const bytes = Buffer.concat([
    Buffer.from('a \xff\xc3 ', 'latin1'),
    Buffer.from(FRENCH),
    Buffer.of(0xe2, 0x82),
  ])
  const counts = [...expected(`a ${FRENCH}`)]
  same(counted(bytes), { counts, tokens: 16, encoding: 'utf-8', malformed: 4 })
})

test('takes an encoding, over which a byte order mark wins', () => {
  same(counted(Buffer.of(0xe4), { encoding: 'koi8-r' }).counts, [['Д', 1]])
  same(counted(Buffer.from('字', 'utf16le'), { encoding: 'utf16le' }).counts, [['字', 1]])
  same(counted(Buffer.from('\ufeffé'), { encoding: 'latin1' }).encoding, 'utf-8')
  same(counted('\ufeffa', { split: 'lines' }).counts, [['a', 1]])
})

test('names what is no text', () => {
  const random = new Random(13)
  const noise = Uint8Array.from(range(5000), () => random.below(256))
  const cases = [
    [noise, /binary/],
    [brotliCompressSync(range(3000).join()), /binary/],
    [Buffer.alloc(100), /binary/],
    [Buffer.from('one.txt\0two.txt\0three.txt\0four.txt\0'), /binary/],
    [Buffer.from('PK\x03\x04 and so on'), /zip/],
    [Buffer.from('%PDF-1.7\n'), /PDF/],
    [Buffer.from(Uint32Array.of(0xfeff, 0x61).buffer), /UTF-32/],
  ]
  for (const [bytes, cause] of cases)
    throws(() => counted(bytes), coded('Error', 'NOT_TEXT', cause))
})

test('takes any view of bytes, any stream, and chunks of both sorts', async () => {
  const shared = new Uint8Array(new SharedArrayBuffer(3))
  shared.set(Buffer.from('xb '))
  const counter = new Counter()
  await counter.addStream(['a', shared.subarray(1), 'c', Buffer.from('é')])
  await counter.addStream(new Blob(['ab']).stream())
  await counter.addStream('cé')
  same(
    [...counter],
    [
      ['ab', 2],
      ['cé', 2],
    ],
  )
})

test('checks its arguments', async () => {
  const counter = new Counter()
  const options = [
    { split: 'commas' },
    { lowercase: 1 },
    { encoding: 'klingon' },
    { encoding: 8 },
    { signal: {} },
    { onProgress: 1 },
    { lower: true },
  ]
  for (const bad of options) {
    throws(() => counter.addText('a', bad), TypeError)
    await rejects(counter.addFile(fileOf('a'), bad), TypeError)
  }
  for (const bad of [7, null, new Uint16Array(1)]) throws(() => counter.addText(bad), TypeError)
  await rejects(counter.addFile(0), coded('TypeError', 'INVALID_TYPE'))
  await rejects(counter.addStream({}), coded('TypeError', 'INVALID_TYPE'))
  const bytes = new Uint8Array(3 << 20).fill(32)
  const onProgress = () => structuredClone(bytes.buffer, { transfer: [bytes.buffer] })
  throws(() => counter.addText(bytes, { onProgress }), coded('TypeError', 'DETACHED'))
  same(counter.size, 0)
})

describe('progress and abort', () => {
  const text = 'one two '.repeat(400_000)
  const reads = {
    addText: async (counter, options) => counter.addText(text, options),
    addFile: (counter, options) => counter.addFile(fileOf(text), options),
    addStream: (counter, options) => counter.addStream([text], options),
  }

  test.each(Object.entries(reads))('%s', async (name, read) => {
    const counter = new Counter()
    const controller = new AbortController()
    const { signal } = controller
    const seen = []
    // The callback may itself read a text.
    await read(counter, { signal, onProgress: (progress) => seen.push(progress) && counted('a') })
    ok(seen.length > 2 && seen.every(({ bytes }, i) => bytes > (seen[i - 1]?.bytes ?? 0)))
    same(seen.at(-1), {
      bytes: text.length,
      totalBytes: name === 'addStream' ? undefined : text.length,
    })

    const onProgress = ({ bytes }) => bytes > 2e6 && controller.abort()
    await rejects(read(counter, { signal, onProgress }), { name: 'AbortError' })
    await rejects(read(counter, { signal: AbortSignal.abort(new SyntaxError()) }), SyntaxError)
    await rejects(read(counter, { onProgress: () => JSON.parse('') }), SyntaxError)
    same(counter.total, 800_000)
  })

  test('ends a stream that has stalled', async () => {
    const stream = new PassThrough()
    stream.write('a ')
    await rejects(new Counter().addStream(stream, { signal: AbortSignal.timeout(5) }), {
      name: 'TimeoutError',
    })
    ok(stream.destroyed)
  })
})

test('a worker that is terminated in mid-count leaves the process sound', () => {
  const exits = inChild(async () => {
    const { Worker } = require('node:worker_threads')
    const program = `
      const chunk = Buffer.from(Array.from({ length: 2e5 }, (_, i) => i).join(' '))
      const chunks = (function* () { for (;;) yield chunk })()
      const onProgress = ({ bytes }) => bytes > 3e6 && require('node:worker_threads').parentPort.postMessage(0)
      new (require('ferromap').SpellDict)(['a']).addStream(chunks, { onProgress })`
    const run = () =>
      new Promise((resolve, reject) => {
        const worker = new Worker(program, { eval: true })
        worker
          .on('message', () => worker.terminate())
          .on('exit', resolve)
          .on('error', reject)
      })
    return [await run(), await run()]
  })
  same(exits, [1, 1])
})
