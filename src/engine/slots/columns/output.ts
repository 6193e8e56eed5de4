// Writes the results of a batch to a user's typed array: all of them exactly, or nothing.

import { type ArrayType, allocateAlone, allocateSlots } from '../../../native/allocate'
import { sameValueZero } from '../../../base/contents'
import { coded, outOfRange, wrongType } from '../../../base/errors'
import {
  bytesOf,
  constructorOf,
  isShared,
  plainView,
  typedArrayName,
} from '../../../base/typed-arrays'
import { type Queries, withMisses } from './batch'
import type { Column } from './column'
import { type Cells, NUMERIC_FORMATS, NumericColumn } from './numeric'

/** A view of the first `count` elements of `out`. */
function checkOutput<A extends NodeJS.TypedArray>(out: A, count: number): A {
  if (typedArrayName(out) === undefined) throw wrongType('the output', 'a typed array', out)
  const view = plainView(out, 'the output')
  if (view.length < count) {
    const message = `the output must have room for ${count} results, got a length of ${view.length}`
    throw coded(new RangeError(message), 'LENGTH_MISMATCH')
  }
  return view.subarray(0, count) as A
}

const blankLike = <A extends NodeJS.TypedArray>(array: A, length: number): A =>
  allocateAlone(constructorOf(array) as unknown as ArrayType<A>, length)

function setExactly(array: NodeJS.TypedArray, index: number, item: unknown, subject: string): void {
  const isOfType = typeof item === typeof array[index]
  if (isOfType) array[index] = item as number
  if (!isOfType || !sameValueZero(array[index], item)) {
    const expected = `something that the output, of type ${typedArrayName(array)}, holds exactly`
    throw (isOfType ? outOfRange : wrongType)(subject, expected, item)
  }
}

/** Sets `out[i]` to slot `slots[i]` of `column`, or for a -1 to `missing`. */
export function writeValues<A extends NodeJS.TypedArray>(
  column: Column<unknown>,
  slots: Int32Array,
  out: A,
  missing: unknown,
): A {
  const target = checkOutput(out, slots.length)
  const standIn = blankLike(target, 1)
  setExactly(standIn, 0, missing, 'the value for a miss')

  const isSameType =
    column instanceof NumericColumn && target instanceof NUMERIC_FORMATS[column.kind].Type
  if (isSameType && !isShared(target)) {
    column.gatherInto(target as Cells, slots, standIn)
    return out
  }
  const results = blankLike(target, slots.length)
  for (let i = 0; i < slots.length; i++) {
    setExactly(results, i, slots[i] < 0 ? missing : column.get(slots[i]), 'a value')
  }
  bytesOf(target).set(bytesOf(results))
  return out
}

/** Copies `positions` to `out`, or to a new array. */
export function writePositions(positions: Int32Array, out: Int32Array | undefined): Int32Array {
  if (out === undefined) out = allocateAlone(Int32Array, positions.length)
  else if (typedArrayName(out) !== 'Int32Array') throw wrongType('the output', 'an Int32Array', out)
  checkOutput(out, positions.length).set(positions)
  return out
}

/** `writePositions` of what `search` writes for `queries`: straight to the output, where it can. */
export function findPositions(
  queries: Queries<unknown>,
  out: Int32Array | undefined,
  search: (positions: Int32Array) => void,
): Int32Array {
  const { column, count, total, positions } = queries
  if (out === undefined) out = allocateAlone(Int32Array, total)
  const target = typedArrayName(out) === 'Int32Array' && !positions && checkOutput(out, count)
  const input = column instanceof NumericColumn ? column.cells.buffer : undefined
  if (target && !isShared(target) && target.buffer !== input) {
    search(target)
    return out
  }
  const found = allocateSlots(count)
  search(found)
  return writePositions(withMisses(queries, found), out)
}
