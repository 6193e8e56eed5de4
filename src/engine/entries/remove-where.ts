// Removes the entries that a user's callback chooses.
//
// The callback may change the collection, and the copy of a key that it is given. So an entry is
// never removed by that key: a sweep keeps track of the chosen entries in its own way.

import { checkArrayLength } from '../../base/limits'
import type { EntryCursor } from './cursor'

/** A cursor that meets each entry once, and can remove those that it has met. */
export interface Sweep<K, V> extends EntryCursor<K, V> {
  /** Chooses the entry that `next` last moved to, whatever has changed since. */
  choose(): void
  /** Removes those of the chosen entries that are still there, and forgets them all. */
  removeChosen(): void
  /** Called once, however the sweep ends. */
  close?(): void
}

/** `'each'` removes an entry as soon as it is chosen. `'all'` waits, so that a throw removes none. */
export type Timing = 'each' | 'all'

export function removeWhere<K, V>(
  sweep: Sweep<K, V>,
  timing: Timing,
  isChosen: (value: V, key: K) => unknown,
): void {
  try {
    while (sweep.next()) {
      if (!isChosen(sweep.value(), sweep.key())) continue
      sweep.choose()
      if (timing === 'each') sweep.removeChosen()
    }
    sweep.removeChosen()
  } finally {
    sweep.close?.()
  }
}

/** Removes the entries that `isChosen` accepts once it has seen them all, and returns them. */
export function extractWhere<K, V>(
  sweep: Sweep<K, V>,
  isChosen: (value: V, key: K) => unknown,
): [K, V][] {
  const extracted: [K, V][] = []
  removeWhere(sweep, 'all', (value, key) => {
    if (!isChosen(value, key)) return false
    checkArrayLength(extracted.push([key, value]))
    return true
  })
  return extracted
}

/** The sweep of a collection in key order, where a key is the place of its entry. */
export class KeySweep<K, V> implements Sweep<K, V> {
  /** A copy that the callback never sees. */
  private currentKey!: K
  private chosen: K[] = []

  constructor(
    private readonly cursor: EntryCursor<K, V>,
    private readonly owner: { delete(key: K): unknown },
  ) {}

  next(): boolean {
    if (!this.cursor.next()) return false
    this.currentKey = this.cursor.key()
    return true
  }

  key(): K {
    return typeof this.currentKey === 'object' ? this.cursor.key() : this.currentKey
  }

  value(): V {
    return this.cursor.value()
  }

  choose(): void {
    this.chosen.push(this.currentKey)
  }

  removeChosen(): void {
    for (const key of this.chosen.splice(0)) this.owner.delete(key)
  }
}
