import { IteratorBase } from '../order/iterator-base'
import type { Cursor } from '../slots/store'

/** Gives what `read` makes of each slot of a cursor. */
export class ReadingIterator<T> extends IteratorBase<T> {
  private readonly cursor: Cursor
  private readonly read: (slot: number) => T

  constructor(cursor: Cursor, read: (slot: number) => T) {
    super()
    this.cursor = cursor
    this.read = read
  }

  next(): IteratorResult<T, undefined> {
    const slot = this.cursor.next()
    const value = slot < 0 ? undefined : this.read(slot)
    return { value, done: slot < 0 } as IteratorResult<T, undefined>
  }
}
