// Numbers or bigints in a typed array.

import { addon } from '../../../native'
import { type ArrayType, allocateAlone, free, resized } from '../../../native/allocate'
import { outOfRange, wrongType } from '../../../base/errors'
import type { Checked, Column, Role } from './column'
import type { NumericKind } from '../kinds'

export type Cells = Int32Array | Uint32Array | Float64Array | BigInt64Array | BigUint64Array

interface NumericFormat {
  Type: ArrayType<Cells> & { name: string }
  type: 'number' | 'bigint'
  expected: string
  none: Cells
}

const format = (
  Type: NumericFormat['Type'],
  type: NumericFormat['type'],
  expected: string,
): NumericFormat => ({ Type, type, expected, none: new Type(0) })

export const NUMERIC_FORMATS: Record<NumericKind, NumericFormat> = {
  i32: format(Int32Array, 'number', 'an integer from -2^31 to 2^31 - 1'),
  u32: format(Uint32Array, 'number', 'an integer from 0 to 2^32 - 1'),
  f64: format(Float64Array, 'number', 'a number'),
  i64: format(BigInt64Array, 'bigint', 'a bigint from -2^63 to 2^63 - 1'),
  u64: format(BigUint64Array, 'bigint', 'a bigint from 0 to 2^64 - 1'),
}

/** Room for one cell of zeros. */
const ZERO = new Uint8Array(8)

// One class serves all five kinds, so that its callers stay fast in a program that uses several.
// Its switches repeat one statement because V8 learns the type of an array at each place it is used.
export class NumericColumn<T> implements Column<T> {
  readonly kind: NumericKind
  readonly role: Role
  cells: Cells

  constructor(kind: NumericKind, role: Role, cells: Cells = NUMERIC_FORMATS[kind].none) {
    this.kind = kind
    this.role = role
    this.cells = cells
  }

  get capacity(): number {
    return this.cells.length
  }

  /** Whether `item` can be stored exactly. */
  holds(item: unknown): boolean {
    if (typeof item !== 'number') return typeof item === 'bigint' && this.holdsBigInt(item)
    if (this.kind === 'u32') return item >>> 0 === item
    return this.kind === 'i32' ? (item | 0) === item : this.kind === 'f64'
  }

  private holdsBigInt(item: bigint): boolean {
    if (this.kind === 'u64') return BigInt.asUintN(64, item) === item
    return this.kind === 'i64' && BigInt.asIntN(64, item) === item
  }

  check(item: unknown): Checked<T> {
    if (!this.holds(item)) throw this.refusal(item)
    return item as Checked<T>
  }

  private refusal(item: unknown): Error {
    const { type, expected } = NUMERIC_FORMATS[this.kind]
    const error = typeof item === type ? outOfRange : wrongType
    return error(`${this.role} of kind '${this.kind}'`, expected, item)
  }

  set(slot: number, item: Checked<T>): void {
    const cells = this.cells as unknown as Checked<T>[]
    if (this.kind === 'u32') cells[slot] = item
    else if (this.kind === 'i32') cells[slot] = item
    else if (this.kind === 'f64') cells[slot] = item
    else cells[slot] = item
  }

  get(slot: number): T {
    const cells = this.cells as unknown as T[]
    if (this.kind === 'u32') return cells[slot]
    if (this.kind === 'i32') return cells[slot]
    if (this.kind === 'f64') return cells[slot]
    return cells[slot]
  }

  release(): void {}

  swap(one: number, other: number): void {
    const item = this.get(one)
    this.set(one, this.get(other) as Checked<T>)
    this.set(other, item as Checked<T>)
  }

  resize(capacity: number): void {
    this.cells = resized(NUMERIC_FORMATS[this.kind].Type, this.cells, capacity)
  }

  shrink(): void {}

  empty(): Column<T> {
    return new NumericColumn(this.kind, this.role)
  }

  reserveFor(): void {}

  gather(source: NumericColumn<T>, slots: Int32Array, start: number): void {
    source.gatherInto(this.cells.subarray(start), slots)
  }

  /** Sets `target[i]` to slot `slots[i]`, or for a -1 to the one cell of `missing`. */
  gatherInto(target: Cells, slots: Int32Array, missing?: NodeJS.TypedArray): void {
    const standIn = missing ?? ZERO.subarray(0, target.BYTES_PER_ELEMENT)
    addon.gatherNumbers(this.cells, slots, standIn, target)
  }

  scatter(source: NumericColumn<T>, slots: Int32Array): void {
    addon.scatterNumbers(source.cells.subarray(0, slots.length), slots, this.cells)
  }

  copyOut(slots: Int32Array): ArrayLike<T> {
    const copy = allocateAlone(NUMERIC_FORMATS[this.kind].Type, slots.length)
    this.gatherInto(copy, slots)
    return copy as unknown as ArrayLike<T>
  }

  memoryUsage(): number {
    return this.cells.byteLength
  }

  dispose(): void {
    free(this.cells)
    this.cells = NUMERIC_FORMATS[this.kind].none
  }
}
