import { iterate } from '../entries/cursor'
import { ABSENT } from '../entries/engines'
import type { Items } from '../entries/set-algebra'
import { UNIT_COLUMN } from '../slots/columns/unit'
import { Store } from '../slots/store'
import { InsertionOrder } from './insertion-order'
import type { InsertionStore } from './positions'

/** The store of a set, as the set algebra sees it. */
export function itemsOf(store: InsertionStore<unknown, undefined>): Items {
  const empty = (): Items =>
    itemsOf(new Store(store.keys.empty(), UNIT_COLUMN, new InsertionOrder()))
  return {
    size: () => store.size,
    find(item) {
      const slot = store.find(item)
      return slot < 0 ? ABSENT : store.keys.column.get(slot)
    },
    has: (item) => store.find(item) >= 0,
    add: (item) => store.set(item, undefined),
    delete: (item) => store.delete(item),
    values: () => iterate(store.cursor(), 'keys'),
    emptyByContent: store.keys.comparesByContent ? empty : undefined,
  }
}
