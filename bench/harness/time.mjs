// Times a contender's `run`, leaving out the `prepare` before each call.

import { setImmediate } from 'node:timers/promises'
import { median } from '../support/statistics.mjs'
import { nextTurn } from './turns.mjs'

const FEWEST_CALLS = 4
const WARM_UP_SHARE = 1 / 4
/** Long enough for a contender to get its data back into the cache. */
const TURN_MILLISECONDS = 60

/** The median cost of one operation in ns, and each call's answer, over about `seconds`. */
export async function time({ operations, prepare, run }, seconds) {
  const durations = []
  const answers = []
  // The time of this contender's turns, without that of the others'.
  let [spent, turnEnd] = [0, 0]

  globalThis.gc()
  while (spent < 1000 * seconds || durations.length < FEWEST_CALLS) {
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
    // Native objects that a call dropped are only finalised when the event loop turns.
    await setImmediate()
    spent += performance.now() - beginning
  }

  const warm = durations.slice(Math.ceil(durations.length * WARM_UP_SHARE))
  return { cost: (median(warm) * 1e6) / operations, answers }
}
