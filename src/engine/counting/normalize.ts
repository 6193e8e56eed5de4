// Normalises the distinct tokens that a reader has found. Node has the tables for that already, and
// the addon would need 130 KB for its own.

import type { NativeReader } from '../../native/bindings'
import { joinKeys } from './joined'
import { PAGE, readKeysAndCounts } from './pages'

const TOKENS_PER_STEP = 4096

/** Replaces each of the reader's `count` tokens, after which some may be equal. Yields between steps. */
export function* respellTokens(
  reader: NativeReader,
  count: number,
  respell: (token: string) => string,
): Generator<void> {
  for (let done = 0; done < count;) {
    const { keys, values } = readKeysAndCounts(reader.copyEntries(done, TOKENS_PER_STEP, PAGE))
    done += keys.length
    yield reader.respell(...joinKeys(keys.map(respell), 'the tokens'), values)
  }
}
