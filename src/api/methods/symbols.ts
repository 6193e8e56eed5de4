// How a group of methods reaches into a collection. Each throws once the collection is disposed.
//
// The groups use these, and not `get`, `set` and `delete`: a user's subclass may build those on the
// methods of a group, as a map with default values does.

/** Gets the object that runs a map. Sets have none, so a map's method refuses a set. */
export const ENGINE: unique symbol = Symbol('engine')
/** Gets what reads and writes one key. It is the engine, unless a class has a cheaper way. */
export const ACCESS: unique symbol = Symbol('access')
/** Gets what stores the entries, for capacity and positions: a `Store`, or an engine that has none. */
export const STORE: unique symbol = Symbol('store')
/** Gets the store of a set. Maps have none, so a set's method refuses a map. */
export const SET_STORE: unique symbol = Symbol('set store')
/** Gets a set as the set algebra sees it. */
export const ITEMS: unique symbol = Symbol('items')
/** Makes a collection of the same class and options, with the same entries or with none. */
export const COPY: unique symbol = Symbol('copy')
/** Gets where a counter keeps its counts. */
export const TALLY: unique symbol = Symbol('tally')
/** Gets what a snapshot of a mutable collection is made from, and read into. */
export const SAVABLE: unique symbol = Symbol('savable')
