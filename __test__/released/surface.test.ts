// A release's names, examples and type tests, on today's build.

import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import * as today from 'ferromap'
import { describe, expect, test } from 'vitest'
import { COMPILERS, compile } from '../support/compile'
import { examplesOf } from '../support/examples'
import { pagesOf, runExamples } from '../support/manual'
import { root } from '../support/project'
import { exportsOf, folderOf } from './builds.mjs'
import { publicMembers } from './members'
import { RELEASES } from './releases.mjs'

const exportedNames = (checkout) =>
  readFileSync(join(checkout, 'index.d.ts'), 'utf8')
    .match(/^export \{([^}]*)\}/m)[1]
    .match(/\w+(?=,)/g)

describe.each(RELEASES)('release $version', (release) => {
  const folder = folderOf(release)

  test('every exported name is still declared', () => {
    expect(exportedNames(root)).toEqual(expect.arrayContaining(exportedNames(folder)))
  })

  test.each(Object.entries(exportsOf(release)))('%s has every member', (name, Released) => {
    const Today = today[name]
    expect(Today.name).toBe(Released.name)
    for (const Base of [Map, Set]) {
      if (Released.prototype instanceof Base) expect(Today.prototype).toBeInstanceOf(Base)
    }
    const lost = (before, after) => {
      const kept = publicMembers(after)
      return [...publicMembers(before, folder)].filter(([key, sort]) => kept.get(key) !== sort)
    }
    expect(lost(Released, Today)).toEqual([])
    expect(lost(Released.prototype, Today.prototype)).toEqual([])
  })

  // The first release has a `ts` block that is no program.
  test.each(pagesOf(folder))('the examples of %s run', (name, markdown) => {
    runExamples(
      name,
      examplesOf(markdown).filter(({ isTypeScript }) => !isTypeScript),
    )
  })

  test.each(COMPILERS)('its type tests compile under %s', (compiler) => {
    expect(compile(join(folder, '__test__/types'), compiler, 'esnext')).toBe('')
  })
})
