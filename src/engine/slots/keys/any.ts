// Whatever a Map takes as a key. Every key starts in a built-in Map, and a type moves to a table of
// ours once there are enough keys for that to be faster:
//
//   32-bit integers                 `integers`, as their own tags     from MIN_KEYS_FOR_NUMBERS
//   other numbers, and bigints      `hashed`                          from MIN_KEYS_FOR_NUMBERS
//   short strings                   `hashed`                          from MIN_KEYS_FOR_STRINGS
//   long strings, objects, symbols  never: only V8 has their identities and cached hashes

import { sameValueZero, withoutNegativeZero } from '../../../base/contents'
import { unitCount } from '../../../base/strings'
import { AnyColumn } from '../columns/any'
import type { Batch } from '../columns/batch'
import { pick } from '../columns/column'
import { BuiltInMaps } from './built-in-maps'
import { MAX_SHORT_STRING, tagBigInt, tagDouble, tagShortString } from './hash'
import {
  type KeyTable,
  type Prehashed,
  addOneByOne,
  findOneByOne,
  removeOneByOne,
} from './key-table'
import { Table, type Vacancy } from './table'

const MIN_KEYS_FOR_NUMBERS = 16
/** V8 caches the hash of a string, where we compute it each time. That only pays in a larger table. */
export const MIN_KEYS_FOR_STRINGS = 4000

const MIN_TABLE_ENTRIES = 32

/** Stands in until a table is needed. Nothing is ever added to it. */
const NO_TABLE = new Table()

export const isInteger = (key: unknown): key is number =>
  typeof key === 'number' && (key | 0) === key

export const isShortString = (key: unknown): key is string =>
  typeof key === 'string' && unitCount(key) <= MAX_SHORT_STRING

const isNumeric = (key: unknown): key is number | bigint =>
  typeof key === 'number' || typeof key === 'bigint'

/** Whether a large table of ours would hold `key` itself. */
export const isHashable = (key: unknown): boolean => isNumeric(key) || isShortString(key)

function tagOf(key: unknown): number {
  if (typeof key === 'string') return tagShortString(key)
  if (typeof key === 'number') return (key | 0) === key ? key | 0 : tagDouble(key)
  return tagBigInt(key as bigint)
}

export class AnyKeys<K> implements KeyTable<K> {
  readonly comparesByContent = false
  column: AnyColumn<K> = new AnyColumn()
  builtIn: BuiltInMaps = new BuiltInMaps()
  integers: Table = NO_TABLE
  hashed: Table = NO_TABLE
  // Compare these with `true` on a hot path: that takes one instruction, and their truth a dozen.
  hashesNumbers = false
  hashesStrings = false
  /** How many keys the user made room for. A table takes that size when it gets its first key. */
  private expected = 0

  check(key: unknown): K {
    return key as K
  }

  // There is one small function for each type of key, so that V8 inlines just those that are used.

  find(key: unknown): number {
    if (this.hashesNumbers === true) {
      if (typeof key === 'number') {
        return (key | 0) === key ? this.integers.find(key | 0) : this.findDouble(key)
      }
      if (typeof key === 'string') return this.findString(key)
      if (typeof key === 'bigint') return this.findHashed(key, tagBigInt(key))
    }
    return this.builtIn.find(key)
  }

  /** For a number that is no 32-bit integer, and only once numbers are hashed. */
  findDouble(key: number): number {
    const tag = tagDouble(key)
    const slot = this.hashed.find(tag)
    return slot < 0 || this.column.items[slot] === key ? slot : this.search(key, tag)
  }

  findString(key: string): number {
    return this.hashesStrings === true && unitCount(key) <= MAX_SHORT_STRING
      ? this.findHashed(key, tagShortString(key))
      : this.builtIn.find(key)
  }

  findHashed(key: unknown, tag: number): number {
    const slot = this.hashed.find(tag)
    return slot < 0 || this.column.items[slot] === key ? slot : this.search(key, tag)
  }

  locateHashed(key: unknown, tag: number): number | Vacancy {
    const found = this.hashed.locate(tag)
    return found < 0 || this.column.items[found] === key ? found : this.search(key, tag)
  }

  // Apart, as a function that makes a closure allocates on every call.
  private search(key: unknown, tag: number): number {
    return this.hashed.search(tag, (slot) => sameValueZero(this.column.items[slot], key))
  }

  findOrAdd(key: K, freeSlot: number): number {
    if (isInteger(key) && this.integers !== NO_TABLE) return this.findOrAddInteger(key, freeSlot)
    const table = this.tableFor(key)
    if (table === this.hashed && table !== NO_TABLE) {
      return this.findOrAddHashed(key, tagOf(key), freeSlot)
    }
    const found = table === undefined ? this.builtIn.find(key) : -1
    if (found >= 0) return found
    this.add(key, freeSlot)
    return freeSlot
  }

  /** Only once `integers` exists. */
  findOrAddInteger(key: number, freeSlot: number): number {
    const found = this.integers.locate(key | 0)
    if (found >= 0) return found
    this.integers.insert(found, key | 0, freeSlot)
    this.column.items[freeSlot] = (key | 0) as K
    return freeSlot
  }

  /** Only once `hashed` exists. */
  findOrAddHashed(key: K, tag: number, freeSlot: number): number {
    const found = this.locateHashed(key, tag)
    if (found >= 0) return found
    this.hashed.insert(found, tag, freeSlot)
    this.column.items[freeSlot] = key
    return freeSlot
  }

