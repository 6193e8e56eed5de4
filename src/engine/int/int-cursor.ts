import type { EntryCursor } from '../entries/cursor'
import type { Column } from '../slots/columns/column'
import type { Bounds } from './bounds'
import type { Pages } from './pages'

const END = 2 ** 32

interface IntContents<V> {
  readonly bounds: Bounds
  readonly pages: Pages
  readonly values: Column<V>
  usable(): this
}

/** Iterates an IntMap. Its place is an index, which no change to the map can make stale. */
export class IntCursor<V> implements EntryCursor<number, V> {
  /** The least index that it has not passed. */
  private from = 0

  constructor(private readonly store: IntContents<V>) {}

  next(): boolean {
    const index = this.from >= END ? -1 : this.store.usable().pages.ceiling(this.from)
    this.from = index < 0 ? END : index + 1
    return index >= 0
  }

  key(): number {
    return this.store.bounds.min + (this.from - 1)
  }

  value(): V {
    return this.store.values.get(this.store.pages.find((this.from - 1) | 0))
  }
}
