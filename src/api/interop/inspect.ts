// `console.log` output, by way of a built-in Map or Set that stands in for the collection.
//
// Node takes the size from the stand-in's own table and the entries from its iterator. So the table
// holds only filler, and one stand-in lasts as long as its collection, which lets Node see cycles.

import { type InspectOptions, inspect } from 'node:util'
import { type Sized, liveSize } from '../../base/contents'

type StandIn = Map<number, number> | Set<number>

const MAX_FILLER = 1000

const standIns = new WeakMap<Sized<unknown>, StandIn>()
const printing = new Set<Sized<unknown>>()

function createStandIn(collection: Sized<unknown>, Base: new () => object): StandIn {
  const name = collection.constructor.name
  const Named = Object.defineProperty(class extends Base {}, 'name', { value: name })
  Object.defineProperties(Named.prototype, {
    size: { get: () => collection.size },
    [Symbol.iterator]: { value: () => collection[Symbol.iterator]() },
    [Symbol.toStringTag]: { value: name },
  })
  return new Named() as StandIn
}

/** Deno would print the filler, so it gets a copy of the first entries. A repeated key shows once. */
function inspectCopy(collection: Sized<unknown>, options: InspectOptions): string {
  if (printing.has(collection)) return '[Circular]'
  const items: unknown[] = []
  for (const item of collection) if (items.push(item) === MAX_FILLER) break
  const copy = collection instanceof Set ? new Set(items) : new Map(items as [unknown, unknown][])
  printing.add(collection)
  try {
    const { name } = collection.constructor
    return inspect(copy, options).replace(/^\w+\(\d+\)/, () => `${name}(${collection.size})`)
  } finally {
    printing.delete(collection)
  }
}

/** Why a collection gave no size, as the error's code has it: `disposed`, `destroyed`, `timeout`. */
function stateAfter(error: unknown): string {
  const code = /^ERR_FERROMAP_(.+)/.exec(String(Object(error).code))
  return code?.[1].toLowerCase() ?? 'unreadable'
}

/** Any collection but a `Set` yields entries. */
function inspectCollection(
  collection: Sized<unknown>,
  depth: number,
  options: InspectOptions,
): unknown {
  let size: number
  try {
    size = liveSize(collection)
  } catch (error) {
    return `${collection.constructor.name} { <${stateAfter(error)}> }`
  }
  if ('Deno' in globalThis) return inspectCopy(collection, { ...options, depth })
  const standIn =
    standIns.get(collection) ?? createStandIn(collection, collection instanceof Set ? Set : Map)
  standIns.set(collection, standIn)
  standIn.clear()
  for (let filler = 0; filler < Math.min(size, MAX_FILLER); filler++) {
    if (standIn instanceof Set) standIn.add(filler)
    else standIn.set(filler, filler)
  }
  if (size <= MAX_FILLER || printing.has(collection)) return standIn

  printing.add(collection)
  try {
    return inspect(standIn, { ...options, depth }).replace(`(${MAX_FILLER})`, `(${size})`)
  } finally {
    printing.delete(collection)
  }
}

/** The `[INSPECT]` method of every collection. */
export const INSPECT_PROPERTY: PropertyDescriptor = {
  value(this: Sized<unknown>, depth: number, options: InspectOptions): unknown {
    return inspectCollection(this, depth, options)
  },
  writable: true,
  configurable: true,
}
