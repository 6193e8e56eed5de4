// The distinct keys of a multimap, in order. The slot of a key is the number of its list of pairs.

import { UNIT_COLUMN } from '../columns/unit'
import type { KeyTable } from '../keys/key-table'
import { LinkedStore } from '../linked/linked-store'
import type { ListStore } from '../linked/list-store'
import type { Owners } from './owners'

export class KeyStore<K> extends LinkedStore<K, undefined> {
  private readonly pairs: ListStore<number, unknown>

  constructor(keys: KeyTable<K>, pairs: ListStore<number, unknown>) {
    super(keys, UNIT_COLUMN)
    this.pairs = pairs
  }

  protected override resize(slots: number): void {
    this.pairs.links.resizeLists(slots)
    super.resize(slots)
  }

  protected override reorder(order: Int32Array, slots: number): void {
    const { links, keys } = this.pairs
    const renumberLists = links.prepareListOrder(order, slots, (keys as Owners).column.cells)
    super.reorder(order, slots)
    renumberLists()
  }
}
