import { wrongType } from '../base/errors'
import { copyKey } from '../engine/slots/codecs/copy-key'
import type { Store } from '../engine/slots/store'
import type { KeyTable, Prehashed } from '../engine/slots/keys/key-table'

/** A key whose hash is known. `IndexMap.hashKey` makes one, for every map with that kind of key. */
export class HashedKey<K> {
  /** The key as it was given. Bytes and tuples were copied, so changing them has no effect. */
  readonly key: K
  readonly #kind: string
  readonly #prehashed: Prehashed
  /** What a map stores, which the user cannot change. */
  readonly #copy: K

  /** @internal */
  constructor(keys: KeyTable<K>, key: K) {
    this.key = key
    this.#kind = keys.column.kind
    this.#copy = copyKey(this.#kind, key)
    this.#prehashed = keys.prehash(this.#copy)
    Object.freeze(this)
  }

  /** @internal */
  static find<K>(keys: KeyTable<K>, hashed: HashedKey<K>): number {
    const { kind } = keys.column
    const isOurs = typeof hashed === 'object' && hashed !== null && #kind in hashed
    if (!isOurs || hashed.#kind !== kind) {
      throw wrongType('a hashed key', `from hashKey on a map with keys of kind '${kind}'`, hashed)
    }
    return keys.findPrehashed(hashed.#prehashed)
  }

  /** @internal */
  static set<K, V>(store: Store<K, V>, hashed: HashedKey<K>, value: V): void {
    const checked = store.values.check(value)
    const slot = HashedKey.find(store.keys, hashed)
    if (slot < 0) store.append(hashed.#copy, checked)
    else store.values.set(slot, checked)
  }

  /** @internal */
  static delete<K>(store: Store<K, unknown>, hashed: HashedKey<K>): boolean {
    const slot = HashedKey.find(store.keys, hashed)
    if (slot >= 0) store.remove(slot)
    return slot >= 0
  }
}
