// The three ways to install the package, each into a project of its own.

import {
  appendFileSync,
  cpSync,
  existsSync,
  readFileSync,
  readdirSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, test } from 'vitest'
import { version } from '../../package.json'
import { TARGETS, binaryName, hostPlatform, platformsIn } from '../../scripts/lib/platforms.mjs'
import { binOf, output } from '../../scripts/lib/shell.mjs'
import { root } from '../support/project'
import { checkConsumer, filesOf, userEnv, withoutRust } from './consumer-checks'
import { copyOfCheckout } from './checkout'

const HOST = hostPlatform()
const TARBALL = `ferromap-${version}.tgz`
const INSTALL = ['install', '--no-audit', '--no-fund']
const withFiles = (folder) => [
  folder,
  ...readdirSync(join(root, folder))
    .map((file) => `${folder}/${file}`)
    .sort(),
]
const WITHOUT_BINARY = [
  'LICENSE',
  'README.md',
  'dist',
  ...withFiles('dist/adapters'),
  'dist/index.js',
  ...withFiles('dist/parts'),
  'index.d.ts',
  'package.json',
]

/** Installs tarballs with no compiler, no install script and no registry. */
const installPrebuilt = (project, ...tarballs) =>
  project.run(
    'npm',
    [...INSTALL, '--ignore-scripts', '--offline', ...tarballs],
    withoutRust(project),
  )

const publint = (project, tarball) => project.node(binOf('publint'), 'run', '--strict', tarball)

function checkPackaging(project) {
  test('publint is clean', () => expect(publint(project, TARBALL)).toContain('All good'))

  test('arethetypeswrong is clean', () => {
    const report = project.node(binOf('@arethetypeswrong/cli', 'attw'), TARBALL)
    expect(report).toContain('No problems found')
  })
}

describe('the tarball of `npm pack`', () => {
  const project = checkConsumer((project) => {
    output('npm', ['pack', '--pack-destination', project.folder], { env: userEnv })
    installPrebuilt(project, `./${TARBALL}`)
  })
  checkPackaging(project)

  test("it carries the host's binary, and no source", () => {
    const files = filesOf(project, 'ferromap')
    expect(files).toContain(`dist/${binaryName(HOST)}`)
    expect(files.filter((file) => !file.endsWith('.node'))).toEqual(WITHOUT_BINARY)
  })
})

describe('the release layout', () => {
  const platformTarball = `ferromap-core-${HOST}-${version}.tgz`
  const project = checkConsumer((project) => {
    output('npm', ['run', 'pack:local', '--', '--out', project.folder], { env: userEnv })
    installPrebuilt(project, `./${TARBALL}`, `./${platformTarball}`)
  })
  checkPackaging(project)

  test('the root has no binary and no script, and pins the platforms that were packed', () => {
    expect(filesOf(project, 'ferromap')).toEqual(WITHOUT_BINARY)
    const manifest = JSON.parse(readFileSync(project.path('node_modules/ferromap/package.json')))
    expect(manifest).not.toHaveProperty('scripts')
    expect(manifest).not.toHaveProperty('dependencies')
    const pins = platformsIn(join(root, 'dist')).map((name) => [`@ferromap/core-${name}`, version])
    expect(manifest.optionalDependencies).toEqual(Object.fromEntries(pins))
  })

  test('`npm ci` takes its lock file', () => {
    project.run('npm', ['ci', '--offline', '--no-audit'], userEnv)
    expect(project.node('--print', "new (require('ferromap').IndexSet)('ab').size")).toBe('2')
  })

  test("the platform's package has the binary", () => {
    const files = ['LICENSE', 'README.md', binaryName(HOST), 'package.json']
    expect(filesOf(project, `@ferromap/core-${HOST}`)).toEqual(files)
    expect(publint(project, platformTarball)).not.toMatch(/error|warning/i)
  })
})

/** Cargo then rewrites an input of the build that is running it, which must keep its binary. */
function outdateCargoLock(repository) {
  const path = join(repository, 'Cargo.lock')
  const lock = readFileSync(path, 'utf8')
  const outdated = lock.replace(/(?<=name = "ferromap-node"\nversion = ")[^"]+/, '0.0.0')
  expect(outdated).not.toBe(lock)
  writeFileSync(path, outdated)
}

/** The other routes test the optimized binary, and optimizing it again would take minutes. */
function skipOptimizing(repository) {
  const settings = ['core', 'node'].map((name) => `ferromap-${name}.opt-level = 0\n`).join('')
  appendFileSync(join(repository, 'Cargo.toml'), `\n[profile.release.package]\n${settings}`)
}

describe('a git URL', () => {
  const project = checkConsumer((project) => {
    const repository = copyOfCheckout(project, (folder) => {
      outdateCargoLock(folder)
      skipOptimizing(folder)
    })
    // Cargo starts from a copy of this checkout's cache. It still compiles both of our crates,
    // which are newer, but not the crates they depend on.
    const cache = project.path('cargo-cache')
    for (const folder of ['release', join(TARGETS.get(HOST), 'release')]) {
      const built = join(process.env.CARGO_TARGET_DIR ?? join(root, 'target'), folder)
      if (!existsSync(built)) continue
      cpSync(built, join(cache, folder), { recursive: true, preserveTimestamps: true })
    }
    const url = `git+${pathToFileURL(repository)}`
    project.run('npm', [...INSTALL, '--prefer-offline', url], {
      ...userEnv,
      CARGO_TARGET_DIR: cache,
    })
  })

  test('it holds what was built, and no source', () => {
    const files = [...WITHOUT_BINARY, `dist/${binaryName(HOST)}`].sort()
    expect(filesOf(project, 'ferromap')).toEqual(files)
  })
})
