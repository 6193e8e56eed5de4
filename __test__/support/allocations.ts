// Watches the typed arrays that the package allocates, by standing in for their global constructors.
// It does not see the columns of the numeric kinds, which keep their constructors from the start.

const TYPES = ['Uint8Array', 'Int32Array', 'Uint32Array', 'Float64Array']
/** Small arrays are views of a slab, whose own allocation depends on the tests that ran before. */
const SLAB_BYTES = 16384

/** Runs `work`, and calls `onAllocate(bytes)` before each array is made. */
function watch(work, onAllocate) {
  const originals = TYPES.map((name) => globalThis[name])
  // A part of the package that loads during `work` keeps the stand-ins, which must then do nothing.
  let isWatching = true
  function construct(Type, args) {
    if (!isWatching) return new Type(...args)
    const [first, , length] = args
    if (typeof first === 'number' && !(Type.name === 'Uint8Array' && first === SLAB_BYTES)) {
      onAllocate(first * Type.BYTES_PER_ELEMENT)
    } else if (first?.byteLength === SLAB_BYTES && length !== undefined) {
      onAllocate(length * Type.BYTES_PER_ELEMENT)
    }
    return new Type(...args)
  }
  TYPES.forEach((name, i) => (globalThis[name] = new Proxy(originals[i], { construct })))
  try {
    work()
  } finally {
    isWatching = false
    TYPES.forEach((name, i) => (globalThis[name] = originals[i]))
  }
}

/** How many bytes `work` allocates in all. Growth and compaction take time in proportion. */
export function bytesAllocatedBy(work) {
  let total = 0
  watch(work, (bytes) => (total += bytes))
  return total
}

const isInAllocator = () => /Slab\.allocate|allocateAlone/.test(new Error().stack.split('\n')[4])

/** Runs `work` with memory for just `allowed` arrays. Says how it ended, and if it wanted more. */
export function withAllocations(allowed, work) {
  let ranOut = false
  try {
    watch(work, () => {
      if (!isInAllocator() || allowed-- > 0) return
      ranOut = true
      throw Object.assign(new RangeError('no memory'), { code: 'ERR_FERROMAP_OUT_OF_MEMORY' })
    })
    return { ranOut, threw: false }
  } catch (error) {
    if (error.code !== 'ERR_FERROMAP_OUT_OF_MEMORY') throw error
    return { ranOut, threw: true }
  }
}
