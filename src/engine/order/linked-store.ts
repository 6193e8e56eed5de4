// A store whose entries are in one linked list.

import type { Checked, Column } from '../slots/columns/column'
import { hasSize, sameValue } from '../../base/contents'
import type { KeyTable } from '../slots/keys/key-table'
import type { Cursor } from '../slots/store'
import { ADDED, ONLY_LIST } from './links'
import { ListStore } from './list-store'
import { type Direction, FORWARD, Walk } from './walk'

export class LinkedStore<K, V> extends ListStore<K, V> {
  constructor(keys: KeyTable<K>, values: Column<V>) {
    super(keys, values, 1)
  }

  append(key: K, value: Checked<V>): number {
    const slot = this.vacantSlot()
    this.fill(slot, key, value)
    this.occupy(slot)
    this.links.pushBack(0, slot, ADDED)
    return slot
  }

  /** Sets `key`, and makes its entry the first. */
  setFirst(key: K, value: V): void {
    const checked = this.values.check(value)
    const found = this.keys.find(key)
    if (found < 0) {
      const slot = this.append(key, checked)
      this.links.unlink(0, slot)
      this.links.pushFront(0, slot, ADDED)
    } else {
      this.values.set(found, checked)
      this.links.moveToFront(0, found)
    }
  }

  remove(slot: number): void {
    this.discard(slot)
    this.tidy()
  }

  /** Removes an entry, and leaves every other in its slot. */
  discard(slot: number): void {
    this.keys.remove(slot)
    this.values.release(slot)
    this.links.release(0, slot)
    this.size--
  }

  /** Whether a read may see the entry in `slot`. If not, it is gone, and anything may have moved. */
  meet(_slot: number): boolean {
    return true
  }

  /** The slot of `key` that a read may see, or -1. */
  find(key: unknown): number {
    return this.keys.find(key)
  }

  /** The slot that a walk in that direction would give first, or -1. */
  endSlot(direction: Direction): number {
    for (;;) {
      const slot = direction === FORWARD ? this.links.first(0) : this.links.last(0)
      if (slot < 0 || this.meet(slot)) return slot
    }
  }

  cursor(direction: Direction = FORWARD): LinkedCursor {
    return new LinkedCursor(this, direction)
  }

  liveSlots(): Int32Array {
    return this.links.collect(ONLY_LIST, this.size)
  }

  protected noteAppended(count: number): void {
    this.links.pushAll(this.end, count)
  }

  protected noteRemoved(slots: Int32Array): void {
    this.links.releaseAll(0, slots)
    this.size -= slots.length
    this.tidy()
  }

  /** Becomes a copy of `source`, options and all. */
  cloneFrom(source: this): void {
    this.copyFrom(source, source.liveSlots())
  }

  hasSameOrder(other: unknown): boolean {
    if (!hasSize(other, this.size) || other instanceof Set) return false
    const cursor = this.cursor()
    for (const entry of other) {
      if (!Array.isArray(entry)) return false
      const [key, value] = entry
      const slot = cursor.next()
      if (slot < 0 || this.keys.find(key) !== slot) return false
      if (!sameValue(this.values.kind, this.values.get(slot), value)) return false
    }
    return cursor.next() < 0
  }
}

export class LinkedCursor implements Cursor {
  private readonly store: LinkedStore<unknown, unknown>
  private readonly walk: Walk
  private isEnded = false

  constructor(store: LinkedStore<unknown, unknown>, direction: Direction) {
    this.store = store
    this.walk = new Walk(direction)
  }

  next(): number {
    const { store } = this
    while (!this.isEnded) {
      const slot = this.walk.next(store.links, 0)
      if (slot < 0) {
        store.usable()
        this.isEnded = true
      } else if (store.meet(slot)) {
        return slot
      }
    }
    return -1
  }

  /** Where the entry last given is now, or -1. */
  current(): number {
    return this.walk.current(this.store.links, 0)
  }
}
