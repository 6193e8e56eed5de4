// Whatever a Map takes as a key. Each type goes where it is found fastest:
//
//   32-bit integers                              a table, as their own tags
//   other numbers, bigints and short strings     a table, by their hashes
//   everything else                              the engine's Maps, which know identities
//
// The first few keys go in none of those, and are found by a scan of the column.
//
// Most sets of strings differ in their last few units, so only those are hashed until they clash.

import { AnyColumn } from '../columns/any'
import type { Column } from '../columns/column'
import { sameValueZero, withoutNegativeZero } from '../../../base/contents'
import { unitCount } from '../../../base/strings'
import { EngineMaps } from './engine-maps'
import { MAX_SHORT_STRING, tagBigInt, tagDouble, tagShortString } from './hash'
import { KeyTable, type Prehashed } from './key-table'
import { Table } from './table'

export const MAX_SCANNED_SLOTS = 8
const FIRST_TABLE_ENTRIES = 32
/** Beyond this, cache misses outweigh the hashing, and hashing every key again would be a pause. */
const MAX_TAIL_HASHED_KEYS = 2 ** 15
/** An insert owes this for each key that it clashed with, and pays back 1. */
const CLASH_DEBT = 16
const MAX_DEBT = 8 * CLASH_DEBT

// Stand-ins until there is a key of that type. Nothing is ever added to them.
const NO_TABLE = new Table()
const NO_MAPS = new EngineMaps()

export const isInteger = (key: unknown): key is number =>
  typeof key === 'number' && (key | 0) === key

export const isShortString = (key: unknown): key is string =>
  typeof key === 'string' && unitCount(key) <= MAX_SHORT_STRING

function isHashed(key: unknown): key is string | number | bigint {
  if (typeof key === 'string') return unitCount(key) <= MAX_SHORT_STRING
  return typeof key === 'number' ? (key | 0) !== key : typeof key === 'bigint'
}

function tagOf(key: string | number | bigint, tailOnly: boolean): number {
  if (typeof key === 'string') return tagShortString(key, tailOnly)
  return typeof key === 'number' ? tagDouble(key) : tagBigInt(key)
}

/** A scan cannot find NaN, or tell `undefined` from an unused slot. */
export const isScannable = (key: unknown): boolean => key !== undefined && key === key

/** The slot of `key` in a column of scannable keys, or -1. */
export const scan = (items: unknown[], key: unknown): number =>
  key === undefined ? -1 : items.indexOf(key)

export class AnyKeys<K> extends KeyTable<K> {
  column: AnyColumn<K>
  /** Compare it with `true` on a hot path: that takes one instruction, and its truth a dozen. */
  isScanned = true
  integers: Table = NO_TABLE
  private hashed = NO_TABLE
  others: EngineMaps = NO_MAPS
  /** The tag that the last look-up in `hashed` computed. */
  tag = 0
  /** Whether strings are tagged by their tails. Once false, it stays so. */
  hashesTails = true
  private debt = 0
  /** How many other keys the last search had to compare, and its tag. */
  private clashes = 0
  private clashingTag = 0
  /** How many entries a new table makes room for. */
  private expected = FIRST_TABLE_ENTRIES

  /** `column` has at most `MAX_SCANNED_SLOTS` slots, and only scannable keys. */
  constructor(column = new AnyColumn<K>()) {
    super()
    this.column = column
  }

  find(key: unknown): number {
    if (this.isScanned === true) return scan(this.column.items, key)
    if (typeof key === 'number') {
      return (key | 0) === key ? this.integers.find(key | 0) : this.findDouble(key)
    }
    if (typeof key === 'string') return this.findText(key)
    return typeof key === 'bigint' ? this.search(key, tagBigInt(key)) : this.others.find(key)
  }

  // One small function for each type, so that V8 inlines the ones a caller uses.

  /** Only once the keys are not scanned. */
  findText(key: string): number {
    if (unitCount(key) > MAX_SHORT_STRING) return this.others.find(key)
    return this.findString(key, tagShortString(key, this.hashesTails))
  }

  findString(key: string, tag: number): number {
    const slot = this.hashed.find((this.tag = tag))
    return slot < 0 || this.column.items[slot] === key ? slot : this.search(key, tag)
  }

  /** For a number that is no 32-bit integer, and only once the keys are not scanned. */
  findDouble(key: number): number {
    const slot = this.hashed.find((this.tag = tagDouble(key)))
    return slot < 0 || this.column.items[slot] === key ? slot : this.search(key, this.tag)
  }

  private search(key: unknown, tag: number): number {
    this.tag = this.clashingTag = tag
    this.clashes = 0
    return this.hashed.search(tag, (slot) => {
      const isKey = sameValueZero(this.column.items[slot], key)
      if (!isKey) this.clashes++
      return isKey
    })
  }

  add(key: K, slot: number): void {
    if (this.isScanned === false) {
      this.insert(key, slot)
    } else if (this.column.capacity > MAX_SCANNED_SLOTS || !isScannable(key)) {
      this.buildIndex()
      this.indexKey(key, slot)
    }
    this.column.items[slot] = withoutNegativeZero(key)
  }

  private buildIndex(): void {
    const { items } = this.column
    try {
      for (let old = 0; old < MAX_SCANNED_SLOTS && old < items.length; old++) {
        if (items[old] !== undefined) this.index(old)
      }
    } catch (error) {
      this.dropIndex()
      throw error
    }
    this.isScanned = false
  }

  private dropIndex(): void {
    this.integers = this.hashed = NO_TABLE
    this.others = NO_MAPS
    this.isScanned = true
  }

  override retire(): void {
    this.dropIndex()
  }

  // These index `slot` for the key that `find` has just missed, and leave it to the caller to store it.

