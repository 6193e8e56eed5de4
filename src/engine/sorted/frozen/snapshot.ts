// The sections of a frozen map: those of its keys and its values, and the three of its index.

import { AnyColumn } from '../../slots/columns/any'
import { type Column, pick } from '../../slots/columns/column'
import type { KeyKind, ValueKind } from '../../slots/kinds'
import { slotRange } from '../../../native/allocate'
import { checkPath } from '../../../base/paths'
import { replaceFile } from '../../snapshot/replace-file'
import { columnOver, storeColumn } from '../../snapshot/columns'
import { withPath } from '../../snapshot/files'
import { type SnapshotOptions, readVerify } from '../../snapshot/options'
import { type LentContents, loadFile, openFile, readRegion } from '../../snapshot/read'
import { Region } from '../../snapshot/region'
import { describeKey, encodeItems, unsavable } from '../../snapshot/undeclared'
import { type MapContents, chunksOf, toBytes, toShared } from '../../snapshot/write'
import { FrozenStore } from './frozen-store'
import { type FrozenClass, type Settings, readSettings } from '../settings'

type AnyStore = FrozenStore<unknown, unknown>

/** The shared memory that a store was last put in or read from. */
const sharedBuffers = new WeakMap<AnyStore, SharedArrayBuffer>()

/** Values that no write to the map can reach, and with no trace of those that it overwrote. */
function settledValues(store: AnyStore): Column<unknown> {
  const { keys, values, count } = store.parts
  const subjectAt = (slot: number): string => `the value of the key ${describeKey(keys.get(slot))}`
  if (values instanceof AnyColumn) return encodeItems(values, count, subjectAt)
  return store.className === 'FrozenMap' ? values : pick(values, slotRange(0, count))
}

function contentsOf(store: AnyStore): MapContents {
  const { settings, count, keys, index, table } = store.parts
  if (settings.compare) throw unsavable('a map with the option compare cannot be saved or shared')
  const storedValues = storeColumn(settledValues(store), count)
  const storedKeys = storeColumn(keys, count)
  const isPgm = store.className === 'PgmMap'
  const head = {
    className: store.className,
    declaredKeys: settings.keys,
    storedKeys: storedKeys.kind,
    declaredValues: settings.values,
    storedValues: storedValues.kind,
    count,
    epsilon: isPgm ? settings.epsilon : 0,
    epsilonRecursive: isPgm ? settings.epsilonRecursive : 0,
    seed: table.seed,
  }
  const columns = [storedKeys, storedValues].flatMap(({ cells, arena }) => [cells, arena])
  return { head, sections: [...columns, index.nodes, index.directory, table.buckets] }
}

/** A getter among the values may dispose of the map, which must not free what is being read. */
function withContents<T>(store: AnyStore, use: (contents: MapContents) => T): T {
  store.readers++
  try {
    return use(contentsOf(store))
  } finally {
    store.readers--
  }
}

export const storeToBytes = (store: AnyStore): Uint8Array => withContents(store, toBytes)

export function shareStore(store: AnyStore): SharedArrayBuffer {
  const buffer = withContents(store, (contents) => toShared(contents, sharedBuffers.get(store)))
  sharedBuffers.set(store, buffer)
  return buffer
}

export async function saveStore(store: AnyStore, path: unknown): Promise<void> {
  store.readers++
  try {
    await replaceFile(checkPath(path), chunksOf(contentsOf(store)))
  } finally {
    store.readers--
  }
}

function storeOver<K, V>(className: FrozenClass, contents: LentContents): FrozenStore<K, V> {
  const { head, sections, giveBack } = contents
  const [keyCells, keyArena, valueCells, valueArena, nodes, directory, buckets] = sections
  const { count, epsilon, epsilonRecursive, seed } = head
  const settings: Settings = {
    ...readSettings(className, undefined),
    ...(className === 'PgmMap' && { epsilon, epsilonRecursive }),
    keys: head.declaredKeys as KeyKind,
    values: head.declaredValues as ValueKind,
  }
  const storedKeys = { kind: head.storedKeys, cells: keyCells, arena: keyArena }
  const storedValues = { kind: head.storedValues, cells: valueCells, arena: valueArena }
  const keys = columnOver(storedKeys, 'a key') as Column<K>
  const values = columnOver(storedValues, 'a value') as Column<V>
  const parts = {
    settings,
    count,
    keys,
    values,
    index: { nodes, directory },
    table: { buckets, seed },
  }
  return new FrozenStore(className, parts, giveBack)
}

export function storeFromBuffer<K, V>(
  className: FrozenClass,
  source: unknown,
  options: SnapshotOptions | undefined,
): FrozenStore<K, V> {
  // The options come first, since a getter among them could detach the source.
  const verifies = readVerify(options)
  const region = Region.of(source)
  const store = storeOver<K, V>(className, readRegion(region, className, verifies))
  if (region.isLasting) sharedBuffers.set(store, region.buffer as SharedArrayBuffer)
  return store
}

export function openStore<K, V>(
  className: FrozenClass,
  file: unknown,
  options: SnapshotOptions | undefined,
): FrozenStore<K, V> {
  const path = checkPath(file)
  try {
    return storeOver(className, openFile(path, className, readVerify(options)))
  } catch (error) {
    throw withPath(error, path)
  }
}

export async function loadStore<K, V>(
  className: FrozenClass,
  file: unknown,
  options: SnapshotOptions | undefined,
): Promise<FrozenStore<K, V>> {
  const path = checkPath(file)
  try {
    return storeOver(className, await loadFile(path, className, readVerify(options)))
  } catch (error) {
    throw withPath(error, path)
  }
}
