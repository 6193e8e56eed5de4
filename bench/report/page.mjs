// The text and the tables of docs/benchmarks.md. A row has `results`: one for each run, by mode.

import { compare, formatCost, formatNumber } from '../harness/format.mjs'

const METHOD = `## Method

\`\`\`sh
npm run bench -- --save               # this Node
npm run bench -- --save --node PATH   # another Node
npm run bench:report                  # this page and its chart
\`\`\`

- Every contender runs in a process of its own, on the same seeded input. A row fails if their
  answers differ.
- A time is the median for one operation. Calls are repeated for most of a second, and the first
  quarter of them is dropped as warm-up. Input such as fresh strings is made outside the timing.
- Memory, pauses and start-up are measured by the row's own code, in one run.
- A _mixed_ row is the same work in a process that has first used every key kind and collection.
  V8 optimises a function for all that it has seen, so this is closer to a large program.
- The _floor_ is the least ratio that the project accepts for a row, and the _goal_ is the one it
  aims for.
- Figures vary from run to run and between machines. Read a ratio near 1 as a tie.

The rows are defined in [bench/suites](../bench/suites), and [bench/README.md](../bench/README.md)
says how to add one.`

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
  const { costs = {}, unavailable = {}, error, quick } = row.results[run][mode] ?? {}
  const name = escape(row.name) + (mode === 'mixed' ? ', _mixed_' : '')
  return { row, name, costs, unavailable, error, quick, ...compare(costs) }
}

const linesOf = (rows, run) =>
  rows.flatMap((row) => modesOf(row).map((mode) => lineOf(row, mode, run)))

const missesFloor = ({ row, ratio }) => ratio < row.floor

function cellsOf(line) {
  const { row, costs, unavailable, error, ours, ratio } = line
  const peers = [
    ...Object.entries(costs)
      .slice(1)
      .map(([name, cost]) => `${escape(name)} ${formatCost(cost, row.unit)}`),
    ...Object.keys(unavailable).map((name) => `${escape(name)} not run`),
  ]
  const absence = error ? `failed: ${escape(error)}` : 'not measured'
  const times = ratio === undefined ? '' : `${formatNumber(ratio)}×`
  return [
    line.name + (line.quick ? ' (short run)' : ''),
    ours === undefined ? absence : formatCost(ours, row.unit),
    peers.join(', '),
    missesFloor(line) ? `**${times}** ▼` : times,
    row.floor ?? '',
    row.goal ?? '',
  ]
}

function summaryOf({ node, machine, date }, lines) {
  const count = (test, among = lines) => `${among.filter(test).length} of ${among.length}`
  const having = (key) => lines.filter(({ row }) => row[key] !== undefined)
  return [
    node.slice(1),
    count(
      ({ ratio }) => ratio > 1,
      lines.filter(({ row }) => Object.keys(row.contenders).length > 1),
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
  ['Floor', RIGHT],
  ['Goal', RIGHT],
]

/** Markdown, for prettier to lay out. */
export function writePage(runs, suites, { hasChart }) {
  const allRows = suites.flatMap(({ rows }) => rows)
  return [
    '<!-- Written by `npm run bench:report`. Edit bench/report/, not this file. -->',
    '# Benchmarks',
    `A ratio is the best peer's cost divided by ferromap's, measured in the same run: above 1
ferromap wins, and below 1 it loses. ▼ marks a ratio under its floor. Every row is shown, and the
[method](#method) follows them.`,
    ...(hasChart ? ['![The ratios of the headline rows](benchmarks.svg)'] : []),
    table(
      SUMMARY,
      runs.map((run, i) => summaryOf(run, linesOf(allRows, i))),
    ),
    ...runs.flatMap(({ node }, run) => [
      `## Node ${node.slice(1)}`,
      ...suites.flatMap(({ name, rows }) => [
        `### ${name}`,
        table(COLUMNS, linesOf(rows, run).map(cellsOf)),
      ]),
    ]),
    METHOD,
  ].join('\n\n')
}