  private insert(key: unknown, slot: number): void {
    if (isInteger(key)) this.insertInteger(key | 0, slot)
    else if (isShortString(key)) this.insertString(key, slot)
    else if (isHashed(key)) this.insertHashed(this.tag, slot)
    else {
      if (this.others === NO_MAPS) this.others = new EngineMaps()
      this.others.add(key, slot)
    }
  }

  insertInteger(key: number, slot: number): void {
    if (this.integers === NO_TABLE) this.integers = this.createTable()
    this.integers.prepareInsert()
    this.integers.insert(key, slot)
  }

  insertString(key: string, slot: number): void {
    if (this.hashesTails === true && this.outgrowsTails()) this.hashWholeStrings(key)
    this.insertHashed(this.tag, slot)
  }

  private insertHashed(tag: number, slot: number): void {
    if (this.hashed === NO_TABLE) this.hashed = this.createTable()
    this.hashed.prepareInsert()
    this.hashed.insert(tag, slot)
  }

  /** Counts an insert. So few clashes are borne that no choice of keys makes a look-up slow. */
  private outgrowsTails(): boolean {
    if (this.tag === this.clashingTag) this.debt += CLASH_DEBT * this.clashes
    if (this.debt > 0 && --this.debt > MAX_DEBT) return true
    return this.hashed.size > MAX_TAIL_HASHED_KEYS || this.expected > MAX_TAIL_HASHED_KEYS
  }

  /** Tags every string again, and then the `incoming` one. */
  private hashWholeStrings(incoming: string): void {
    const { items } = this.column
    const table = new Table()
    table.reserve(Math.max(this.hashed.limit, this.expected))
    for (let slot = 0; slot < items.length; slot++) {
      const key = items[slot]
      if (!isHashed(key)) continue
      table.prepareInsert()
      table.insert(tagOf(key, false), slot)
    }
    this.hashed = table
    this.hashesTails = false
    this.tag = tagShortString(incoming, false)
  }

  private createTable(): Table {
    const table = new Table()
    table.reserve(this.expected)
    return table
  }

  protected index(slot: number): void {
    this.indexKey(this.column.items[slot], slot)
  }

  /** `insert`, without a `find` before it. */
  private indexKey(key: unknown, slot: number): void {
    if (isHashed(key)) this.insertHashed(tagOf(key, this.hashesTails), slot)
    else this.insert(key, slot)
  }

  protected unindex(slot: number): void {
    if (this.isScanned === true) return
    const key = this.column.items[slot]
    if (isInteger(key)) this.integers.remove(key | 0, slot)
    else if (isHashed(key)) this.hashed.remove(tagOf(key, this.hashesTails), slot)
    else this.others.remove(key)
  }

  override swap(one: number, other: number): void {
    if (this.isScanned) this.column.swap(one, other)
    else super.swap(one, other)
  }

  protected renumber(order: Int32Array, column: Column<K>): void {
    if (this.integers.size + this.hashed.size > 0) Table.renumber(order, this.integers, this.hashed)
    if (this.others === NO_MAPS) return
    for (let slot = 0; slot < order.length; slot++) {
      const key = column.get(slot)
      if (order[slot] !== slot && !isInteger(key) && !isHashed(key)) this.others.move(key, slot)
    }
  }

  override prehash(key: unknown): Prehashed {
    return { tag: isHashed(key) ? tagOf(key, false) : 0, key }
  }

  override findPrehashed({ tag, key }: Prehashed): number {
    return this.hashesTails === false && isShortString(key)
      ? this.findShortString(key, tag)
      : this.find(key)
  }

  /** `find`, given the key's tag as `hashesTails` has it. */
  findShortString(key: string, tag: number): number {
    return this.isScanned === true ? scan(this.column.items, key) : this.findString(key, tag)
  }

  /** Gives `slot` to the key that `find` has just missed, in a table of more keys than a scan takes. */
  replace(slot: number, key: K): void {
    const old = this.column.items[slot]
    if (isInteger(key) && isInteger(old)) {
      this.insertInteger(key | 0, slot)
      this.integers.remove(old | 0, slot)
    } else {
      this.insert(key, slot)
      this.unindex(slot)
    }
    this.column.items[slot] = withoutNegativeZero(key)
  }

  /** `replace` by a short string. It does not read the old key if `guess` is that key's tag. */
  replaceGuessing(slot: number, key: K & string, guess: number): void {
    this.insertString(key, slot)
    if (guess === this.tag || !this.hashed.remove(guess, slot)) this.unindex(slot)
    this.column.items[slot] = key
  }

  /** There is no telling which types the keys will be, so a table grows only once it has some. */
  reserve(entries: number): void {
    for (const table of [this.integers, this.hashed]) if (table.size > 0) table.reserve(entries)
    this.expected = Math.max(this.expected, entries)
    if (this.isScanned && entries > MAX_SCANNED_SLOTS) this.buildIndex()
  }

  shrinkTo(entries: number): void {
    this.expected = Math.max(Math.min(this.expected, entries), FIRST_TABLE_ENTRIES)
    if (this.integers.size === 0) this.integers = NO_TABLE
    else this.integers.shrinkTo(entries)
    if (this.hashed.size === 0) this.hashed = NO_TABLE
    else this.hashed.shrinkTo(entries)
  }

  empty(): KeyTable<K> {
    return new AnyKeys()
  }

  memoryUsage(): number {
    const index = this.integers.memoryUsage() + this.hashed.memoryUsage()
    return this.column.memoryUsage() + index + this.others.memoryUsage()
  }

  dispose(): void {
    this.integers.dispose()
    this.hashed.dispose()
    this.dropIndex()
    this.column.dispose()
  }
}
