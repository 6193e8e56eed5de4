// Writes docs/benchmarks.md and its chart from the results that `npm run bench -- --save` kept.

import { rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { format, resolveConfig } from 'prettier'
import { fail, root } from '../scripts/lib/shell.mjs'
import { loadResults } from './harness/results.mjs'
import { describeSuite, loadSuite, suiteNames } from './harness/suites.mjs'
import { drawChart } from './report/chart.mjs'
import { writePage } from './report/page.mjs'

const runs = loadResults()
if (runs.length === 0) fail('There are no results yet. Run `npm run bench -- --save` first.')

// The suites give the rows and their order, so a row that was never measured shows as such, and a
// saved row that no suite has is left out.
const suites = []
for (const name of suiteNames()) {
  const rows = (await loadSuite(name)).map((row) => ({
    ...row,
    results: runs.map((run) => run.suites[name]?.[row.name] ?? {}),
  }))
  suites.push({ name, ...describeSuite(name), rows })
}

const [pagePath, chartPath] = ['md', 'svg'].map((type) => join(root, `docs/benchmarks.${type}`))
const headlines = suites.flatMap(({ rows }) => rows).filter((row) => row.headline)
const chart = drawChart(runs, headlines)
if (chart) writeFileSync(chartPath, chart)
else rmSync(chartPath, { force: true })

const page = writePage(runs, suites, { hasChart: Boolean(chart) })
writeFileSync(
  pagePath,
  await format(page, { ...(await resolveConfig(pagePath)), filepath: pagePath }),
)
console.log(`Wrote docs/benchmarks.md${chart ? ' and docs/benchmarks.svg' : ''}`)
