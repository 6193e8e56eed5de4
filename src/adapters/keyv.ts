// A store for Keyv 5 and 6, over a SharedMap.
//
// Keyv 5 gives a store lifetimes. Keyv 6 gives deadlines to a store that asks for them, and lifetimes
// to any other, so this one does not ask. Keyv 6 then leaves namespaces to the store only if it has
// every method below and a `namespace` property.

import { deserialize, serialize } from 'node:v8'
import { type FilePath, SharedMap, type SharedMapOptions } from 'ferromap'
import { clearNamespace, entriesIn, keyIn } from './namespace'
import { checkOptions } from './options'

/** As for `SharedMap.open`, but `whenFull` is `'evict'` by default. */
export type KeyvStoreOptions = Omit<SharedMapOptions, 'keys' | 'values'>

/** Starts a value that is in the format of `node:v8`, a byte for each character. */
const CLONED = '\0'

/** Keyv hands over text, unless its serialization is off. */
function encode(value: unknown): string {
  if (typeof value === 'string' && !value.startsWith(CLONED)) return value
  return CLONED + serialize(value).toString('latin1')
}

function decode(text: string | undefined): unknown {
  return text?.startsWith(CLONED) ? deserialize(Buffer.from(text.slice(1), 'latin1')) : text
}

/**
 * A Keyv store that all the processes and threads of a machine share. Give each Keyv one of its own.
 *
 * Stores on one path share its room, and each keeps to the namespace of its Keyv.
 */
export class KeyvStore {
  /** The map behind the store, for its `stats()`. */
  readonly map: SharedMap<string, string>

  /** Set by Keyv. */
  namespace?: string = undefined

  /** Keyv 5 iterates only over a store that names one of the databases that it knows. */
  readonly opts: { dialect: string } = { dialect: 'sqlite' }

  #isUnderKeyv6 = false

  /** Attaches to the map at `path`, and creates it if there is none. Throws as `SharedMap.open` does. */
  constructor(path: FilePath, options: KeyvStoreOptions = {}) {
    checkOptions(options, ['maxBytes', 'whenFull', 'ttl', 'timeout', 'mode'])
    const { whenFull = 'evict' } = options
    this.map = SharedMap.open(path, { ...options, whenFull, keys: 'string', values: 'string' })
  }

  /** None. Only Keyv 6 asks, which is how `deleteMany` knows what form its answer must have. */
  get capabilities(): undefined {
    this.#isUnderKeyv6 = true
    return undefined
  }

  #keyOf(key: string): string {
    return keyIn(this.namespace ?? '', key)
  }

  #set(key: string, value: unknown, ttl: number | undefined): true {
    // To Keyv, a lifetime of 0 is none, and a negative one is over.
    if (ttl !== undefined && ttl < 0) this.map.delete(this.#keyOf(key))
    else this.map.set(this.#keyOf(key), encode(value), ttl ? { ttl } : undefined)
    return true
  }

  /** The value of `key`, or `undefined`. */
  async get<Value>(key: string): Promise<Value | undefined> {
    return decode(this.map.get(this.#keyOf(key))) as Value | undefined
  }

  /** The value of each key, or `undefined`. */
  async getMany<Value>(keys: string[]): Promise<(Value | undefined)[]> {
    return keys.map((key) => decode(this.map.get(this.#keyOf(key))) as Value | undefined)
  }

  /** Whether `key` is present and has not expired. */
  async has(key: string): Promise<boolean> {
    return this.map.has(this.#keyOf(key))
  }

  /** Whether each key is present and has not expired. */
  async hasMany(keys: string[]): Promise<boolean[]> {
    return keys.map((key) => this.map.has(this.#keyOf(key)))
  }

  /** Sets `key` to a copy of `value`, for `ttl` milliseconds. If it rejects, nothing has changed. */
  async set(key: string, value: unknown, ttl?: number): Promise<boolean> {
    return this.#set(key, value, ttl)
  }

  /** Sets each entry in turn. If one is refused it rejects, and those before stay set. */
  async setMany(entries: { key: string; value: unknown; ttl?: number }[]): Promise<boolean[]> {
    return entries.map(({ key, value, ttl }) => this.#set(key, value, ttl))
  }

  /** Removes `key`, and tells whether it was present. */
  async delete(key: string): Promise<boolean> {
    return this.map.delete(this.#keyOf(key))
  }

  /** Removes each key. Tells Keyv 6 whether each was present, and Keyv 5 whether all were. */
  async deleteMany(keys: string[]): Promise<boolean | boolean[]> {
    const werePresent = keys.map((key) => this.map.delete(this.#keyOf(key)))
    return this.#isUnderKeyv6 ? werePresent : werePresent.every(Boolean)
  }

  /** Removes the entries of this namespace. It reads the whole map, in one turn of the event loop. */
  async clear(): Promise<void> {
    clearNamespace(this.namespace ?? '', this.map)
  }

  /** The entries of this namespace, in no order. */
  async *iterator<Value>(): AsyncGenerator<[string, Value], void> {
    for (const [key, text] of entriesIn(this.namespace ?? '', this.map)) {
      yield [key, decode(text) as Value]
    }
  }

  /** Detaches from the file, which keeps its entries. Any later call rejects. */
  async disconnect(): Promise<void> {
    this.map.dispose()
  }
}
