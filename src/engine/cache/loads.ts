// The loads that `fetch` has begun for a cache, and the callers who wait for each.
//
// A load is attached to its key until it settles, its callers all leave, or the key is written or
// deleted. Only an attached load is joined by later callers, and only its value is stored.

import { withoutNegativeZero } from '../../base/contents'
import { onAbort } from '../../base/signals'
import { ABSENT } from '../entries/engines'
import { LinkedOrder } from '../order/linked-order'
import { copyKey } from '../slots/codecs/copy-key'
import { AnyColumn } from '../slots/columns/any'
import type { Queries } from '../slots/columns/batch'
import type { KeyTable } from '../slots/keys/key-table'
import { Store } from '../slots/store'
import type { FetchOptions, Loader, Policy } from './options'

/** What loads need of their cache. */
interface Owner<K, V> {
  readonly policy: Policy
  set(key: K, value: V, ttl: number | undefined): void
  readWithin(window: number, key: K): V | typeof ABSENT
}

interface Caller<V> {
  resolve(value: V): void
  reject(reason: unknown): void
  stopListening: (() => void) | undefined
}

interface Load<K, V> {
  /** A copy, which neither the callers nor the loader can change. */
  readonly key: K
  readonly ttl: number | undefined
  /** Whether it replaces a stale value that was handed out, and so goes on with no caller. */
  readonly isBackground: boolean
  readonly controller: AbortController
  readonly callers: Set<Caller<V>>
}

export class Loads<K, V> {
  private readonly attached: Store<K, Load<K, V>>

  /** `keys` is an empty table of the cache's kind. */
  constructor(
    private readonly owner: Owner<K, V>,
    keys: KeyTable<K>,
  ) {
    this.attached = new Store(keys, new AnyColumn(), new LinkedOrder())
  }

  private get isEmpty(): boolean {
    return this.attached.size === 0
  }

  /** Answers a `fetch` of a key that has no fresh entry. */
  fetch(key: K, loader: Loader<K, V>, options: FetchOptions): V | Promise<V> {
    const { owner } = this
    const stale = owner.readWithin(owner.policy.staleWhileRevalidate, key)
    if (stale === ABSENT) return this.join(key, loader, options)
    if (this.attached.find(key) < 0) this.run(this.attach(key, options.ttl, true), key, loader)
    return stale
  }

  /** Waits for the load of `key`, after starting one if there is none. */
  private join(key: K, loader: Loader<K, V>, { ttl, signal }: FetchOptions): Promise<V> {
    return new Promise((resolve, reject) => {
      // An `onEvict` that the look-up called may have aborted it.
      signal?.throwIfAborted()
      const pending = this.attached.read(key)
      const load = pending === ABSENT ? this.attach(key, ttl, false) : pending
      const caller: Caller<V> = { resolve, reject, stopListening: undefined }
      load.callers.add(caller)
      // Before the loader runs, as that may abort the signal.
      if (signal) caller.stopListening = onAbort(signal, () => this.leave(load, caller, signal))
      if (pending === ABSENT) this.run(load, key, loader)
    })
  }

  /** Throws if the cache could not store `key`. */
  private attach(key: K, ttl: number | undefined, isBackground: boolean): Load<K, V> {
    const load: Load<K, V> = {
      key: copyKey(this.attached.keyKind, key),
      ttl,
      isBackground,
      controller: new AbortController(),
      callers: new Set(),
    }
    this.attached.set(load.key, load)
    return load
  }

  private run(load: Load<K, V>, key: K, loader: Loader<K, V>): void {
    const context = {
      // Node makes the signal on first use, which costs more than the rest of a load.
      get signal(): AbortSignal {
        return load.controller.signal
      },
    }
    new Promise<V>((resolve) => resolve(loader(withoutNegativeZero(key), context))).then(
      (value) => this.answer(load, () => this.keep(load, value)),
      (error: unknown) => this.answer(load, (hasCallers) => this.recover(load, error, hasCallers)),
    )
  }

  private keep(load: Load<K, V>, value: V): V {
    if (this.release(load)) this.owner.set(load.key, value, load.ttl)
    return value
  }

  private recover(load: Load<K, V>, error: unknown, hasCallers: boolean): V {
    const { owner } = this
    if (!this.release(load)) throw error
    const stale = hasCallers ? owner.readWithin(owner.policy.staleIfError, load.key) : ABSENT
    if (stale === ABSENT) throw error
    return stale
  }

  /** Gives each caller what `outcome` returns or throws. With no caller, an error goes nowhere. */
  private answer(load: Load<K, V>, outcome: (hasCallers: boolean) => V): void {
    const callers = [...load.callers]
    load.callers.clear()
    for (const caller of callers) caller.stopListening?.()
    try {
      const value = outcome(callers.length > 0)
      for (const caller of callers) caller.resolve(value)
    } catch (error) {
      for (const caller of callers) caller.reject(error)
    }
  }

  private leave(load: Load<K, V>, caller: Caller<V>, signal: AbortSignal): void {
    load.callers.delete(caller)
    caller.reject(signal.reason)
    if (load.callers.size > 0 || load.isBackground) return
    this.release(load)
    load.controller.abort(signal.reason)
  }

  /** Detaches `load`, and returns whether it was still attached. */
  private release(load: Load<K, V>): boolean {
    return this.attached.read(load.key) === load && this.attached.delete(load.key)
  }

  detach(key: K): void {
    if (!this.isEmpty) this.attached.delete(key)
  }

  detachQueries(keys: Queries<K>): void {
    if (!this.isEmpty) this.attached.deleteQueries(keys)
  }

  detachAll(): void {
    this.attached.clear()
  }
}
