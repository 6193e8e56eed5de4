import { setTimeout } from 'node:timers/promises'

/** The resident memory of this process in bytes, after a full collection. */
export async function residentBytes() {
  // Finalizers wait for the event loop, and V8 gives pages back from another thread.
  for (let round = 0; round < 3; round++) {
    globalThis.gc()
    await setTimeout(20)
  }
  return process.memoryUsage.rss()
}
