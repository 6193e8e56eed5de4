// Ratios, verdicts and figures, as the terminal and the report both show them.

/** Three significant digits, and all the digits before the point. */
export const formatNumber = (number) =>
  number.toLocaleString('en-US', {
    maximumSignificantDigits: 3,
    maximumFractionDigits: 0,
    roundingPriority: 'morePrecision',
  })

const SCALES = {
  ns: [
    [1e6, 'ms'],
    [1e3, 'µs'],
  ],
  bytes: [
    [1e6, 'MB'],
    [1e3, 'kB'],
  ],
}

export function formatCost(cost, unit = 'ns') {
  const [scale, name] = SCALES[unit]?.find(([scale]) => cost >= scale) ?? [1, unit]
  return `${formatNumber(cost / scale)} ${name}`
}

/** Our cost, and where a peer ran, the best one and its cost divided by ours. A paired row brings its own ratio. */
export function compare({ costs = {}, ratio }) {
  const [[, ours] = [], ...peers] = Object.entries(costs)
  const [peer, theirs] = peers.sort((a, b) => a[1] - b[1])[0] ?? []
  return { ours, peer, theirs, ratio: ratio ?? (peer && theirs / ours) }
}

function verdict({ floor, goal }, ratio) {
  if (ratio < floor) return 'MISSES THE FLOOR'
  if (ratio >= goal) return 'goal reached'
  return goal === undefined ? '' : 'short of the goal'
}

export function formatLine(row, mode, result) {
  const { costs, unavailable, error } = result
  const name = `  ${row.name}${mode === 'mixed' ? ' (mixed)' : ''}`.padEnd(62)
  if (error) return `${name} FAILED: ${error}`
  const { ours, ratio } = compare(result)
  const targets = ['floor', 'goal'].filter((key) => row[key]).map((key) => `${key} ${row[key]}`)
  const parts = [
    Object.entries(costs)
      .map(([contender, cost]) => `${contender} ${formatCost(cost, row.unit)}`)
      .join(', '),
    ratio && `${formatNumber(ratio)}x${targets.length > 0 ? ` (${targets.join(', ')})` : ''}`,
    ratio && verdict(row, ratio),
    row.limit &&
      `${ours < row.limit ? 'under' : 'OVER'} the limit of ${formatCost(row.limit, row.unit)}`,
    ...Object.entries(unavailable).map(([contender, why]) => `${contender} NOT RUN: ${why}`),
  ]
  return `${name} ${parts.filter(Boolean).join('  ')}`
}
