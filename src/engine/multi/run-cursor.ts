// The way through a MultiMap: key by key. A pair that is added to a key that it has left is not seen.

import type { LinkedCursor } from '../order/linked-store'
import type { PairCursor } from './multi-store'
import type { RunStore } from './run-store'

export class RunCursor implements PairCursor {
  group = -1
  /** The stamp of the key. */
  major = 0
  /** The serial number of the pair. */
  minor = 0
  /** Where that pair was in its run. It can only have come nearer to the front. */
  private index = 0
  private readonly store: RunStore<unknown, unknown>
  private readonly groups: LinkedCursor

  constructor(store: RunStore<unknown, unknown>) {
    this.store = store
    this.groups = store.groups.cursor()
  }

  next(): number {
    const { store } = this
    let group = this.group < 0 ? -1 : this.groups.current()
    let index = group < 0 ? 0 : this.indexAfter(group)
    if (group < 0 || index === store.countIn(group)) {
      group = this.group = this.groups.next()
      if (group < 0) return -1
      index = 0
      this.major = store.groups.links.stamp(group)
    }
    this.group = group
    this.index = index
    this.minor = store.serialAt(group, index)
    return store.firstIn(group) + index
  }

  /** Each step back is paid for by a pair that was removed. */
  private indexAfter(group: number): number {
    const { store, minor } = this
    let index = Math.min(this.index + 1, store.countIn(group))
    while (index > 0 && store.serialAt(group, index - 1) > minor) index--
    return index
  }
}
