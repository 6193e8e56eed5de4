// Runs each contender of a row in a new process, and checks that they agree.
//
// The processes set up together, and then take turns. The speed of a shared machine drifts by more
// than most ratios here, and this way it drifts for all of them.

import { fork } from 'node:child_process'
import { join } from 'node:path'
import { environmentFor } from '../support/build.mjs'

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
    const env = environmentFor(job.build)
    this.#child = fork(CONTENDER, [JSON.stringify(job)], { execPath: node, execArgv, env })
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

/** The report of each job, in a `Map`. */
async function runInTurns(node, jobs) {
  const contenders = Array.from(jobs, (job) => new Contender(node, job))
  await Promise.all(contenders.map(({ ready }) => ready))
  while (contenders.some(({ report }) => !report)) {
    for (const contender of contenders) if (!contender.report) await contender.takeTurn()
  }
  return new Map(contenders.map(({ job, report }) => [job, report]))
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
 * Given `builds`, main files by name, our contender runs on each of them, and the peers do not run.
 */
export async function runRow(suite, row, { modes, node, seconds, builds }) {
  const [ours, ...peers] = Object.keys(row.contenders)
  const job = (contender, mode, name = contender, build) => ({
    suite,
    row: row.name,
    contender,
    mode,
    seconds,
    name,
    build,
  })
  // The peers run once for all modes: using ferromap first changes no peer's code.
  const peerJobs = peers.map((peer) => job(peer, 'clean'))
  const jobsByMode = modes.map((mode) =>
    builds
      ? Object.entries(builds).map(([name, build]) => job(ours, mode, name, build))
      : [job(ours, mode), ...peerJobs],
  )
  const reports = await runInTurns(node, new Set(jobsByMode.flat()))
  return jobsByMode.map((jobs) => resultOf(jobs.map((job) => [job.name, reports.get(job)])))
}
