// How a collection that extends Map or Set appears to other libraries.
//
// Most read it through its methods, and need nothing from here.

import { PLACEHOLDER } from '../../base/built-in'
import type { Sized } from '../../base/contents'
import { INSPECT } from '../../base/inspect'
import { ENTRIES, ENTRIES_PROPERTY, comparedEntries } from './entries'
import { INSPECT_PROPERTY } from './inspect'

/** Call once for each class that extends Map or Set. Its instances carry nothing for it. */
export function adaptSubclass(Class: { prototype: Sized<unknown> }): void {
  Object.defineProperties(Class.prototype, {
    [INSPECT]: INSPECT_PROPERTY,
    // dequal takes a subclass for a plain object, and compares what `for...in` lists.
    [ENTRIES]: ENTRIES_PROPERTY,
  })
}

/** Stands for the entries, to code that reads the built-in table directly. */
class EntriesMarker {
  readonly #owner: Sized<unknown>

  constructor(owner: Sized<unknown>) {
    this.#owner = owner
  }

  /** hoek compares the built-in tables, and the `valueOf()` of each object in them. */
  valueOf(): unknown {
    return comparedEntries(this.#owner)
  }
}

const { set, clear: clearMap } = Map.prototype
const { add, clear: clearSet } = Set.prototype

/** Call when a map starts to keep its entries outside its built-in table, which this empties. */
export function holdPlaceInMap(map: Map<unknown, unknown>): void {
  clearMap.call(map)
  set.call(map, PLACEHOLDER, new EntriesMarker(map))
}

/** Call when a set starts to keep its items outside its built-in table, which this empties. */
export function holdPlaceInSet(items: Set<unknown>): void {
  clearSet.call(items)
  add.call(items, PLACEHOLDER)
  add.call(items, new EntriesMarker(items))
}
