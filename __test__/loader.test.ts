// How the package finds its binary, what it says when it cannot, and its life in workers.

import { readFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, beforeEach, describe, expect, test } from 'vitest'
import { version } from '../package.json'
import { TARGETS, binaryName, hostPlatform } from '../scripts/lib/platforms.mjs'
import { flawOfBinary } from '../scripts/lib/release.mjs'
import { Project, root } from './support/project'

const HOST = hostPlatform()
const PACKAGE = `@ferromap/core-${HOST}`
const parts = readdirSync(join(root, 'dist/parts')).map((file) => `dist/parts/${file}`)
const binaryPath = join(root, 'dist', binaryName(HOST))

let project
beforeEach(() => {
  project = new Project()
})
afterEach(() => project.remove())

describe('loading', () => {
  beforeEach(() => {
    for (const file of ['package.json', 'dist/index.js', ...parts]) {
      project.write(`node_modules/ferromap/${file}`, readFileSync(join(root, file)))
    }
  })

  function installPackage(binary) {
    const manifest = readFileSync(join(root, 'npm', HOST, 'package.json'))
    project.write(`node_modules/${PACKAGE}/package.json`, manifest)
    project.write(`node_modules/${PACKAGE}/${binaryName(HOST)}`, binary)
  }

  const installStandIn = (source, name = PACKAGE) =>
    project.write(`node_modules/${name}/index.js`, source)

  /** `{ value }` from a working map, or the error of `require`. */
  function load(setUp = '', ...flags) {
    const program = `${setUp}
      try {
        const { IndexMap } = require('ferromap')
        console.log(JSON.stringify({ value: new IndexMap([['key', 7]]).get('key') }))
      } catch ({ code, message, cause }) {
        console.log(JSON.stringify({ code, message, cause: cause?.message }))
      }`
    return JSON.parse(project.node(...flags, project.write('load.cjs', program)))
  }

  /** Source that makes a process look like another platform's. */
  function posingAs(platform, musl = '/lib/ld-musl-x86_64.so.1') {
    const [system, arch, abi] = platform.split('-')
    const maps = abi === 'musl' ? musl : '/usr/lib/libc.so.6'
    return `
      Object.defineProperty(process, 'platform', { value: '${system}' })
      Object.defineProperty(process, 'arch', { value: '${arch}' })
      const fs = require('node:fs')
      const read = fs.readFileSync
      fs.readFileSync = (path, how) => (path === '/proc/self/maps' ? '${maps}' : read(path, how))`
  }

  test("takes the platform's package", () => {
    installPackage(readFileSync(binaryPath))
    expect(load()).toEqual({ value: 7 })
  })

  test('prefers a binary that was built beside the facade', () => {
    installPackage('not a binary')
    project.write(`node_modules/ferromap/dist/${binaryName(HOST)}`, readFileSync(binaryPath))
    expect(load()).toEqual({ value: 7 })
  })

  test('finds the C library without /proc', () => {
    installPackage(readFileSync(binaryPath))
    const withoutProc = `
      const fs = require('node:fs')
      const read = fs.readFileSync
      fs.readFileSync = (path, how) => read(String(path).replace(/^.proc/, '/absent'), how)`
    expect(load(withoutProc)).toEqual({ value: 7 })
  })

  test('finds musl where its loader is a link to another name', () => {
    const posing = `${posingAs('linux-x64-musl', '/usr/lib/x86_64-linux-musl/libc.so')}
      process.report.getReport = () => ({ header: {} })`
    expect(load(posing).message).toContain('linux-x64-musl (musl')
  })

  test.each([...TARGETS.keys()])('asks for the package of %s', (platform) => {
    const { name } = JSON.parse(readFileSync(join(root, 'npm', platform, 'package.json'), 'utf8'))
    installStandIn(`throw new Error('this is ${platform}')`, name)
    expect(load(posingAs(platform)).cause).toBe(`this is ${platform}`)
  })

  test.each([
    ['linux-x64-gnu', 'linux-x64-gnu (glibc'],
    ['linux-arm64-musl', 'linux-arm64-musl (musl, Node v'],
    ['darwin-arm64', 'darwin-arm64 (Node v'],
  ])('names the platform, the libc and the remedy when %s is missing', (platform, description) => {
    const { code, message, cause } = load(posingAs(platform))
    expect(code).toBe('ERR_FERROMAP_ADDON_MISSING')
    expect(message).toContain(description)
    expect(message).toContain(`Cause: @ferromap/core-${platform} is not installed`)
    expect(message).toContain(`Remedy: Run \`npm install @ferromap/core-${platform}@${version}\``)
    expect(cause).toContain(`@ferromap/core-${platform}`)
  })

  test('sends a platform without a package to the source', () => {
    const { code, message } = load(posingAs('freebsd-x64'))
    expect(code).toBe('ERR_FERROMAP_ADDON_MISSING')
    expect(message).toMatch(/freebsd-x64.*\n.*no prebuilt binary.*\n.*npm run build/)
  })

  test("gives the system's own reason for a binary that will not load", () => {
    installPackage('not a binary')
    const { code, message, cause } = load()
    expect(code).toBe('ERR_FERROMAP_ADDON_UNLOADABLE')
    expect(cause).toContain(binaryName(HOST))
    expect(message).toContain(`on ${HOST} (`)
    expect(message).toContain(`Cause: ${PACKAGE} did not load: ${cause}`)
    expect(message).toContain(`Remedy: Delete node_modules/${PACKAGE}. Run \`npm install`)
  })

  test('does not call a package missing when it lacks something else', () => {
    installStandIn("require('./absent.node')")
    expect(load().code).toBe('ERR_FERROMAP_ADDON_UNLOADABLE')
  })

  test('does not advise reinstalling when glibc is too old', () => {
    installStandIn(`throw new Error("libc.so.6: version \`GLIBC_2.99' not found")`)
    expect(load().message).toContain('Remedy: The binary was built for a newer glibc')
  })

  test('names the flag when addons are disabled', () => {
    installPackage(readFileSync(binaryPath))
    expect(load('', '--no-addons').message).toContain('Remedy: Start Node without --no-addons')
  })

  test.each([
    ["VERSION: '0.0.0-other'", 'is version 0.0.0-other with layout'],
    ['LAYOUT_VERSION: 0', `is version ${version} with layout 0,`],
    ['LAYOUT_VERSION: undefined', 'with layout unknown,'],
  ])('refuses a binary with %s', (change, complaint) => {
    installStandIn(`module.exports = { ...require(${JSON.stringify(binaryPath)}), ${change} }`)
    const { code, message } = load()
    expect(code).toBe('ERR_FERROMAP_ADDON_MISMATCH')
    expect(message).toContain(complaint)
    expect(message).toContain(`npm install ${PACKAGE}@${version}`)
  })
})

