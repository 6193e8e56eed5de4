// Branch-free searches of ascending numbers: a mispredicted branch costs more than a few compares.
//
// Each comes twice, because V8 learns the type of an array per function. One for `Int32Array` serves
// unsigned keys too: flipping the top bit with `flip` gives them the order of signed ones.

/** How many digests a node of the B+ tree, or a block of its keys, holds. */
export const FANOUT = 16

/** How many of the first 15 integers from `at` are below `query`. */
export function intsBelow(ints: Int32Array, at: number, query: number, flip: number): number {
  const quarters =
    +((ints[at + 3] ^ flip) < query) +
    +((ints[at + 7] ^ flip) < query) +
    +((ints[at + 11] ^ flip) < query)
  const from = at + (quarters << 2)
  return (
    (quarters << 2) +
    +((ints[from] ^ flip) < query) +
    +((ints[from + 1] ^ flip) < query) +
    +((ints[from + 2] ^ flip) < query)
  )
}

export function floatsBelow(floats: Float64Array, at: number, query: number): number {
  const quarters =
    +(floats[at + 3] < query) + +(floats[at + 7] < query) + +(floats[at + 11] < query)
  const from = at + (quarters << 2)
  return (
    (quarters << 2) +
    +(floats[from] < query) +
    +(floats[from + 1] < query) +
    +(floats[from + 2] < query)
  )
}

/** The lower bound of `query`, which is at most `width` after `start`. */
export function searchInts(
  ints: Int32Array,
  start: number,
  width: number,
  query: number,
  flip: number,
): number {
  if (width === 0) return start
  while (width > 1) {
    const half = width >> 1
    start += Math.imul(half, +((ints[start + half] ^ flip) < query))
    width -= half
  }
  return start + +((ints[start] ^ flip) < query)
}

export function searchFloats(
  floats: Float64Array,
  start: number,
  width: number,
  query: number,
): number {
  if (width === 0) return start
  while (width > 1) {
    const half = width >> 1
    start += Math.imul(half, +(floats[start + half] < query))
    width -= half
  }
  return start + +(floats[start] < query)
}
