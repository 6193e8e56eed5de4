// What it costs to cross into Rust for one key. ferromap probes integers and strings of up to 16
// characters in place, and makes a bare call for longer ones. The two bare contenders for strings are
// the least that such a call can cost, and differ only in their table.

import { loadWrapper } from '../boundary/load.mjs'
import { count, int32, keysAndQueries, lookups, stringOf } from '../support/lookups.mjs'

/** A map over a bare function from a key to its index among `keys`, which is its value too. */
function bareMap(slotOf, keys) {
  const values = Uint32Array.from(keys, (_, index) => index)
  return {
    set() {},
    get(key) {
      const slot = slotOf(key)
      return slot < 0 ? undefined : values[slot]
    },
  }
}

function row(shape, kind, makeKey, size, className, bareFunctions) {
  function setUp(createMap) {
    const data = keysAndQueries(size, makeKey)
    return lookups(createMap(data.keys), data, { fresh: kind === 'string' })
  }
  const bare = Object.entries(bareFunctions).map(([name, build]) => [
    name,
    () => setUp((keys) => bareMap(loadWrapper()[build](keys), keys)),
  ])
  return {
    name: `get, declared ${shape}, ${count(size)}`,
    contenders: {
      async ferromap() {
        const { IndexMap } = await import('ferromap')
        return setUp(() => new IndexMap(undefined, { keys: kind, values: 'u32' }))
      },
      Map: () => setUp(() => new Map()),
      'napi-rs class': () => setUp(() => new (loadWrapper()[className])()),
      ...Object.fromEntries(bare),
    },
  }
}

const SIZES = [1e3, 1e6]

export default [
  ...SIZES.map((size) =>
    row('integers', 'i32', int32, size, 'IntegerMap', { 'bare call, hashbrown': 'bareIntegers' }),
  ),
  ...[8, 16, 36, 80].flatMap((length) =>
    SIZES.map((size) =>
      row(`fresh strings of ${length}`, 'string', stringOf(length), size, 'StringMap', {
        'bare call, hashbrown': 'bareStringsInHashbrown',
        'bare call, our table': 'bareStringsInOurTable',
      }),
    ),
  ),
]
