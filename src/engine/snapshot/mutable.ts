// The snapshots of the mutable classes. They hold entries and no index, which a load builds anew.
//
//   sections   0, 1 keys   2, 3 values   4 options   5 groups   6, 7 times

import { isObject } from '../../base/checks'
import { damaged } from '../../base/errors'
import { MAX_KEY_BYTES, MAX_VALUE_BYTES } from '../../base/limits'
import { addon } from '../../native'
import { AnyColumn } from '../slots/columns/any'
import type { Column, Role } from '../slots/columns/column'
import { RecordColumn } from '../slots/columns/records'
import { UNIT_COLUMN } from '../slots/columns/unit'
import type { Saved } from '../slots/saved'
import { type StoredColumn, bytesOf, columnOver, storeColumn, viewAs } from './columns'
import { withPath } from './files'
import { type LentContents, loadFile, readRegion } from './read'
import { Region } from './region'
import { replaceFile } from './replace-file'
import { decodeItems, describeKey, encodeItems } from './undeclared'
import { type MapContents, chunksOf, toBytes } from './write'

type AnySaved = Saved<unknown, unknown>

const NO_BYTES = new Uint8Array(0)
/** The values of a set. */
const NO_COLUMN: StoredColumn = { kind: 'any', cells: NO_BYTES, arena: NO_BYTES }

// Writing

function store(column: Column<unknown>, subjectAt: (slot: number) => string): StoredColumn {
  if (column === UNIT_COLUMN) return NO_COLUMN
  const count = column.capacity
  const encoded = column instanceof AnyColumn ? encodeItems(column, count, subjectAt) : column
  return storeColumn(encoded, count)
}

function contentsOf(className: string, saved: AnySaved): MapContents {
  const { keys, values, count, keyKind = keys.kind, options, groups, times = [] } = saved
  const keyIn = (slot: number): string => describeKey(keys.get(slot))
  const storedKeys = store(keys, (slot) => `the key at index ${slot}, ${keyIn(slot)},`)
  const storedValues = store(values, (i) => `the value of the key ${keyIn(groups?.[i] ?? i)}`)
  const head = {
    className,
    declaredKeys: keyKind,
    storedKeys: storedKeys.kind,
    declaredValues: values === UNIT_COLUMN ? NO_COLUMN.kind : values.kind,
    storedValues: storedValues.kind,
    count,
    epsilon: 0,
    epsilonRecursive: 0,
    seed: 0,
  }
  const sections = [
    ...[storedKeys, storedValues].flatMap(({ cells, arena }) => [cells, arena]),
    options ? Buffer.from(JSON.stringify(options)) : NO_BYTES,
    ...[groups ?? NO_BYTES, ...times].map((numbers) => bytesOf(numbers)),
  ]
  return { head, sections }
}

/** Gives back the copy at once, which may be as large as the collection. */
function dispose({ keys, values }: AnySaved): void {
  keys.dispose()
  values.dispose()
}

export function savedToBytes(className: string, saved: AnySaved): Uint8Array {
  try {
    return toBytes(contentsOf(className, saved))
  } finally {
    dispose(saved)
  }
}

export async function savedToFile(className: string, saved: AnySaved, path: string): Promise<void> {
  try {
    await replaceFile(path, chunksOf(contentsOf(className, saved)))
  } finally {
    dispose(saved)
  }
}

// Reading

/** A column of the declared kind. The core has checked the lengths against the stored one. */
function readColumn(declaredKind: string, stored: StoredColumn, role: Role): Column<unknown> {
  if (stored.kind === NO_COLUMN.kind) return UNIT_COLUMN
  const column = columnOver(stored, role)
  const isDeclared = declaredKind !== 'any'
  if (column instanceof RecordColumn) {
    const maxBytes = isDeclared && role === 'a key' ? MAX_KEY_BYTES : MAX_VALUE_BYTES
    addon.checkRecords(column.starts, column.arena, column.kind, maxBytes)
  }
  return isDeclared ? column : decodeItems(column)
}

function parseOptions(bytes: Uint8Array): Record<string, unknown> {
  let options: unknown
  try {
    // `JSON.stringify` has written each `Infinity` as `null`.
    options = JSON.parse(Buffer.from(bytes).toString() || '{}', (_, value) => value ?? Infinity)
  } catch (cause) {
    throw damaged('its options are not JSON', cause)
  }
  if (!isObject(options) || Array.isArray(options)) throw damaged('its options are not an object')
  return options as Record<string, unknown>
}

function restoreFrom(contents: LentContents, restore: (saved: AnySaved) => void): void {
  const { head, sections, giveBack } = contents
  const [keyCells, keyArena, valueCells, valueArena, options, groups, ...times] = sections
  const storedKeys = { kind: head.storedKeys, cells: keyCells, arena: keyArena }
  const storedValues = { kind: head.storedValues, cells: valueCells, arena: valueArena }
  try {
    restore({
      keys: readColumn(head.declaredKeys, storedKeys, 'a key'),
      values: readColumn(head.declaredValues, storedValues, 'a value'),
      count: head.count,
      options: parseOptions(options),
      groups: viewAs(Int32Array, groups),
      times: times.map((bytes) => viewAs(Float64Array, bytes)),
    })
  } finally {
    giveBack()
  }
}

/** What to read, and what takes it. The columns last only until `restore` returns. */
export interface Reading {
  readonly className: string
  readonly verifies: boolean
  restore(saved: AnySaved): void
}

export function restoreFromBytes(source: unknown, { className, verifies, restore }: Reading): void {
  const region = Region.of(source)
  // Another thread could change shared memory after it has been checked.
  restoreFrom(readRegion(region.isLasting ? region.copy() : region, className, verifies), restore)
}

export async function restoreFromFile(path: string, reading: Reading): Promise<void> {
  try {
    restoreFrom(await loadFile(path, reading.className, reading.verifies), reading.restore)
  } catch (error) {
    throw withPath(error, path)
  }
}
