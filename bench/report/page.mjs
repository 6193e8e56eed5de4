// The text and the tables of docs/benchmarks.md. A row has `results`: one for each run, by mode.

import { compare, formatCost, formatNumber } from '../harness/format.mjs'
import { USUAL_PAIRS, isPaired } from '../harness/paired.mjs'
import { USUAL_SECONDS } from '../harness/row.mjs'

/** The values that a setting of the runner had, and the option that asks for the least of them. */
function describeSetting(lines, name, usual) {
  const values = lines.flatMap((line) => line[name] ?? []).sort((a, b) => a - b)
  const [least = usual, most = usual] = [values[0], values.at(-1)]
  return {
    range: least === most ? `${least}` : `${least} to ${most}`,
    option: least === usual ? '' : ` --${name} ${least}`,
  }
}

function describeMethod(lines) {
  const seconds = describeSetting(lines, 'seconds', USUAL_SECONDS)
  const pairs = describeSetting(lines, 'pairs', USUAL_PAIRS)
  const command = `npm run bench -- --save${seconds.option}${pairs.option}`
  return `## Method

\`\`\`sh
${command}               # this Node
${command} --node PATH   # another Node
${'npm run bench:report'.padEnd(command.length)}               # this page and its chart
\`\`\`

- Every contender runs in a process of its own, on the same seeded input. A row fails if their
  answers differ. The processes take short turns, one at a time, so a machine whose speed drifts
  slows them all alike.
- A time is the median for one operation. Calls are repeated for ${seconds.range} s, and four
  times at least, and the first quarter of them is dropped as warm-up.
  Input such as fresh strings is made outside the timing.
- Memory and pauses are measured by the row's own code, in one run.
- A real program is run ${pairs.range} times on each side, the sides alternating, and start-up three
  times as often. A figure is the median of its side, and the ratio is the median over the pairs, so
  it can differ a little from the quotient of the figures. A row fails if any two outputs differ.
- _Mixed_ is the same work in a process that has first used every key kind and collection.
  V8 optimises a function for all that it has seen, so this is closer to a large program. Both
  ratios use the same figure for the peer.
- The _floor_ is the least ratio that the project accepts for a row, and the _goal_ is the one it
  aims for.
- Figures vary from run to run and between machines. Read a ratio near 1 as a tie.

The rows are defined in [bench/suites](../bench/suites), and [bench/README.md](../bench/README.md)
says how to add one.`
}

