import { ABSENT } from '../entries/engines'
import type { Items } from '../entries/set-algebra'
import { RangeCursor } from './cursor'
import { SortedEngine } from './engine'
import { noEntries } from './entries'

/** The engine of a sorted set, as the set algebra sees it. */
export function sortedItemsOf(engine: SortedEngine<unknown, undefined>): Items {
  const { settings, type } = engine.store
  const empty = (): Items =>
    sortedItemsOf(SortedEngine.over('SortedSet', settings, noEntries(settings)))
  const comparesAsSet = type === 'number' || type === 'bigint' || type === 'string'
  return {
    size: () => engine.size,
    find(item) {
      const cell = engine.find(item)
      return cell < 0 ? ABSENT : engine.store.keyAt(cell)
    },
    has: (item) => engine.find(item) >= 0,
    add: (item) => engine.set(item, undefined),
    delete: (item) => engine.delete(item),
    values: () => new RangeCursor(engine, 'keys').typed,
    emptyByContent: comparesAsSet ? undefined : empty,
  }
}
