// Feeds strings, bytes, files and streams to the native reader.

import { type PathLike, promises as files } from 'node:fs'
import { addon } from '../../native'
import type { NativeReader, Report } from '../../native/bindings'
import { throwAdopted } from '../../native/realm'
import { isObject } from '../../base/checks'
import { wrongType } from '../../base/errors'
import { checkPath } from '../../base/paths'
import { detached, isBytes, isShared, plainView, typedArrayName } from '../../base/typed-arrays'
import type { TextSink } from './counts'
import { respellTokens } from './normalize'
import type { Job, TextReport } from './text-options'

type Chunk = string | Uint8Array

/** How much goes to the reader at a time. */
const PIECE = 1 << 20
const MIN_FILE_BUFFER = 16 << 10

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

/** Tells the job what was found, and gives the part of it that is for the caller. */
function announce(report: Report, job: Job): TextReport {
  job.onReport?.(report)
  const { encoding, malformed } = job.cutter?.decoded ?? report
  return { tokens: report.tokens, encoding, malformed }
}

/** Native objects are freed only between turns of the event loop, so a loop of calls reuses one. */
let idleReader: NativeReader | undefined

export function readText(text: unknown, job: Job, sink: TextSink): TextReport {
  const chunk = checkChunk('the text', text)
  const { length } = chunk
  const { onProgress, signal, cutter } = job
  const reader = idleReader ?? new addon.NativeReader()
  idleReader = undefined
  try {
    job.start(reader)
    for (let start = 0; start < length; start += PIECE) {
      signal?.throwIfAborted()
      const piece = pieceOf(chunk, start, length)
      if (cutter) for (const lines of cutter.cut(piece)) reader.readString(lines)
      else if (typeof piece === 'string') reader.readString(piece)
      else reader.readBytes(piece)
      onProgress?.({ bytes: start + piece.length, totalBytes: length })
    }
    signal?.throwIfAborted()
    for (const lines of cutter?.finish() ?? []) reader.readString(lines)
    const found = reader.finish()
    if (job.respell) Array.from(respellTokens(reader, found.entries, job.respell))
    const report = announce(found, job)
    sink.addText(reader)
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
async function pump(reader: NativeReader, source: Source, job: Job): Promise<Report> {
  const { onProgress, signal, cutter } = job
  let reading: Promise<unknown> | undefined
  let bytes = 0
  let queued = 0

  async function flush(): Promise<void> {
    await reading
    signal?.throwIfAborted()
    reading = reader.readQueue()
    // It is awaited later, and must not count as unhandled until then.
    reading.catch(() => {})
    queued = 0
  }

  /** Cutting is work for this thread, so the event loop turns after each step of it. */
  async function queueSteps(steps: Iterable<string>): Promise<void> {
    for (const lines of steps) {
      reader.queueString(lines)
      await flush()
    }
  }

  for await (const item of source.chunks) {
    signal?.throwIfAborted()
    const chunk = checkChunk('a chunk', item)
    for (let start = 0, { length } = chunk; start < length; start += PIECE) {
      const piece = pieceOf(chunk, start, length)
      bytes += piece.length
      if (cutter) {
        await queueSteps(cutter.cut(piece))
      } else {
        if (typeof piece === 'string') reader.queueString(piece)
        else reader.queueBytes(piece)
        if ((queued += piece.length) >= PIECE) await flush()
      }
      onProgress?.({ bytes, totalBytes: source.totalBytes })
      signal?.throwIfAborted()
    }
  }
  if (cutter) await queueSteps(cutter.finish())
  await reading
  signal?.throwIfAborted()
  return reader.finishQueue()
}

/** `work`, unless the signal comes first: a stream may stall for good, and a merge takes seconds. */
async function untilAborted<T>(
  work: Promise<T>,
  { signal }: Job,
  onAbort?: () => void,
): Promise<T> {
  if (signal === undefined) return work
  const result = await new Promise<T>((resolve, reject) => {
    const abort = (): void => {
      reject(signal.reason)
      onAbort?.()
    }
    const events = signal as AbortSignal
    events.addEventListener('abort', abort, { once: true })
    work.then(resolve, reject).finally(() => events.removeEventListener('abort', abort))
  })
  signal.throwIfAborted()
  return result
}

/** What the next text for a sink must wait for, since a sink takes one at a time. */
const additions = new WeakMap<TextSink, Promise<unknown>>()

async function addInTurn(
  reader: NativeReader,
  report: Report,
  job: Job,
  sink: TextSink,
): Promise<void> {
  const wait = (work: Promise<unknown>): Promise<unknown> => untilAborted(work, job)
  const earlier = additions.get(sink) ?? Promise.resolve()
  const adding = wait(earlier).then(() => sink.addTextInSteps({ reader, report, wait }))
  additions.set(
    sink,
    earlier.then(() => adding).catch(() => {}),
  )
  return adding
}

async function readSource(source: Source, job: Job, sink: TextSink): Promise<TextReport> {
  job.signal?.throwIfAborted()
  const reader = new addon.NativeReader()
  try {
    job.start(reader)
    const destroy = (): void => (source.chunks as { destroy?(): void }).destroy?.()
    const found = await untilAborted(pump(reader, source, job), job, destroy)
    for (const _ of job.respell ? respellTokens(reader, found.entries, job.respell) : []) {
      await untilAborted(reader.readQueue(), job)
    }
    const report = announce(found, job)
    await addInTurn(reader, found, job, sink)
    return report
  } finally {
    void reader.release()
  }
}

export function readStream(chunks: unknown, job: Job, sink: TextSink): Promise<TextReport> {
  if (typeof chunks === 'string' || typedArrayName(chunks))
    return readSource({ chunks: [chunks] }, job, sink)
  if (!isObject(chunks) || !(Symbol.asyncIterator in chunks || Symbol.iterator in chunks)) {
    throw wrongType('the chunks', 'a stream or an iterable', chunks)
  }
  return readSource({ chunks: chunks as Source['chunks'] }, job, sink)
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

export function readFile(path: unknown, job: Job, sink: TextSink): Promise<TextReport> {
  const source: Source = { chunks: [] }
  source.chunks = chunksOfFile(checkPath(path), source)
  return readSource(source, job, sink)
}
