// Checks a user's entries or columns, and sorts them.

import { checkIterable, forEachEntry } from '../../base/checks'
import { coded, describe } from '../../base/errors'
import { checkArrayLength } from '../../base/limits'
import { detached, typedArrayName } from '../../base/typed-arrays'
import { addon } from '../../native'
import { allocateSlots, slotRange } from '../../native/allocate'
import { AnyColumn } from '../slots/columns/any'
import { type Batch, BatchBuilder, checkPaired, readBatch, readList } from '../slots/columns/batch'
import { createColumn } from '../slots/columns/create'
import { NUMERIC_FORMATS, NumericColumn } from '../slots/columns/numeric'
import { UNIT_COLUMN } from '../slots/columns/unit'
import type { NumericKind } from '../slots/kinds'
import type { Saved } from '../slots/saved'
import {
  type KeyType,
  holdsNaN,
  inferType,
  infersType,
  initialType,
  typeOfKey,
  typeOfKind,
  unordered,
} from './compare/key-types'
import { totalOrder } from './compare/order'
import {
  type SortedKeys,
  type SortedEntries,
  asKind,
  createKeyColumn,
  isNative,
  noEntries,
  pickEntries,
} from './entries'
import { nativeKeys } from './native'
import type { Settings } from './settings'

/** Takes keys one at a time, and checks that they have an order among themselves. */
class KeyReader<K> {
  private type: KeyType
  private batch: BatchBuilder<K>

  constructor(private readonly settings: Settings) {
    this.type = initialType(settings)
    this.batch = new BatchBuilder(createKeyColumn(settings, this.type))
  }

  push(key: unknown): void {
    const { settings } = this
    const { count } = this.batch
    if (count === 0 && infersType(settings)) {
      this.type = inferType(key, 'the key at index 0')
      this.batch = new BatchBuilder(createKeyColumn(settings, this.type))
    }
    const { type } = this
    if (
      type !== 'compared' &&
      (holdsNaN(key) || (infersType(settings) && typeOfKey(key) !== type))
    ) {
      throw unordered(type, key, `the key at index ${count}`)
    }
    this.batch.push(key)
  }

  finish(): SortedKeys<K> {
    return { type: this.type, keys: this.batch.column, count: this.batch.count }
  }
}

const NUMERIC_KINDS = Object.keys(NUMERIC_FORMATS) as NumericKind[]

/** The column may be the user's own typed array. */
function readKeys<K>(settings: Settings, items: unknown): SortedKeys<K> {
  const name = typedArrayName(items)
  const kind = NUMERIC_KINDS.find((candidate) => NUMERIC_FORMATS[candidate].Type.name === name)
  if (kind && !settings.compare && (settings.keys === kind || settings.keys === 'any')) {
    const { column, count } = readBatch(createColumn<K>(kind, 'a key'), items, 'the keys')
    return { type: typeOfKind(kind), keys: column, count }
  }
  const [list, count] = readList(items, 'the keys')
  const reader = new KeyReader<K>(settings)
  for (let i = 0; i < count; i++) reader.push(list[i])
  return reader.finish()
}

/** The cells of keys that are doubles in their natural order. */
function floatsOf({ type, keys, count }: SortedKeys<unknown>): Float64Array | undefined {
  if (type !== 'number' || !(keys instanceof NumericColumn) || keys.kind !== 'f64') return undefined
  return (keys.cells as Float64Array).subarray(0, count)
}

/** For keys that may be the user's own `Float64Array`, which no reader has checked. */
function refuseNaN(batch: SortedKeys<unknown>): void {
  const floats = floatsOf(batch)
  if (floats?.includes(NaN)) {
    throw unordered('number', NaN, `the key at index ${floats.findIndex(Number.isNaN)}`)
  }
}

/** How many keys at the front ascend strictly. */
function ascendingLength(settings: Settings, batch: SortedKeys<unknown>): number {
  const { keys, count } = batch
  if (isNative(batch)) return addon.ascendingLength(...nativeKeys(keys, count))
  const order = totalOrder(settings)
  let length = Math.min(count, 1)
  while (length < count && order(keys.get(length - 1), keys.get(length)) < 0) length++
  return length
}

/**
 * The slots of the distinct keys in ascending order. Of duplicates a map keeps the last, for its
 * value. A set keeps the first, as `add` does, where a comparator lets them differ.
 */
