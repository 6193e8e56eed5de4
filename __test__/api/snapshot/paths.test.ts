// What every method that takes a path does with links, owners, long names and permissions.

import { chownSync, lstatSync, readFileSync, readdirSync, statSync, symlinkSync } from 'node:fs'
import { dirname, relative } from 'node:path'
import { pathToFileURL } from 'node:url'
import { FrozenMap, SpellDict } from 'ferromap'
import { describe, expect, test } from 'vitest'
import { inChild } from '../../support/child'
import { root } from '../../support/project'
import { CLASSES, MAPPED_SIZE, sampleOf, scratchProject } from './support'

const isPosix = process.platform !== 'win32'

const WRITERS = [
  ...CLASSES.map((Class) => ({ Class, write: 'save', read: 'load' })),
  { Class: SpellDict, write: 'toFrequencyFile', read: 'fromFrequencyFile' },
].map((writer) => ({ ...writer, name: writer.Class.name }))

describe.each(WRITERS)('$name $write', ({ Class, write, read }) => {
  const save = (size, path) => sampleOf(Class, size)[write](path)
  const sizeIn = async (path) => (await Class[read](path)).size

  test('lets the later of two calls win, however the path is spelled', async () => {
    const project = scratchProject()
    const path = project.path('data/map')
    const spellings = [pathToFileURL(path), relative('.', path)]
    if (isPosix) {
      symlinkSync('data', project.path('folder-link'))
      symlinkSync('data/map', project.path('link'))
      spellings.push(project.path('folder-link/map'), project.path('link'))
    }
    const large = sampleOf(Class, MAPPED_SIZE / 4)
    for (const spelling of spellings) {
      await Promise.all([large[write](spelling), save(2, path)])
      expect(await sizeIn(path)).toBe(2)
    }
    expect(readdirSync(project.path('data'))).toEqual(['map'])
  })

  test.runIf(isPosix)('writes through links, also where they dangle', async () => {
    const project = scratchProject()
    const target = project.path('data/target')
    symlinkSync('../target', project.path('data/inner/second'))
    symlinkSync('data/inner', project.path('folder-link'))
    symlinkSync('folder-link/second', project.path('first'))
    for (const size of [2, 3]) {
      await save(size, project.path('first'))
      expect(await sizeIn(target)).toBe(size)
    }
    symlinkSync('loop', project.path('loop'))
    await expect(save(1, project.path('loop'))).rejects.toMatchObject({ code: 'ELOOP' })
    for (const link of ['first', 'data/inner/second', 'loop'])
      expect(lstatSync(project.path(link)).isSymbolicLink()).toBe(true)
  })

  test.runIf(process.getuid?.() === 0)('keeps the owner', async () => {
    const path = scratchProject().write('map', '')
    chownSync(path, 1234, 5678)
    await save(1, path)
    expect(statSync(path)).toMatchObject({ uid: 1234, gid: 5678 })
  })

  test.runIf(isPosix)('takes the longest names', async () => {
    const project = scratchProject()
    for (const name of ['a'.repeat(250), 'a'.repeat(255), `a${'😀'.repeat(63)}`]) {
      await save(2, project.path(name))
      expect(await sizeIn(project.path(name))).toBe(2)
    }
  })
})

test('a save goes on after an earlier one to its path has failed, and to the folder of its call', () => {
  const project = scratchProject()
  project.path('elsewhere/file')
  const program = `const { FrozenMap } = require('ferromap'), { promises: files } = require('node:fs')
    const { rename } = files
    files.rename = async () => { files.rename = rename; throw new Error('failed') }
    const saves = [1, 2].map((n) => new FrozenMap([[n, n]]).save('map'))
    process.chdir('elsewhere')
    Promise.allSettled(saves).then((all) => console.log(all.map(({ status }) => status).join()))`
  expect(project.node('--eval', program)).toBe('rejected,fulfilled')
  expect([...FrozenMap.open(project.path('map'))]).toEqual([[2, 2]])
})

