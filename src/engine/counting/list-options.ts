// The options of the calls that read a frequency list, and the job that they make.

import {
  checkChoice,
  checkFunction,
  checkInteger,
  checkOptionType,
  readOptions,
} from '../../base/checks'
import { describe, invalidOption, wrongType } from '../../base/errors'
import type { ListSettings, Report } from '../../native/bindings'
import { type Job, READ_OPTION_NAMES, type ReadOptions, readSettings } from './text-options'

/** Two columns among any number, each by its number from 0 or by its header. */
export interface ChosenColumns {
  word: number | string
  /** Without it, each row counts once. */
  count?: number | string | undefined
}

/** What a row holds, and in which order. */
export type ListColumns = 'word-count' | 'count-word' | 'word' | ChosenColumns

/** How a list was read. */
export interface ListReport {
  /** The encoding that bytes were read in, as `TextDecoder` names it. For a string, `'utf-8'`. */
  encoding: string
  /** How many bytes could not be decoded. They were read as U+FFFD. */
  malformed: number
  /** In the form of the option. Chosen columns are given by their numbers. */
  columns: ListColumns
  /** In the form of the option. A list of words alone has none. */
  separator: string | undefined
  /** How many rows were read, repeated words too. */
  rows: number
  /** The lines above the first row that were skipped: comments, titles and the header. */
  skipped: string[]
  /** What looks wrong and was read all the same, each with its line and the option that settles it. */
  doubts: string[]
}

export interface ListOptions extends ReadOptions {
  /** Detected by default. Giving it also settles any doubt about the words and the counts. */
  columns?: ListColumns | undefined
  /** What stands between the columns. `' '` is any run of spaces and tabs. Detected by default. */
  separator?: string | undefined
  /** Whether the first row is a header. By default, titles and a header are detected. */
  header?: boolean | undefined
  /** Called once the list is read, with what was detected. If it throws, so does the call. */
  onRead?: ((report: ListReport) => void) | undefined
}

export const LIST_OPTION_NAMES: readonly (keyof ListOptions)[] = [
  'columns',
  'separator',
  'header',
  'onRead',
  ...READ_OPTION_NAMES,
]
const LAYOUTS = ['word-count', 'count-word', 'word'] as const
const MAX_COLUMN = 2 ** 16 - 1

function readColumn(name: string, column: unknown, header: boolean | undefined): number | string {
  const subject = `the option columns.${name}`
  if (typeof column === 'number') return checkInteger(subject, column, 0, MAX_COLUMN)
  if (typeof column !== 'string') throw wrongType(subject, 'a number or a header', column)
  if (header !== false) return column
  throw invalidOption(`with header: false, ${subject} must be a number, got ${describe(column)}`)
}

function readColumns({ columns, header }: ListOptions): ListColumns | undefined {
  if (columns === undefined) return undefined
  if (typeof columns !== 'object' || columns === null || Array.isArray(columns)) {
    return checkChoice('columns', columns, LAYOUTS)
  }
  const { word, count } = readOptions(columns, ['word', 'count'])
  const chosen = { word: readColumn('word', word, header) }
  if (count === word) {
    throw invalidOption(`the word and the count need two columns, got ${describe(word)} for both`)
  }
  return count === undefined ? chosen : { ...chosen, count: readColumn('count', count, header) }
}

/** A copy, since under Jest the addon's objects and arrays are of another realm. */
function readReport({ encoding, malformed, tokens, list }: Report): ListReport {
  const { columns, separator, skipped, doubts } = list!
  return {
    encoding,
    malformed,
    columns: typeof columns === 'string' ? columns : { ...columns },
    separator,
    rows: tokens,
    skipped: [...skipped],
    doubts: [...doubts],
  }
}

/** `options` came from `readOptions`. */
export function listJob(options: ListOptions): Job {
  const { separator, header, onRead } = options
  const { encoding, lowercase, ...job } = readSettings(options)
  checkOptionType('header', header, 'boolean')
  checkOptionType('separator', separator, 'string')
  if (separator !== undefined && !/^[^\r\n"]+$/.test(separator)) {
    const expected = 'one or more characters, and no quote or line break'
    throw invalidOption(`the option separator must be ${expected}, got ${describe(separator)}`)
  }
  if (onRead !== undefined) checkFunction('the option onRead', onRead)
  const list = { columns: readColumns(options), separator, header } as ListSettings

  function onReport(report: Report): void {
    const found = readReport(report)
    for (const doubt of found.doubts) {
      process.emitWarning(`frequency list, ${doubt}`, { code: 'FERROMAP_DOUBTFUL_LIST' })
    }
    onRead?.(found)
  }
  return { ...job, onReport, start: (reader) => reader.startList(encoding, lowercase, list) }
}
