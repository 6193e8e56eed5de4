// Runs each contender of a row in a new process, and checks that they agree.
//
// The processes set up together, and then take turns. The speed of a shared machine drifts by more
// than most ratios here, and this way it drifts for all of them.

import { fork } from 'node:child_process'
import { join } from 'node:path'

const CONTENDER = join(import.meta.dirname, 'contender.mjs')

export const USUAL_SECONDS = 0.7

class Contender {
  #child
  #resolve
  /** Set once the process has ended. */
  report

  constructor(node, job) {
    this.job = job
    this.ready = this.#pause()
    const execArgv = ['--expose-gc', '--max-old-space-size=8192']
    this.#child = fork(CONTENDER, [JSON.stringify(job)], { execPath: node, execArgv })
    let report
    this.#child.on('message', (message) =>
      message.isWaiting ? this.#resolve() : (report = message),
    )
    this.#child.on('close', (status, signal) => {
      this.report = report ?? { error: `ended with ${signal ?? `status ${status}`}` }
      this.#resolve()
    })
  }

  #pause() {
    return new Promise((resolve) => (this.#resolve = resolve))
  }

  takeTurn() {
    this.#child.send('go')
    return this.#pause()
  }
}

async function runInTurns(node, jobs) {
  const contenders = jobs.map((job) => new Contender(node, job))
  await Promise.all(contenders.map(({ ready }) => ready))
  while (contenders.some(({ report }) => !report)) {
    for (const contender of contenders) if (!contender.report) await contender.takeTurn()
  }
  return contenders.map(({ job, report }) => [job.contender, report])
}

/** Contenders make different numbers of calls, so this compares the calls that both made. */
function disagreement([ourName, ours], [theirName, theirs]) {
  const call = ours.answers.findIndex((answer, i) => answer !== (theirs.answers[i] ?? answer))
  if (call < 0) return undefined
  const [our, their] = [ours, theirs].map(({ answers }) => answers[call].slice(0, 80))
  return `on call ${call + 1}, ${ourName} answered ${our} and ${theirName} ${their}`
}

/** `reports` are pairs of a name and a report, ours first. */
function resultOf(reports) {
  const failed = reports.find(([, { error }]) => error)
  if (failed) return { error: `${failed[0]} ${failed[1].error}` }
  const having = (field) => reports.filter(([, report]) => report[field] !== undefined)
  const byName = (field) =>
    Object.fromEntries(having(field).map(([name, report]) => [name, report[field]]))
  if (reports[0][1].unavailable) return { costs: {}, unavailable: byName('unavailable') }
  const error = having('cost')
    .map((other) => disagreement(reports[0], other))
    .find(Boolean)
  return error ? { error } : { costs: byName('cost'), unavailable: byName('unavailable') }
}

/**
 * For each mode, `{ costs, unavailable }`, both by contender and ours first, or `{ error }`.
 * `unavailable` has the reason for each contender that lacks a package or data.
 * The peers run once for all modes: using ferromap first changes no peer's code.
 */
export async function runRow(suite, row, { modes, node, seconds }) {
  const [ours, ...peers] = Object.keys(row.contenders)
  const job = (contender, mode) => ({ suite, row: row.name, contender, mode, seconds })
  const reports = await runInTurns(node, [
    ...modes.map((mode) => job(ours, mode)),
    ...peers.map((peer) => job(peer, 'clean')),
  ])
  return modes.map((_, i) => resultOf([reports[i], ...reports.slice(modes.length)]))
}
