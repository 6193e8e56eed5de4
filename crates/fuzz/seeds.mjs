// The inputs that each fuzz target starts from. The bytes before a text are the target's settings.

import { createHash } from 'node:crypto'
import { readFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'

const FIXTURES = join(import.meta.dirname, '../../__test__/api/snapshot/fixtures')

const TEXTS = [
  "To be, or not to be: that's the question.\r\nDon’t STOP\tme now_42\n",
  'Ça naïve İstanbul straße ΟΔΥΣΣΕΥΣ Привет, мир',
  '猫が好き。می\u200cروم co\u00adoperate ❤\ufe0f 😀 𐐀𐐁\u2028',
]

/** 猫が好き in Shift_JIS, EUC-JP and ISO-2022-JP, and Привет in windows-1251. */
const LEGACY_TEXTS = [
  '944c82aa8d4482ab',
  'c7ada4acb9a5a4ad',
  '1b2442472d242c3925242d1b2842',
  'cff0e8e2e5f2',
].map((hex) => Buffer.from(`${hex}20350a`.repeat(4), 'hex'))

const LISTS = [
  'the 5\nof 3\nnew york 2\n',
  '   50 the\r\n    3 of\r\n',
  'the\nof\nnaïve\n',
  '# a comment\nword,n\n"the, end",5\n"say ""hi""",3\n',
  'sep=;\nword;count\nthe;1.234\nof;3,0\n',
  'rank\tword\tn\n1\tthe\t5\n2\tof\t3\n',
  'word,rank\nthe,1\nof,2\n',
  '1. the 5\n2. of 3\n3. to 2\n',
  '"word" "n"\n"1" "the" 5\n"2" "of" 3\n',
  'the: 5\nof: 3\nto: 2\n',
  'the - 5\nof - 3\nto - 2\n',
  '猫 318 n\n跑 40 v\n',
  'the det 5\nof prep 3\n'.repeat(12),
  '3\nwalk/DGS\ncat/S\ndog/S\n',
  '{ "the": 5, "of": 3 }',
  'the 1e3\n\ufeff 4\nof 9007199254740991\n',
]

const WORDS = 'a an and ant antler be bee been naïve 猫 猫舌 😀 a-word-of-more-than-sixteen-bytes'

function inEachEncoding(text) {
  const marked = `\ufeff${text}`
  return [
    text,
    marked,
    Buffer.from(text, 'latin1'),
    Buffer.from(text, 'utf16le'),
    Buffer.from(marked, 'utf16le'),
    Buffer.from(marked, 'utf16le').swap16(),
  ]
}

const noise = (seed, outputLength) =>
  createHash('shake128', { outputLength }).update(`${seed}`).digest()

const range = (length) => Array.from({ length }, (_, i) => i)

/** Each body after each of the settings. */
const behind = (settings, bodies) =>
  settings.flatMap((bytes) =>
    bodies.map((body) => Buffer.concat([Buffer.from(bytes), Buffer.from(body)])),
  )

/** A choice of kind, and then no damage, or some. */
const withDamage = (kinds, bytesPerHit) =>
  range(kinds).flatMap((kind) => [
    [kind, 0],
    [kind, 2, ...noise(kind, 2 * bytesPerHit)],
  ])

const savedSnapshots = () =>
  readdirSync(FIXTURES, { recursive: true })
    .filter((name) => name.endsWith('.fmap'))
    .map((name) => readFileSync(join(FIXTURES, name)))

/** An even byte would end a list of calls after two or three, so few are left even. */
const longLists = (seed) => noise(seed, 2000).map((byte) => (byte < 4 ? byte : byte | 1))

export const SEEDS = {
  text: () =>
    behind(
      [0, 1, 2, 3, 12, 16].map((settings) => [settings, 6]),
      [...TEXTS.flatMap(inEachEncoding), ...LEGACY_TEXTS],
    ),
  frequencies: () => [
    ...behind([[0, 0]], [...LISTS.flatMap(inEachEncoding), ...LEGACY_TEXTS]),
    ...behind([[203, 3]], LISTS),
  ],
  shared_map: () => range(64).map(longLists),
  snapshot: () => [...behind(withDamage(8, 3), [WORDS]), ...savedSnapshots()],
  snapshot_index: () => behind(withDamage(16, 7), [WORDS]),
  snapshot_records: () =>
    behind(withDamage(5, 2), [Buffer.from('\0the\xfe\x01+s\xfe\0{"a":1}\xfe\0', 'latin1')]),
  tuple_keys: () => range(16).map((seed) => noise(seed, 200)),
}
