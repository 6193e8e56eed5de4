// The hot paths of a cache that has no option but `max`.
//
// They repeat those of the store on purpose: they see only one kind of key table and column, and
// hash a short string once, where a miss, its `set` and its eviction would each do so.

import type { AnyColumn } from '../slots/columns/any'
import type { Checked } from '../slots/columns/column'
import { allocate } from '../../native/allocate'
import { type AnyKeys, isShortString } from '../slots/keys/any'
import { tagShortString } from '../slots/keys/hash'
import type { CacheStore } from './cache-store'

type BareStore<K, V> = CacheStore<K, V> & { keys: AnyKeys<K>; values: AnyColumn<V> }

const NO_TAGS = new Int32Array(0)

/** The tags of short strings that were hashed before. */
export class TagHints {
  /** The last one that `get` missed. */
  missed: string | undefined = undefined
  missedTag = 0
  missedTagIsOfTail = false
  /** Guesses, which the table checks, so that no other write has to keep them current. */
  bySlot: Int32Array = NO_TAGS

  forget(): void {
    this.missed = undefined
    this.bySlot = NO_TAGS
  }
}

export const isBare = <K, V>(store: CacheStore<K, V>): store is BareStore<K, V> =>
  store.isBare === true

export function getBare<K, V>(store: BareStore<K, V>, key: K): V | undefined {
  const slot = isShortString(key) ? findAndNote(store, key) : store.keys.find(key)
  if (slot < 0) return undefined
  store.links.moveToBack(0, slot)
  return store.values.items[slot]
}

function findAndNote({ keys, hints }: BareStore<unknown, unknown>, key: string): number {
  const tag = tagShortString(key, keys.hashesTails)
  const slot = keys.findShortString(key, tag)
  if (slot < 0) {
    hints.missed = key
    hints.missedTag = tag
    hints.missedTagIsOfTail = keys.hashesTails
  }
  return slot
}

export function putBare<K, V>(store: BareStore<K, V>, key: K, value: V): void {
  if (isShortString(key)) return putShortString(store, key, value)
  const slot = store.keys.find(key)
  if (slot >= 0 || store.size !== store.fullSize) putInOwnSlot(store, slot, key, value)
  else putInOldestSlot(store, key, value)
}

function putInOldestSlot<K, V>(store: BareStore<K, V>, key: K, value: V): void {
  const { links } = store
  const slot = links.head
  store.keys.replace(slot, key)
  store.values.items[slot] = value
  links.rotate()
}

function putShortString<K, V>(store: BareStore<K, V>, key: K & string, value: V): void {
  const { keys, links, hints } = store
  const isHinted = key === hints.missed && hints.missedTagIsOfTail === keys.hashesTails
  const tag = isHinted ? hints.missedTag : tagShortString(key, keys.hashesTails)
  const found = keys.findShortString(key, tag)
  if (found >= 0 || store.size !== store.fullSize) return putInOwnSlot(store, found, key, value)
  const slot = links.head
  if (slot >= hints.bySlot.length) hints.bySlot = allocate(Int32Array, store.slots)
  keys.replaceGuessing(slot, key, hints.bySlot[slot])
  hints.bySlot[slot] = keys.tag
  store.values.items[slot] = value
  links.rotate()
}

/** `slot` is what `find` has just given for `key`. */
function putInOwnSlot<K, V>(store: BareStore<K, V>, slot: number, key: K, value: V): void {
  if (slot < 0) return store.putNew(key, value as Checked<V>)
  store.values.items[slot] = value
  store.links.moveToBack(0, slot)
}
