// A store in insertion order whose keys may be `ComparedKeys`.

import { allocateSlots } from '../../native/allocate'
import { InsertionStore } from '../order/insertion-store'
import type { Store } from '../slots/store'
import { ComparedKeys } from '../slots/keys/compared'

export class VecStore<K, V> extends InsertionStore<K, V> {
  /** The keys of `source` are known to differ, so none is compared. */
  override copyFrom(source: Store<K, V>, slots: Int32Array): void {
    const { keys, values } = source
    if (!(keys instanceof ComparedKeys)) return super.copyFrom(source, slots)
    super.copyFrom(source, allocateSlots(0))
    this.makeRoom(slots.length)
    for (const slot of slots) this.append(keys.column.get(slot), values.check(values.get(slot)))
  }
}