test('on Windows a rename that is refused is tried again, but not for ever', () => {
  const project = scratchProject()
  const outcomes = inChild(
    async ({ FrozenMap }, path) => {
      const map = new FrozenMap([[1, 1]])
      const { promises: files } = require('node:fs')
      const { rename } = files
      Object.defineProperty(process, 'platform', { value: 'win32' })
      globalThis.setTimeout = (resume) => setImmediate(resume)
      const results = []
      for (let refusals of [3, Infinity]) {
        const refusal = Object.assign(new Error('in use'), { code: 'EPERM' })
        files.rename = (...paths) => (refusals-- > 0 ? Promise.reject(refusal) : rename(...paths))
        results.push(
          await map.save(path).then(
            () => 'saved',
            (error) => error.code,
          ),
        )
      }
      return results
    },
    { argument: project.path('data/map') },
  )
  expect(outcomes).toEqual(['saved', 'EPERM'])
  expect(readdirSync(project.path('data'))).toEqual(['map'])
})

const PERMISSION = ['--permission', '--experimental-permission'].find((flag) =>
  process.allowedNodeEnvironmentFlags.has(flag),
)

test.runIf(PERMISSION)("every method that takes a path obeys Node's permission model", async () => {
  const project = scratchProject()
  const folders = ['allowed', 'denied'].map((name) => project.path(name))
  for (const { Class, name, write } of WRITERS) {
    for (const folder of ['allowed', 'denied'])
      await sampleOf(Class, 3)[write](project.path(`${folder}/${name}.${write}`))
  }
  const flags = [
    PERMISSION,
    '--allow-addons',
    `--allow-fs-read=${root}/*`,
    `--allow-fs-read=${folders[0]}/*`,
    `--allow-fs-write=${folders[0]}/*`,
  ]
  const [allowed, denied] = inChild(
    async (ferromap, { folders, writers }) => {
      const outcomeOf = async (call) => {
        try {
          await call()
          return 'done'
        } catch (error) {
          return error.code
        }
      }
      const outcomes = folders.map(() => [])
      for (const [index, folder] of folders.entries()) {
        for (const { name, write, read } of writers) {
          const [Class, path] = [ferromap[name], `${folder}/${name}.${write}`]
          const calls = [() => Class[read](path), () => new Class()[write](path)]
          if (Class.open) calls.push(() => Class.open(path))
          if (Class.prototype.addFile) calls.push(() => new Class().addFile(`${folder}/text`))
          if (index === 0) require('node:fs').writeFileSync(`${folder}/text`, 'a word')
          for (const call of calls) outcomes[index].push(await outcomeOf(call))
        }
      }
      return outcomes
    },
    { flags, argument: { folders, writers: WRITERS } },
  )
  expect(new Set(allowed)).toEqual(new Set(['done']))
  expect(new Set(denied)).toEqual(new Set(['ERR_ACCESS_DENIED']))
  expect(readFileSync(project.path('allowed/SpellDict.toFrequencyFile'), 'utf8')).toBe('')
})

test.runIf(PERMISSION)('a SharedMap needs the permission both to read and to write', () => {
  const project = scratchProject()
  const paths = ['both', 'read', 'write', 'neither'].map((name) => project.path(`${name}/map`))
  const [both, read, write] = paths.map((path) => `${dirname(path)}/*`)
  const flags = [
    PERMISSION,
    '--allow-addons',
    ...[`${root}/*`, both, read].map((folder) => `--allow-fs-read=${folder}`),
    ...[both, write].map((folder) => `--allow-fs-write=${folder}`),
  ]
  function main({ SharedMap }, given) {
    const calls = [(path) => SharedMap.open(path).increment('n'), SharedMap.destroy]
    return given.map((path) =>
      calls.map((call) => {
        try {
          return call(path)
        } catch (error) {
          return error.code
        }
      }),
    )
  }
  const denied = ['ERR_ACCESS_DENIED', 'ERR_ACCESS_DENIED']
  expect(inChild(main, { flags, argument: paths })).toEqual([[1, true], denied, denied, denied])
  expect(paths.slice(1).flatMap((path) => readdirSync(dirname(path)))).toEqual([])
})
