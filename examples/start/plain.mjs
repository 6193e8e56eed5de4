// The jobs of start.mjs in plain JavaScript.

const WORD = /[\p{L}\p{M}\p{N}]+(?:['’][\p{L}\p{M}\p{N}]+)*/gu
const MAX_DISTANCE = 2

const mostCommonFirst = (one, other) => other[1] - one[1] || (one[0] < other[0] ? -1 : 1)

export const split = (text) => text.match(WORD) ?? []

export function index(words) {
  const ids = new Map()
  for (const word of words) if (ids.get(word) === undefined) ids.set(word, ids.size)
  return ids
}

export function count(text) {
  const counts = new Map()
  for (const match of split(text)) {
    const word = match.toLowerCase()
    counts.set(word, (counts.get(word) ?? 0) + 1)
  }
  return counts
}

export function complete(counts, prefix, limit) {
  const matches = []
  for (const entry of counts) if (entry[0].startsWith(prefix)) matches.push(entry)
  return matches.sort(mostCommonFirst).slice(0, limit)
}

/** Whether at most `edits` edits turn `one`, from `i` on, into `other`, from `j` on. */
function isWithin(one, other, edits, i = 0, j = 0) {
  while (i < one.length && one[i] === other[j]) [i, j] = [i + 1, j + 1]
  const [left, wanted] = [one.length - i, other.length - j]
  if (Math.abs(left - wanted) > edits) return false
  if (left === 0 || wanted === 0) return true
  if (edits === 0) return false
  const skips = (mine, theirs, cost) =>
    cost <= edits && isWithin(one, other, edits - cost, i + mine, j + theirs)
  // A swap may have a deleted or an inserted letter between its two.
  const swaps = (mine, theirs) =>
    one[i] === other[j + theirs] &&
    one[i + mine] === other[j] &&
    skips(mine + 1, theirs + 1, mine + theirs - 1)
  return (
    skips(1, 1, 1) || skips(1, 0, 1) || skips(0, 1, 1) || swaps(1, 1) || swaps(1, 2) || swaps(2, 1)
  )
}

export function correct(counts, word) {
  if (counts.has(word)) return word
  const letters = [...word]
  for (let edits = 1; edits <= MAX_DISTANCE; edits++) {
    const near = []
    for (const entry of counts) if (isWithin(letters, [...entry[0]], edits)) near.push(entry)
    if (near.length > 0) return near.sort(mostCommonFirst)[0][0]
  }
  return undefined
}
