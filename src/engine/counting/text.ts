// Feeds strings, bytes, files and streams to the native reader.

import { type PathLike, promises as files } from 'node:fs'
import { addon } from '../../native'
import type { NativeReader, SplitName } from '../../native/bindings'
import { throwAdopted } from '../../native/realm'
import {
  checkChoice,
  checkFunction,
  checkOptionType,
  isObject,
  readOptions,
} from '../../base/checks'
import { wrongType } from '../../base/errors'
import type { Signal } from '../../base/node-types'
import { checkPath } from '../../base/paths'
import { detached, isBytes, isShared, plainView, typedArrayName } from '../../base/typed-arrays'
import type { NativeLexicon } from './native-lexicon'

/** How much of the input has been read. */
export interface Progress {
  /** In bytes; a string counts its UTF-16 code units. */
  bytes: number
  /** The size of the whole input, unless it is a stream or a pipe. */
  totalBytes: number | undefined
}

/** The options of every call that reads text. */
export interface ReadOptions {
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
  /** What a token is: a word (the default), a run without white space, a line or a code point. */
  split?: 'words' | 'whitespace' | 'lines' | 'chars' | undefined
}

export interface TextReport {
  /** How many tokens were counted. */
  tokens: number
  /** The encoding that bytes were read in, as `TextDecoder` names it. For a string, `'utf-8'`. */
  encoding: string
  /** How many bytes could not be decoded. They were read as U+FFFD. */
  malformed: number
}

export type Chunk = string | Uint8Array

/** A reading that is ready to start: its options, and where its result goes. */
export interface Job extends ReadOptions {
  start(reader: NativeReader): void
  /** The native object that `deliver` will add to, if there is one. */
  target?(): NativeLexicon
  deliver(reader: NativeReader): void
}

export const READ_OPTION_NAMES = ['lowercase', 'encoding', 'onProgress', 'signal'] as const
const TEXT_OPTION_NAMES = ['split', ...READ_OPTION_NAMES] as const
const SPLITS = ['words', 'whitespace', 'lines', 'chars'] as const

/** How much goes to the reader at a time. */
const PIECE = 1 << 20
const MIN_FILE_BUFFER = 16 << 10

export function checkReadOptions({ lowercase, encoding, onProgress, signal }: ReadOptions): void {
  checkOptionType('lowercase', lowercase, 'boolean')
  checkOptionType('encoding', encoding, 'string')
  if (onProgress !== undefined) checkFunction('the option onProgress', onProgress)
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') {
    throw wrongType('the option signal', 'an AbortSignal', signal)
  }
}

export function textJob(
  options: TextOptions | undefined,
  sink: Pick<Job, 'target' | 'deliver'>,
): Job {
  const settings = readOptions(options, TEXT_OPTION_NAMES)
  checkReadOptions(settings)
  const { split = 'words', lowercase = false, encoding, onProgress, signal } = settings
  const splitName = checkChoice('split', split, SPLITS) as SplitName
  const start = (reader: NativeReader): void => reader.startText(encoding, lowercase, splitName)
  return { onProgress, signal, start, target: sink.target, deliver: sink.deliver }
}

function checkChunk(subject: string, chunk: unknown): Chunk {
  if (typeof chunk === 'string') return chunk
  if (isBytes(chunk)) return plainView(chunk, subject)
  throw wrongType(subject, 'a string or a Uint8Array', chunk)
}

/** The piece of `chunk` at `start`. The chunk had that `length` before the user's code last ran. */
function pieceOf(chunk: Chunk, start: number, length: number): Chunk {
  if (typeof chunk === 'string') return chunk.slice(start, start + PIECE)
  if (chunk.length < length) throw detached('the text')
  return isShared(chunk) ? chunk.slice(start, start + PIECE) : chunk.subarray(start, start + PIECE)
}

/** Native objects are freed only between turns of the event loop, so a loop of calls reuses one. */
let idleReader: NativeReader | undefined

