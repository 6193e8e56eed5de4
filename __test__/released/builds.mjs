// Each release, built from git into the user's cache folder, which every checkout shares.

import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { CACHE } from '../../scripts/lib/runtimes.mjs'
import { run } from '../../scripts/lib/shell.mjs'
import { RELEASES } from './releases.mjs'

export const folderOf = ({ commit }) =>
  join(CACHE, `release-${commit}-${process.platform}-${process.arch}`)

export const exportsOf = (release) => createRequire(import.meta.url)(folderOf(release))

function build(release) {
  const folder = folderOf(release)
  console.error(`Building ${release.commit} into ${folder}`)
  mkdirSync(CACHE, { recursive: true })
  // Built aside, so that an interrupted build leaves no folder that looks complete.
  const cwd = mkdtempSync(`${folder}-`)
  run('git', ['archive', '--output', join(cwd, 'source.tar'), release.commit])
  run('tar', ['xf', 'source.tar'], { cwd })
  run(process.execPath, ['scripts/build.mjs'], { cwd })
  for (const name of ['source.tar', 'target', 'node_modules']) {
    rmSync(join(cwd, name), { recursive: true, force: true })
  }
  if (existsSync(folder)) rmSync(cwd, { recursive: true })
  else renameSync(cwd, folder)
}

/** Builds the releases that are not built yet. Vitest calls this once, before the tests. */
export function setup() {
  for (const release of RELEASES) if (!existsSync(folderOf(release))) build(release)
}
