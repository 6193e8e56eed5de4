// What a map holds: its current store. Iterators hold this too, and so follow it to the next.

import { disposed } from '../../base/errors'
import type { Keys, SortedEntries } from './entries'
import type { Store } from './store'

/** How the methods that all four maps share reach the private state of each. */
export const STATE: unique symbol = Symbol('state')
/** Makes a map of the same class and options, which takes the columns it is given. */
export const DERIVE: unique symbol = Symbol('derive')

/** Stands in for the store of a disposed map, so that no method needs a check of its own. */
const DISPOSED: unknown = new Proxy(
  {},
  {
    get() {
      throw disposed()
    },
  },
)

export class State<K, V> {
  store: Store<K, V>

  constructor(store: Store<K, V>) {
    this.store = store
  }

  /** Whether keys can come and go. */
  get isMutable(): boolean {
    return false
  }

  /** The old store stays readable, for any call in progress. */
  moveTo(store: Store<K, V>): void {
    this.store.version++
    this.store = store
  }

  /**
   * Calls `work` with the entries, or at least with those whose keys are `among` others. Throws if a
   * callback of it disposed of them.
   */
  read<T>(work: (entries: SortedEntries<K, V>) => T, among?: Keys<K>): T {
    const { store } = this
    const result = work(among ? store.viewAmong(among) : store.view())
    this.checkAlive()
    return result
  }

  checkAlive(): void {
    if (this.store === DISPOSED) throw disposed()
  }

  dispose(): void {
    const { store } = this
    if (store === DISPOSED) return
    this.moveTo(DISPOSED as Store<K, V>)
    store.dispose()
  }
}

/** Copies the methods of `source` that `target` does not define itself, or else those in `names`. */
export function mixIn(
  target: { prototype: object },
  source: { prototype: object },
  names: readonly PropertyKey[] = Reflect.ownKeys(source.prototype),
): void {
  for (const name of names) {
    if (Object.hasOwn(target.prototype, name)) continue
    const method = Object.getOwnPropertyDescriptor(source.prototype, name)!
    Object.defineProperty(target.prototype, name, method)
  }
}
