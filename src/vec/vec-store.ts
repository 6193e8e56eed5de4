// A store in insertion order whose keys may be `ComparedKeys`.

import { allocateSlots } from '../common/allocate'
import { InsertionStore } from '../store/insertion-store'
import type { Store } from '../store/store'
import { ComparedKeys } from './compared-keys'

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
