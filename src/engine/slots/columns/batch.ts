// Reads the arguments of a batch call into columns. All checks, and all of the user's getters, run
// here, before a collection is touched.

import { allocateSlots } from '../../../native/allocate'
import { forEachEntry, checkIterable } from '../../../base/checks'
import { coded, pastLimit, wrongType } from '../../../base/errors'
import { MAX_ARRAY_LENGTH, MAX_ENTRIES } from '../../../base/limits'
import { detached, isShared, plainView, typedArrayName } from '../../../base/typed-arrays'
import type { Column } from './column'
import { type Cells, NUMERIC_FORMATS, NumericColumn } from './numeric'
import { RecordColumn } from './records'
import { TextBatch } from './text-batch'

/** The first `count` slots of `column`, which may be the user's own typed array: only read it. */
export interface Batch<T> {
  readonly column: Column<T>
  readonly count: number
}

/** The keys of a look-up that could be stored. The rest are misses. */
export interface Queries<K> extends Batch<K> {
  /** How many keys were given. */
  readonly total: number
  /** Where each key of the batch was among those, if any was left out. */
  readonly positions: Int32Array | undefined
}

/** How many items a column of that kind can hold. */
export const maxItems = (column: Column<unknown>): number =>
  column.kind === 'any' ? MAX_ARRAY_LENGTH : MAX_ENTRIES

/** `items` and its length, if it is an array or a typed array. */
export function readList(items: unknown, subject: string): [ArrayLike<unknown>, number] {
  if (typedArrayName(items) !== undefined) items = plainView(items as Uint8Array, subject)
  else if (!Array.isArray(items)) throw wrongType(subject, 'an array or a typed array', items)
  const list = items as ArrayLike<unknown>
  const count = list.length >>> 0
  if (list.length > MAX_ENTRIES) throw pastLimit('the items of a batch', MAX_ENTRIES, list.length)
  return [list, count]
}

/** A column over `list` itself, if every element is sure to fit and no other thread can write. */
function borrow<T>(like: Column<T>, list: ArrayLike<unknown>): Column<T> | undefined {
  if (!(like instanceof NumericColumn)) return undefined
  if (typedArrayName(list) !== NUMERIC_FORMATS[like.kind].Type.name) return undefined
  return isShared(list as Cells)
    ? undefined
    : new NumericColumn(like.kind, like.role, list as Cells)
}

/** `error`, which says where in the batch it arose if it is a refusal of ours. */
export function atIndex(error: unknown, index: number): unknown {
  if (error instanceof Error && String(Reflect.get(error, 'code')).startsWith('ERR_FERROMAP_')) {
    error.message += ` (at index ${index})`
  }
  return error
}

/** Sets a slot to a user's item. */
function put<T>(column: Column<T>, slot: number, item: unknown): void {
  try {
    column.set(slot, column.check(item))
  } catch (error) {
    throw atIndex(error, slot)
  }
}

function copyList<T>(like: Column<T>, list: ArrayLike<unknown>, count: number): Column<T> {
  const column = like.empty()
  column.resize(count)
  const texts = TextBatch.for(column)
  for (let i = 0; i < count; i++) {
    const item = list[i]
    if (!texts?.accepts(i, item)) put(column, i, item)
  }
  texts?.flush()
  return column
}

/** `items` as a column of the same kind as `like`. Throws on one that does not fit. */
export function readBatch<T>(like: Column<T>, items: unknown, subject: string): Batch<T> {
  const [list, count] = readList(items, subject)
  return { column: borrow(like, list) ?? copyList(like, list, count), count }
}

export function checkLengths(keys: number, values: number): void {
  if (keys === values) return
  const message = `there must be a value for each key, got ${keys} keys and ${values} values`
  throw coded(new RangeError(message), 'LENGTH_MISMATCH')
}

/** Throws unless there is a value for each key. Call it once both have been read. */
export function checkPaired(keys: Batch<unknown>, values: Batch<unknown>): void {
  checkLengths(keys.count, values.count)
  // A getter among the values may have taken the keys away.
  if (keys.column.capacity < keys.count) throw detached('the keys')
}

/** `readBatch` for two lists, which must be equally long. */
export function readColumns<K, V>(
  keysLike: Column<K>,
  valuesLike: Column<V>,
  keyList: unknown,
  valueList: unknown,
): [keys: Batch<K>, values: Batch<V>] {
  const keys = readBatch(keysLike, keyList, 'the keys')
  const values = readBatch(valuesLike, valueList, 'the values')
  checkPaired(keys, values)
  return [keys, values]
}

/** A batch that is read an item at a time. */
export class BatchBuilder<T> implements Batch<T> {
  readonly column: Column<T>
  count = 0

  constructor(like: Column<T>) {
    this.column = like.empty()
  }

  push(item: unknown): void {
    const { column, count } = this
    if (count === column.capacity) {
      const limit = maxItems(column)
      if (count === limit) throw pastLimit('the items of a batch', limit, count + 1)
      column.resize(Math.min(Math.max(2 * count, 16), limit))
    }
    put(column, count, item)
    this.count++
  }
}

/** `readBatch` for any iterable. */
export function readItems<T>(like: Column<T>, items: Iterable<unknown>, subject: string): Batch<T> {
  if (Array.isArray(items) || typedArrayName(items)) return readBatch(like, items, subject)
  checkIterable(subject, items)
  const batch = new BatchBuilder(like)
  for (const item of items) batch.push(item)
  return batch
}

/** `readColumns` for an iterable of `[key, value]` pairs. */
export function readEntries<K, V>(
  keysLike: Column<K>,
  valuesLike: Column<V>,
  entries: Iterable<readonly [unknown, unknown]>,
): [keys: Batch<K>, values: Batch<V>] {
  const keys = new BatchBuilder(keysLike)
  const values = new BatchBuilder(valuesLike)
  forEachEntry(entries, (key, value) => {
    keys.push(key)
    values.push(value)
  })
  return [keys, values]
}

function putIfStorable<K>(column: Column<K>, slot: number, key: unknown): boolean {
  if (column instanceof RecordColumn) return column.trySet(slot, key)
  if (column instanceof NumericColumn && !column.holds(key)) return false
  column.set(slot, column.check(key))
  return true
}

export function readQueries<K>(like: Column<K>, keys: unknown): Queries<K> {
  const [list, total] = readList(keys, 'the keys')
  const borrowed = borrow(like, list)
  if (borrowed) return { column: borrowed, count: total, total, positions: undefined }

  const column = like.empty()
  column.resize(total)
  const texts = TextBatch.for(column)
  let positions: Int32Array | undefined
  let count = 0
  for (let i = 0; i < total; i++) {
    const key = list[i]
    if (texts?.accepts(count, key) || putIfStorable(column, count, key)) {
      if (positions) positions[count] = i
      count++
    } else if (!positions) {
      positions = allocateSlots(total)
      for (let earlier = 0; earlier < i; earlier++) positions[earlier] = earlier
    }
  }
  texts?.flush()
  return { column, count, total, positions }
}

/** Turns a slot for each key of the batch into one for each key that was given. */
export function withMisses(queries: Queries<unknown>, slots: Int32Array): Int32Array {
  const { positions, count, total } = queries
  if (!positions) return slots
  const all = allocateSlots(total).fill(-1)
  for (let i = 0; i < count; i++) all[positions[i]] = slots[i]
  return all
}
