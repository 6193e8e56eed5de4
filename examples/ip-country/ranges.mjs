// Reads a CSV of IPv4 ranges and their countries, as vendors and spreadsheets save it.

import { readFileSync } from 'node:fs'
import { isIPv4 } from 'node:net'

export const LAST_ADDRESS = 2 ** 32 - 1

/** How many titles may stand above the rows, their header included. */
const MAX_TITLES = 4
const COUNTRY = /^[A-Z]{2}$/i
/** But not the `#N/A` or `#REF!` of a spreadsheet. */
const COMMENT = /^\s*(#(?!N\/A|[A-Z/0]+[!?])|\/\/)/
/** What vendors write for a range that is in no country. */
const UNASSIGNED = '-'

const HEADINGS = {
  start: /\b(first|start|from|begin|low|min)\b/,
  end: /\b(last|end|to|stop|high|max)\b/,
  country: /^(ip )?(country|cc|ctry|iso)( (iso|code|alpha|2|alpha2|iso2|short))*$|^code$/,
}

/** `1.0.0.0` or `16777216` as a number, or `undefined`. */
export function parseAddress(text) {
  if (isIPv4(text)) return text.split('.').reduce((number, byte) => number * 256 + Number(byte), 0)
  return /^\d+$/.test(text) && Number(text) <= LAST_ADDRESS ? Number(text) : undefined
}

/** A spreadsheet may have put a number in groups of thousands, or given it decimals. */
function parseAddressCell(cell = '') {
  const whole = cell.replace(/[.,]00?$/, '')
  const isGrouped = /^\d{1,3}([,'\s])\d{3}(\1\d{3})*$/.test(whole)
  return parseAddress(cell) ?? parseAddress(isGrouped ? whole.replace(/\D/g, '') : whole)
}

/** Only ASCII matters here, so any code page can be read as UTF-8. */
function decode(bytes) {
  const [one, two] = bytes
  if (one === 0x1f && two === 0x8b) throw new Error('it is gzip data: unpack it first')
  if (one === 0x50 && two === 0x4b) throw new Error('it is a zip or an .xlsx: unpack or export it')
  if (one === 0xff || two === 0) return new TextDecoder('utf-16le').decode(bytes)
  return new TextDecoder(one === 0xfe || one === 0 ? 'utf-16be' : 'utf-8').decode(bytes)
}

/** Each gives the cells of a line, for one separator. A quoted cell may hold it. */
const SPLITTERS = [...',;\t| '].map((separator) => {
  const cell = new RegExp(`[${separator}] *(?:"((?:[^"]|"")*)"|([^${separator}]*))`, 'g')
  return (line) => Array.from((separator + line).matchAll(cell), (it) => (it[1] ?? it[2]).trim())
})

const isAddress = (cell) => parseAddressCell(cell) !== undefined
const isRow = (cells) => cells.filter(isAddress).length >= 2

const wordsOf = (heading) =>
  heading
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[^a-z\d]+/gi, ' ')
    .trim()
    .toLowerCase()

/** The columns that `header` names, each if it does. Of several, the first that fits `row`. */
function namedColumns(header, row) {
  const find = (heading, fits) => {
    const named = [...header.keys()].filter((at) => heading.test(wordsOf(header[at])))
    return named.find((at) => fits(row[at] ?? '')) ?? named[0]
  }
  return {
    start: find(HEADINGS.start, isAddress),
    end: find(HEADINGS.end, isAddress),
    country: find(HEADINGS.country, (cell) => COUNTRY.test(cell)),
  }
}

/** Where the header is silent, a column is known only if no other could be it. */
function findColumns(header, rows) {
  const columns = [...rows[0].keys()]
  const having = (fits) =>
    columns.filter((at) => 2 * rows.filter((row) => fits(row[at] ?? '')).length >= rows.length)
  const addresses = having(isAddress)
  const codes = having((cell) => COUNTRY.test(cell) || cell === UNASSIGNED)
  const named = namedColumns(header, rows[0])
  const isPair = addresses.length === 2 || codes[0] === 2
  const { start = isPair ? addresses[0] : undefined, end = isPair ? addresses[1] : undefined } =
    named
  const isContinent = (at) => /continent|region|state/i.test(header[at] ?? '')
  const { country = codes.length === 1 && !isContinent(codes[0]) ? codes[0] : undefined } = named
  const remedy = 'add a header that names the columns first, last and country'
  if (start === undefined || end === undefined) {
    throw new Error(`${addresses.length} columns could be addresses: ${remedy}`)
  }
  if (country === undefined) {
    const cause = codes.length > 1 ? `${codes.length} columns could be` : 'no column has'
    throw new Error(`${cause} the two letters of a country: ${remedy}`)
  }
  return { start, end, country }
}

function rangeOf(cells, columns) {
  const [first = '', last = '', country = ''] = Object.values(columns).map((at) => cells[at])
  const [start, end] = [first, last].map(parseAddressCell)
  if (start === undefined || end === undefined) {
    throw new Error(
      `expected an IPv4 address, got ${JSON.stringify(start === undefined ? first : last)}`,
    )
  }
  if (start > end) throw new Error(`the range ends at ${last}, before its start at ${first}`)
  if (country === UNASSIGNED) return { start, end, country: '' }
  if (COUNTRY.test(country)) return { start, end, country: country.toUpperCase() }
  throw new Error(`expected the two letters of a country, got ${JSON.stringify(country)}`)
}

/** The header's cells, the lines of the rows, and the function that gives their cells. */
function findRows(text) {
  const lines = text
    .split(/\r\n?|\n/)
    .map((line, index) => ({ line, number: index + 1 }))
    .filter(({ line }) => /[\p{L}\d]/u.test(line))
  const content = lines.filter(({ line }) => !COMMENT.test(line))
  const top = content.slice(0, MAX_TITLES + 1)
  const split = SPLITTERS.find((cellsOf) => top.some(({ line }) => isRow(cellsOf(line))))
  if (split === undefined) {
    const got = top.length === 0 ? 'none' : JSON.stringify(top.at(-1).line.slice(0, 60))
    const addresses = 'IPv4 addresses as 1.0.0.0 or in full as 16777216'
    throw new Error(`expected rows of "first,last,country" with ${addresses}, got ${got}`)
  }
  // A line that has an address is a row, even a bad one.
  const isHeader = (cells) => cells.some((cell) => HEADINGS.country.test(wordsOf(cell)))
  const isTitle = (cells) => !isRow(cells) && (isHeader(cells) || !cells.some(isAddress))
  const rows = content.slice(content.findIndex(({ line }) => !isTitle(split(line))))
  // The header may itself be a comment.
  const above = lines.slice(0, lines.indexOf(rows[0])).map(({ line }) => split(line))
  const wide = above.filter((cells) => cells.length === split(rows[0].line).length)
  return { header: wide.findLast(isHeader) ?? wide.at(-1) ?? [], rows, split }
}

/**
 * The `{ start, end, country }` of each row. Comments, titles and blank rows are passed over.
 * Throws with the line and the cause if a row does not fit, or the columns are in doubt.
 */
export function readRanges(path) {
  function at(number, read) {
    try {
      return read()
    } catch (cause) {
      throw new Error(`${path}:${number}: ${cause.message}`, { cause })
    }
  }
  const bytes = readFileSync(path)
  const { header, rows, split } = at(1, () => findRows(decode(bytes)))
  const sample = rows.slice(0, 100).map(({ line }) => split(line))
  const columns = at(rows[0].number, () => findColumns(header, sample))
  return rows.map(({ line, number }) => at(number, () => rangeOf(split(line), columns)))
}
