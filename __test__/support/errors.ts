/** What `throws` should see: a built-in error class, one of our codes, and maybe a message. */
export const coded = (name, code, message = /./) => ({
  name,
  code: `ERR_FERROMAP_${code}`,
  message,
})

export const WRONG_TYPE = coded('TypeError', 'INVALID_TYPE')
export const OUT_OF_RANGE = coded('RangeError', 'OUT_OF_RANGE')
export const INVALID_OPTION = coded('TypeError', 'INVALID_OPTION')
export const PAST_LIMIT = coded('RangeError', 'LIMIT')
export const DETACHED = coded('TypeError', 'DETACHED')
export const LENGTH_MISMATCH = coded('RangeError', 'LENGTH_MISMATCH')
export const DISPOSED = coded('Error', 'DISPOSED')

/** `array`, with its buffer transferred away. */
export function detach(array) {
  structuredClone(array.buffer, { transfer: [array.buffer] })
  return array
}
