// The iterator of an IntMap. Its place is an index, which no change to the map can make stale.

import { IteratorBase, type Part } from '../order/iterator-base'
import type { IntStore } from './int-store'

const END = 2 ** 32

export class IntIterator<T> extends IteratorBase<T> {
  private readonly store: IntStore<unknown>
  private readonly part: Part
  private from = 0

  constructor(store: IntStore<unknown>, part: Part) {
    super()
    this.store = store
    this.part = part
  }

  next(): IteratorResult<T, undefined> {
    const { from } = this
    const index = from === END ? -1 : this.store.usable().pages.ceiling(from)
    this.from = index < 0 ? END : index + 1
    const value = index < 0 ? undefined : this.read(index)
    return { value, done: index < 0 } as IteratorResult<T, undefined>
  }

  private read(index: number): unknown {
    const { store, part } = this
    if (part === 'entries') return store.entryAt(index)
    return part === 'keys'
      ? store.bounds.min + index
      : store.values.get(store.pages.find(index | 0))
  }
}
