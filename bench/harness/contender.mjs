// The process of one contender: sets it up, measures it, and reports to its parent.

import { readFileSync } from 'node:fs'
import { CHOSEN_BUILD } from '../support/build.mjs'
import { redirectImports } from './redirect.mjs'
import { loadSuite } from './suites.mjs'
import { time } from './time.mjs'
import { nextTurn } from './turns.mjs'

const job = JSON.parse(process.argv[2])
if (CHOSEN_BUILD) redirectImports()

/** Why the contender cannot run here, if `error` is about absent data or an optional peer. */
function absence(error) {
  if (error?.code === 'ERR_BENCH_NO_DATA') return error.message
  // The package `bindings` gives no code for an addon that was installed but never compiled.
  const isUnbuilt = error?.message?.startsWith('Could not locate the bindings file')
  if (!isUnbuilt && !/MODULE_NOT_FOUND|DLOPEN_FAILED/.test(error?.code)) return undefined
  const manifest = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'))
  const peer = Object.keys(manifest.optionalDependencies).find((name) =>
    error.message.includes(name),
  )
  return peer && `${peer} is not built: with a C++ compiler, run "npm ci" in bench/`
}

function asText(answer) {
  if (['number', 'string', 'bigint'].includes(typeof answer)) return String(answer)
  throw new TypeError(`an answer must be a number or a string, got ${typeof answer}`)
}

async function measure() {
  if (job.mode === 'mixed') await (await import('../mixed.mjs')).default()
  const row = (await loadSuite(job.suite)).find(({ name }) => name === job.row)
  const contender = await row.contenders[job.contender]()
  if (contender.measure) {
    await nextTurn()
    const { cost, answer } = await contender.measure()
    return { cost, answers: [answer] }
  }
  return time(contender, job.seconds)
}

let report
try {
  const { cost, answers } = await measure()
  if (!Number.isFinite(cost)) throw new TypeError(`a cost must be a finite number, got ${cost}`)
  report = { cost, answers: answers.map(asText) }
} catch (error) {
  report = { unavailable: absence(error) }
  if (!report.unavailable) throw error
}
process.send(report, () => process.exit())
