// A contender's side of the turns that the processes of a row take.

import { once } from 'node:events'

/** Hands the machine to the next contender, and resolves when it is this one's again. */
export async function nextTurn() {
  process.send({ isWaiting: true })
  await once(process, 'message')
}
