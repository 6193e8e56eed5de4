// `get` and `set` for a cache of undeclared keys and values that has no option but `max`.
//
// They repeat those of the cache on purpose: V8 learns types for each function, and these see only
// one kind of key table and column. A new entry also takes the slot of the one that it evicts.

import type { LinkedOrder } from '../order/linked-order'
import { isInteger, isShortString } from '../slots/keys/any'
import { tagShortString } from '../slots/keys/hash'
import type { UndeclaredStore } from '../slots/store'
import { TagHints } from './tag-hints'

const REPLACED = -1

export class FastPath<K, V> {
  // A miss, its `set` and its eviction would each look for or hash the same string, and the cache
  // then measures slower than its peers. So these carry that work from one call to the next.
  /** The last string that `get` missed. */
  private missed: string | undefined = undefined
  private missedTag: number | undefined = undefined
  /** While the store has this generation, `missed` is still absent: to add it would evict. */
  private missedIn = -1
  readonly tagHints: TagHints = new TagHints()
  /** The cache's `max`: 2 or more, and a small integer. */
  private max = 0

  constructor(private readonly store: UndeclaredStore<K, V, LinkedOrder>) {}

  limitTo(max: number): void {
    this.max = max
    // With more room, `missed` could be added without an eviction.
    this.missed = undefined
  }

  get(key: K): V | undefined {
    const { store } = this
    const slot = typeof key === 'string' ? this.findString(key) : store.keys.find(key)
    if (slot < 0) return undefined
    store.order.links.moveToBack(0, slot)
    return store.values.items[slot]
  }

  private findString(key: string): number {
    const { store } = this
    const { keys } = store
    const isHashed = keys.hashesStrings === true && isShortString(key)
    const tag = isHashed ? tagShortString(key) : 0
    const slot = isHashed ? keys.findHashed(key, tag) : keys.builtIn.find(key)
    if (slot < 0 && store.order.size === this.max) {
      this.missed = key
      this.missedTag = isHashed ? tag : undefined
      this.missedIn = store.generation
    }
    return slot
  }

  private hasJustMissed(key: string): boolean {
    return this.missedIn === this.store.generation && key === this.missed
  }

  set(key: K, value: V): void {
    const { store } = this
    const { links } = store.order
    if (store.order.size !== this.max) return this.setWithRoom(key, value)
    const oldest = links.first(0)
    const found = this.findOrReplace(key, oldest)
    store.values.items[found === REPLACED ? oldest : found] = value
    if (found !== REPLACED) return links.moveToBack(0, found)
    links.rotate()
    store.nextGeneration()
  }

  private setWithRoom(key: K, value: V): void {
    const { store } = this
    const { order } = store
    const freeSlot = order.freeSlot()
    if (freeSlot < 0) return order.moveToBack(store.set(key, value))
    const slot = store.keys.findOrAdd(key, freeSlot)
    store.values.items[slot] = value
    if (slot === freeSlot) order.occupy(slot)
    else order.moveToBack(slot)
  }

  /** The slot of `key`; or `REPLACED`, once it has taken the place of the key in `oldest`. */
  private findOrReplace(key: K, oldest: number): number {
    const { keys } = this.store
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
    const { keys } = this.store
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
    const { keys } = this.store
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
    const { keys, order } = this.store
    const tag = (this.hasJustMissed(key) ? this.missedTag : undefined) ?? tagShortString(key)
    const found = keys.locateHashed(key, tag)
    if (found >= 0) return found
    const tags = this.tagHints.covering(order.slotCount)
    keys.hashed.insert(found, tag, oldest)
    // A guess that equals the new tag could remove the new key.
    const isRemoved = tags[oldest] !== tag && keys.hashed.remove(tags[oldest], oldest)
    if (!isRemoved) keys.unindex(keys.column.items[oldest], oldest)
    tags[oldest] = tag
    keys.column.items[oldest] = key
    return REPLACED
  }
}
