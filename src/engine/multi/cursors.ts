// Reads the pairs of a multimap, or its keys with their values, as entries.

import type { EntryCursor } from '../entries/cursor'
import type { Sweep } from '../entries/remove-where'
import type { LinkedOrder } from '../order/linked-order'
import type { Store } from '../slots/store'
import { StoreCursor } from '../slots/store-cursors'
import type { PairCursor, PairSweep, Pairs } from './pairs'

interface MultiContents<K, V> {
  readonly groups: Store<K, undefined, LinkedOrder>
  readonly pairs: Pairs<V>
  removePairs(slots: Int32Array): void
}

export class MultiCursor<K, V> implements EntryCursor<K, V> {
  private slot = 0

  constructor(
    private readonly contents: MultiContents<K, V>,
    private readonly pairs: PairCursor,
  ) {}

  next(): boolean {
    if (this.slot < 0) return false
    this.contents.groups.usable()
    this.slot = this.pairs.next()
    return this.slot >= 0
  }

  key(): K {
    return this.contents.groups.keys.column.get(this.pairs.group)
  }

  value(): V {
    return this.contents.pairs.values.get(this.slot)
  }
}

/** Gives each key with a new array of its values. */
export class GroupCursor<K, V> implements EntryCursor<K, V[]> {
  private readonly groups: StoreCursor<K, undefined>

  constructor(private readonly contents: MultiContents<K, V>) {
    this.groups = new StoreCursor(contents.groups, contents.groups.order.cursor())
  }

  next(): boolean {
    return this.groups.next()
  }

  key(): K {
    return this.groups.key()
  }

  value(): V[] {
    return this.contents.pairs.valuesOf(this.groups.slot)
  }
}

export class MultiSweep<K, V> implements Sweep<K, V> {
  private readonly pairs: PairSweep
  private readonly cursor: MultiCursor<K, V>

  constructor(private readonly contents: MultiContents<K, V>) {
    this.pairs = contents.pairs.sweep()
    this.cursor = new MultiCursor(contents, this.pairs)
  }

  next(): boolean {
    return this.cursor.next()
  }

  key(): K {
    return this.cursor.key()
  }

  value(): V {
    return this.cursor.value()
  }

  choose(): void {
    this.pairs.choose()
  }

  removeChosen(): void {
    const slots = this.pairs.takeChosen()
    if (slots.length > 0) this.contents.removePairs(slots)
  }

  close(): void {
    this.pairs.close?.()
  }
}
