// The methods of the sorted maps that can be frozen, and so saved and read in place.

import type { FilePath } from '../../base/node-types'
import type { SortedEngine } from '../../engine/sorted/engine'
import { saveStore, shareStore, storeToBytes } from '../../engine/sorted/frozen/snapshot'
import { ENGINE } from './symbols'

/** What `FrozenMap`, `EytzingerMap` and `PgmMap` can all do. */
export abstract class SnapshotMethods<K, V> {
  /** @internal */
  abstract get [ENGINE](): SortedEngine<K, V>

  /**
   * Writes a snapshot of the map as it is now. A failure or a crash leaves the old file whole.
   *
   * Rejects, naming the key, if a value cannot be saved.
   */
  async save(path: FilePath): Promise<void> {
    await saveStore(this[ENGINE].frozen(), path)
  }

  /** The bytes that `save` would write. */
  toBuffer(): Uint8Array {
    return storeToBytes(this[ENGINE].frozen())
  }

  /**
   * A snapshot to post to workers, where `fromBuffer` reads it in place. It must not be written to.
   *
   * Gives the same buffer for as long as the contents are the same. O(n).
   */
  share(): SharedArrayBuffer {
    return shareStore(this[ENGINE].frozen())
  }
}
