import { ok, deepStrictEqual as same, throws } from 'node:assert/strict'
import { IndexMap } from 'ferromap'
import { describe, test } from 'vitest'
import {
  DETACHED,
  DISPOSED,
  LENGTH_MISMATCH,
  OUT_OF_RANGE,
  WRONG_TYPE,
  coded,
  detach,
} from '../support/errors'
import { range } from '../support/random'

const U32 = { keys: 'u32', values: 'u32' }
const NUMBER_ARRAYS = [
  Array,
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
]

/** `items`, with a getter at `index` that first calls `action`. */
const withGetter = (items, index, action) =>
  Object.defineProperty([...items], index, { get: () => (action(), items[index]) })

// A short batch runs in TypeScript, and a long one in Rust.
describe.each([3, 60])('a batch of %i', (count) => {
  const keys = range(count)
  const values = range(count, 50)
  const create = () => IndexMap.fromColumns(keys, values, U32)

  test.each(['any', 'i32', 'u32', 'f64'])('takes any array of numbers as %s', (kind) => {
    for (const Type of NUMBER_ARRAYS) {
      const options = { keys: kind, values: kind }
      const map = IndexMap.fromColumns(Type.from(keys), Type.from(values), options)
      const queries = Type.from([...keys, 127])
      same(map.getMany(queries), [...values, undefined])
      same([...map.indexOfMany(queries)], [...keys, -1])
      if (Type !== Array) {
        same(map.getManyInto(queries, new Type(count + 1), 7), Type.from([...values, 7]))
      }
      same([map.deleteMany(queries), map.size], [count, 0])
    }
  })

  test('is read by value, not by bits', () => {
    const map = create().set(2 ** 32 - 1, 1)
    same(map.getMany(Int32Array.of(...keys, -1)), [...values, undefined])
    throws(() => map.setMany(Int32Array.of(...keys, -1), [...values, 0]), OUT_OF_RANGE)

    const wide = IndexMap.fromColumns([2n ** 64n - 1n], [-1n], { keys: 'u64', values: 'i64' })
    same(wide.getMany(new BigInt64Array(count).fill(-1n)), Array(count).fill(undefined))
    throws(() => wide.getManyInto([2n ** 64n - 1n], new BigUint64Array(1), 0n), OUT_OF_RANGE)
  })

  test('treats -0 and every NaN as Map does', () => {
    const doubles = Float64Array.of(-0, NaN, NaN, 0, ...range(count, 1))
    new BigUint64Array(doubles.buffer)[2] = 0xfff8_0000_0000_0001n
    const map = IndexMap.fromColumns(doubles, range(count + 4), { keys: 'f64' })
    same([map.size, map.at(0), map.at(1)], [count + 2, [0, 3], [NaN, 2]])
  })

  test('changes nothing if an item is refused, and names its index', () => {
    const map = create()
    const fresh = range(count, 1000)
    const atEnd = new RegExp(`got -1 \\(at index ${count - 1}\\)`)
    throws(() => map.setMany(fresh.with(-1, -1), fresh), coded('RangeError', 'OUT_OF_RANGE', atEnd))
    throws(() => map.setMany(keys, fresh.with(-1, '1')), WRONG_TYPE)
    throws(() => map.setMany(fresh, fresh.slice(1)), LENGTH_MISMATCH)
    throws(() => map.setMany(new Set(fresh), fresh), WRONG_TYPE)
    same(map, create())
  })

  test('writes no output unless it can write all of it exactly', () => {
    const map = create().set(count - 1, 300)
    const out = new Uint8Array(count)
    throws(() => map.getManyInto(keys, out, 0), OUT_OF_RANGE)
    throws(() => map.getManyInto([0], out, -1), OUT_OF_RANGE)
    throws(() => map.getManyInto([0], out), WRONG_TYPE)
    throws(() => map.getManyInto([0], [0], 0), WRONG_TYPE)
    throws(() => map.getManyInto([...keys, 0], out, 0), LENGTH_MISMATCH)
    throws(() => map.indexOfMany(keys, new Int32Array(count - 1)), LENGTH_MISMATCH)
    throws(() => map.indexOfMany(keys, new Uint32Array(count)), WRONG_TYPE)
    same(out, new Uint8Array(count))
  })

  test('refuses a detached buffer, even one that a getter detaches', () => {
    const map = create()
    const gone = detach(Uint32Array.from(keys))
    for (const method of ['getMany', 'indexOfMany', 'deleteMany']) {
      throws(() => map[method](gone), DETACHED)
    }
    throws(() => map.setMany(gone, gone), DETACHED)
    throws(() => map.getManyInto(keys, gone, 0), DETACHED)

    const [late, out] = [Uint32Array.from(values), new Uint32Array(count)]
    throws(
      () =>
        map.setMany(
          late,
          withGetter(keys, 1, () => detach(late)),
        ),
      DETACHED,
    )
    throws(
      () =>
        map.getManyInto(
          withGetter(keys, 1, () => detach(out)),
          out,
          0,
        ),
      DETACHED,
    )
    same(map, create())
  })

  test('may use one buffer for the keys and the output, at an offset, or shared', () => {
    for (const Memory of [ArrayBuffer, SharedArrayBuffer]) {
      const all = new Uint32Array(new Memory(4 * (count + 3)))
      all.set(keys, 1)
      create().getManyInto(all.subarray(1, count + 1), all.subarray(2), 0)
      same([...all], [0, 0, ...values, 0])
    }
  })

  test('does not believe a subclass about its length', () => {
    class Liar extends Uint32Array {
      get length() {
        return 1e6
      }
    }
    same(create().getMany(new Liar(keys)), values)
  })

  test('sees the map as a getter left it', () => {
    const map = create()
    map.setMany(
      withGetter(keys, 1, () => map.clear()),
      values,
    )
    same(map, create())
    throws(() => map.getMany(withGetter(keys, 1, () => map.dispose())), DISPOSED)
  })

  test('copies columns in and out', () => {
    const input = Uint32Array.from(keys)
    const map = IndexMap.fromColumns(input, input, U32)
    input.fill(9)
    map.toColumns().keys.fill(9)
    same(map.toColumns(), { keys: Uint32Array.from(keys), values: Uint32Array.from(keys) })
    same(map.toColumns().keys.buffer.byteLength, 4 * count)
  })
})

test('the last of equal keys gives the value, and the first the place', () => {
  const keys = range(100_000).map((i) => `key ${i % 3}`)
  const map = IndexMap.fromColumns(keys, range(100_000), { keys: 'string', values: 'u32' })
  same([...map.values()], [99_999, 99_997, 99_998])
  ok(map.capacity < 100)
})
