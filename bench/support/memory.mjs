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

/** The bytes of the live JS objects and array buffers of this process. */
export async function liveBytes() {
  await residentBytes()
  const { heapUsed, arrayBuffers } = process.memoryUsage()
  return heapUsed + arrayBuffers
}
