// The options of the calls that read a text or a list, and the job that they make.

import { checkChoice, checkFunction, checkOptionType, readOptions } from '../../base/checks'
import type { Signal } from '../../base/node-types'
import { checkSignal } from '../../base/signals'
import type { NativeReader, Report, SplitName } from '../../native/bindings'
import { WordCutter } from './word-cutter'

/** How much of the input has been read. */
export interface Progress {
  /** In bytes; a string counts its UTF-16 code units. */
  bytes: number
  /** The size of the whole input, unless it is a stream or a pipe. */
  totalBytes: number | undefined
}

/** The options of every call that reads text. */
export interface ReadOptions {
  /** The Unicode normal form to give each token, before `lowercase`. By default, none. */
  normalize?: 'NFC' | 'NFKC' | undefined
  /** Whether to lower-case each token, as `toLowerCase` does. Off by default. */
  lowercase?: boolean | undefined
  /** The encoding of bytes, as `TextDecoder` names it. Detected by default. A byte order mark wins. */
  encoding?: string | undefined
  /** Called after each chunk of the input. */
  onProgress?: ((progress: Progress) => void) | undefined
  /** Ends the call with the signal's reason. Nothing is added then. */
  signal?: Signal | undefined
}

export interface TextOptions extends ReadOptions {
  /**
   * What a token is: a run of letters and digits (the default), a word as `Intl.Segmenter` finds it
   * in any script, a run without white space, a line or a code point.
   */
  split?: 'words' | 'unicode' | 'whitespace' | 'lines' | 'chars' | undefined
}

export interface TextReport {
  /** How many tokens were counted. */
  tokens: number
  /** The encoding that bytes were read in, as `TextDecoder` names it. For a string, `'utf-8'`. */
  encoding: string
  /** How many bytes could not be decoded. They were read as U+FFFD. */
  malformed: number
}

/** A reading that is ready to start. */
export interface Job extends Pick<ReadOptions, 'onProgress' | 'signal'> {
  start(reader: NativeReader): void
  /** Stands between the input and the reader, where Rust cannot find the tokens. */
  cutter?: WordCutter | undefined
  /** Applied to each distinct token, once all is read. */
  respell?(token: string): string
  /** Called once all is read, before anything is added. */
  onReport?(report: Report): void
}

export const READ_OPTION_NAMES = [
  'normalize',
  'lowercase',
  'encoding',
  'onProgress',
  'signal',
] as const
const TEXT_OPTION_NAMES = ['split', ...READ_OPTION_NAMES] as const
const SPLITS = ['words', 'unicode', 'whitespace', 'lines', 'chars'] as const

/** The part of a job that texts and lists share, and what the addon needs to start it. */
export interface Settings extends Omit<Job, 'start'> {
  encoding: string | undefined
  /** Whether the addon lower-cases the tokens. */
  lowercase: boolean
}

/** Checks the options that `readOptions` gave. */
export function readSettings(options: ReadOptions): Settings {
  const { normalize, lowercase = false, encoding, onProgress, signal } = options
  checkOptionType('lowercase', lowercase, 'boolean')
  checkOptionType('encoding', encoding, 'string')
  if (onProgress !== undefined) checkFunction('the option onProgress', onProgress)
  checkSignal(signal)
  if (normalize === undefined) return { encoding, lowercase, onProgress, signal }
  const form = checkChoice('normalize', normalize, ['NFC', 'NFKC'])
  const respell = (token: string): string =>
    lowercase ? token.normalize(form).toLowerCase() : token.normalize(form)
  return { encoding, lowercase: false, onProgress, signal, respell }
}

export function textJob(given: TextOptions | undefined): Job {
  const { split = 'words', ...options } = readOptions(given, TEXT_OPTION_NAMES)
  const { encoding, lowercase, ...job } = readSettings(options)
  const isUnicode = checkChoice('split', split, SPLITS) === 'unicode'
  const start: Job['start'] = (reader) =>
    reader.startText(encoding, lowercase, (isUnicode ? 'lines' : split) as SplitName)
  return { ...job, start, cutter: isUnicode ? new WordCutter(encoding) : undefined }
}
