// Checks that each relative link of the manual leads to a file, and its anchor to a heading.

import { existsSync, readFileSync, readdirSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { root } from './support/project'

const read = (page) => readFileSync(join(root, page), 'utf8')
const withoutBlocks = (markdown) => markdown.replace(/^```[^]*?^```/gm, '')
const captures = (text, pattern) => Array.from(text.matchAll(pattern), (match) => match[1])

const linksOf = (markdown) =>
  captures(withoutBlocks(markdown).replace(/`[^`\n]*`/g, ''), /\]\(([^)\s]+)\)/g).filter(
    (link) => !/^https?:/.test(link),
  )

/** The anchors that GitHub makes of headings, and those that are written out. */
const anchorsOf = (markdown) => [
  ...captures(withoutBlocks(markdown), /^#+ (.+)/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  ),
  ...captures(markdown, /<a id="(.+?)">/g),
]

const brokenLinks = (page, markdown) =>
  linksOf(markdown).filter((link) => {
    const [file, anchor] = link.split('#')
    const target = file ? join(dirname(page), file) : page
    if (!existsSync(join(root, target))) return true
    return anchor !== undefined && !anchorsOf(read(target)).includes(anchor)
  })

const manual = readdirSync(join(root, 'docs'))
  .filter((file) => file.endsWith('.md'))
  .map((file) => `docs/${file}`)

test.each(['README.md', 'bench/README.md', 'crates/fuzz/README.md', ...manual])(
  'the links of %s lead somewhere',
  (page) => expect(brokenLinks(page, read(page))).toEqual([]),
)

test('the README leads to every page', () => {
  const linked = linksOf(read('README.md'))
  expect(manual.filter((page) => !linked.includes(page))).toEqual([])
})

test('a missing file and a missing anchor are found', () => {
  const markdown = '[a](errors.md#limits) [`b`](absent.md) [c](errors.md#absent) [d](#absent)'
  expect(brokenLinks('docs/kinds.md', markdown)).toEqual([
    'absent.md',
    'errors.md#absent',
    '#absent',
  ])
})
