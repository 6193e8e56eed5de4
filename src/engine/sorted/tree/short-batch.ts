// Sets a batch that is too short to be worth a merge. It is inserted a key at a time, and rolled
// back if it reaches a limit or runs out of memory.

import { allocate, allocateSlots, slotRange } from '../../../native/allocate'
import { type Checked, pick } from '../../slots/columns/column'
import type { NumericColumn } from '../../slots/columns/numeric'
import { RecordColumn } from '../../slots/columns/records'
import type { SortedEntries } from '../entries'
import type { TreeStore } from './tree-store'

/** Sets all of `entries`, or throws and sets none. They are of the map's kinds, and are used up. */
export function setShortBatch<K, V>(store: TreeStore<K, V>, entries: SortedEntries<K, V>): void {
  const hasNumbers = store.type === 'number' && store.size > 0
  if (hasNumbers && !(store.values instanceof RecordColumn)) setNumbers(store, entries)
  else setOneByOne(store, entries)
}

/** A key that was present is marked as `replaced`, and leaves its old value in the batch. */
function setNumbers<K, V>(store: TreeStore<K, V>, entries: SortedEntries<K, V>): void {
  const { values, count } = entries
  const numbers = (entries.keys as NumericColumn<K>).cells as Float64Array
  const replaced = allocate(Uint8Array, count)
  let done = 0
  try {
    for (; done < count; done++) {
      store.prefetchBatch(numbers, done, count)
      const key = numbers[done]
      const value = values.get(done) as Checked<V>
      const cell = store.descend(key)
      if (cell < 0) {
        store.insert({ gap: ~cell, digest: key }, key, value)
      } else {
        replaced[done] = 1
        values.set(done, store.values.get(cell) as Checked<V>)
        store.values.set(cell, value)
      }
    }
  } catch (error) {
    for (let slot = 0; slot < done; slot++) {
      const cell = store.descend(numbers[slot])
      if (replaced[slot] === 1) store.values.set(cell, values.get(slot) as Checked<V>)
      else store.remove(cell)
    }
    throw error
  }
}

/** Entries are noted by rank, which outlasts a split, and is found with no key or comparator. */
function setOneByOne<K, V>(
  store: TreeStore<K, V>,
  { keys, values, count }: SortedEntries<K, V>,
): void {
  // The rank of each key that was present, and the complement of the rank of each that was added.
  const places = allocateSlots(count)
  let done = 0
  /** The version at the start of the search in progress, if there is one. */
  let searched: number | undefined
  try {
    for (; done < count; done++) {
      const key = keys.get(done)
      const value = store.values.check(values.get(done))
      searched = store.version
      const found = store.locate(key)
      searched = undefined
      places[done] = typeof found === 'number' ? store.rankOf(found) : ~store.rankOf(found.gap)
      if (typeof found !== 'number') store.insert(found, key, value)
    }
    // Old values go last and in one step, since it could take memory to put them back.
    const present = slotRange(0, count).filter((slot) => places[slot] >= 0)
    const cells = present.map((slot) => store.cellAt(places[slot]))
    if (cells.length > 0) store.values.scatter(pick(values, present), cells)
  } catch (error) {
    // The ranks mean nothing once a comparator has changed the map.
    if (searched !== undefined && searched !== store.version) throw error
    while (done-- > 0) if (places[done] < 0) store.remove(store.cellAt(~places[done]))
    throw error
  }
}
