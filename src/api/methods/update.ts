import { checkFunction } from '../../base/checks'
import { withoutNegativeZero } from '../../base/contents'
import { ABSENT, type KeyAccess } from '../../engine/entries/engines'
import { copyKey } from '../../engine/slots/codecs/copy-key'
import { ACCESS, ENGINE } from './symbols'

/** The key to write to after a callback, which may have changed the tuple or the bytes that it got. */
export const keyToKeep = <K>({ keyKind }: { readonly keyKind?: string }, key: K): K =>
  typeof key === 'object' ? copyKey(keyKind, key) : key

/** The methods that read one key and then write it. */
export abstract class UpdateMethods<K, V> {
  /** @internal */
  abstract get [ENGINE](): KeyAccess<K, V>

  /** @internal */
  get [ACCESS](): KeyAccess<K, V> {
    return this[ENGINE]
  }

  /** Returns the value of `key`, after setting it to `value` if it was absent. */
  getOrInsert(key: K, value: V): V {
    const access = this[ACCESS]
    const found = access.read(key)
    if (found !== ABSENT) return found
    access.set(key, value)
    return value
  }

  /**
   * Returns the value of `key`, after setting it to `compute(key)` if it was absent.
   *
   * @example
   * const lists = new IndexMap([['odd', [1]]])
   * lists.getOrInsertComputed('even', () => []).push(2)
   * lists.get('even') // => [2]
   */
  getOrInsertComputed(key: K, compute: (key: K) => V): V {
    checkFunction('the callback', compute)
    const found = this[ACCESS].read(key)
    if (found !== ABSENT) return found
    const kept = keyToKeep(this[ACCESS], key)
    const value = compute(withoutNegativeZero(key))
    this[ACCESS].set(kept, value)
    return value
  }

  /**
   * Sets `key` to what `next` makes of its value, or of `undefined`, and returns that.
   *
   * @example
   * const hits = new IndexMap([['/', 1]])
   * hits.update('/', (count = 0) => count + 1) // => 2
   * hits.update('/about', (count = 0) => count + 1) // => 1
   */
  update(key: K, next: (value: V | undefined, key: K) => V): V {
    checkFunction('the callback', next)
    const found = this[ACCESS].read(key)
    const kept = keyToKeep(this[ACCESS], key)
    const value = next(found === ABSENT ? undefined : found, withoutNegativeZero(key))
    this[ACCESS].set(kept, value)
    return value
  }

  /** Removes `key` and returns its value, or `undefined` if it was absent. */
  take(key: K): V | undefined {
    const access = this[ACCESS]
    const found = access.read(key)
    if (found === ABSENT) return undefined
    access.delete(key)
    return found
  }
}
