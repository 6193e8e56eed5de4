import { wrongType } from '../base/errors'
import type { KeyTable, Prehashed } from '../engine/slots/keys/key-table'

/** A key whose hash is known. `IndexMap.hashKey` makes one, for every map with that kind of key. */
export class HashedKey<K> {
  /** The key as it was given. Bytes and tuples were copied, so changing them has no effect. */
  readonly key: K
  readonly #kind: string
  readonly #prehashed: Prehashed

  /** @internal */
  constructor(keys: KeyTable<K>, key: K) {
    this.key = key
    this.#kind = keys.column.kind
    this.#prehashed = keys.prehash(key)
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
}