export function readText(text: unknown, job: Job): TextReport {
  const chunk = checkChunk('the text', text)
  const { length } = chunk
  const { onProgress, signal } = job
  const reader = idleReader ?? new addon.NativeReader()
  idleReader = undefined
  try {
    job.start(reader)
    for (let start = 0; start < length; start += PIECE) {
      signal?.throwIfAborted()
      const piece = pieceOf(chunk, start, length)
      if (typeof piece === 'string') reader.readString(piece)
      else reader.readBytes(piece)
      onProgress?.({ bytes: start + piece.length, totalBytes: length })
    }
    signal?.throwIfAborted()
    const report = reader.finish()
    job.deliver(reader)
    return report
  } finally {
    reader.reset()
    idleReader = reader
  }
}

interface Source {
  chunks: AsyncIterable<unknown> | Iterable<unknown>
  totalBytes?: number | undefined
}

/** Queues the next piece while the reader works on the last. */
async function pump(reader: NativeReader, source: Source, job: Job): Promise<TextReport> {
  const { onProgress, signal } = job
  let reading: Promise<unknown> | undefined
  let bytes = 0
  let queued = 0
  for await (const item of source.chunks) {
    signal?.throwIfAborted()
    const chunk = checkChunk('a chunk', item)
    for (let start = 0, { length } = chunk; start < length; start += PIECE) {
      const piece = pieceOf(chunk, start, length)
      if (typeof piece === 'string') reader.queueString(piece)
      else reader.queueBytes(piece)
      bytes += piece.length
      queued += piece.length
      if (queued >= PIECE) {
        await reading
        signal?.throwIfAborted()
        reading = reader.readQueue()
        // It is awaited later, and must not count as unhandled until then.
        reading.catch(() => {})
        queued = 0
      }
      onProgress?.({ bytes, totalBytes: source.totalBytes })
      signal?.throwIfAborted()
    }
  }
  await reading
  signal?.throwIfAborted()
  job.target?.().expect(reader)
  return reader.finishQueue()
}

/** `work`, unless the signal comes first: a stream may stall for good. */
function untilAborted<T>(work: Promise<T>, signal: AbortSignal, onAbort: () => void): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => {
      reject(signal.reason)
      onAbort()
    }
    signal.addEventListener('abort', abort, { once: true })
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort))
  })
}

async function readSource(source: Source, job: Job): Promise<TextReport> {
  const { signal } = job
  signal?.throwIfAborted()
  const reader = new addon.NativeReader()
  try {
    job.start(reader)
    const work = pump(reader, source, job)
    const destroy = (): void => (source.chunks as { destroy?(): void }).destroy?.()
    const report = await (signal ? untilAborted(work, signal, destroy) : work)
    signal?.throwIfAborted()
    job.deliver(reader)
    return report
  } finally {
    reader.reset()
  }
}

export function readStream(chunks: unknown, job: Job): Promise<TextReport> {
  if (typeof chunks === 'string' || typedArrayName(chunks))
    return readSource({ chunks: [chunks] }, job)
  if (!isObject(chunks) || !(Symbol.asyncIterator in chunks || Symbol.iterator in chunks)) {
    throw wrongType('the chunks', 'a stream or an iterable', chunks)
  }
  return readSource({ chunks: chunks as Source['chunks'] }, job)
}

/** Yields the same buffer each time, and tells `source` the size of the file. */
async function* chunksOfFile(path: PathLike, source: Source): AsyncGenerator<Uint8Array> {
  const file = await files.open(path).catch(throwAdopted)
  try {
    const stats = await file.stat()
    if (stats.isFile()) source.totalBytes = stats.size
    const buffer = Buffer.allocUnsafeSlow(Math.min(Math.max(stats.size, MIN_FILE_BUFFER), PIECE))
    for (;;) {
      const { bytesRead } = await file.read(buffer, 0, buffer.length, null).catch(throwAdopted)
      if (bytesRead === 0) return
      yield buffer.subarray(0, bytesRead)
    }
  } finally {
    await file.close()
  }
}

export function readFile(path: unknown, job: Job): Promise<TextReport> {
  const source: Source = { chunks: [] }
  source.chunks = chunksOfFile(checkPath(path), source)
  return readSource(source, job)
}
