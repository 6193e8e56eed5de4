// Divides the keys of one map among several stores.
//
//   key:  | length of the namespace | : | namespace | : | the user's key |     as in 5:users:ada
//
// With the length, no namespace takes in the keys of another, whatever characters either has.

import type { SharedMap } from 'ferromap'

export const keyIn = (namespace: string, key: string): string =>
  `${namespace.length}:${namespace}:${key}`

/** The entries of `namespace`, under the user's keys. It reads the whole map. */
export function* entriesIn<V>(namespace: string, map: SharedMap<string, V>): Iterable<[string, V]> {
  const start = keyIn(namespace, '')
  for (const [key, value] of map) if (key.startsWith(start)) yield [key.slice(start.length), value]
}

export function clearNamespace<V>(namespace: string, map: SharedMap<string, V>): void {
  for (const [key] of entriesIn(namespace, map)) map.delete(keyIn(namespace, key))
}
