// Sets a batch that is too short to be worth a merge. It goes in a key at a time, and if a limit or
// the memory stops it, it comes out again. Removing an entry allocates nothing.

import { type Checked, pick } from '../slots/columns/column'
import type { NumericColumn } from '../slots/columns/numeric'
import { RecordColumn } from '../slots/columns/records'
import { allocate, allocateSlots, slotRange } from '../../native/allocate'
import type { SortedEntries } from './entries'
import { type RunStore, asDoubles } from './run-store'
import { MIN_NATIVE_BATCH } from './store'

/** Sets all of `entries`, or throws and sets none. They are of the map's kinds, and are used up. */
export function setShortBatch<K, V>(runs: RunStore<K, V>, entries: SortedEntries<K, V>): void {
  const isPlain = runs.type === 'number' && runs.size > 0 && !(runs.values instanceof RecordColumn)
  if (isPlain) setNumbers(runs, entries)
  else setEach(runs, entries)
}

/** A key that was present is marked as `replaced`, and leaves its old value in the batch. */
function setNumbers<K, V>(runs: RunStore<K, V>, entries: SortedEntries<K, V>): void {
  const { values, count } = entries
  const numbers = asDoubles(entries)
  const replaced = allocate(Uint8Array, count)
  let done = 0
  try {
    if (runs.isNumeric && count >= MIN_NATIVE_BATCH) {
      const { cells } = values as NumericColumn<V>
      for (; ; runs.tree.reserveSplit()) {
        done += runs.edit(numbers.subarray(done), cells.subarray(done), replaced.subarray(done))
        if (done === count) return
      }
    }
    for (; done < count; done++) {
      const value = values.get(done) as Checked<V>
      const cell = runs.descend(numbers[done])
      if (cell < 0) {
        runs.insert(~cell, numbers[done], value)
      } else {
        replaced[done] = 1
        values.set(done, runs.values.get(cell) as Checked<V>)
        runs.values.set(cell, value)
      }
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
