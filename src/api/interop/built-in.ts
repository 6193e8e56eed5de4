// How a collection that extends Map or Set appears to other libraries.
//
// Most read it through its methods, and need nothing from here.

import type { Sized } from '../../base/contents'
import { INSPECT } from '../../base/inspect'
import { ENTRIES, ENTRIES_PROPERTY, comparedEntries } from './entries'
import { INSPECT_PROPERTY } from './inspect'
import { uncloneable } from './uncloneable'

/** Call once for each class that extends Map or Set. Its instances carry nothing for it. */
export function adaptSubclass(Class: { prototype: Sized<unknown> }): void {
  Object.defineProperties(Class.prototype, {
    [INSPECT]: INSPECT_PROPERTY,
    // dequal takes a subclass for a plain object, and compares what `for...in` lists.
    [ENTRIES]: ENTRIES_PROPERTY,
  })
}

/** Stands for the entries, to code that reads the built-in table directly. */
class Placeholder {
  readonly uncloneable = uncloneable
  readonly #owner: Sized<unknown>

  constructor(owner: Sized<unknown>) {
    this.#owner = owner
  }

  /** hoek compares the built-in tables, and this of each object in them. */
  valueOf(): unknown {
    return comparedEntries(this.#owner)
  }
}

const { set } = Map.prototype
const { add } = Set.prototype

/** Call when a map starts to keep its entries outside its built-in table. */
export function holdPlaceInMap(map: Map<unknown, unknown>): void {
  set.call(map, 0, new Placeholder(map))
}

/** Call when a set starts to keep its items outside its built-in table. */
export function holdPlaceInSet(items: Set<unknown>): void {
  add.call(items, new Placeholder(items))
}
