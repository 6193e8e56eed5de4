// The package exports no internals. Tests that count work reach them by their symbols.

export function storeOf(collection, name = 'store') {
  for (let owner = collection; owner; owner = Object.getPrototypeOf(owner)) {
    const symbol = Object.getOwnPropertySymbols(owner).find((s) => s.description === name)
    if (symbol) return collection[symbol]
  }
  throw new TypeError('the collection has no store')
}

/** Whether an IndexMap or an IndexSet has left the built-in table, which then has only placeholders. */
export function isPromoted(collection) {
  const Base = collection instanceof Set ? Set : Map
  const last = [...Base.prototype.values.call(collection)].at(-1)
  return last?.constructor.name === 'EntriesMarker'
}

/** The hash tables of a collection that hold any key. */
export function tablesOf(collection) {
  const { table, integers, hashed } = storeOf(collection).keys
  return [table, integers, hashed].filter((candidate) => candidate?.size > 0)
}

/** How far from their homes the keys of a table lie, in buckets, on average. */
export function meanProbe(table) {
  table.advance(Infinity)
  const { buckets } = table
  let total = 0
  for (let index = 0; index < buckets.length; index += 2) {
    if (buckets[index + 1] !== 0) total += (index - table.startOf(buckets[index])) & table.mask
  }
  return total / 2 / table.size
}
