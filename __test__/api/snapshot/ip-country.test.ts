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

const SAVED = {
  'comments and a title': '# (c) a vendor\nRanges of May\n\n10,19,AA\n// 20,29,ZZ\n30,39,NA',
  'the country first': 'AA,10,19\nNA,30,39',
  'a name with a comma before the country': '10,19,"Aa, Republic of",AA\n30,39,Naland,NA',
  'a header, and a continent': 'ip_start;ip_end;continent;country\n10;19;EU;AA\n30;39;AF;NA',
  'a header in a comment': '# IP FROM,IP TO,ASSIGNED,CTRY\n10,19,1700,AA\n30,39,1800,NA',
  'a header in another order': 'countryName,countryCode,lastIp,firstIp\nAa,AA,19,10\nNa,NA,39,30',
  'a header in German': 'von\tbis\tLand\n10\t19\taa\n30\t39\tna',
  'a range in no country': '"0","9","-","-"\n"10","19","AA","Aaland"\n"30","39","NA","Naland"',
  spaces: '0.0.0.10  0.0.0.19  AA\n0.0.0.30  0.0.0.39  NA',
  'UTF-16': Buffer.from('\ufeff10,19,AA\r\n30.0,39.0,NA', 'utf16le'),
}

test.each(Object.entries(SAVED))('the example reads a file with %s', (_, ranges) => {
  const table = buildTable(scratchProject().write('ranges.csv', ranges))
  const countries = [9, 10, 19, 20, 30, 39, 40].map((ip) => countryOf(table, ip))
  expect(countries).toEqual([null, 'AA', 'AA', null, 'NA', 'NA', null])
})

test.each([
  ['1,2,AA\n3,x,BB', ':2: expected an IPv4 address, got "x"'],
  ['#N/A,2,AA\n3,4,BB', ':1: expected an IPv4 address, got "#N/A"'],
  ['1,2,AA\n4,3,BB', ':2: the range ends at 3, before its start at 4'],
  ['1,2,EU,AA\n3,4,AF,BB', ':1: 2 columns could be the two letters of a country: add a header'],
  ['from,to,continent\n1,2,EU', ':2: no column has the two letters of a country'],
  ['7,1,2,AA\n8,3,4,BB', ':1: 3 columns could be addresses'],
  ['first,last,country\n1,2,Aa Republic', ':2: expected the two letters of a country'],
  ['::1,::2,AA', ':1: expected rows of "first,last,country" with IPv4 addresses'],
  [Buffer.of(0x1f, 0x8b, 8), ':1: it is gzip data'],
])('the example names the fault in %j', (ranges, message) => {
  expect(() => buildTable(scratchProject().write('ranges.csv', ranges))).toThrow(message)
})

test('the server says why it cannot start', () => {
  const project = scratchProject()
  const path = project.write('ranges.csv', 'first,last,country\n')
  const message = 'ranges.csv:1: expected rows of'
  expect(() => project.node(SERVER, '--port', '0', '--ranges', path)).toThrow(message)
})
