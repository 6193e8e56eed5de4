import { setTimeout } from 'node:timers/promises'

/**
 * Collects garbage until these objects are gone, and gives up on a leak. One collection is not
 * enough: a function that V8 is compiling in the background keeps what it last saw alive.
 */
export async function collect(references: WeakRef<object>[]): Promise<void> {
  for (let round = 0; round < 20; round++) {
    await setTimeout(5 * round)
    globalThis.gc()
    if (references.every((reference) => reference.deref() === undefined)) return
  }
}
