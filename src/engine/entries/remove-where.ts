// Removes the entries that a user's callback chooses.
//
// The callback may change the collection, and the copy of a key that it is given. So an entry is
// never removed or reported by that copy, and a sweep keeps track of the chosen ones in its own way.

import { checkArrayLength } from '../../base/limits'
import type { EntryCursor } from './cursor'

/** A cursor that meets each entry once, and can remove those that it has met. */
export interface Sweep<K, V> extends EntryCursor<K, V> {
  /** Chooses the entry that `next` last moved to, whatever has changed since. `key` is its key. */
  choose(key: K): void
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
  onChosen?: (value: V, key: K) => void,
): void {
  try {
    while (sweep.next()) {
      const key = sweep.key()
      const value = sweep.value()
      // Each read of a tuple or of bytes makes a new copy.
      if (!isChosen(value, typeof key === 'object' ? sweep.key() : key)) continue
      onChosen?.(value, key)
      sweep.choose(key)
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
  removeWhere(sweep, 'all', isChosen, (value, key) =>
    checkArrayLength(extracted.push([key, value])),
  )
  return extracted
}

/** The sweep of a collection in key order, where a key is the place of its entry. */
export class KeySweep<K, V> implements Sweep<K, V> {
  private chosen: K[] = []

  constructor(
    private readonly cursor: EntryCursor<K, V>,
    private readonly owner: { delete(key: K): unknown },
  ) {}

  next(): boolean {
    return this.cursor.next()
  }

  key(): K {
    return this.cursor.key()
  }

  value(): V {
    return this.cursor.value()
  }

  choose(key: K): void {
    this.chosen.push(key)
  }

  removeChosen(): void {
    for (const key of this.chosen.splice(0)) this.owner.delete(key)
  }
}
