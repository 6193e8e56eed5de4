// Runs the benchmark suites, each contender in a process of its own, and prints the ratios.

import { fail, output, readArguments } from '../scripts/lib/shell.mjs'
import { formatLine } from './harness/format.mjs'
import { saveResult, savedResult } from './harness/results.mjs'
import { USUAL_SECONDS, runRow } from './harness/row.mjs'
import { loadSuite, suiteNames } from './harness/suites.mjs'

const QUICK_SECONDS = 0.25

const USAGE = `Usage: npm run bench -- [suite...] [options]

  --filter TEXT  only the rows whose name contains TEXT; may be repeated
  --headlines    only the rows of the chart
  --seconds N    how long to sample each contender (${USUAL_SECONDS})
  --quick        sample for ${QUICK_SECONDS} s, and make no second run of the rows marked \`mixed\`
  --mixed        run the timed rows only in a process that has first used every collection
  --node PATH    measure on another Node
  --save         merge the results into bench/results/, for \`npm run bench:report\`
  --resume       skip what is already saved for this Node, unless it failed or was not run

Suites: ${suiteNames().join(', ')}`

const flag = { type: 'boolean', default: false }
const options = {
  filter: { type: 'string', multiple: true, default: [''] },
  node: { type: 'string', default: process.execPath },
  seconds: { type: 'string' },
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

async function runModes(suite, row) {
  const modes = modesOf(row)
  const results = await runRow(suite, row, { modes, node: flags.node, seconds })
  for (const [i, mode] of modes.entries()) {
    const result = results[i]
    console.log(formatLine(row, mode, result))
    if (result.error) process.exitCode = 1
    const { costs, unavailable, error } = result
    if (flags.save)
      saveResult({ version, suite, row, mode }, { costs, unavailable, error, seconds })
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
