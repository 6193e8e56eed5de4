// The text and the tables of docs/benchmarks.md. A row has `results`: one for each run, by mode.

import { compare, formatCost, formatNumber } from '../harness/format.mjs'
import { USUAL_PAIRS } from '../harness/paired.mjs'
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
${command}                        # every row
${command} --headlines --runs 3   # the rows of the summary
${'npm run bench:report'.padEnd(command.length)}                        # this page and its chart
\`\`\`

- The first two commands run once for each Node, which \`--node PATH\` chooses.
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
- Two processes of one build can differ by a factor of two on a shared machine. So a row of the summary
  is the median of three sets of processes. Any other is of one set: read a ratio near 1 as a tie.

The rows are defined in [bench/suites](../bench/suites), and [bench/README.md](../bench/README.md)
says how to add one.`
}

const escape = (text) => text.replace(/[\\|<*_[]/g, '\\$&').replace(/\s+/g, ' ')

function table(head, lines) {
  return [head.map(([title]) => title), head.map(([, rule = '--']) => rule), ...lines]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n')
}

const modesOf = (row) => (row.mixed ? ['clean', 'mixed'] : ['clean'])

/** A row in one mode on one Node. */
function lineOf(row, mode, run) {
  const result = row.results[run][mode] ?? {}
  const { costs = {}, unavailable = {}, error, seconds, pairs } = result
  return { row, costs, unavailable, error, seconds, pairs, ...compare(result) }
}

const linesOf = (rows, run) =>
  rows.flatMap((row) => modesOf(row).map((mode) => lineOf(row, mode, run)))

function costCell({ row, ours, error }) {
  if (ours === undefined) return error ? `failed: ${escape(error)}` : 'not measured'
  return formatCost(ours, row.unit)
}

function ratioCell({ ratio }) {
  if (ratio === undefined) return ''
  const shown = formatNumber(ratio)
  return ratio < 1 && shown !== '1' ? `**${shown}×**` : `${shown}×`
}

const peersCell = ({ row, costs, unavailable }) =>
  [
    ...Object.entries(costs)
      .slice(1)
      .map(([name, cost]) => `${escape(name)} ${formatCost(cost, row.unit)}`),
    ...Object.keys(unavailable).map((name) => `${escape(name)} unavailable`),
  ].join(', ')

const ratioAndCostCell = (line) =>
  line.ratio === undefined ? costCell(line) : `${ratioCell(line)} (${costCell(line)})`

const wasRun = ({ seconds, pairs }) => (seconds ?? pairs) !== undefined

const RIGHT = '--:'
const COLUMNS = [['Work'], ['ferromap', RIGHT], ['Peers'], ['Ratio', RIGHT], ['Mixed', RIGHT]]

function tableOf(rows, run) {
  const lines = rows.map((row) => {
    const clean = lineOf(row, 'clean', run)
    const cells = [costCell, peersCell, ratioCell].map((cell) => cell(clean))
    const mixed = row.mixed ? ratioAndCostCell(lineOf(row, 'mixed', run)) : ''
    return [escape(row.name), ...cells, mixed]
  })
  const isUsed = (_, column) => lines.some((cells) => cells[column] !== '')
  return table(
    COLUMNS.filter(isUsed),
    lines.map((cells) => cells.filter(isUsed)),
  )
}

const nameOf = ({ node }) => `Node ${node.slice(1)}`

/** The anchor is the name that `npm run bench` takes, so links outlast a change of title. */
const sectionOf = ({ name, title, description, rows }, runs) => [
  `<a id="${name}"></a>`,
  `## ${title}`,
  description,
  `To measure these rows: \`npm run bench -- ${name}\`.`,
  ...runs.flatMap((run, i) =>
    linesOf(rows, i).some(wasRun)
      ? [`**${nameOf(run)}**`, tableOf(rows, i)]
      : [`**${nameOf(run)}**: not measured.`],
  ),
]

function summaryOf(suites, runs) {
  const lines = suites.flatMap(({ name, title, rows }) =>
    rows
      .filter((row) => row.headline)
      .map((row, i) => {
        const byRun = runs.map((_, run) => lineOf(row, 'clean', run))
        const peers = new Set(byRun.flatMap(({ peer }) => peer ?? []))
        return [
          i === 0 ? `[${title}](#${name})` : '',
          escape(row.headline),
          escape([...peers].join(' or ')),
          ...byRun.map(ratioAndCostCell),
        ]
      }),
  )
  return table(
    [['Use'], ['Work'], ['Best peer'], ...runs.map((run) => [nameOf(run), RIGHT])],
    lines,
  )
}

function machinesOf(rows, runs) {
  const lines = runs.map((run, i) => {
    const measured = rows.filter((row) => lineOf(row, 'clean', i).ours !== undefined)
    return [
      run.node.slice(1),
      escape(run.machine),
      `${measured.length} of ${rows.length}`,
      run.date,
    ]
  })
  return table([['Node'], ['Machine'], ['Rows measured'], ['Last saved']], lines)
}

/** Markdown, for prettier to lay out. */
export function writePage(runs, suites, { hasChart }) {
  const allRows = suites.flatMap(({ rows }) => rows)
  return [
    '<!-- Written by `npm run bench:report`. Edit bench/report/, not this file. -->',
    '# Benchmarks',
    `A ratio is the best peer's cost divided by ferromap's, measured in the same run: above 1 ferromap
wins, and below 1 it loses. **Losses are in bold.** Beside a ratio, in brackets, is ferromap's cost.`,
    '## Summary',
    summaryOf(suites, runs),
    machinesOf(allRows, runs),
    ...(hasChart ? ['[The chart](benchmarks.svg) draws these ratios.'] : []),
    `Every row follows, and then the [method](#method). _Mixed_ is the same work in a process that has used
every collection, as a large program might.`,
    ...suites.flatMap((suite) => sectionOf(suite, runs)),
    describeMethod(runs.flatMap((_, run) => linesOf(allRows, run))),
  ].join('\n\n')
}
