// LinkedMap beside Map.

import { distinctKeys, int32, keysAndQueries } from '../support/lookups.mjs'

function moving(map, moveToBack) {
  const keys = distinctKeys(1e5, int32)
  keys.forEach((key, i) => map.set(key, i))
  const moves = keysAndQueries(keys.length / 2, int32).queries
  return {
    operations: moves.length,
    run() {
      for (let i = 0; i < moves.length; i++) moveToBack(map, moves[i])
      return map.keys().next().value
    },
  }
}

function reinsert(map, key) {
  const value = map.get(key)
  map.delete(key)
  map.set(key, value)
}

export default [
  {
    name: 'LinkedMap.moveToBack, 100k',
    contenders: {
      ferromap: async () =>
        moving(new (await import('ferromap')).LinkedMap(), (map, key) => map.moveToBack(key)),
      'Map, delete and set': () => moving(new Map(), reinsert),
    },
  },
]
