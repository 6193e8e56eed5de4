import { gzipSync } from 'node:zlib'
import { FrozenMap, IntMap } from 'ferromap'
import { describe, expect, test } from 'vitest'
import { range } from '../../support/random'
import {
  CLASSES,
  HEAD_BYTES,
  MAPPED_SIZE,
  MUTABLES,
  each,
  readersOf,
  reseal,
  sampleOf,
  scratchProject,
  sectionsOf,
  viewOf,
  withCode,
} from './support'

function changed(bytes, change) {
  const copy = bytes.slice()
  change(copy, viewOf(copy))
  return copy
}

function codeOf(read) {
  try {
    read()
  } catch (error) {
    return error.code.replace('ERR_FERROMAP_', '')
  }
}

describe.each(each(CLASSES))('$name', ({ Class }) => {
  const version = MUTABLES.includes(Class) ? 2 : 1

  // The mutable classes share their readers, so one of them stands for all at the larger size.
  const sizes = version === 1 || Class === IntMap ? [10, MAPPED_SIZE] : [10]

  test.each(sizes)('of %i entries is refused by every reader, which says why', async (size) => {
    const bytes = sampleOf(Class, size).toBuffer()
    const Other = CLASSES.at(CLASSES.indexOf(Class) - 1)
    const text = Buffer.from(bytes).toString('latin1')
    const cases = [
      [new Uint8Array(0), 'TRUNCATED', /is empty/],
      [bytes.subarray(0, 50), 'TRUNCATED', /cut short.*got 50/],
      [
        bytes.subarray(0, -1),
        'TRUNCATED',
        RegExp(`expected ${bytes.length} bytes, got ${bytes.length - 1}`),
      ],
      [Buffer.concat([bytes, Buffer.of(10)]), 'DAMAGED', /runs on/],
      [changed(bytes, (copy) => (copy[copy.length >> 1] ^= 1)), 'DAMAGED', /checksum/],
      [changed(bytes, (copy) => (copy[copy.length - 1] ^= 1)), 'DAMAGED', /checksum/],
      [changed(bytes, (copy) => (copy[66] ^= 1)), 'DAMAGED', /head/],
      [
        changed(bytes, (copy) => copy[8]++),
        'NEWER_VERSION',
        RegExp(`version ${version}, got ${version + 1}; upgrade`),
      ],
      [
        sampleOf(Other, 3).toBuffer(),
        'WRONG_CLASS',
        RegExp(`expected ${Class.name}, got ${Other.name}`),
      ],
      [Buffer.from('[["a",1]]'), 'NOT_A_SNAPSHOT', /starts with "\[\[/],
      [gzipSync(bytes), 'NOT_A_SNAPSHOT', /compressed/],
      [Buffer.from(Buffer.from(bytes).toString()), 'NOT_A_SNAPSHOT', /as text/],
      [Buffer.from(text, 'utf16le'), 'NOT_A_SNAPSHOT', /as text/],
      [Buffer.from(text.replaceAll('\r\n', '\n'), 'latin1'), 'NOT_A_SNAPSHOT', /as text/],
      // A sound head that claims four gigabytes more.
      [
        reseal(
          changed(bytes, (_, view) =>
            view.setBigUint64(Class === IntMap ? 88 : 72, 2n ** 32n - 1n, true),
          ),
        ),
        'TRUNCATED',
        /cut short/,
      ],
      [
        reseal(changed(bytes, (_, view) => view.setBigUint64(120, 2n ** 64n - 1n, true))),
        'DAMAGED',
        /head/,
      ],
      [
        reseal(changed(bytes, (_, view) => view.setBigUint64(24, 2n ** 28n, true))),
        'DAMAGED',
        /head|keys/,
      ],
    ]
    for (const [way, read] of readersOf(Class, scratchProject())) {
      for (const [data, code, message] of cases) {
        await expect(read(data), way).rejects.toMatchObject(withCode(code, message))
      }
    }
  })

  test('is refused with any one bit flipped, and when cut anywhere', () => {
    const bytes = sampleOf(Class, 5).toBuffer()
    for (const at of range(bytes.length)) {
      const flipped = changed(bytes, (copy) => (copy[at] ^= 1 << (at % 8)))
      const code =
        at < 8 ? 'NOT_A_SNAPSHOT' : at < 12 && flipped[at] > bytes[at] ? 'NEWER_VERSION' : 'DAMAGED'
      expect(codeOf(() => Class.fromBuffer(flipped))).toBe(code)
      expect(codeOf(() => Class.fromBuffer(bytes.subarray(0, at)))).toBe('TRUNCATED')
    }
  })

  test('with verify: false skips the checksum, but not the head or the length', async () => {
    const sample = sampleOf(Class, sizes.at(-1))
    const bytes = sample.toBuffer()
    const options = { verify: false }
    for (const [, read] of readersOf(Class, scratchProject())) {
      const unsummed = changed(bytes, (copy) => (copy[copy.length - 1] ^= 1))
      expect((await read(unsummed, options)).equals(sample)).toBe(true)
      const beheaded = changed(bytes, (copy) => (copy[HEAD_BYTES - 1] ^= 1))
      await expect(read(beheaded, options)).rejects.toMatchObject(withCode('DAMAGED'))
      await expect(read(bytes.subarray(0, -1), options)).rejects.toMatchObject(
        withCode('TRUNCATED'),
      )
    }
  })

  test('names the file that it refuses', async () => {
    const path = scratchProject().write('notes.txt', 'notes')
    await expect(Class.load(path)).rejects.toThrow(`${path}: the data is not a ferromap snapshot`)
  })
})

test('the checksums are CRC-32 as zlib has it, on one thread or two', () => {
  for (const size of [3, 600_000]) {
    const keys = Float64Array.from(range(size))
    const bytes = FrozenMap.fromColumns(keys, keys, { values: 'f64' }).toBuffer()
    expect(Buffer.compare(reseal(bytes.slice()), bytes)).toBe(0)
    expect(FrozenMap.fromBuffer(bytes).size).toBe(size)
  }
})

test('a hash table that is larger than this release would make it is read', () => {
  const bytes = new FrozenMap([], { keys: 'string' }).toBuffer()
  const [start] = sectionsOf(bytes)[6]
  const roomy = new Uint8Array(start + 1024 + 4)
  roomy.set(bytes.subarray(0, start))
  viewOf(roomy).setUint32(64 + 8 * 6, 1024, true)
  expect(FrozenMap.fromBuffer(reseal(roomy)).has('a')).toBe(false)
})
