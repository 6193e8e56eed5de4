// Finds the words of a text as Intl.Segmenter does, which has the dictionaries that Chinese, Japanese
// and Thai need, and puts each on a line for the native reader to count.
//
// No word spans ASCII white space, so the text is first cut into *runs* there. Most runs are one plain
// word, or were seen before. The segmenter gets the rest in short windows: in some versions of
// Node, each segment costs as much as its whole input.

import { pastLimit } from '../../base/errors'
import { addon } from '../../native'
import type { NativeDecoder, Report } from '../../native/bindings'

/** How many code units are cut between two turns of the event loop. */
const STEP = 8192
const WINDOW = 384
/** A boundary this near the end of a window may depend on what follows. */
const MARGIN = 96
/** The reader enforces this limit on tokens. Here it only keeps a window from growing for ever. */
const MAX_TOKEN_BYTES = 2 ** 20
const MAX_REMEMBERED_LENGTH = 32
const MAX_REMEMBERED_RUNS = 2 ** 16

const WHITE_SPACE = /[\t-\r ]+/
const PLAIN_WORD = /^[A-Za-z0-9]*$/

let shared: Intl.Segmenter | undefined
/** With a fixed locale, so that the counts do not depend on the machine's. */
const segmentsOf = (text: string): Intl.Segments =>
  (shared ??= new Intl.Segmenter('en', { granularity: 'word' })).segment(text)

export class WordCutter {
  private readonly decoder: NativeDecoder
  /** Decoded, and too short for a step. */
  private waiting = ''
  /** The rest of the last run, which may go on. It starts at a boundary. */
  private open = ''
  /** Doubles while a single segment fills it. */
  private window = WINDOW
  private readonly remembered = new Map<string, string>()
  /** What the decoder found. It is there once `finish` has yielded. */
  decoded: Report | undefined

  constructor(encoding: string | undefined) {
    this.decoder = new addon.NativeDecoder(encoding)
  }

  /** Yields lines of words, a step at a time. Where the chunks are cut makes no difference. */
  *cut(chunk: string | Uint8Array): Generator<string> {
    if (typeof chunk === 'string') this.decoder.readString(chunk)
    else this.decoder.readBytes(chunk)
    yield* this.steps()
  }

  *finish(): Generator<string> {
    this.decoded = this.decoder.finish()
    yield* this.steps()
    yield this.step(`${this.waiting} `)
  }

  private *steps(): Generator<string> {
    const text = this.waiting + this.decoder.takeText()
    let start = 0
    for (; start + STEP <= text.length; start += STEP) {
      yield this.step(text.slice(start, start + STEP))
    }
    this.waiting = text.slice(start)
  }

  private step(text: string): string {
    const runs = text.split(WHITE_SPACE)
    runs[0] = this.open + runs[0]
    const last = runs.pop()!
    // The line break also keeps the reader from taking a first U+FEFF for a byte order mark.
    let lines = '\n'
    for (const run of runs) lines += this.wordsOfRun(run)
    return lines + this.wordsOfWindows(last)
  }

  private wordsOfRun(run: string): string {
    if (PLAIN_WORD.test(run) && run.length < WINDOW) return `${run}\n`
    const { remembered } = this
    let lines = remembered.get(run)
    if (lines !== undefined) return lines
    lines = this.wordsOfWindows(run)
    while (this.open !== '') lines += this.cutWindow(true)
    if (remembered.size === MAX_REMEMBERED_RUNS) remembered.clear()
    if (run.length <= MAX_REMEMBERED_LENGTH) remembered.set(copyOf(run), copyOf(lines))
    return lines
  }

  /** The words of `run`, as far as it fills whole windows. The rest is left open. */
  private wordsOfWindows(run: string): string {
    let lines = ''
    for (this.open = run; this.open.length > this.window;) lines += this.cutWindow(false)
    return lines
  }

  /** Takes the words from the start of the open run, up to a boundary that is sure to be one. */
  private cutWindow(isWhole: boolean): string {
    const text = this.open.slice(0, this.window)
    const isLast = isWhole && text.length === this.open.length
    const segments: Intl.SegmentData[] = []
    for (const segment of segmentsOf(text)) {
      // A window that has grown is for one long segment, not for all the short ones after it.
      if (segments.push(segment) > WINDOW) break
    }
    const last = segments.at(-1)!
    const isAll = isLast && last.index + last.segment.length === text.length
    const taken = isAll ? segments.length : sureBoundary(segments, text.length - MARGIN)
    if (taken === 0 && text.length > 2 * MAX_TOKEN_BYTES) {
      throw pastLimit('the bytes of a token', MAX_TOKEN_BYTES, Buffer.byteLength(text))
    }
    this.window = taken === 0 ? 2 * this.window : WINDOW
    this.open = isAll ? '' : this.open.slice(segments[taken].index)
    let lines = ''
    for (let i = 0; i < taken; i++) if (segments[i].isWordLike) lines += `${segments[i].segment}\n`
    return lines
  }
}

/** A slice would keep its whole piece of the text alive. */
const copyOf = (text: string): string => Buffer.from(text, 'utf16le').toString('utf16le')

/**
 * The index of a segment that starts by `limit`, and at which segmenting can start again, or 0. Two
 * more must follow it, as `can'` may go on to `can't`. Punctuation is best: a dictionary weighs all
 * the letters up to it together.
 */
function sureBoundary(segments: Intl.SegmentData[], limit: number): number {
  const sure = segments.slice(0, -2)
  const punctuation = sure.findLastIndex(({ isWordLike }) => !isWordLike)
  const candidate =
    punctuation > 0 ? punctuation : sure.findLastIndex(({ index }) => index <= limit)
  return Math.max(candidate, 0)
}
