// Whatever `structuredClone` takes, in V8's serialization format. Only a snapshot has this kind.

import type * as V8 from 'node:v8'
import { damaged } from '../../../base/errors'
import { adopt } from '../../../native/realm'
import { BYTES_CODEC } from './bytes'
import { readClone } from './clone-reader'
import type { Codec } from './codec'
import { checkNoHiddenState } from './hidden-state'

// Importing it would add milliseconds to the start of every program.
const v8 = (): typeof V8 => process.getBuiltinModule('node:v8')

function deserialize(bytes: Uint8Array): unknown {
  try {
    return adopt(v8().deserialize(bytes))
  } catch {
    return readClone(bytes)
  }
}

export const CLONE_CODEC: Codec = {
  kind: 'clone',
  check(item) {
    // First, since V8 refuses a proxy, and getters that never end.
    const bytes = v8().serialize(item)
    checkNoHiddenState(item)
    return bytes
  },
  encode: BYTES_CODEC.encode,
  refusal: BYTES_CODEC.refusal,
  decode(arena, start, end, wide) {
    // A copy, since Node makes the typed arrays in a value as views of what it is given.
    const bytes = BYTES_CODEC.decode(arena, start, end, wide) as Uint8Array
    try {
      return deserialize(bytes)
    } catch (cause) {
      throw damaged('a value is no structured clone that this runtime can read', cause)
    }
  },
}
