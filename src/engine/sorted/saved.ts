// A tree's entries as a snapshot has them: in ascending order, which a load checks.

import { invalidOption } from '../../base/errors'
import { readOptions } from '../../base/checks'
import type { KeyKind } from '../slots/kinds'
import { type SavableEngine, type Saved, checkSaved } from '../slots/saved'
import type { SnapshotOptions } from '../snapshot/options'
import type { SortedEngine } from './engine'
import { asKind } from './entries'
import { readAscendingColumns } from './read-entries'
import type { Compare, Settings } from './settings'
import { entriesOf } from './store'

export interface SortedLoadOptions<K> extends SnapshotOptions {
  /** The comparator that it was saved with, if it had one. */
  compare?: ((a: K, b: K) => number) | undefined
}

export const savableSorted = <K, V>(engine: SortedEngine<K, V>): SavableEngine<K, V> => ({
  capture: () => capture(engine),
  restore: (saved, { compare }) => restore(engine, saved, compare),
})

function capture<K, V>({ store }: SortedEngine<K, V>): Saved<K, V> {
  const { keys: keyKind, compare } = store.settings
  const { keys, values, count } = entriesOf(store)
  return {
    // A tree holds numbers of every kind as doubles.
    keys: keyKind === 'any' ? keys : asKind(keys, count, keyKind, 'a key'),
    keyKind,
    values,
    count,
    options: { compare: compare && true },
  }
}

/** Without `given`, it keeps the comparator that the constructor of a subclass gave `engine`. */
function restore<K, V>(engine: SortedEngine<K, V>, saved: Saved<K, V>, given: unknown): void {
  const options = checkSaved('its options', () => readOptions(saved.options, ['compare']))
  const compare = (given as Compare | undefined) ?? engine.store.settings.compare
  if (options.compare && !compare) {
    throw invalidOption('the snapshot was saved with the option compare: pass the same function')
  }
  if (compare && !options.compare) {
    throw invalidOption('the snapshot was saved without the option compare, got one')
  }
  const keys = saved.keys.kind as KeyKind
  const values = saved.values.kind as Settings['values']
  const settings = { ...engine.store.settings, keys, values, compare }
  const what = compare ? 'its keys, unless compare is not the one it was saved with' : 'its keys'
  const entries = checkSaved(what, () => readAscendingColumns(settings, saved))
  engine.load(entries, settings)
}
