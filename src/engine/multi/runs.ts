// For each key of a MultiMap, the run of slots that holds its values. The core's `links::runs` has
// the layout:
//
//   | start | count | room | incoming: how many pairs a batch is about to add |

import { addon } from '../../native'
import { allocate, free, lengthened } from '../../native/allocate'
import type { SlotData } from '../slots/order'

export const { RUN_COUNT: COUNT, RUN_ROOM: ROOM, RUN_INCOMING: INCOMING } = addon
const { RUN_WORDS } = addon

const NO_WORDS = new Int32Array(0)

export class Runs implements SlotData {
  /** The run of a group starts at `group << 2`. */
  words: Int32Array = NO_WORDS

  grow(groupCount: number): void {
    this.words = lengthened(Int32Array, this.words, RUN_WORDS * groupCount)
  }

  prepareMove(from: Int32Array, groupCount: number): () => void {
    const words = allocate(Int32Array, RUN_WORDS * groupCount)
    for (let i = 0; i < RUN_WORDS * from.length; i++) {
      words[i] = this.words[(from[i >> 2] << 2) | (i & 3)]
    }
    return () => (this.words = words)
  }

  clear(): void {
    this.words = NO_WORDS
  }

  memoryUsage(): number {
    return this.words.byteLength
  }

  dispose(): void {
    free(this.words)
  }
}
