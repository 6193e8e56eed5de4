// The snapshots of a trie or a dictionary. Rust holds the contents, and writes and reads them.

import { addon } from '../../native'
import type { LexiconContents } from '../../native/bindings'
import { checkAccess, checkPath } from '../../base/paths'
import { readWhole, withPath } from '../snapshot/files'
import { type SnapshotOptions, readVerify } from '../snapshot/options'
import { Region } from '../snapshot/region'
import { allocateSnapshot } from '../snapshot/write'
import type { Lexicon } from './lexicon'

export type LexiconName = 'TrieCounter' | 'SpellDict'

export function lexiconToBytes(lexicon: Lexicon): Uint8Array {
  const { alphabet, maxDistance } = lexicon.settings
  // Empty lexicons read from one shared native object, which lacks this one's settings.
  const native = lexicon.read().size() > 0 ? lexicon.read() : lexicon.write()
  const image = native.toImage(alphabet, maxDistance)
  try {
    const bytes = allocateSnapshot(image.totalBytes())
    image.write(bytes)
    return bytes
  } finally {
    image.dispose()
  }
}

function readBytes(source: unknown, name: LexiconName, verifies: boolean): LexiconContents {
  const region = Region.of(source)
  return addon.lexiconFromBytes(region.view(0, region.length), name, verifies)
}

export function lexiconFromBuffer(
  name: LexiconName,
  source: unknown,
  options: SnapshotOptions | undefined,
): LexiconContents {
  return readBytes(source, name, readVerify(options))
}

export async function loadLexicon(
  name: LexiconName,
  file: unknown,
  options: SnapshotOptions | undefined,
): Promise<LexiconContents> {
  const path = checkPath(file)
  const verifies = readVerify(options)
  checkAccess(path, 'read')
  try {
    const contents = await addon.loadLexicon(path, name, verifies)
    return contents ?? readBytes(await readWhole(path), name, verifies)
  } catch (error) {
    throw withPath(error, path)
  }
}
