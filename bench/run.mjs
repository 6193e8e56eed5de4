// Runs the benchmark suites, each contender in a process of its own, and prints the ratios.

import { fail, output, readArguments } from '../scripts/lib/shell.mjs'
import { formatLine } from './harness/format.mjs'
import { saveResult } from './harness/results.mjs'
import { runRow } from './harness/row.mjs'
import { loadSuite, suiteNames } from './harness/suites.mjs'

const USAGE = `Usage: npm run bench -- [suite...] [options]

  --filter TEXT  only the rows whose name contains TEXT; may be repeated
  --quick        fewer samples, and no second run of the rows marked \`mixed\`
  --mixed        run the timed rows only in a process that has first used every collection
  --node PATH    measure on another Node
  --save         merge the results into bench/results/, for \`npm run bench:report\`

Suites: ${suiteNames().join(', ')}`

const flag = { type: 'boolean', default: false }
const options = {
  filter: { type: 'string', multiple: true, default: [''] },
  node: { type: 'string', default: process.execPath },
  quick: flag,
  mixed: flag,
  save: flag,
}
const { values: flags, positionals } = readArguments({ options, allowPositionals: true }, USAGE)
const unknown = positionals.find((name) => !suiteNames().includes(name))
if (unknown) fail(`There is no suite called ${unknown}.\n\n${USAGE}`)

const isSelected = ({ name }) =>
  flags.filter.some((text) => name.toLowerCase().includes(text.toLowerCase()))

function modesOf(row) {
  if (flags.mixed) return (row.unit ?? 'ns') === 'ns' ? ['mixed'] : []
  return row.mixed && !flags.quick ? ['clean', 'mixed'] : ['clean']
}

const version = output(flags.node, ['--version'], { cwd: '.' })
let rowsRun = 0
for (const suite of positionals.length > 0 ? positionals : suiteNames()) {
  const rows = (await loadSuite(suite)).filter(isSelected)
  if (rows.length > 0) console.log(`\n${suite}, on Node ${version}`)
  for (const row of rows) {
    for (const mode of modesOf(row)) {
      const result = runRow(suite, row, { mode, node: flags.node, quick: flags.quick })
      console.log(formatLine(row, mode, result))
      if (result.error) process.exitCode = 1
      if (flags.save) saveResult({ version, suite, row, mode, quick: flags.quick }, result)
      rowsRun++
    }
  }
}
if (rowsRun === 0) fail('No row matches.')
