// Combines a sorted map with other entries, which are used as they are if they are sorted alike.

import { slotRange } from '../../native/allocate'
import { SortedEngine } from './engine'
import { type SortedKeys, type SortedEntries, pickEntries } from './entries'
import {
  type Merge,
  align,
  difference,
  intersection,
  isWorthMerging,
  symmetricDifference,
  union,
} from './merge'
import { readSortedEntries } from './read-entries'
import { type SortedStore, entriesOf } from './store'

/** The engine of another sorted map, or any entries. */
export type Other<K, V> = SortedEngine<K, V> | Iterable<readonly [K, V]>

const OPERATIONS = { union, intersection, difference, symmetricDifference }
export type SetOperation = keyof typeof OPERATIONS

/** A search costs as much as copying and passing this many entries. */
const ENTRIES_PER_SEARCH = 64

const isWorthSearching = (count: number, size: number): boolean => count * ENTRIES_PER_SEARCH < size

/** The entries of `store`, perhaps without those whose keys are not `among` others. */
function viewAmong<K, V>(store: SortedStore<K, V>, among: SortedKeys<K>): SortedEntries<K, V> {
  const { type, keys, count } = among
  // Keys of another type need the full pass, which refuses them or gives them to the comparator.
  const isAlike = type === store.type && (type !== 'compared' || keys.kind === store.keys.kind)
  if (count > 0 && !(isAlike && isWorthSearching(count, store.size))) return entriesOf(store)
  const cells = slotRange(0, count).map((slot) => store.find(keys.get(slot)))
  return pickEntries(
    store.byCell,
    cells.filter((cell) => cell >= 0),
  )
}

/**
 * Calls `work` with the entries of `other` in the order of `mine`, in any kind that has them. Unless
 * it `needsAll`, those whose keys `mine` lacks may be left out.
 */
function withSorted<K, V, T>(
  mine: SortedStore<K, V>,
  other: Other<K, V>,
  needsAll: boolean,
  work: (theirs: SortedEntries<K, V>) => T,
): T {
  const { settings } = mine
  if (other instanceof SortedEngine) {
    return other.withStore((theirs) => {
      const searches = !needsAll && isWorthSearching(mine.size, theirs.size)
      return work(searches ? viewAmong(theirs, entriesOf(mine)) : entriesOf(theirs))
    })
  }
  // A comparator is only ever shown keys of the declared kind.
  const keys = settings.compare ? settings.keys : 'any'
  return work(readSortedEntries({ ...settings, keys, values: 'any' }, other))
}

/** The entries of the result. An engine as `other` must have the same comparator. */
export function combine<K, V>(
  engine: SortedEngine<K, V>,
  operation: SetOperation,
  other: Other<K, V>,
  merge: Merge<K, V> | undefined,
): SortedEntries<K, V> {
  const needsAll = operation === 'union' || operation === 'symmetricDifference'
  return withSorted(engine.store, other, needsAll, (theirs) =>
    engine.withStore((store) => {
      const mine = operation === 'intersection' ? viewAmong(store, theirs) : entriesOf(store)
      return OPERATIONS[operation](store.settings, mine, theirs, merge)
    }),
  )
}

/** Sets what `merge` gives for each key that both have, and each new entry that `filter` accepts. */
export function mergeInto<K, V>(
  engine: SortedEngine<K, V>,
  other: Other<K, V>,
  filter: ((value: V, key: K) => unknown) | undefined,
  merge: Merge<K, V> | undefined,
): void {
  const { store } = engine

  function* changes(theirs: SortedEntries<K, V>): Iterable<[K, V]> {
    const match = filter || merge ? matcher(engine, theirs) : undefined
    for (let rank = 0; rank < theirs.count; rank++) {
      // Each callback gets a key of its own, which it may change.
      const key = (): K => theirs.keys.get(rank)
      const value = theirs.values.get(rank)
      const mine = match?.(rank)
      if (mine) yield [key(), merge ? merge(mine.value, value, key()) : value]
      else if (!filter || filter(value, key())) yield [key(), value]
    }
  }

  const changed = withSorted(store, other, true, (theirs) =>
    readSortedEntries<K, V>(store.settings, changes(theirs)),
  )
  engine.setSorted(changed)
}

/** A function from the rank of one of `theirs` to the value that its key has in the map, if any. */
function matcher<K, V>(
  engine: SortedEngine<K, V>,
  theirs: SortedKeys<K>,
): (rank: number) => { value: V } | undefined {
  if (!isWorthMerging(theirs.count, engine.store.size)) {
    return (rank) => {
      const { store } = engine
      const cell = store.find(theirs.keys.get(rank))
      return cell < 0 ? undefined : { value: store.values.get(cell) }
    }
  }
  const mine = entriesOf(engine.store)
  const ranks = align(engine.store.settings, mine, theirs)
  return (rank) => (ranks[rank] < 0 ? undefined : { value: mine.values.get(ranks[rank]) })
}
