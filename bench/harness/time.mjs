// Times a contender's `run` under benny.
//
// benny decides how often to call. It has no untimed step before each call, so its case is
// `prepare` and `run` together, and the clock is read here, around `run` alone.

import benny from 'benny'
import { median } from '../support/statistics.mjs'
import { nextTurn } from './turns.mjs'

const WARM_UP_SHARE = 1 / 4
/** Long enough for a contender to get its data back into the cache. */
const TURN_MILLISECONDS = 60

/** The median cost of one operation in ns, and each call's answer, over about `seconds`. */
export async function time({ operations, prepare, run }, seconds) {
  const durations = []
  const answers = []

  // The time of this contender's turns, without that of the others'.
  let [spent, turnEnd] = [0, 0]

  async function sample() {
    if (spent >= turnEnd) {
      await nextTurn()
      turnEnd = spent + TURN_MILLISECONDS
    }
    const beginning = performance.now()
    const input = await prepare?.()
    const start = performance.now()
    let answer = run(input)
    if (answer instanceof Promise) answer = await answer
    durations.push(performance.now() - start)
    answers.push(answer)
    spent += performance.now() - beginning
  }

  // benny does not await the call by which it learns that a case is asynchronous.
  let previous = Promise.resolve()
  const sampleInTurn = () => (previous = previous.then(sample))

  globalThis.gc()
  const { log } = console
  // benny announces every suite, and has no option not to.
  console.log = (...args) => /Running ".*" suite/.test(args[0]) || log(...args)
  // benny's clock also runs during the turns of the others, so one suite may end too soon.
  while (spent < 1000 * seconds) {
    const options = { minSamples: 3, minTime: 0.001, maxTime: seconds - spent / 1000, delay: 0 }
    await benny.suite(
      'row',
      benny.add('contender', () => sampleInTurn, options),
    )
  }
  console.log = log

  const warm = durations.slice(Math.ceil(durations.length * WARM_UP_SHARE))
  return { cost: (median(warm) * 1e6) / operations, answers }
}
