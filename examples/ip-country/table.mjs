// A table from IPv4 addresses to countries. Each key is where a range starts, so the range of an
// address is its `floor`. A gap between ranges is an entry with no country.

import { readFileSync } from 'node:fs'
import { isIPv4 } from 'node:net'
import { FrozenMap } from 'ferromap'

const LAST_ADDRESS = 2 ** 32 - 1
const NO_COUNTRY = ''

/** `1.0.0.0` or `16777216` as a number, or `undefined`. */
export function parseAddress(text) {
  if (isIPv4(text)) return text.split('.').reduce((number, byte) => number * 256 + Number(byte), 0)
  return /^\d+$/.test(text) && Number(text) <= LAST_ADDRESS ? Number(text) : undefined
}

function readRanges(path) {
  const lines = readFileSync(path, 'utf8').split(/\r\n?|\n/)
  const ranges = lines.flatMap((line, index) => {
    const fields = line.split(/[,;\t]/).map((field) => field.trim().replace(/^"(.*)"$/, '$1'))
    const isHeader = index === 0 && fields.length >= 3 && /^\D+$/.test(fields[0])
    if (isHeader || fields.every((field) => field === '')) return []
    const [start, end] = fields.slice(0, 2).map(parseAddress)
    if (start <= end && /^[A-Z]{2}$/.test(fields[2])) {
      return { start, end, country: fields[2] }
    }
    const got = JSON.stringify(line.slice(0, 60))
    throw new Error(`${path}:${index + 1}: expected "first,last,country" in UTF-8, got ${got}`)
  })
  if (ranges.length === 0) throw new Error(`${path} has no ranges`)
  return ranges.sort((one, other) => one.start - other.start || other.end - one.end)
}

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
  for (const range of readRanges(path)) {
    closeBefore(range.start)
    open.push(range)
    entries.push([range.start, range.country])
  }
  closeBefore(LAST_ADDRESS)
  // The last of equal keys wins.
  return new FrozenMap(entries, { keys: 'u32', values: 'string' })
}

export const countryOf = (table, address) => table.floor(address)[1] || null
