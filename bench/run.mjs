// Runs the benchmark suites, each contender in a process of its own, and prints the ratios.

import { createRequire } from 'node:module'
import { resolve } from 'node:path'
import { folderOf, setup as buildReleases } from '../__test__/released/builds.mjs'
import { RELEASES } from '../__test__/released/releases.mjs'
import { fail, output, readArguments, root } from '../scripts/lib/shell.mjs'
import { compare, formatLine } from './harness/format.mjs'
import { USUAL_PAIRS, isPaired, runPairedRow } from './harness/paired.mjs'
import { saveResult, savedResult } from './harness/results.mjs'
import { USUAL_SECONDS, runRow } from './harness/row.mjs'
import { loadSuite, suiteNames } from './harness/suites.mjs'
import { readTrace, traceFile } from './support/trace.mjs'

const QUICK_SECONDS = 0.25
const QUICK_PAIRS = 3
/** No row may fall more than 10% below the release. */
const RELEASE_TARGETS = { floor: 0.9, goal: undefined, limit: undefined }

const USAGE = `Usage: npm run bench -- [suite...] [options]

  --filter TEXT  only the rows whose name contains TEXT; may be repeated
  --headlines    only the rows of the summary
  --seconds N    how long to sample each contender (${USUAL_SECONDS})
  --runs N       run each row in N sets of processes, and keep the median ratio (1)
  --pairs N      how often to run each side of a real program (${USUAL_PAIRS})
  --quick        sample for ${QUICK_SECONDS} s or ${QUICK_PAIRS} pairs, and make no second run of the rows marked \`mixed\`
  --mixed        run the timed rows only in a process that has first used every collection
  --node PATH    measure on another Node
  --trace FILE   replay this run of big-endian 32-bit keys in the cache rows, not the seeded trace
  --release      measure beside the last release, which is built from git, instead of the peers
  --beside DIR   the same, beside the build of ferromap in that folder
  --save         merge the results into bench/results/, for \`npm run bench:report\`
  --resume       skip what is already saved for this Node, unless it failed or was not run

Suites: ${suiteNames().join(', ')}`

const flag = { type: 'boolean', default: false }
const options = {
  filter: { type: 'string', multiple: true, default: [''] },
  node: { type: 'string', default: process.execPath },
  seconds: { type: 'string' },
  runs: { type: 'string' },
  pairs: { type: 'string' },
  beside: { type: 'string' },
  trace: { type: 'string' },
  release: flag,
  headlines: flag,
  quick: flag,
  mixed: flag,
  save: flag,
  resume: flag,
}
const { values: flags, positionals } = readArguments({ options, allowPositionals: true }, USAGE)
const unknown = positionals.find((name) => !suiteNames().includes(name))
if (unknown) fail(`There is no suite called ${unknown}.\n\n${USAGE}`)

const seconds = Number(flags.seconds ?? (flags.quick ? QUICK_SECONDS : USUAL_SECONDS))
if (!(seconds > 0 && seconds < Infinity)) fail(`--seconds takes a positive number.\n\n${USAGE}`)

function readCount(name, usual) {
  const count = Number(flags[name] ?? usual)
  if (Number.isInteger(count) && count > 0) return count
  return fail(`--${name} takes a positive integer.\n\n${USAGE}`)
}

const pairs = readCount('pairs', flags.quick ? QUICK_PAIRS : USUAL_PAIRS)
const runs = readCount('runs', 1)

if (flags.trace !== undefined) {
  // npm runs a script in the package's folder, and notes where it was called.
  const file = resolve(process.env.INIT_CWD ?? '', flags.trace)
  try {
    readTrace(file)
  } catch (error) {
    fail(error.message)
  }
  process.env.FERROMAP_BENCH_TRACE = file
}
if (traceFile() && (flags.save || flags.resume)) fail('Only results on the seeded trace are saved.')

function mainFileOf(folder) {
  try {
    return createRequire(import.meta.url).resolve(`${resolve(folder)}/`)
  } catch {
    return fail(`${folder} holds no build of ferromap.`)
  }
}

if (flags.release && !flags.beside) buildReleases()
const otherFolder = flags.beside ?? (flags.release ? folderOf(RELEASES.at(-1)) : undefined)
const builds = otherFolder && { ferromap: mainFileOf(root), release: mainFileOf(otherFolder) }
if (builds && (flags.save || flags.resume)) fail('Only results beside the peers are saved.')

const isSelected = ({ name, headline }) =>
  flags.filter.some((text) => name.toLowerCase().includes(text.toLowerCase())) &&
  (!flags.headlines || headline)

function modesOf(row) {
  if (flags.mixed) return (row.unit ?? 'ns') === 'ns' ? ['mixed'] : []
  return row.mixed && !flags.quick ? ['clean', 'mixed'] : ['clean']
}

const version = output(flags.node, ['--version'], { cwd: '.' })

function isSaved(suite, row, mode) {
  const saved = savedResult({ version, suite, row, mode })
  return saved?.costs !== undefined && Object.keys(saved.unavailable).length === 0
}

/** For each mode, the result of a run that failed, or else the one with the median ratio. */
async function runRepeatedly(suite, row, settings) {
  const byRun = []
  for (let run = 0; run < runs; run++) byRun.push(await runRow(suite, row, settings))
  return settings.modes.map((_, i) => {
    const results = byRun
      .map((byMode) => byMode[i])
      .sort((a, b) => compare(a).ratio - compare(b).ratio)
    return results.find(({ error }) => error) ?? results[(runs - 1) >> 1]
  })
}

async function runModes(suite, row) {
  const modes = modesOf(row)
  const settings = { modes, node: flags.node, seconds, pairs, builds }
  const results = isPaired(row)
    ? [runPairedRow(row, settings)]
    : await runRepeatedly(suite, row, settings)
  for (const [i, mode] of modes.entries()) {
    const result = results[i]
    console.log(formatLine(builds ? { ...row, ...RELEASE_TARGETS } : row, mode, result))
    if (result.error) process.exitCode = 1
    const sampling = isPaired(row) ? { pairs } : { seconds }
    if (flags.save) saveResult({ version, suite, row, mode }, { ...result, ...sampling })
  }
}

let rowsSelected = 0
for (const suite of positionals.length > 0 ? positionals : suiteNames()) {
  const selected = (await loadSuite(suite)).filter(
    (row) => isSelected(row) && modesOf(row).length > 0,
  )
  rowsSelected += selected.length
  const rows = selected.filter(
    (row) => !flags.resume || !modesOf(row).every((mode) => isSaved(suite, row, mode)),
  )
  if (rows.length === 0) continue
  console.log(`\n${suite}, on Node ${version}`)
  const start = performance.now()
  for (const row of rows) await runModes(suite, row)
  console.log(`  took ${Math.round((performance.now() - start) / 1000)} s`)
}
if (rowsSelected === 0) fail('No row matches.')
