// Times a job done with ferromap and in plain JavaScript, and prints a row of the table.

import { isDeepStrictEqual } from 'node:util'

const MAX_ROUNDS = 5
const ENOUGH_MILLISECONDS = 500

export const number = (value) => value.toLocaleString('en-US')

export function fail(message) {
  console.error(message)
  process.exit(1)
}

/** The result and the best time. `prepare` gives the input of each round, and is not timed. */
export function time(work, prepare) {
  let [best, spent, result] = [Infinity, 0]
  for (let round = 0; round < MAX_ROUNDS && spent < ENOUGH_MILLISECONDS; round++) {
    const input = prepare?.()
    const start = performance.now()
    result = work(input)
    const elapsed = performance.now() - start
    best = Math.min(best, elapsed)
    spent += elapsed
  }
  return { result, milliseconds: best }
}

/** Prints the row of two named timings, ours first, and returns their common result. */
export function printRow(job, timings) {
  const [ours, theirs] = Object.entries(timings).map(([name, timing]) => ({ name, ...timing }))
  if (!isDeepStrictEqual([...ours.result], [...theirs.result])) {
    fail(`${ours.name} and ${theirs.name} disagree.`)
  }
  const cell = ({ name, milliseconds }) =>
    `${name.padEnd(15)}${milliseconds.toFixed(3).padStart(9)} ms`
  const ratio = (theirs.milliseconds / ours.milliseconds).toFixed(1)
  console.log(`  ${job.padEnd(10)}${cell(ours)}    ${cell(theirs)}  ${ratio.padStart(7)}x`)
  return ours.result
}

/** Times two named ways to do a job, and prints their row. */
export function race(job, ways, prepare) {
  const timings = Object.entries(ways).map(([name, work]) => [name, time(work, prepare)])
  return printRow(job, Object.fromEntries(timings))
}
