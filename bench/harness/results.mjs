// The saved results: a JSON file for each major version of Node.
//
//   { node, machine, date, suites: { [suite]: { [row]: { clean, mixed } } } }

import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { availableParallelism, cpus, totalmem, type } from 'node:os'
import { join } from 'node:path'
import { readJson, root } from '../../scripts/lib/shell.mjs'

const RESULTS = join(root, 'bench/results')

const describeMachine = () =>
  [
    cpus()[0].model.trim(),
    `${availableParallelism()} cores`,
    `${Math.round(totalmem() / 2 ** 30)} GiB`,
    `${type()} ${process.arch}`,
  ].join(', ')

export function saveResult({ version, suite, row, mode, quick }, result) {
  const path = join(RESULTS, `node-${parseInt(version.slice(1))}.json`)
  const machine = describeMachine()
  const saved = existsSync(path) ? readJson(path) : undefined
  // A file names one machine and one Node, so figures from another must not stay in it.
  const suites = saved?.machine === machine && saved.node === version ? saved.suites : {}
  const modes = ((suites[suite] ??= {})[row.name] ??= {})
  modes[mode] = quick ? { ...result, quick } : result

  const date = new Date().toISOString().slice(0, 10)
  const round = (_, value) => (typeof value === 'number' ? Number(value.toPrecision(5)) : value)
  mkdirSync(RESULTS, { recursive: true })
  writeFileSync(path, `${JSON.stringify({ node: version, machine, date, suites }, round, 2)}\n`)
}

/** Every saved file, the oldest Node first. */
export const loadResults = () =>
  (existsSync(RESULTS) ? readdirSync(RESULTS) : [])
    .filter((file) => file.endsWith('.json'))
    .sort()
    .map((file) => readJson(join(RESULTS, file)))