  add(key: K, freeSlot: number): void {
    if (this.hashesStrings !== true) this.adaptTo(freeSlot + 1)
    if (this.tableFor(key) === undefined) this.builtIn.add(key, freeSlot)
    else this.createTableFor(key).add(tagOf(key), freeSlot)
    this.column.items[freeSlot] = withoutNegativeZero(key)
  }

  /** The table of ours that `key` belongs in, if any. It may be `NO_TABLE` still. */
  private tableFor(key: unknown): Table | undefined {
    if (typeof key === 'string') {
      return this.hashesStrings === true && isShortString(key) ? this.hashed : undefined
    }
    if (this.hashesNumbers !== true || !isNumeric(key)) return undefined
    return isInteger(key) ? this.integers : this.hashed
  }

  private createTableFor(key: unknown): Table {
    const existing = isInteger(key) ? this.integers : this.hashed
    if (existing !== NO_TABLE) return existing
    const table = new Table()
    table.reserve(Math.max(this.expected, MIN_TABLE_ENTRIES))
    return isInteger(key) ? (this.integers = table) : (this.hashed = table)
  }

  /** Moves the types of key that are better off in our tables at that size, all or nothing. */
  private adaptTo(size: number): void {
    const hashesStrings = size >= MIN_KEYS_FOR_STRINGS
    if (size < MIN_KEYS_FOR_NUMBERS || (this.hashesNumbers && !hashesStrings)) return
    const moves = hashesStrings ? isHashable : isNumeric
    const moved: [key: unknown, slot: number][] = []
    try {
      this.builtIn.forEach((slot, key) => {
        if (!moves(key)) return
        this.createTableFor(key).add(tagOf(key), slot)
        moved.push([key, slot])
      })
    } catch (error) {
      for (const [key, slot] of moved) this.createTableFor(key).remove(tagOf(key), slot)
      // `findOrAdd` would take a table that exists for one that is in use.
      if (!this.hashesNumbers) this.integers = this.hashed = NO_TABLE
      throw error
    }
    for (const [key] of moved) this.builtIn.remove(key)
    this.hashesNumbers = true
    this.hashesStrings = hashesStrings
  }

  remove(slot: number): void {
    this.unindex(this.column.items[slot], slot)
    this.column.items[slot] = undefined
  }

  /** Takes `key`, which had `slot`, out of the index, and leaves the column alone. */
  unindex(key: unknown, slot: number): void {
    const table = this.tableFor(key)
    if (table === undefined) this.builtIn.remove(key)
    else table.remove(tagOf(key), slot)
  }

  swap(one: number, other: number): void {
    this.moveKey(one, other)
    this.moveKey(other, one)
    this.column.swap(one, other)
  }

  private moveKey(from: number, to: number): void {
    const key = this.column.items[from]
    const table = this.tableFor(key)
    if (table === undefined) return this.builtIn.move(key, to)
    const tag = tagOf(key)
    table.remove(tag, from)
    table.addBack(tag, to)
  }

  reorder(from: Int32Array, slotCount: number): void {
    const column = pick(this.column, from, slotCount) as AnyColumn<K>
    const hashedCount = this.integers.size + this.hashed.size
    if (hashedCount > 0) Table.renumber(from, this.integers, this.hashed)
    for (let slot = 0; hashedCount < from.length && slot < from.length; slot++) {
      const key = column.items[slot]
      if (from[slot] !== slot && this.tableFor(key) === undefined) this.builtIn.move(key, slot)
    }
    this.column = column
  }

  prehash(key: unknown): Prehashed {
    return { tag: isShortString(key) ? tagShortString(key) : 0, key }
  }

  findPrehashed({ tag, key }: Prehashed): number {
    return this.hashesStrings && isShortString(key) ? this.findHashed(key, tag) : this.find(key)
  }

  findMany(keys: Batch<K>, slots: Int32Array): void {
    findOneByOne(this, keys, slots)
  }

  addMany(keys: Batch<K>, end: number, _most: number, slots: Int32Array): number {
    return addOneByOne(this, keys, end, slots)
  }

  removeMany(keys: Batch<K>, slots: Int32Array): number {
    return removeOneByOne(this, keys, slots)
  }

  /** There is no telling which types the keys will be, so a table grows only once it has some. */
  reserve(entries: number): void {
    this.expected = Math.max(this.expected, entries)
    if (!this.hashesStrings) this.adaptTo(entries)
    for (const table of [this.integers, this.hashed]) if (table.size > 0) table.reserve(entries)
  }

  shrinkTo(entries: number): void {
    this.expected = Math.min(this.expected, entries)
    if (this.integers.size === 0) this.integers = NO_TABLE
    else this.integers.shrinkTo(entries)
    if (this.hashed.size === 0) this.hashed = NO_TABLE
    else this.hashed.shrinkTo(entries)
  }

  empty(): KeyTable<K> {
    return new AnyKeys()
  }

  retire(): void {}

  memoryUsage(): number {
    const tables = this.integers.memoryUsage() + this.hashed.memoryUsage()
    return this.column.memoryUsage() + tables + this.builtIn.memoryUsage()
  }

  dispose(): void {
    this.integers.dispose()
    this.hashed.dispose()
  }
}
