// The writes that `SortedMap` and `PgmMap` share.

import type { Checked, Column } from '../slots/columns/column'
import { ABSENT } from '../../api/methods/map-base'
import { type Keys, type SortedEntries, noEntries } from './entries'
import { mixedTypes } from './keys'
import { align, union } from './merge'
import { RunStore } from './run-store'
import { setShortBatch } from './short-batch'
import { State } from './state'
import type { Store } from './store'

/** A batch is merged in one pass once the map is no more than this many times larger. */
const MERGE_RATIO = 8
const MIN_MERGED = 32
/** Fewer keys than this do not repay a call into the core. */
const MIN_NATIVE_DELETES = 32

const isWorthMerging = (count: number, size: number): boolean =>
  count >= MIN_MERGED && count * MERGE_RATIO >= size

export class MutableState<K, V> extends State<K, V> {
  override get isMutable(): boolean {
    return true
  }

  /** The store, as one that keys can be added to and removed from. */
  runs(): RunStore<K, V> {
    return this.store as RunStore<K, V>
  }

  protected writableValues(): Column<V> {
    return this.store.values
  }

  protected createStore(entries: SortedEntries<K, V>): Store<K, V> {
    return new RunStore(this.store.settings, entries)
  }

  /** Replaces the contents, and takes the columns of `entries`. */
  load(entries: SortedEntries<K, V>): void {
    this.moveTo(this.createStore(entries))
  }

  /** Can run a user's getters, and so comes before any search. */
  checkValue(value: unknown): Checked<V> {
    return this.writableValues().check(value)
  }

  set(key: unknown, value: unknown): void {
    const checked = this.checkValue(value)
    this.runs().set(key, checked)
  }

  delete(key: unknown): boolean {
    const cell = this.runs().seek(key, false)
    if (cell >= 0) this.remove(cell)
    return cell >= 0
  }

  /** Reading `keys` runs no getter. */
  deleteMany(keys: ArrayLike<unknown>, count: number): number {
    const { store } = this
    const runs = store instanceof RunStore ? (store as RunStore<K, V>) : undefined
    let removed = count < MIN_NATIVE_DELETES ? undefined : runs?.removeNumbers(keys)
    if (removed === undefined) {
      removed = 0
      for (let i = 0; i < count; i++) removed += +this.delete(keys[i])
    } else if (removed > 0 && runs?.isSparse) {
      this.load(runs.view())
    }
    return removed
  }

  removeAt(rank: number): [K, V] {
    const runs = this.runs()
    const cell = runs.cellAt(rank)
    const entry = runs.entryAt(cell)!
    this.remove(cell)
    return entry
  }

  private remove(cell: number): void {
    const runs = this.runs()
    runs.remove(cell)
    if (runs.isSparse) this.load(runs.view())
  }

  /** A function from the rank of one of `theirs` to the value that its key has here, or `ABSENT`. */
  matcher(theirs: Keys<K>): (rank: number) => V | typeof ABSENT {
    const { settings, size } = this.store
    if (!isWorthMerging(theirs.count, size)) {
      return (rank) => {
        const { store } = this
        const slot = store.find(theirs.keys.get(rank))
        return slot < 0 ? ABSENT : store.values.get(slot)
      }
    }
    const mine = this.store.view()
    const places = align(settings, mine, theirs)
    return (rank) => (places[rank] < 0 ? ABSENT : mine.values.get(places[rank]))
  }

  /** Sets entries of the declared kinds, all or none, and takes their columns. */
  setSorted(entries: SortedEntries<K, V>): void {
    const { store } = this
    const { type, count } = entries
    if (count === 0) return
    if (store.size > 0 && type !== store.type) throw mixedTypes(store.type, type)
    if (!isWorthMerging(count, store.size)) return this.setFew(entries)
    const { version } = store
    const merged = store.size === 0 ? entries : union(store.settings, store.view(), entries)
    store.checkVersion(version)
    this.load(merged)
  }

  protected setFew(entries: SortedEntries<K, V>): void {
    setShortBatch(this.runs(), entries)
  }

  clear(): void {
    this.load(noEntries(this.store.settings))
  }
}
