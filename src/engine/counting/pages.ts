// Reads the lists that the addon hands over in pages. crates/node/src/counting/pages.rs has the layout.

import { addon } from '../../native'
import { blankArray } from '../slots/columns/any'
import { allocateAlone } from '../../native/allocate'
import { checkArrayLength } from '../../base/limits'

const HEADER = 2
const ROW = 3

/** The output array of every call that gives a list. */
export const PAGE: Float64Array = new Float64Array(HEADER + 512 * ROW)

/** Calls `visit`, which must run no code of the user's, with each entry of the list that starts with `keys`. */
export function readPages(
  keys: string,
  visit: (key: string, count: number, distance: number) => void,
): void {
  checkArrayLength(listLength())
  for (; ; keys = addon.nextPage(PAGE)) {
    const last = HEADER + PAGE[0] * ROW
    for (let row = HEADER, start = 0; row < last; row += ROW) {
      const end = PAGE[row] | 0
      visit(keys.slice(start, end), PAGE[row + 1], PAGE[row + 2])
      start = end
    }
    if (PAGE[1] === 0) return
  }
}

const listLength = (): number => PAGE[0] + PAGE[1]

export function readPairs(keys: string): [string, number][] {
  const pairs: [string, number][] = []
  readPages(keys, (key, count) => pairs.push([key, count]))
  return pairs
}

export function readKeysAndCounts(firstKeys: string): { keys: string[]; values: Float64Array } {
  checkArrayLength(listLength())
  const keys = blankArray<string>(listLength()) as string[]
  const values = allocateAlone(Float64Array, keys.length)
  let index = 0
  readPages(firstKeys, (key, count) => {
    keys[index] = key
    values[index++] = count
  })
  return { keys, values }
}
