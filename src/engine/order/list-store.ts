// The base of the stores whose order is in linked lists. An entry keeps its slot when others come
// and go, and a new one takes a free slot before one from `end`.

import type { Column } from '../slots/columns/column'
import type { KeyTable } from '../slots/keys/key-table'
import { Store } from '../slots/store'
import { Links } from './links'

/** Fewer spare slots than this are never worth giving back. */
const MIN_FREED_SLOTS = 256

export abstract class ListStore<K, V> extends Store<K, V> {
  links: Links
  private readonly initialLists: number

  constructor(keys: KeyTable<K>, values: Column<V>, lists: number) {
    super(keys, values, 0)
    this.links = new Links(lists)
    this.initialLists = lists
  }

  override get capacity(): number {
    return this.slots
  }

  /** The slot for the next entry. It stays unused until `occupy`. */
  protected vacantSlot(): number {
    if (this.links.free >= 0) return this.links.free
    if (this.end === this.slots) this.makeRoom(1)
    return this.end
  }

  protected occupy(slot: number): void {
    if (slot === this.end) this.end++
    else this.links.claim()
    this.size++
  }

  /** Call after removing entries, holding no slot. */
  tidy(): void {
    if (this.slots > 8 * this.size + this.reserved + MIN_FREED_SLOTS) this.shrinkIfPossible()
  }

  protected prepareRemoval(): void {}

  protected noteCleared(): void {
    this.links = this.links.emptied(this.initialLists)
  }

  protected override resize(slots: number): void {
    this.links.resize(slots)
    super.resize(slots)
  }

  protected compact(slots: number): void {
    this.reorder(this.liveSlots(), slots)
  }

  /** Moves the entry in slot `order[i]` to slot `i`, whole or not at all. The lists stay as they are. */
  protected reorder(order: Int32Array, slots: number): void {
    const links = this.links.renumbered(order, slots)
    this.moveEntries(order, slots)
    this.links = links
  }

  protected orderBytes(): number {
    return this.links.memoryUsage()
  }

  override dispose(): void {
    const { links } = this
    super.dispose()
    links.dispose()
  }
}
