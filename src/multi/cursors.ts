// The ways through the pairs of a multimap. Each outlives any change to it.

import { IteratorBase } from '../common/iterator'
import type { LinkedCursor } from '../linked/linked-store'
import { type Direction, FORWARD, Walk } from '../linked/walk'
import type { Cursor } from '../store/store'
import type { PairStore } from './pair-store'

type AnyPairs = PairStore<unknown, unknown>

export interface PairCursor extends Cursor {
  /** Where the pair last given is now, or -1. */
  current(): number
}

/** Key by key. A pair that is added to a key that it has left is not seen. */
export class GroupedCursor implements PairCursor {
  private readonly store: AnyPairs
  private readonly groups: LinkedCursor
  private readonly walk = new Walk(FORWARD)
  private isEnded = false

  constructor(store: AnyPairs) {
    this.store = store
    this.groups = store.groups.cursor()
  }

  next(): number {
    const { store, groups, walk } = this
    if (this.isEnded) return -1
    const current = groups.current()
    if (current >= 0) {
      if (!store.isSideBySide(current)) store.noteStrays(1)
      const slot = walk.next(store.links, current)
      if (slot >= 0) return slot
    }
    const group = groups.next()
    this.isEnded = group < 0
    if (this.isEnded) return -1
    walk.restart()
    return walk.next(store.links, group)
  }

  current(): number {
    const group = this.groups.current()
    return group < 0 ? -1 : this.walk.current(this.store.links, group)
  }
}

/** In the order of an ordered multimap. */
export class OrderedCursor implements PairCursor {
  private readonly store: AnyPairs
  private readonly walk: Walk
  private isEnded = false

  constructor(store: AnyPairs, direction: Direction) {
    this.store = store
    this.walk = new Walk(direction)
  }

  next(): number {
    const slot = this.isEnded ? -1 : this.walk.next(this.store.usable().order!, 0)
    this.isEnded = slot < 0
    return slot
  }

  current(): number {
    return this.walk.current(this.store.order!, 0)
  }
}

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
