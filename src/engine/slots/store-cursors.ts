// Reads the entries of a store through a cursor over its slots.

import type { EntryCursor } from '../entries/cursor'
import type { Sweep } from '../entries/remove-where'
import type { Column } from './columns/column'
import type { KeyTable } from './keys/key-table'
import type { SlotCursor } from './order'

interface StoreContents<K, V> {
  readonly keys: KeyTable<K>
  readonly values: Column<V>
  readonly generation: number
  usable(): unknown
}

export class StoreCursor<K, V> implements EntryCursor<K, V> {
  slot = 0

  constructor(
    private readonly store: StoreContents<K, V>,
    private readonly slots: SlotCursor,
  ) {}

  next(): boolean {
    if (this.slot < 0) return false
    const slot = this.slots.next()
    // A disposed store has no slots, and must not look as if the walk were complete.
    if (slot < 0) this.store.usable()
    this.slot = slot
    return slot >= 0
  }

  key(): K {
    return this.store.keys.column.get(this.slot)
  }

  value(): V {
    return this.store.values.get(this.slot)
  }
}

/** The store itself, or what holds it and must hear of each removal. */
interface Remover<K> {
  remove(slot: number): void
  removeMany(slots: Int32Array): void
  delete(key: K): unknown
}

/**
 * Removes by slot. Only if the callback has removed or moved entries is a slot in doubt, and then
 * it goes by key.
 */
export class StoreSweep<K, V> implements Sweep<K, V> {
  private readonly cursor: StoreCursor<K, V>
  private readonly chosenKeys: K[] = []
  private readonly chosenSlots: number[] = []
  /** The store's generation when the oldest of the slots that are held was read. */
  private generation = 0

  constructor(
    private readonly store: StoreContents<K, V>,
    private readonly slots: SlotCursor,
    private readonly remover: Remover<K>,
  ) {
    this.cursor = new StoreCursor(store, slots)
  }

  next(): boolean {
    if (!this.cursor.next()) return false
    if (this.chosenSlots.length === 0) this.generation = this.store.generation
    return true
  }

  key(): K {
    return this.cursor.key()
  }

  value(): V {
    return this.cursor.value()
  }

  choose(key: K): void {
    this.chosenKeys.push(key)
    this.chosenSlots.push(this.cursor.slot)
  }

  removeChosen(): void {
    const { chosenKeys, chosenSlots, remover } = this
    if (this.generation !== this.store.generation) for (const key of chosenKeys) remover.delete(key)
    else if (chosenSlots.length === 1) remover.remove(chosenSlots[0])
    else if (chosenSlots.length > 1) remover.removeMany(Int32Array.from(chosenSlots))
    chosenKeys.length = chosenSlots.length = 0
  }

  close(): void {
    this.slots.close?.()
  }
}
