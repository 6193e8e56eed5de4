// Sets a batch that is too short to be worth a merge. It goes in a key at a time, and if a limit or
// the memory stops it, it comes out again. Removing an entry allocates nothing.

import { type Checked, pick } from '../columns/column'
import type { NumericColumn } from '../columns/numeric'
import { allocate, allocateSlots, slotRange } from '../common/allocate'
import type { SortedEntries } from './entries'
import { type RunStore, digestsOf } from './run-store'
import { MIN_NATIVE_BATCH } from './store'

/** Sets all of `entries`, or throws and sets none. They are of the map's kinds, and are used up. */
export function setShortBatch<K, V>(runs: RunStore<K, V>, entries: SortedEntries<K, V>): void {
  if (runs.isNumeric && entries.count >= MIN_NATIVE_BATCH) setInCore(runs, entries)
  else setEach(runs, entries)
}

function setInCore<K, V>(runs: RunStore<K, V>, { keys, values, count }: SortedEntries<K, V>): void {
  const numbers = digestsOf(keys, count)
  const { cells } = values as NumericColumn<V>
  const replaced = allocate(Uint8Array, count)
  let done = 0
  try {
    for (; ; runs.tree.reserveSplit()) {
      done += runs.edit(numbers.subarray(done), cells.subarray(done), replaced.subarray(done))
      if (done === count) return
    }
  } catch (error) {
    for (let slot = 0; slot < done; slot++) {
      const cell = runs.descend(numbers[slot])
      if (replaced[slot] === 1) runs.values.set(cell, values.get(slot) as Checked<V>)
      else runs.remove(cell)
    }
    throw error
  }
}

/** Entries are noted by rank, which outlasts a split, and is found with no key or comparator. */
function setEach<K, V>(runs: RunStore<K, V>, { keys, values, count }: SortedEntries<K, V>): void {
  // The rank of each key that was present, and the complement of the rank of each that was added.
  const places = allocateSlots(count)
  let done = 0
  /** The version at the start of the search in progress, if there is one. */
  let searched: number | undefined
  try {
    for (; done < count; done++) {
      const key = keys.get(done)
      const value = runs.values.check(values.get(done))
      searched = runs.version
      const found = runs.seekToWrite(key)
      searched = undefined
      places[done] = found < 0 ? ~runs.rankOf(~found) : runs.rankOf(found)
      if (found < 0) runs.insert(~found, key, value)
    }
    // Old values go last and in one step, since it could take memory to put them back.
    const present = slotRange(0, count).filter((slot) => places[slot] >= 0)
    const cells = present.map((slot) => runs.cellAt(places[slot]))
    if (cells.length > 0) runs.values.scatter(pick(values, present), cells)
  } catch (error) {
    // The ranks mean nothing once a comparator has changed the map.
    if (searched !== undefined && searched !== runs.version) throw error
    while (done-- > 0) if (places[done] < 0) runs.remove(runs.cellAt(~places[done]))
    throw error
  }
}
