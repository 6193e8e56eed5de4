// Runs the rows whose samples are whole processes. The sides alternate, and the ratio is the median
// of the ratios within each pair, which a machine whose speed drifts disturbs least.

import { execFileSync } from 'node:child_process'
import { environmentFor } from '../support/build.mjs'
import { geometricMean, median } from '../support/statistics.mjs'

export const USUAL_PAIRS = 7

/** Rows that read different figures of the same commands share their runs. */
const finished = new Map()

/** For each side, what its process printed in each round. */
function runInPairs(sides, node, pairs) {
  const key = JSON.stringify(sides)
  if (finished.has(key)) return finished.get(key)
  const samples = sides.map(() => [])
  for (let round = 0; round < pairs; round++) {
    const order = [...sides.keys()]
    for (const i of round % 2 === 0 ? order : order.reverse()) {
      const { command, build } = sides[i]
      samples[i].push(JSON.parse(execFileSync(node, command, { env: environmentFor(build) })))
    }
  }
  finished.set(key, samples)
  return samples
}

function sidesOf({ commands }, builds) {
  return builds
    ? Object.entries(builds).map(([name, build]) => ({ name, build, command: commands.ferromap }))
    : Object.entries(commands).map(([name, command]) => ({ name, command }))
}

function measure(row, { node, pairs, builds }) {
  const sides = sidesOf(row, builds)
  const samples = runInPairs(sides, node, pairs * (row.repeat ?? 1))
  const answers = new Set(samples.flat().map(({ answer }) => answer))
  if (answers.size > 1) throw new Error(`the outputs differ: ${[...answers].join(', ')}`)
  const figures = samples.map((side) => side.map((sample) => sample[row.figure]))
  const [ours, theirs] = figures
  return {
    costs: Object.fromEntries(sides.map(({ name }, i) => [name, median(figures[i])])),
    ratio: theirs && median(theirs.map((cost, round) => cost / ours[round])),
  }
}

function measureMean({ meanOf }, settings) {
  const results = meanOf.map((row) => measure(row, settings))
  const meanCost = (name) => [name, geometricMean(results.map(({ costs }) => costs[name]))]
  return {
    costs: Object.fromEntries(Object.keys(results[0].costs).map(meanCost)),
    ratio: geometricMean(results.map(({ ratio }) => ratio)),
  }
}

export const isPaired = (row) => row.contenders === undefined

/** `{ costs, ratio, unavailable }` or `{ error }`, as `runRow` gives for one mode. */
export function runPairedRow(row, settings) {
  try {
    return { ...(row.meanOf ? measureMean : measure)(row, settings), unavailable: {} }
  } catch (error) {
    return { error: error.message.split('\n')[0] }
  }
}
