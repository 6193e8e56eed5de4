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

const pathOf = (version) => join(RESULTS, `node-${parseInt(version.slice(1))}.json`)

// A file names one machine and one Node, so figures from another must not stay in it.
function savedSuites(version) {
  const saved = existsSync(pathOf(version)) ? readJson(pathOf(version)) : undefined
  return saved?.machine === describeMachine() && saved.node === version ? saved.suites : {}
}

export const savedResult = ({ version, suite, row, mode }) =>
  savedSuites(version)[suite]?.[row.name]?.[mode]

export function saveResult({ version, suite, row, mode }, result) {
  const suites = savedSuites(version)
  const modes = ((suites[suite] ??= {})[row.name] ??= {})
  modes[mode] = result

  const machine = describeMachine()
  const date = new Date().toISOString().slice(0, 10)
  const round = (_, value) => (typeof value === 'number' ? Number(value.toPrecision(5)) : value)
  mkdirSync(RESULTS, { recursive: true })
  writeFileSync(
    pathOf(version),
    `${JSON.stringify({ node: version, machine, date, suites }, round, 2)}\n`,
  )
}

/** Every saved file, the oldest Node first. */
export const loadResults = () =>
  (existsSync(RESULTS) ? readdirSync(RESULTS) : [])
    .filter((file) => file.endsWith('.json'))
    .sort()
    .map((file) => readJson(join(RESULTS, file)))
