// Whatever `structuredClone` takes, in V8's serialization format. Only a snapshot has this kind.

import type * as V8 from 'node:v8'
import { damaged } from '../../../base/errors'
import { adopt } from '../../../native/realm'
import { BYTES_CODEC } from './bytes'
import type { Codec } from './codec'

// Importing it would add milliseconds to the start of every program.
const v8 = (): typeof V8 => process.getBuiltinModule('node:v8')

export const CLONE_CODEC: Codec = {
  kind: 'clone',
  check: (item) => v8().serialize(item),
  encode: BYTES_CODEC.encode,
  refusal: BYTES_CODEC.refusal,
  decode(arena, start, end, wide) {
    // A copy, since Node makes the typed arrays in a value as views of what it is given.
    const bytes = BYTES_CODEC.decode(arena, start, end, wide) as Uint8Array
    try {
      return adopt(v8().deserialize(bytes))
    } catch (cause) {
      throw damaged('a value is no structured clone that this runtime can read', cause)
    }
  },
}
