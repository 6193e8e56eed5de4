// Seeded randomness, so that every contender's process makes the same keys.

/** A function that gives unsigned 32-bit integers, and repeats none within 2^32 calls. */
export function seededUint32(seed = 1) {
  let state = Math.imul(seed, 0x2c1b3c6d)
  // A Weyl sequence through an invertible mixer.
  return () => {
    state = (state + 0x9e3779b9) | 0
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad)
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97)
    return (bits ^ (bits >>> 15)) >>> 0
  }
}

/** A seeded `Math.random`. */
export function seededRandom(seed = 1) {
  const next = seededUint32(seed)
  return () => next() / 2 ** 32
}

/** Shuffles an array or a typed array in place, and returns it. */
export function shuffle(items, random = seededRandom()) {
  for (let i = items.length - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1))
    const item = items[i]
    items[i] = items[j]
    items[j] = item
  }
  return items
}
