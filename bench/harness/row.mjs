// Runs each contender of a row in a new process, and checks that they agree.

import { spawnSync } from 'node:child_process'
import { join } from 'node:path'

const CONTENDER = join(import.meta.dirname, 'contender.mjs')

export const USUAL_SECONDS = 0.7

function runContender(node, job) {
  const args = ['--expose-gc', '--max-old-space-size=8192', CONTENDER, JSON.stringify(job)]
  // The report has a pipe of its own, so that a suite is free to print.
  const child = spawnSync(node, args, {
    stdio: ['ignore', 'inherit', 'inherit', 'pipe'],
    maxBuffer: Infinity,
  })
  const report = child.output?.[3].toString()
  if (child.status === 0 && report) return JSON.parse(report)
  return { error: child.error?.message ?? `ended with ${child.signal ?? `status ${child.status}`}` }
}

/** Contenders make different numbers of calls, so this compares the calls that both made. */
function disagreement([ourName, ours], [theirName, theirs]) {
  const call = ours.answers.findIndex((answer, i) => answer !== (theirs.answers[i] ?? answer))
  if (call < 0) return undefined
  const [our, their] = [ours, theirs].map(({ answers }) => answers[call].slice(0, 80))
  return `on call ${call + 1}, ${ourName} answered ${our} and ${theirName} ${their}`
}

/**
 * Gives `{ costs, unavailable, reports }`, all by contender and ours first, or `{ error }`.
 * `unavailable` has the reason for each contender that lacks a package or data.
 * Given the row's `clean` result, only ours runs again: using ferromap first changes no peer's code.
 */
export function runRow(suite, row, { mode, node, seconds }, clean) {
  const reports = {}
  const measured = []
  const unavailable = {}
  for (const contender of Object.keys(row.contenders)) {
    const reused = measured.length > 0 ? clean?.reports?.[contender] : undefined
    const report = reused ?? runContender(node, { suite, row: row.name, contender, mode, seconds })
    reports[contender] = report
    if (report.error) return { error: `${contender} ${report.error}` }
    if (report.unavailable) unavailable[contender] = report.unavailable
    else measured.push([contender, report])
    if (measured.length === 0) break
  }
  const error = measured.map((other) => disagreement(measured[0], other)).find(Boolean)
  if (error) return { error }
  return {
    costs: Object.fromEntries(measured.map(([name, { cost }]) => [name, cost])),
    unavailable,
    reports,
  }
}