const escape = (text) => text.replace(/[\\|<*_[]/g, '\\$&').replace(/\s+/g, ' ')

function table(head, lines) {
  return [head.map(([title]) => title), head.map(([, rule = '--']) => rule), ...lines]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n')
}

const modesOf = (row) =>
  row.mixed || row.results.some(({ mixed }) => mixed) ? ['clean', 'mixed'] : ['clean']

/** A row in one mode on one Node. */
function lineOf(row, mode, run) {
  const result = row.results[run][mode] ?? {}
  const { costs = {}, unavailable = {}, error, seconds, pairs } = result
  return { row, costs, unavailable, error, seconds, pairs, ...compare(result) }
}

const linesOf = (rows, run) =>
  rows.flatMap((row) => modesOf(row).map((mode) => lineOf(row, mode, run)))

const marked = (text, isMiss) => (isMiss ? `**${text}** ▼` : text)

function costCell({ row, ours, error }) {
  if (ours === undefined) return error ? `failed: ${escape(error)}` : 'not measured'
  return marked(formatCost(ours, row.unit), ours >= row.limit)
}

const ratioCell = ({ row, ratio }) =>
  ratio === undefined ? '' : marked(`${formatNumber(ratio)}×`, ratio < row.floor)

const peersCell = ({ row, costs, unavailable }) =>
  [
    ...Object.entries(costs)
      .slice(1)
      .map(([name, cost]) => `${escape(name)} ${formatCost(cost, row.unit)}`),
    ...Object.keys(unavailable).map((name) => `${escape(name)} unavailable`),
  ].join(', ')

function mixedCell(row, run) {
  if (!modesOf(row).includes('mixed')) return ''
  const line = lineOf(row, 'mixed', run)
  return line.ratio === undefined ? costCell(line) : `${ratioCell(line)} (${costCell(line)})`
}

const wasRun = ({ seconds, pairs }) => (seconds ?? pairs) !== undefined

function tableOf(rows, run) {
  const lines = rows.map((row) => {
    const clean = lineOf(row, 'clean', run)
    return [
      escape(row.name),
      costCell(clean),
      peersCell(clean),
      ratioCell(clean),
      mixedCell(row, run),
      row.floor ?? '',
      row.goal ?? '',
      row.limit ? formatCost(row.limit, row.unit) : '',
    ]
  })
  const isUsed = (_, column) => lines.some((cells) => cells[column] !== '')
  return table(
    COLUMNS.filter(isUsed),
    lines.map((cells) => cells.filter(isUsed)),
  )
}

/** A suite on one Node. Rows that were not run there are counted, and not listed. */
function sectionOf(rows, { node }, run) {
  const shown = rows.filter((row) => linesOf([row], run).some(wasRun))
  const heading = `**Node ${node.slice(1)}**`
  if (shown.length === 0) return [`${heading}: not measured.`]
  const part =
    shown.length < rows.length ? `: ${shown.length} of ${rows.length} rows measured.` : ''
  return [heading + part, tableOf(shown, run)]
}

function summaryOf({ node, machine, date }, allLines) {
  const lines = allLines.filter(wasRun)
  const count = (test, among = lines) => `${among.filter(test).length} of ${among.length}`
  const having = (key) => lines.filter(({ row }) => row[key] !== undefined)
  return [
    node.slice(1),
    count(wasRun, allLines),
    count(
      ({ ratio }) => ratio > 1,
      lines.filter(({ row }) => isPaired(row) || Object.keys(row.contenders).length > 1),
    ),
    count(({ row, ratio }) => ratio >= row.floor, having('floor')),
    count(({ row, ratio }) => ratio >= row.goal, having('goal')),
    escape(machine),
    date,
  ]
}

const RIGHT = '--:'
const SUMMARY = [
  ['Node'],
  ['Rows run'],
  ['Rows won'],
  ['Floors reached'],
  ['Goals reached'],
  ['Machine'],
  ['Date'],
]
const COLUMNS = [
  ['Work'],
  ['ferromap', RIGHT],
  ['Peers'],
  ['Ratio', RIGHT],
  ['Mixed', RIGHT],
  ['Floor', RIGHT],
  ['Goal', RIGHT],
  ['Limit', RIGHT],
]

/** Markdown, for prettier to lay out. */
export function writePage(runs, suites, { hasChart }) {
  const allRows = suites.flatMap(({ rows }) => rows)
  return [
    '<!-- Written by `npm run bench:report`. Edit bench/report/, not this file. -->',
    '# Benchmarks',
    `A ratio is the best peer's cost divided by ferromap's, measured in the same run: above 1
ferromap wins, and below 1 it loses. ▼ marks a missed floor or limit. _Mixed_ is the ratio, and
ferromap's cost, in a process that has used every collection; the totals count it as a row of its own.
Every measured row is shown, and the [method](#method) follows them.`,
    ...(hasChart ? ['![The ratios of the headline rows](benchmarks.svg)'] : []),
    table(
      SUMMARY,
      runs.map((run, i) => summaryOf(run, linesOf(allRows, i))),
    ),
    ...suites.flatMap(({ name, description, rows }) => [
      `## ${name}`,
      description,
      ...runs.flatMap((run, i) => sectionOf(rows, run, i)),
    ]),
    describeMethod(runs.flatMap((_, run) => linesOf(allRows, run))),
  ].join('\n\n')
}
