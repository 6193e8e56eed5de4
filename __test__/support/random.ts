import { seededRandom } from '../../bench/support/random.mjs'

/** Seeded choices, so that a failure repeats. */
export class Random {
  next

  constructor(seed) {
    this.next = seededRandom(seed)
  }

  /** An integer from 0 up to `end`. */
  below(end) {
    return Math.floor(this.next() * end)
  }

  chance(probability) {
    return this.next() < probability
  }

  pick(items) {
    return items[this.below(items.length)]
  }

  list(maxLength, make) {
    return Array.from({ length: this.below(maxLength + 1) }, make)
  }
}

export const range = (length, start = 0) => Array.from({ length }, (_, i) => start + i)