function sortedSlots(settings: Settings, batch: SortedKeys<unknown>): Int32Array {
  const { keys, count } = batch
  if (isNative(batch)) {
    const slots = allocateSlots(count)
    return slots.subarray(0, addon.sortDistinct(...nativeKeys(keys, count), slots))
  }
  checkArrayLength(count)
  const orderOf = totalOrder(settings)
  const decoded = asKind(keys, count, 'any', 'a key')
  const order = (one: number, other: number): number =>
    orderOf(decoded.get(one), decoded.get(other))
  const slots = Array.from(slotRange(0, count)).sort(order)
  const step = settings.values === 'unit' ? -1 : 1
  const isKept = (slot: number, i: number): boolean =>
    slots[i + step] === undefined || order(slot, slots[i + step]) !== 0
  return Int32Array.from(slots.filter(isKept))
}

function unsorted({ keys }: SortedKeys<unknown>, index: number): RangeError {
  const [before, key] = [index - 1, index].map((slot) => describe(keys.get(slot)))
  const message = `the keys must ascend with no duplicates, got ${key} after ${before} at index ${index}`
  return coded(new RangeError(message), 'UNSORTED')
}

function sortEntries<K, V>(
  settings: Settings,
  batch: SortedKeys<K>,
  values: Batch<V>,
  mustAscend: boolean,
): SortedEntries<K, V> {
  const ascending = ascendingLength(settings, batch)
  if (mustAscend && ascending < batch.count) throw unsorted(batch, ascending)
  const slots = ascending < batch.count ? sortedSlots(settings, batch) : slotRange(0, batch.count)
  // The values may be the user's own array, and a comparator may have taken it away.
  if (values.column.capacity < values.count) throw detached('the values')
  const entries = pickEntries({ ...batch, values: values.column }, slots)
  const floats = floatsOf(entries)
  // As in Map, -0 is stored as 0.
  if (floats?.includes(0)) floats[floats.indexOf(0)] = 0
  return entries
}

/** Checks and sorts `[key, value]` pairs. */
export function readSortedEntries<K, V>(
  settings: Settings,
  entries: Iterable<readonly [unknown, unknown]> | null | undefined,
  mustAscend = false,
): SortedEntries<K, V> {
  if (entries === undefined || entries === null) return noEntries(settings)
  const keys = new KeyReader<K>(settings)
  const values = new BatchBuilder(createColumn<V>(settings.values, 'a value'))
  forEachEntry(entries, (key, value) => {
    keys.push(key)
    values.push(value)
  })
  return sortEntries(settings, keys.finish(), values, mustAscend)
}

/** Checks and sorts two lists. */
export function readSortedColumns<K, V>(
  settings: Settings,
  keyList: unknown,
  valueList: unknown,
): SortedEntries<K, V> {
  const batch = readKeys<K>(settings, keyList)
  const values = readBatch(createColumn<V>(settings.values, 'a value'), valueList, 'the values')
  checkPaired({ column: batch.keys, count: batch.count }, values)
  refuseNaN(batch)
  return sortEntries(settings, batch, values, false)
}

/** Checks and sorts the items of a set. */
export function readSortedItems<K>(
  settings: Settings,
  items: Iterable<unknown>,
  mustAscend = false,
): SortedEntries<K, undefined> {
  checkIterable('the items', items)
  let batch: SortedKeys<K>
  if (typedArrayName(items) === undefined && !Array.isArray(items)) {
    const reader = new KeyReader<K>(settings)
    for (const item of items) reader.push(item)
    batch = reader.finish()
  } else {
    batch = readKeys(settings, items)
    refuseNaN(batch)
  }
  return sortEntries(settings, batch, { column: UNIT_COLUMN, count: batch.count }, mustAscend)
}

/** Checks and copies columns of the declared kinds, whose keys must ascend already. */
export function readAscendingColumns<K, V>(
  settings: Settings,
  { keys, values, count }: Saved<K, V>,
): SortedEntries<K, V> {
  const batch =
    keys instanceof AnyColumn
      ? readKeys<K>(settings, keys.items)
      : { type: initialType(settings), keys, count }
  refuseNaN(batch)
  // `readKeys` has looked at the tuples that it was given.
  for (let slot = 0; keys.kind === 'tuple' && !settings.compare && slot < count; slot++) {
    if (holdsNaN(keys.get(slot))) throw unordered('tuple', [NaN], `the key at index ${slot}`)
  }
  return sortEntries(settings, batch, { column: values, count }, true)
}
