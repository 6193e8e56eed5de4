// A table from IPv4 addresses to countries. Each key is where a range starts, so the range of an
// address is its `floor`. A gap between ranges is an entry with no country.

import { FrozenMap } from 'ferromap'
import { LAST_ADDRESS, readRanges } from './ranges.mjs'

const NO_COUNTRY = ''

/**
 * The table of a file with a row such as `1.0.0.0,1.0.0.255,AU` for each range. Real ranges nest
 * and overlap: the one that starts last wins, and of those the shortest.
 */
export function buildTable(path) {
  const entries = [[0, NO_COUNTRY]]
  const open = []
  function closeBefore(address) {
    while (open.at(-1)?.end < address) {
      const { end } = open.pop()
      while (open.at(-1)?.end <= end) open.pop()
      entries.push([end + 1, open.at(-1)?.country ?? NO_COUNTRY])
    }
  }
  const ranges = readRanges(path).sort(
    (one, other) => one.start - other.start || other.end - one.end,
  )
  for (const range of ranges) {
    closeBefore(range.start)
    open.push(range)
    entries.push([range.start, range.country])
  }
  closeBefore(LAST_ADDRESS)
  // The last of equal keys wins.
  return new FrozenMap(entries, { keys: 'u32', values: 'string' })
}

export const countryOf = (table, address) => table.floor(address)[1] || null
