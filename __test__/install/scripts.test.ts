// The scripts around a release, and a fresh clone on a machine without Rust. Nothing is published.

import { readFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, beforeEach, describe, expect, test } from 'vitest'
import { version } from '../../package.json'
import { TARGETS, binaryName } from '../../scripts/lib/platforms.mjs'
import { planPublication } from '../../scripts/lib/publication.mjs'
import { output } from '../../scripts/lib/shell.mjs'
import { Project, root } from '../support/project'
import { copyOfCheckout } from './checkout'
import { userEnv, withoutRust } from './consumer-checks'

let project
beforeEach(() => {
  project = new Project()
})
afterEach(() => project.remove())

test.each(['start', 'test'])('`npm %s` on a fresh clone says where to get Rust', (script) => {
  const options = { cwd: copyOfCheckout(project), env: withoutRust(project) }
  expect(() => output('npm', [script], options)).toThrow(/needs Rust[^]*https:\/\/rustup\.rs/)
})

test('`npm version` commits one version for the packages and the crates', () => {
  const cwd = copyOfCheckout(project)
  output('npm', ['version', '9.8.7-rc.1'], { cwd, env: userEnv })
  expect(output('git', ['status', '--porcelain'], { cwd })).toBe('')
  const read = (file) => readFileSync(join(cwd, file), 'utf8')
  for (const platform of TARGETS.keys()) {
    expect(JSON.parse(read(`npm/${platform}/package.json`)).version).toBe('9.8.7-rc.1')
  }
  expect(read('Cargo.lock')).toContain('name = "ferromap-node"\nversion = "9.8.7-rc.1"')
})

describe('a release', () => {
  /** Packs `contents` in place of each platform's binary. */
  function pack(platforms, contents = 'binary') {
    for (const platform of platforms) project.write(binaryName(platform), contents)
    const folders = ['--binaries', project.folder, '--out', project.folder]
    project.node(join(root, 'scripts/pack.mjs'), ...folders)
  }

  test('is every platform and then the root, with provenance', () => {
    pack(TARGETS.keys())
    const plan = planPublication(`v${version}`, project.folder)
    const names = [...TARGETS.keys()].map((platform) => `@ferromap/core-${platform}`)
    expect(plan.map(({ spec }) => spec)).toEqual(
      [...names, 'ferromap'].map((name) => `${name}@${version}`),
    )
    for (const { args } of plan) expect(args).toContain('--provenance')
  })

  test('has a root that pins every platform', () => {
    pack(TARGETS.keys())
    const manifest = project.run('tar', ['-xOf', `ferromap-${version}.tgz`, 'package/package.json'])
    const pins = readdirSync(join(root, 'npm')).map((name) => [`@ferromap/core-${name}`, version])
    expect(JSON.parse(manifest).optionalDependencies).toEqual(Object.fromEntries(pins))
  })

  test('is refused without one of its platforms', () => {
    pack(['linux-x64-gnu'])
    expect(() => planPublication(`v${version}`, project.folder)).toThrow(/lacks .*darwin-arm64/)
  })

  test('is refused under the tag of another version', () => {
    expect(() => planPublication('v0.0.0', project.folder)).toThrow('The tag is v0.0.0')
  })

  test('is refused with a binary that is too large, or not stripped', () => {
    expect(() => pack(['linux-x64-gnu'], new Uint8Array(3.5e6))).toThrow('must stay under')
    expect(() => pack(['linux-x64-gnu'], '\0.symtab\0')).toThrow('is not stripped')
  })
})
