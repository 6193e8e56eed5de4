// Times a contender's `run` under benny.
//
// benny decides how often to call. It has no untimed step before each call, so its case is
// `prepare` and `run` together, and the clock is read here, around `run` alone.

import benny from 'benny'
import { median } from '../support/statistics.mjs'

const WARM_UP_SHARE = 1 / 4

/** The median cost of one operation in ns, and each call's answer, over about `seconds`. */
export async function time({ operations, prepare, run }, seconds) {
  const durations = []
  const answers = []

  async function sample() {
    const input = await prepare?.()
    const start = performance.now()
    let answer = run(input)
    if (answer instanceof Promise) answer = await answer
    durations.push(performance.now() - start)
    answers.push(answer)
  }

  // benny does not await the call by which it learns that a case is asynchronous.
  let previous = Promise.resolve()
  const sampleInTurn = () => (previous = previous.then(sample))

  globalThis.gc()
  const { log } = console
  // benny announces every suite, and has no option not to.
  console.log = (...args) => /Running ".*" suite/.test(args[0]) || log(...args)
  const options = { minSamples: 3, minTime: 0.02, maxTime: seconds, delay: 0 }
  await benny.suite(
    'row',
    benny.add('contender', () => sampleInTurn, options),
  )
  console.log = log

  const warm = durations.slice(Math.ceil(durations.length * WARM_UP_SHARE))
  return { cost: (median(warm) * 1e6) / operations, answers }
}
