// The iterator of the linked stores. Those of `store/iterators` would serve, but V8 would then see
// too many classes in them, and they would slow down for every collection.

import { IteratorBase, type Part } from './iterator-base'
import type { LinkedCursor, LinkedStore } from './linked-store'
import { type Direction, FORWARD } from './walk'

export class LinkedIterator<T> extends IteratorBase<T> {
  private readonly store: LinkedStore<unknown, unknown>
  private readonly cursor: LinkedCursor
  private readonly part: Part

  constructor(store: LinkedStore<unknown, unknown>, part: Part, direction: Direction = FORWARD) {
    super()
    this.store = store
    this.cursor = store.cursor(direction)
    this.part = part
  }

  next(): IteratorResult<T, undefined> {
    const slot = this.cursor.next()
    const value = slot < 0 ? undefined : this.read(slot)
    return { value, done: slot < 0 } as IteratorResult<T, undefined>
  }

  private read(slot: number): unknown {
    const { store, part } = this
    if (part === 'values') return store.values.get(slot)
    const key = store.keys.column.get(slot)
    return part === 'keys' ? key : [key, store.values.get(slot)]
  }
}
