import { ok, deepStrictEqual as same, throws } from 'node:assert/strict'
import * as ferromap from 'ferromap'
import { describe, test } from 'vitest'
import { inChild } from '../support/child'
import { PAST_LIMIT } from '../support/errors'

const { IndexMap, IndexSet } = ferromap
const U32 = { keys: 'u32', values: 'u32' }

test('room for too many entries is refused', () => {
  throws(() => new IndexMap(null, { capacity: 2 ** 26 + 1 }), PAST_LIMIT)
  throws(() => new IndexMap(null, { keys: 'u32', capacity: 2 ** 26 + 1 }), PAST_LIMIT)
  throws(() => new IndexMap(null, { ...U32, capacity: 2 ** 29 + 1 }), PAST_LIMIT)
  throws(() => new IndexSet([1]).reserve(Number.MAX_SAFE_INTEGER), PAST_LIMIT)
  throws(() => new IndexMap(null, U32).getMany(new Array(2 ** 32 - 1)), PAST_LIMIT)
  throws(() => new IndexMap().getMany(new Array(2 ** 26 + 1)), PAST_LIMIT)
})

const CLASSES = Object.keys(ferromap).filter(
  (name) => /^[A-Z]/.test(name) && name !== 'Resources' && name !== 'SharedMap',
)

test.each(CLASSES)('%s refuses a capacity past every limit', (name) => {
  throws(() => new ferromap[name](null, { capacity: 2 ** 40 }), PAST_LIMIT)
})

test.each([
  ['string', () => 'x'.repeat(2 ** 26 + 1)],
  ['bytes', () => new Uint8Array(2 ** 26 + 1)],
  ['tuple', () => ['x'.repeat(2 ** 26)]],
  ['tuple', () => new Array(2 ** 16 + 1).fill(0)],
])('a %s key past its limit is refused, and is a miss', (keys, makeKey) => {
  const [set, key] = [new IndexSet(null, { keys }), makeKey()]
  throws(() => set.add(key), PAST_LIMIT)
  throws(() => set.extend([key]), PAST_LIMIT)
  same([set.has(key), set.delete(key), set.size], [false, false, 0])
})

test('a tuple at its limit is kept', () => {
  const longest = new Array(2 ** 16).fill(null)
  same([...new IndexSet([longest], { keys: 'tuple' })], [longest])
})

test('a value past its limit is refused, and adds no key', () => {
  const nested = (depth) => JSON.parse('['.repeat(depth) + ']'.repeat(depth))
  const json = new IndexMap([[1, nested(1000)]], { values: 'json' })
  throws(() => json.set(2, nested(1001)), PAST_LIMIT)
  const bytes = new IndexMap(null, { values: 'bytes' })
  throws(() => bytes.set(1, new Uint8Array(2 ** 30 + 1)), PAST_LIMIT)
  same([json.size, bytes.size, bytes.has(1)], [1, 0, false])
})

// `ulimit -v` binds only on Linux.
const canCapMemory = process.platform === 'linux'

describe.runIf(canCapMemory)('under a cap on memory', () => {
  const CAP = { addressSpace: 3000 }

  test('a reservation that does not fit throws, and the map goes on', () => {
    const results = inChild(({ IndexMap }) => {
      const map = new IndexMap([[1, 2]], { keys: 'u32', values: 'f64' })
      const codes = [2 ** 29 - 1, 2 ** 28, 2 ** 27].map((entries) => {
        try {
          return void map.reserve(entries)
        } catch (error) {
          return error.code
        }
      })
      return [[...new Set(codes)], [...map.set(3, 4).values()]]
    }, CAP)
    same(results, [['ERR_FERROMAP_OUT_OF_MEMORY'], [2, 4]])
  })

  test('a map that fills the memory throws, and keeps every entry', () => {
    const [code, added, size, isWhole] = inChild(
      ({ IndexMap }, cap) => {
        const map = new IndexMap(null, { keys: 'string', values: 'bytes' })
        const value = new Uint8Array(8 << 20)
        // Takes addresses but no time. It stops short of the cap, where V8 itself would abort.
        const status = process.getBuiltinModule('node:fs').readFileSync('/proc/self/status', 'utf8')
        const freeMebibytes = cap - (status.match(/VmSize:\s*(\d+)/)[1] >> 10)
        const ballast = [new ArrayBuffer((freeMebibytes - 350) * 2 ** 20)]
        let count = 0
        try {
          for (; ; count++) map.set(`key ${count}`, value.fill(count, 0, 1))
        } catch (error) {
          ballast.length = 0
          globalThis.gc()
          const keys = [...map.keys()]
          return [error.code, count, map.size, keys.every((key, i) => map.get(key)[0] === i)]
        }
      },
      { ...CAP, argument: CAP.addressSpace },
    )
    same([code, size, isWhole], ['ERR_FERROMAP_OUT_OF_MEMORY', added, true])
    ok(added > 2)
  })
})
