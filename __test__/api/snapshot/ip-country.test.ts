import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync } from 'node:fs'
import { get } from 'node:http'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { json } from 'node:stream/consumers'
import { expect, onTestFinished, test } from 'vitest'
import { buildTable, countryOf } from '../../../examples/ip-country/table.mjs'
import { root } from '../../support/project'
import { Random, range } from '../../support/random'
import { scratchProject } from './support'

const SERVER = join(root, 'examples/ip-country/server.mjs')

// The blocks that are reserved for documentation, and the last, with made-up countries.
const RANGES = [
  '\ufefffirst,last,country',
  '198.51.100.0,198.51.100.255,BB',
  '3221225984,3221226111,AA',
  '"192.0.2.128","192.0.2.255","CC"',
  '',
  '255.255.255.0,255.255.255.255,ZZ',
].join('\r\n')

async function urlPrintedBy(server) {
  for await (const line of createInterface(server.stdout)) {
    const url = /http:\/\/127\.0\.0\.1:\d+/.exec(line)
    if (url) return url[0]
  }
  throw new Error('the server ended before it listened')
}

test('the example answers from two workers, and cleans up when it is stopped', async () => {
  const project = scratchProject()
  const args = ['--port', '0', '--workers', '2', '--ranges', project.write('ranges.csv', RANGES)]
  const env = { ...process.env, TMPDIR: project.folder }
  const server = spawn(process.execPath, [SERVER, ...args], { env })
  onTestFinished(() => void server.kill())
  const url = await urlPrintedBy(server)

  const workers = new Set()
  async function ask(path) {
    const [response] = await once(get(`${url}/${path}`, { agent: false }), 'response')
    const { country, worker } = await json(response)
    if (worker) workers.add(worker)
    return [response.statusCode, country]
  }
  for (const [path, ...expected] of [
    ['0.0.0.0', 404, null],
    ['192.0.1.255', 404, null],
    ['192.0.2.0', 200, 'AA'],
    ['192.0.2.127?from=test', 200, 'AA'],
    ['192.0.2.128', 200, 'CC'],
    ['192.0.3.0', 404, null],
    ['198.51.100.255', 200, 'BB'],
    ['255.255.255.255', 200, 'ZZ'],
    ['256.0.0.1', 400, undefined],
    ['', 400, undefined],
  ]) {
    expect(await ask(path), path).toEqual(expected)
  }

  // On Windows the system hands out the connections, and a killed process cannot clean up.
  if (process.platform === 'win32') return
  expect(workers.size).toBe(2)
  server.kill()
  expect(await once(server, 'close')).toEqual([0, null])
  expect(readdirSync(project.folder).filter((name) => name.startsWith('ip-country'))).toEqual([])
})

test('of ranges that overlap, the last to start wins, and then the shortest', () => {
  const project = scratchProject()
  const random = new Random(1)
  for (let round = 0; round < 50; round++) {
    const rows = [...'ABCDEF'].map((letter) => {
      const start = random.below(20)
      return [start, start + random.below(12), letter + letter]
    })
    const table = buildTable(project.write('ranges.csv', rows.join('\n')))
    const ranked = rows.toReversed().sort((one, other) => other[0] - one[0] || one[1] - other[1])
    const expected = (ip) => ranked.find(([start, end]) => start <= ip && ip <= end)?.[2] ?? null
    expect(range(33).map((ip) => countryOf(table, ip))).toEqual(range(33).map(expected))
  }
})

test.each([
  ['1,2,AA\n3,x,BB', 'ranges.csv:2: expected "first,last,country"'],
  ['first,last,country\n', 'ranges.csv has no ranges'],
])('the example refuses %j, and says why', (ranges, message) => {
  const project = scratchProject()
  const path = project.write('ranges.csv', ranges)
  expect(() => project.node(SERVER, '--port', '0', '--ranges', path)).toThrow(message)
})
