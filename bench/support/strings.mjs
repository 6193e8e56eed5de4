// Strings as a parser hands them over: flat, not internalised, and with no hash cached in them.
//
// The obvious ways fall short. `JSON.parse` internalises short strings, `slice` and `+` give
// views and ropes from 13 characters up, and `String(number)` has a cache. V8's deserializer
// allocates each string anew. Only the empty string and single characters are always shared.

import { deserialize, serialize } from 'node:v8'

/** A function that gives new copies of `strings` on every call, to use as `prepare`. */
export function freshCopies(strings) {
  const bytes = serialize(strings)
  return () => deserialize(bytes)
}

/** New copies of `strings`. */
export const freshStrings = (strings) => freshCopies(strings)()
