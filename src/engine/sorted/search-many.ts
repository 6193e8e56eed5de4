// Searches a store for each of a user's keys: in one call to the core, where that pays.

import { typedArrayName } from '../../base/typed-arrays'
import { allocate, allocateSlots } from '../../native/allocate'
import { type Queries, readList, readQueries } from '../slots/columns/batch'
import type { Column } from '../slots/columns/column'
import { NumericColumn } from '../slots/columns/numeric'
import { findPositions, writePositions } from '../slots/columns/output'
import { holdsNaN } from './compare/key-types'
import { RANK, UPPER_BOUND, type Want, nativeKeys } from './native'
import { type SortedStore, checkVersion, rankOfKey } from './store'

/** A call into the core costs as much as this many single searches. */
const MIN_NATIVE_BATCH = 16

/** The cell of each key, or -1. */
export function findMany<K>(store: SortedStore<K, unknown>, keys: unknown): Int32Array {
  return searchInCore(store, keys) ?? searchEach(store, keys, (key) => store.find(key))
}

/** A rank or a bound for each key, in `out` or in a new array. */
export function rankMany<K>(
  store: SortedStore<K, unknown>,
  keys: unknown,
  want: Want,
  out: Int32Array | undefined,
): Int32Array {
  const rank = (key: unknown): number =>
    want === RANK ? rankOfKey(store, key) : store.rankOf(store.bound(key, want === UPPER_BOUND))
  return searchInCore(store, keys, want, out) ?? writePositions(searchEach(store, keys, rank), out)
}

/** Gives nothing for a short batch, or for one with a bad bound, which a single search explains. */
function searchInCore<K>(
  store: SortedStore<K, unknown>,
  keys: unknown,
  want?: Want,
  out?: Int32Array,
): Int32Array | undefined {
  const { queryColumn: like, version } = store
  const [list, total] = readList(keys, 'the keys')
  if (like === undefined || total < MIN_NATIVE_BATCH) return undefined
  const areBounds = want !== undefined && want !== RANK
  if (areBounds && like.kind === 'tuple' && Array.prototype.some.call(list, holdsNaN))
    return undefined
  const queries = store.type === 'number' ? readNumbers(like, list) : readQueries(like, list)
  checkVersion(store, version)
  if (areBounds && queries.positions) return undefined
  const batch = nativeKeys(queries.column, queries.count)
  return findPositions(queries, out, (answers) => store.searchInCore(batch, want, answers))
}

function searchEach(
  store: SortedStore<unknown, unknown>,
  keys: unknown,
  search: (key: unknown) => number,
): Int32Array {
  const [list, total] = readList(keys, 'the keys')
  const { version } = store
  const answers = allocateSlots(total)
  for (let i = 0; i < total; i++) {
    const key = list[i]
    checkVersion(store, version)
    answers[i] = search(key)
  }
  checkVersion(store, version)
  return answers
}

/** Numbers in the kind of `like` if they come in it, and otherwise as doubles. */
function readNumbers<K>(like: Column<K>, list: ArrayLike<unknown>): Queries<K> {
  const name = typedArrayName(list)
  if (name === typedArrayName((like as NumericColumn<K>).cells)) return readQueries(like, list)
  const doubles = new NumericColumn<K>('f64', 'a key')
  if (name === undefined || name === 'Float64Array' || name.startsWith('Big')) {
    return readQueries(doubles, list)
  }
  const widened = allocate(Float64Array, list.length)
  widened.set(list as ArrayLike<number>)
  return readQueries(doubles, widened)
}
