// Runs the vitest suite on musl, the C library of Alpine, with the binary as it is published.

import { spawnSync } from 'node:child_process'
import { renameSync } from 'node:fs'
import { join } from 'node:path'
import { SETUP, requireHost, requireProgram, requireTarget } from './lib/cross.mjs'
import { runSuiteThrough } from './lib/launcher.mjs'
import { TARGETS, binaryName } from './lib/platforms.mjs'
import { fetchMuslNode } from './lib/runtimes.mjs'
import { fail, readArguments, root, run } from './lib/shell.mjs'

const USAGE = `Usage: npm run test:musl -- [filter...]

A filter selects test files by path.`

const PLATFORM = 'linux-x64-musl'
const NODE_VERSION = 24
/** Node crashes on 1.2.3. */
const OLDEST_MUSL = '1.2.5'

function requireMusl() {
  // Given no program to run, the loader prints its version.
  const { stderr } = spawnSync('/lib/ld-musl-x86_64.so.1', { encoding: 'utf8' })
  const version = stderr?.match(/^Version (\S+)/m)?.[1]
  if (version?.localeCompare(OLDEST_MUSL, 'en', { numeric: true }) >= 0) return
  fail(`This needs musl ${OLDEST_MUSL} or later, and found ${version ?? 'none'}. ${SETUP}`)
}

const filters = readArguments({ allowPositionals: true }, USAGE).positionals
requireHost()
requireMusl()
requireProgram('python3')
requireTarget(TARGETS.get(PLATFORM))

run(process.execPath, ['scripts/build-release.mjs', PLATFORM])
const [built, loaded] = ['binaries', 'dist'].map((name) => join(root, name, binaryName(PLATFORM)))
renameSync(built, loaded)

const args = ['run', '--project=unit', ...filters]
if (!runSuiteThrough('musl', [fetchMuslNode(NODE_VERSION)], args)) process.exitCode = 1
