// Defers the writes of a `PgmMap`.
//
// The first key to come or go moves the entries to runs, where a write or a read takes O(log n).
// They move back, and are indexed again, after enough calls without such a write to pay for both.

import type { Column } from '../slots/columns/column'
import { allocateSlots } from '../../native/allocate'
import type { Keys, SortedEntries } from './entries'
import { type FlatLayout, FlatStore } from './flat-store'
import { PgmIndex } from './indexes/pgm'
import { MutableState } from './mutable-state'
import { RunStore } from './run-store'
import type { Store } from './store'

export const PGM_LAYOUT: FlatLayout = { name: 'PgmMap', Index: PgmIndex, hashesRecords: false }

/** One quiet call pays for moving this many entries. */
const ENTRIES_PER_CALL = 4
const MIN_QUIET_CALLS = 256

export class PgmState<K, V> extends MutableState<K, V> {
  /** The store, while it is runs. */
  private thawed: RunStore<K, V> | undefined = undefined
  private seenVersion = 0
  private quietCalls = 0

  /** Counts a call on the map. */
  used(): this {
    const { thawed } = this
    if (thawed === undefined) return this
    if (thawed.version !== this.seenVersion) {
      this.seenVersion = thawed.version
      this.quietCalls = 0
    } else if (++this.quietCalls > MIN_QUIET_CALLS + thawed.size / ENTRIES_PER_CALL) {
      this.flat()
    }
    return this
  }

  flat(): FlatStore<K, V> {
    if (this.thawed) this.load(this.thawed.view())
    return this.store as FlatStore<K, V>
  }

  override runs(): RunStore<K, V> {
    if (this.thawed) return this.thawed
    const flat = this.flat()
    const runs = new RunStore(flat.settings, flat.view())
    this.moveTo(runs)
    this.quietCalls = 0
    return (this.thawed = runs)
  }

  override moveTo(store: Store<K, V>): void {
    super.moveTo(store)
    this.thawed = undefined
  }

  protected override createStore(entries: SortedEntries<K, V>): Store<K, V> {
    return FlatStore.build(PGM_LAYOUT, this.store.settings, entries)
  }

  protected override writableValues(): Column<V> {
    return this.thawed ? this.thawed.values : this.flat().writableValues()
  }

  override set(key: unknown, value: unknown): void {
    const checked = this.checkValue(value)
    const rank = this.thawed ? -1 : this.store.find(key)
    if (rank >= 0 && !this.thawed) this.writableValues().set(rank, checked)
    else this.runs().set(key, checked)
  }

  protected override setFew(entries: SortedEntries<K, V>): void {
    const ranks = this.thawed ? undefined : ranksOfAll(this.store, entries)
    if (ranks) this.writableValues().scatter(entries.values, ranks)
    else super.setFew(entries)
  }

  override delete(key: unknown): boolean {
    return (this.thawed !== undefined || this.store.find(key) >= 0) && super.delete(key)
  }
}

/** The rank of each key, unless one is absent. */
function ranksOfAll<K>(store: Store<K, unknown>, { keys, count }: Keys<K>): Int32Array | undefined {
  const ranks = allocateSlots(count)
  for (let slot = 0; slot < count; slot++) {
    ranks[slot] = store.find(keys.get(slot))
    if (ranks[slot] < 0) return undefined
  }
  return ranks
}
