// Any JavaScript values, in an array where the collector sees them.

import { checkArrayLength } from '../../../base/limits'
import type { Checked, Column } from './column'

/** V8 makes a longer `new Array` a dictionary. */
const MAX_FLAT_ALLOCATION = 2 ** 25
/** From this length on, having V8 copy an array repays the call. */
const MIN_BULK_COPY = 512
const POINTER_BYTES = 8

/** An array of empty elements. V8 soon learns to make it the one sort that takes any value. */
export function blankArray<T>(length: number): (T | undefined)[] {
  if (length > MAX_FLAT_ALLOCATION) {
    checkArrayLength(length)
    return blankArray<T>(MAX_FLAT_ALLOCATION).concat(blankArray(length - MAX_FLAT_ALLOCATION))
  }
  // oxlint-disable-next-line unicorn/no-new-array -- `Array.from` is ten times slower
  const items = new Array<T | undefined>(length)
  return length > 0 ? untyped(items) : items
}

/** Node 26 keeps `undefined` in an array of doubles, which boxes each number read. `null` it cannot. */
export function untyped<T>(items: (T | undefined)[]): (T | undefined)[] {
  items[0] = null as T
  items[0] = undefined
  return items
}

export class AnyColumn<T> implements Column<T> {
  /** An unused slot reads as `undefined`. */
  items: (T | undefined)[]

  constructor(items: (T | undefined)[] = blankArray(0)) {
    this.items = items
  }

  get kind(): 'any' {
    return 'any'
  }

  get capacity(): number {
    return this.items.length
  }

  check(item: unknown): Checked<T> {
    return item as Checked<T>
  }

  set(slot: number, item: Checked<T>): void {
    this.items[slot] = item as T
  }

  get(slot: number): T {
    return this.items[slot] as T
  }

  release(slot: number): void {
    this.items[slot] = undefined
  }

  swap(one: number, other: number): void {
    const { items } = this
    const item = items[one]
    items[one] = items[other]
    items[other] = item
  }

  resize(capacity: number): void {
    const old = this.items
    const isLarge = old.length >= MIN_BULK_COPY && capacity <= MAX_FLAT_ALLOCATION
    // V8 would round a smaller growth up to this.
    if (isLarge && capacity >= 1.5 * old.length + 16) return void (old.length = capacity)
    const items = blankArray<T>(capacity)
    const kept = Math.min(old.length, capacity)
    for (let slot = 0; slot < kept; slot++) items[slot] = old[slot]
    this.items = items
  }

  shrink(): void {}

  empty(): Column<T> {
    return new AnyColumn()
  }

  reserveFor(): void {}

  gather(source: AnyColumn<T>, slots: Int32Array, start: number): void {
    for (let i = 0; i < slots.length; i++) this.items[start + i] = source.items[slots[i]]
  }

  scatter(source: AnyColumn<T>, slots: Int32Array): void {
    for (let i = 0; i < slots.length; i++) this.items[slots[i]] = source.items[i]
  }

  copyOut(slots: Int32Array): T[] {
    return readSlots(this, slots) as T[]
  }

  memoryUsage(): number {
    return this.items.length * POINTER_BYTES
  }

  dispose(): void {
    this.items = blankArray(0)
  }
}

/** The items in `slots` as an array, with `undefined` for each -1. */
export function readSlots<T>(column: Column<T>, slots: Int32Array): (T | undefined)[] {
  const items = blankArray<T>(slots.length)
  for (let i = 0; i < slots.length; i++) items[i] = slots[i] < 0 ? undefined : column.get(slots[i])
  return items
}
