// `get` and `set` for a cache of undeclared keys and values that neither weighs nor reports.
//
// They repeat those of the cache on purpose: V8 learns types for each function, and these see only
// one kind of key table and column. A new entry also takes the slot of the one that it evicts.

import { lengthened } from '../../native/allocate'
import type { LinkedOrder } from '../order/linked-order'
import type { Links } from '../order/links'
import type { AnyColumn } from '../slots/columns/any'
import { type AnyKeys, isInteger, isShortString } from '../slots/keys/any'
import type { BuiltInMaps } from '../slots/keys/built-in-maps'
import { tagShortString } from '../slots/keys/hash'
import type { SlotData } from '../slots/order'
import type { UndeclaredStore } from '../slots/store'

const REPLACED = -1
const NO_TAGS = new Int32Array(0)

/** It is attached to the slots, and so hears when the store replaces its parts. */
export class FastPath<K, V> implements SlotData {
  // Parts of the store. Reaching them through it adds about 5% to a hit.
  private keys!: AnyKeys<K>
  private builtIn!: BuiltInMaps
  private values!: AnyColumn<V>
  private links!: Links

  // A miss, its `set` and its eviction would each look for or hash the same string, and the cache
  // then measures slower than its peers. So these carry that work from one call to the next.
  /** The last string that `get` missed. */
  private missed = ''
  private missedTag: number | undefined = undefined
  /** While the store has this generation, `missed` is still absent: to add it would evict. */
  private missedIn = -1
  /**
   * The tag of the short string in each slot of a full cache. They are guesses, which the table
   * checks: no other write keeps them current, and a move just forgets them.
   */
  private tagHints: Int32Array = NO_TAGS

  /** The cache's `max`: 2 or more, and a small integer. */
  private max = 0

  constructor(private readonly store: UndeclaredStore<K, V, LinkedOrder>) {
    this.clear()
  }

  limitTo(max: number): void {
    this.max = max
    // With more room, `missed` could be added without an eviction.
    this.missedIn = -1
  }

  get(key: K): V | undefined {
    const slot = this.find(key)
    if (slot < 0) return undefined
    this.links.moveToBack(0, slot)
    return this.values.items[slot]
  }

  find(key: K): number {
    if (typeof key !== 'string') return this.keys.find(key)
    if (this.keys.hashesStrings === true && isShortString(key)) return this.findHashed(key)
    const slot = this.builtIn.find(key)
    if (slot < 0) this.noteMiss(key, undefined)
    return slot
  }

  private findHashed(key: string): number {
    const tag = tagShortString(key)
    const slot = this.keys.findHashed(key, tag)
    if (slot < 0) this.noteMiss(key, tag)
    return slot
  }

  // With no early return: code that first runs when the cache is full has V8 compile `get` again.
  private noteMiss(key: string, tag: number | undefined): void {
    const { generation, order } = this.store
    this.missed = key
    this.missedTag = tag
    this.missedIn = order.size === this.max ? generation : -1
  }

  private hasJustMissed(key: string): boolean {
    return this.missedIn === this.store.generation && key === this.missed
  }

  /** Evicts the oldest entry if it must, whatever has expired. Returns the slot. */
  set(key: K, value: V): number {
    const { store, links } = this
    if (store.order.size !== this.max) return this.setWithRoom(key, value)
    const oldest = links.first(0)
    const found = this.findOrReplace(key, oldest)
    const slot = found === REPLACED ? oldest : found
    this.values.items[slot] = value
    if (found === REPLACED) {
      links.rotate()
      store.nextGeneration()
    } else {
      links.moveToBack(0, slot)
    }
    return slot
  }

  private setWithRoom(key: K, value: V): number {
    const { store } = this
    const { order } = store
    const freeSlot = order.freeSlot()
    const slot = freeSlot < 0 ? store.set(key, value) : this.keys.findOrAdd(key, freeSlot)
    this.values.items[slot] = value
    if (slot === freeSlot) order.occupy(slot)
    else order.moveToBack(slot)
    return slot
  }

  /** The slot of `key`; or `REPLACED`, once it has taken the place of the key in `oldest`. */
  private findOrReplace(key: K, oldest: number): number {
    const { keys } = this
    if (isInteger(key) && keys.integers.size > 0) return this.findOrReplaceInteger(key | 0, oldest)
    if (typeof key === 'string') {
      if (keys.hashesStrings !== true || !isShortString(key))
        return this.findOrReplaceBuiltIn(key, oldest)
      if (keys.hashed.size > 0) return this.findOrReplaceHashed(key, oldest)
    }
    const found = keys.find(key)
    if (found >= 0) return found
    const evicted = keys.column.items[oldest]
    keys.add(key, oldest)
    keys.unindex(evicted, oldest)
    return REPLACED
  }

  private findOrReplaceInteger(key: number, oldest: number): number {
    const { keys } = this
    const { integers, column } = keys
    const found = integers.locate(key)
    if (found >= 0) return found
    integers.insert(found, key, oldest)
    const evicted = column.items[oldest]
    if (isInteger(evicted)) integers.remove(evicted | 0, oldest)
    else keys.unindex(evicted, oldest)
    column.items[oldest] = key as K
    return REPLACED
  }

  private findOrReplaceBuiltIn(key: K & string, oldest: number): number {
    const { keys } = this
    const { builtIn, column } = keys
    const found = this.hasJustMissed(key) ? -1 : builtIn.find(key)
    if (found >= 0) return found
    const evicted = column.items[oldest]
    if (typeof evicted === 'string' && keys.hashesStrings !== true) builtIn.remove(evicted)
    else keys.unindex(evicted, oldest)
    builtIn.add(key, oldest)
    column.items[oldest] = key
    return REPLACED
  }

  private findOrReplaceHashed(key: K & string, oldest: number): number {
    const { keys } = this
    const tag = (this.hasJustMissed(key) ? this.missedTag : undefined) ?? tagShortString(key)
    const found = keys.locateHashed(key, tag)
    if (found >= 0) return found
    const tags = (this.tagHints = lengthened(Int32Array, this.tagHints, this.store.order.slotCount))
    keys.hashed.insert(found, tag, oldest)
    // A guess that equals the new tag could remove the new key.
    const isRemoved = tags[oldest] !== tag && keys.hashed.remove(tags[oldest], oldest)
    if (!isRemoved) keys.unindex(keys.column.items[oldest], oldest)
    tags[oldest] = tag
    keys.column.items[oldest] = key
    return REPLACED
  }

  grow(): void {}

  prepareMove(): () => void {
    return () => this.clear()
  }

  clear(): void {
    const { keys, values, order } = this.store
    this.keys = keys
    this.builtIn = keys.builtIn
    this.values = values
    this.links = order.links
    this.tagHints = NO_TAGS
  }

  memoryUsage(): number {
    return this.tagHints.byteLength
  }

  dispose(): void {}
}
