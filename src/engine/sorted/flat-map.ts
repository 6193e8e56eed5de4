// The base of the three maps whose layout is flat, and so can be saved and read in place.

import type { FilePath } from '../../base/node-types'
import { type SortedEntries, readSortedEntries } from './entries'
import { type FlatLayout, FlatStore } from './flat-store'
import { OrderedReads } from './reads'
import type { Settings } from './settings'
import { saveStore, shareStore, storeToBytes } from './snapshot'
import { DERIVE, STATE, type State } from './state'

/** A static property of each class: its `FlatLayout`. */
export const LAYOUT: unique symbol = Symbol('layout')
/** A getter of the store in its flat form, whose `parts` are all that a snapshot needs. */
export const FLAT: unique symbol = Symbol('flat')

/** One of the three classes. Its constructor also takes a `FlatStore`, in place of entries. */
export interface FlatMapClass<M> {
  readonly [LAYOUT]: FlatLayout
  new (entries: never): M
}

export const overStore = <M>(Class: FlatMapClass<M>, store: FlatStore<unknown, unknown>): M =>
  new Class(store as never)

export function fromEntries<M>(
  Class: FlatMapClass<M>,
  settings: Settings,
  entries: SortedEntries<unknown, unknown>,
): M {
  return overStore(Class, FlatStore.build(Class[LAYOUT], settings, entries))
}

/** The store for the arguments of a constructor. */
export function storeFor<K, V>(
  layout: FlatLayout,
  settings: Settings,
  entries: Iterable<readonly [K, V]> | null | undefined,
): FlatStore<K, V> {
  if (entries instanceof FlatStore) return entries
  return FlatStore.build(layout, settings, readSortedEntries(settings, entries))
}

export abstract class FlatMap<K, V> extends OrderedReads<K, V> {
  readonly #state: State<K, V>
  readonly #Class: FlatMapClass<unknown>

  /** @internal */
  constructor(Class: FlatMapClass<unknown>, state: State<K, V>) {
    super()
    this.#state = state
    this.#Class = Class
  }

  /** @internal */
  get [STATE](): State<K, V> {
    return this.#state
  }

  /** @internal */
  get [FLAT](): FlatStore<K, V> {
    return this.#state.store as FlatStore<K, V>
  }

  /** @internal */
  [DERIVE](entries: SortedEntries<K, V>): this {
    const copy = new (this.constructor as new () => this)()
    copy.#state.moveTo(FlatStore.build(this.#Class[LAYOUT], this.#state.store.settings, entries))
    return copy
  }

  /**
   * Writes a snapshot of the map as it is now. A failure or a crash leaves the old file whole.
   *
   * Rejects, naming the key, if a value cannot be saved.
   */
  async save(path: FilePath): Promise<void> {
    await saveStore(this[FLAT], path)
  }

  /** The bytes that `save` would write. */
  toBuffer(): Uint8Array {
    return storeToBytes(this[FLAT])
  }

  /**
   * A snapshot to post to workers, where `fromBuffer` reads it in place. It must not be written to.
   *
   * Gives the same buffer for as long as the contents are the same. O(n).
   */
  share(): SharedArrayBuffer {
    return shareStore(this[FLAT])
  }
}
