// What a position means to a read, to a write and to `slice`.

import { checkInteger } from './checks'
import { outOfRange, wrongType } from './errors'

/** The position that a read of `index` sees, or -1. A negative one counts from the end. */
export function readPosition(index: number, size: number): number {
  if (!Number.isInteger(index) || index >= size || index < -size) return -1
  return index < 0 ? index + size : index | 0
}

/** `index`, if it is below `size`. */
export function writePosition(index: number, size: number): number {
  if (size === 0 && typeof index === 'number') {
    throw outOfRange('a position', 'that of an entry, and there are none', index)
  }
  return checkInteger('a position', index, 0, size - 1)
}

function clamp(index: number, size: number): number {
  if (typeof index !== 'number') throw wrongType('a position', 'an integer', index)
  if (Math.trunc(index) !== index) throw outOfRange('a position', 'an integer', index)
  return index < 0 ? Math.max(index + size, 0) : Math.min(index + 0, size)
}

/** The positions that `slice(start, end)` of an array would take. */
export function sliceBounds(size: number, start = 0, end = size): [start: number, end: number] {
  const first = clamp(start, size)
  return [first, Math.max(first, clamp(end, size))]
}

/** The positions that `splice(start, count)` removes. `start` must be in range; `count` is cut. */
export function spliceBounds(
  size: number,
  start: number,
  count = Infinity,
): [start: number, end: number] {
  const first = clamp(checkInteger('a position', start, 0 - size, size), size)
  if (count !== Infinity) checkInteger('a count', count)
  return [first, Math.min(first + count, size)]
}
