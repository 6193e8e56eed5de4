import type { Multi } from './multi'

/** The move to runs copies every pair, so it comes while that is still a short pause. */
const MAX_PAIRS = 2 ** 14

/**
 * A small, undeclared MultiMap that has only been added to and read: a built-in Map of arrays.
 * Nothing fills faster, since V8 allocates small arrays in line, and one large column on fresh pages.
 */
export class ArraysByKey<K, V> {
  readonly arrays: Map<K, V[]> = new Map()
  size = 0

  get isFull(): boolean {
    return this.size >= MAX_PAIRS
  }

  add(key: K, value: V): void {
    const values = this.arrays.get(key)
    if (values === undefined) this.arrays.set(key, [value])
    else values.push(value)
    this.size++
  }

  /** Adds the pairs to `multi`, which is empty. */
  copyTo(multi: Multi<K, V>): void {
    this.arrays.forEach((values, key) => {
      for (const value of values) multi.add(key, value)
    })
  }
}
