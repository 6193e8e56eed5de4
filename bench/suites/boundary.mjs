// Why a single key does not cross into Rust: ours, Map, and indexmap behind a plain napi-rs class.

import { loadWrapper } from '../boundary/load.mjs'
import { count, int32, keysAndQueries, lookups, stringOf } from '../support/lookups.mjs'

const SHAPES = [
  ['integers', 'i32', 'IntegerMap', int32],
  ['fresh strings of 16', 'string', 'StringMap', stringOf(16)],
]

export default SHAPES.flatMap(([shape, keys, wrapper, makeKey]) =>
  [1e3, 1e6].map((size) => {
    const setUp = (map) => lookups(map, keysAndQueries(size, makeKey), { fresh: keys === 'string' })
    return {
      name: `get, declared ${shape}, ${count(size)}`,
      contenders: {
        async ferromap() {
          const { IndexMap } = await import('ferromap')
          return setUp(new IndexMap(undefined, { keys, values: 'u32' }))
        },
        Map: () => setUp(new Map()),
        'indexmap behind napi-rs': () => setUp(new (loadWrapper()[wrapper])()),
      },
    }
  }),
)
