// Fills a new column with many strings. V8 joins a few hundred of them, and one call into Rust encodes
// those, which is quicker than a call for each.

import { unitCount } from '../../../base/strings'
import { allocateSlots } from '../../../native/allocate'
import { MAX_BARE_UNITS } from '../../../native/frame'
import type { Column } from './column'
import { RecordColumn } from './records'

/** A shorter batch is quicker one string at a time. */
const MIN_COUNT = 32
/** Few enough to be joined while they are still in the cache. */
const PIECE_TEXTS = 256
const MAX_GUESSED_LENGTH = 128
const MAX_GUESSED_BYTES = 64 << 20

export class TextBatch {
  private readonly column: RecordColumn<unknown>
  private readonly texts: string[] = []
  private readonly lengths = allocateSlots(PIECE_TEXTS)
  private firstSlot = 0
  private count = 0

  private constructor(column: RecordColumn<unknown>) {
    this.column = column
  }

  /** A batch for all the slots of `column`, which are unused, if one pays. */
  static for(column: Column<unknown>): TextBatch | undefined {
    const pays = column.kind === 'string' && column.capacity >= MIN_COUNT
    return pays && column instanceof RecordColumn ? new TextBatch(column) : undefined
  }

  /** Takes `item` for `slot` if it is a short string. Otherwise the caller must store it. */
  accepts(slot: number, item: unknown): boolean {
    if (typeof item !== 'string' || unitCount(item) > MAX_BARE_UNITS) {
      this.flush()
      return false
    }
    if (this.count === 0) this.firstSlot = slot
    this.texts[this.count] = item
    this.lengths[this.count++] = unitCount(item)
    if (this.count === PIECE_TEXTS) this.flush()
    return true
  }

  /** Stores what was accepted, in consecutive slots. */
  flush(): void {
    const { texts, count } = this
    if (count === 0) return
    texts.length = count
    const joined = texts.join('')
    if (this.firstSlot === 0) this.reserveLike(joined.length / count)
    this.column.setJoined(this.firstSlot, joined, this.lengths.subarray(0, count))
    this.count = 0
  }

  /** Spares the arena its doublings if the texts to come are about as long as the first. */
  private reserveLike(meanLength: number): void {
    const { column } = this
    const bytesEach = Math.ceil(Math.min(meanLength, MAX_GUESSED_LENGTH)) + 2
    column.reserveBytes(Math.min(bytesEach * column.capacity, MAX_GUESSED_BYTES))
  }
}
