// What stands for the keys in the store of pairs: for each pair, the slot of its key.

import type { Checked } from '../slots/columns/column'
import { NumericColumn } from '../slots/columns/numeric'
import { KeyTable } from '../slots/keys/key-table'

/** It has no index, since the pairs of a key are found through that key's list. */
export class Owners extends KeyTable<number> {
  column: NumericColumn<number> = new NumericColumn('i32', 'a key')

  find(): number {
    return -1
  }

  add(owner: number, slot: number): void {
    this.column.set(slot, owner as unknown as Checked<number>)
  }

  protected index(): void {}
  protected unindex(): void {}
  protected renumber(): void {}
  reserve(): void {}
  shrinkTo(): void {}

  empty(): KeyTable<number> {
    return new Owners()
  }

  memoryUsage(): number {
    return this.column.memoryUsage()
  }

  dispose(): void {
    this.column.dispose()
  }
}
