// Seeded keys, and the look-up loop that the rows of several suites time.

import { seededRandom, seededUint32 } from './random.mjs'
import { freshCopies, freshStrings } from './strings.mjs'

const QUERIES = 200_000

export function count(size) {
  if (size < 1e3) return `${size}`
  return size < 1e6 ? `${size / 1e3}k` : `${size / 1e6}M`
}

/** `length` distinct keys, each made from a different random 32-bit integer. */
export function distinctKeys(length, makeKey) {
  const next = seededUint32(7)
  return Array.from({ length }, () => makeKey(next()))
}

export const int32 = (bits) => bits | 0
export const uint32 = (bits) => bits

/** Makes strings of that length, 7 or more, which differ in their last characters. */
export const stringOf = (length) => (bits) =>
  bits.toString(36).padStart(7, '0').padStart(length, 'user:session/')

/** `size` keys to store, and queries in random order, half of which are among them. */
export function keysAndQueries(size, makeKey, queryCount = QUERIES) {
  let all = distinctKeys(2 * size, makeKey)
  if (typeof all[0] === 'string') all = freshStrings(all)
  const random = seededRandom(11)
  const queries = Array.from({ length: queryCount }, () => all[Math.floor(random() * all.length)])
  return { keys: all.slice(0, size), queries }
}

/** Times `get` on a map from `keys` to their indexes. With `fresh`, each sample has new strings. */
export function lookups(map, { keys, queries }, { fresh = false } = {}) {
  keys.forEach((key, index) => map.set(key, index))
  return {
    operations: queries.length,
    prepare: fresh ? freshCopies(queries) : () => queries,
    run(batch) {
      let sum = 0
      for (let i = 0; i < batch.length; i++) sum = (sum + (map.get(batch[i]) ?? 1)) | 0
      return sum
    },
  }
}
