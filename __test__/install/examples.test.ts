// The examples for servers, run as a user would. They are here because they take seconds.

import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { pathToFileURL } from 'node:url'
import { beforeEach, expect, onTestFinished, test } from 'vitest'
import { Project, root } from '../support/project'

const CLUSTER = join(root, 'examples/cluster/main.mjs')

let project, env
beforeEach(() => {
  project = new Project()
  env = { ...process.env, TMPDIR: project.folder, TEMP: project.folder }
  return () => project.remove()
})

// The workers hold the same pipes as the example, so its output ends only when they all have.
test('the cluster loses nothing with a worker, and leaves no worker or file', () => {
  const output = project.run(process.execPath, [CLUSTER], env)
  expect(output.match(/is listening/g)).toHaveLength(5)
  expect(output).toMatch(/0 made and 60 cached, by \d workers; 40 refused/)
  expect(readdirSync(project.folder)).toEqual([])
})

test.skipIf(process.platform === 'win32')('Ctrl-C leaves no worker or file either', async () => {
  const example = spawn(process.execPath, [CLUSTER, '--serve'], { env, detached: true })
  onTestFinished(() => void example.kill())
  await once(createInterface(example.stdout), 'line')
  expect(readdirSync(project.folder)).toHaveLength(1)
  // A terminal signals the whole group.
  process.kill(-example.pid, 'SIGINT')
  expect(await once(example, 'close')).toEqual([0, null])
  expect(readdirSync(project.folder)).toEqual([])
})

test('without Redis or Valkey, the example says how to get one', () => {
  const starter = pathToFileURL(join(root, 'examples/support/redis-server.mjs'))
  const program = project.write('start.mjs', `await (await import('${starter}')).startRedis()`)
  const start = () => project.run(process.execPath, [program], { ...env, PATH: project.folder })
  expect(start).toThrow('apt-get install redis-server')
})