test('the binary is stripped and under 3.5 MB', () => {
  expect(flawOfBinary(binaryPath)).toBeUndefined()
})

describe('the bundle', () => {
  test('gives `import` and `require` the same exports', () => {
    const program = `
      import assert from 'node:assert'
      import { createRequire } from 'node:module'
      import * as imported from 'ferromap'
      const required = createRequire(import.meta.url)('ferromap')
      for (const name of Object.keys(required)) assert.strictEqual(imported[name], required[name])
      console.log(Object.keys(required).join(' '))`
    expect(project.link().node(project.write('same.mjs', program))).toContain('IndexMap')
  })

  test('declares its classes as constants, which V8 can fold', () => {
    const code = parts.map((file) => readFileSync(join(root, file), 'utf8')).join('\n')
    expect(code).toMatch(/^"use strict"/)
    expect(code).toMatch(/^const IndexMap = class/m)
    expect(code).not.toMatch(/^(var|let) \S+ = class\b/m)
    expect(code).toMatch(/^const require_base\$addon = require_base\.addon;$/m)
  })

  /** What `program` prints as JSON. It can call `loaded` for the names of the parts read so far. */
  function runWithParts(program) {
    const prelude = `
      const files = () => Object.keys(require.cache).map((file) => require('node:path').basename(file))
      const loaded = () => files().flatMap((file) => file.match(/^[a-z]+(?=-.*js$)/) ?? []).sort()`
    return JSON.parse(project.link().node(project.write('parts.cjs', `${prelude}\n${program}`)))
  }

  test('reads a part of the engine when a class first uses it', () => {
    const { before, after } = runWithParts(`
      const { LruCache } = require('ferromap')
      const before = loaded()
      new LruCache({ max: 1 }).set(1, 2)
      console.log(JSON.stringify({ before, after: loaded() }))`)
    expect(before).toEqual(['api', 'base'])
    expect(after).toContain('cache')
    expect(after).not.toContain('int')
  })

  test('reads the snapshots only when a collection is saved', () => {
    const { before, after } = runWithParts(`
      const { IndexMap } = require('ferromap')
      const map = new IndexMap([[1, 2]], { keys: 'u32' }).clone()
      const before = loaded()
      map.toBuffer()
      console.log(JSON.stringify({ before, after: loaded() }))`)
    expect(after.filter((part) => !before.includes(part))).toEqual(['snapshot'])
  })

  test('reads each part once, even if the cache of `require` is emptied in between', () => {
    const { value, after } = runWithParts(`
      const { IndexMap, MultiMap } = require('ferromap')
      new IndexMap([['a', 1]], { keys: 'string' })
      for (const file in require.cache) delete require.cache[file]
      const value = new MultiMap([['a', 1]], { keys: 'string' }).getAll('a')
      console.log(JSON.stringify({ value, after: loaded() }))`)
    expect(value).toEqual([1])
    expect(after).toContain('multi')
    expect(after).not.toContain('slots')
  })
})

describe('loaded only in workers', () => {
  /** Terminates workers, at various moments after `task` has called `started`. */
  function terminateDuring(task) {
    const worker = `
      const { parentPort } = require('node:worker_threads')
      const started = () => parentPort.postMessage('started')
      ;(${task})(require('ferromap'), started)`
    const main = `
      import { once } from 'node:events'
      import { setTimeout } from 'node:timers/promises'
      import { Worker } from 'node:worker_threads'
      for (const delay of [0, 3, 10, 30]) {
        const worker = new Worker('./worker.cjs')
        await once(worker, 'message')
        await setTimeout(delay)
        await worker.terminate()
      }
      // A thread that outlived its worker has time to touch what was freed.
      await setTimeout(200)
      console.log('clean exit')`
    project.link().write('worker.cjs', worker)
    return project.node(project.write('main.mjs', main))
  }

  test('the process survives a worker terminated in native calls', () => {
    const task = `({ IndexMap }, started) => {
      const keys = Uint32Array.from({ length: 100_000 }, (_, i) => i)
      for (started(); ; ) IndexMap.fromColumns(keys, keys, { keys: 'u32', values: 'u32' })
    }`
    expect(terminateDuring(task)).toBe('clean exit')
  })

  test('the process survives a worker terminated while Rust counts a file', () => {
    const words = Array.from({ length: 100_000 }, (_, i) => `word${i}`).join(' ')
    project.write('words.txt', `${words}\n`.repeat(16))
    const task = `async ({ Counter }, started) => {
      for (;;) {
        const counting = new Counter().addFile('words.txt', { onProgress() {} })
        started()
        await counting
      }
    }`
    expect(terminateDuring(task)).toBe('clean exit')
  })
})
