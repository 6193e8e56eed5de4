// The `AbortSignal` of a caller, which may come from another realm.

import { wrongType } from './errors'

/** Throws unless the option is absent or a signal. */
export function checkSignal(signal: AbortSignal | undefined): void {
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') {
    throw wrongType('the option signal', 'an AbortSignal', signal)
  }
}

// A signal gets one listener however many calls share it. Node warns past ten, and compares
// each new one with all the others.
const callbacksBySignal = new WeakMap<AbortSignal, Set<() => void>>()

function callAll(this: AbortSignal): void {
  const callbacks = callbacksBySignal.get(this)
  callbacksBySignal.delete(this)
  callbacks?.forEach((callback) => callback())
}

/** Calls `callback` when `signal` aborts, unless the function that it returns is called first. */
export function onAbort(signal: AbortSignal, callback: () => void): () => void {
  const callbacks = callbacksBySignal.get(signal) ?? new Set()
  if (callbacks.size === 0) {
    signal.addEventListener('abort', callAll, { once: true })
    callbacksBySignal.set(signal, callbacks)
  }
  callbacks.add(callback)
  return () => {
    callbacks.delete(callback)
    if (callbacks.size === 0) signal.removeEventListener('abort', callAll)
  }
}
