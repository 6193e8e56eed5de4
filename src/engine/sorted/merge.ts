// The set operations on sorted entries, each in linear time.

import { addon } from '../../native'
import { type Column, pick } from '../slots/columns/column'
import { createColumn } from '../slots/columns/create'
import { allocateSlots, slotRange } from '../../native/allocate'
import { type SortedKeys, type SortedEntries, asKind, isNative, pickEntries } from './entries'
import { mixedTypes } from './compare/key-types'
import { totalOrder } from './compare/order'
import { nativeKeys } from './native'
import type { Settings } from './settings'

/** Gives the value for a key that both maps have. */
export type Merge<K, V> = (mine: V, theirs: V, key: K) => V

/** A batch is merged in one pass once the map is no more than this many times larger. */
const MERGE_RATIO = 8
const MIN_MERGED = 32

export const isWorthMerging = (count: number, size: number): boolean =>
  count >= MIN_MERGED && count * MERGE_RATIO >= size

/** For each of their keys, its rank among mine, or the complement (`~`) of the rank it would have. */
export function align<K>(
  settings: Settings,
  mine: SortedKeys<K>,
  theirs: SortedKeys<K>,
): Int32Array {
  const places = allocateSlots(theirs.count)
  if (mine.count === 0 || theirs.count === 0) return places.fill(~0)
  if (mine.type !== theirs.type) throw mixedTypes(mine.type, theirs.type)
  if (isNative(mine) && mine.keys.kind === theirs.keys.kind) {
    const [, cells, arena] = nativeKeys(theirs.keys, theirs.count)
    addon.alignSorted(...nativeKeys(mine.keys, mine.count), cells, arena, places)
    return places
  }
  const orderOf = totalOrder(settings)
  for (let index = 0, rank = 0; index < theirs.count; index++) {
    const key = theirs.keys.get(index)
    let order = 1
    while (rank < mine.count && (order = orderOf(mine.keys.get(rank), key)) < 0) rank++
    // Each of my keys is matched once at most, whatever a comparator says.
    places[index] = order === 0 ? rank++ : ~rank
  }
  return places
}

/** Two columns of one kind, end to end. */
function join<T>(first: Column<T>, count: number, second: Column<T>, more: number): Column<T> {
  const joined = pick(first, slotRange(0, count), count + more)
  joined.gather(second, slotRange(0, more), count)
  return joined
}

function concatKeys<K>(settings: Settings, mine: SortedKeys<K>, theirs: SortedKeys<K>): Column<K> {
  const isWidened = mine.count > 0 && mine.keys.kind !== theirs.keys.kind
  const common = isWidened ? (mine.type === 'number' ? 'f64' : 'any') : theirs.keys.kind
  const kind = settings.keys === 'any' ? (common as Settings['keys']) : settings.keys
  const [first, second] = [mine, theirs].map(({ keys, count }) =>
    asKind(keys, count, kind, 'a key'),
  )
  return join(first, mine.count, second, theirs.count)
}

/** The values of a result. Each comes from my slot or theirs, where that is not -1, or from both. */
function combineValues<K, V>(
  settings: Settings,
  [mine, theirs]: [SortedEntries<K, V>, SortedEntries<K, V>],
  [mySlots, theirSlots]: [Int32Array, Int32Array],
  merge: Merge<K, V> | undefined,
): Column<V> {
  if (!merge && mine.values.kind === theirs.values.kind) {
    const slots = theirSlots.map((slot, i) => (slot < 0 ? mySlots[i] : mine.count + slot))
    return pick(join(mine.values, mine.count, theirs.values, theirs.count), slots)
  }
  const values = createColumn<V>(settings.values, 'a value')
  values.resize(mySlots.length)
  for (let i = 0; i < mySlots.length; i++) {
    const [my, their] = [mySlots[i], theirSlots[i]]
    let value = their < 0 ? mine.values.get(my) : theirs.values.get(their)
    if (merge && my >= 0 && their >= 0) value = merge(mine.values.get(my), value, mine.keys.get(my))
    values.set(i, values.check(value))
  }
  return values
}

export function union<K, V>(
  settings: Settings,
  mine: SortedEntries<K, V>,
  theirs: SortedEntries<K, V>,
  merge?: Merge<K, V>,
): SortedEntries<K, V> {
  if (theirs.count === 0) return pickEntries(mine, slotRange(0, mine.count))
  const places = align(settings, mine, theirs)
  const count = places.reduce((sum, place) => sum + (place >>> 31), mine.count)
  const [mySlots, theirSlots] = [allocateSlots(count).fill(-1), allocateSlots(count).fill(-1)]
  let [rank, at] = [0, 0]
  for (let index = 0; index < places.length; index++) {
    const place = places[index]
    for (const end = place < 0 ? ~place : place; rank < end;) mySlots[at++] = rank++
    if (place >= 0) mySlots[at] = rank++
    theirSlots[at++] = index
  }
  while (rank < mine.count) mySlots[at++] = rank++

  const keySlots = mySlots.map((slot, i) => (slot < 0 ? mine.count + theirSlots[i] : slot))
  const keys = pick(concatKeys(settings, mine, theirs), keySlots)
  const values = combineValues(settings, [mine, theirs], [mySlots, theirSlots], merge)
  return { type: theirs.type, keys, values, count }
}

export function intersection<K, V>(
  settings: Settings,
  mine: SortedEntries<K, V>,
  theirs: SortedEntries<K, V>,
  merge?: Merge<K, V>,
): SortedEntries<K, V> {
  const places = align(settings, mine, theirs)
  const theirSlots = slotRange(0, theirs.count).filter((slot) => places[slot] >= 0)
  const mySlots = theirSlots.map((slot) => places[slot])
  const keys = pick(mine.keys, mySlots)
  const values = combineValues(settings, [mine, theirs], [mySlots, theirSlots], merge)
  return { type: mine.type, keys, values, count: mySlots.length }
}

export function difference<K, V>(
  settings: Settings,
  mine: SortedEntries<K, V>,
  theirs: SortedKeys<K>,
): SortedEntries<K, V> {
  const slots = slotRange(0, mine.count)
  for (const place of align(settings, mine, theirs)) if (place >= 0) slots[place] = -1
  return pickEntries(
    mine,
    slots.filter((slot) => slot >= 0),
  )
}

export const symmetricDifference = <K, V>(
  settings: Settings,
  mine: SortedEntries<K, V>,
  theirs: SortedEntries<K, V>,
): SortedEntries<K, V> =>
  union(settings, difference(settings, mine, theirs), difference(settings, theirs, mine))
