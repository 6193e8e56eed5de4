// Every public method, with bad arguments and with user code that interferes. Each call gives a
// coded error or an answer, and leaves the map whole.

import assert from 'node:assert/strict'
import { PgmMap } from 'ferromap'
import { describe, test } from 'vitest'
import { DETACHED, DISPOSED, PAST_LIMIT, detach } from '../../support/errors'
import { range } from '../../support/random'
import { CLASSES, naturalOrder } from './model'

const SIZE = 70
const STOP = new Error('stop')
const stop = () => {
  throw STOP
}

/** The options and the keys of each way to store and search. `hook` runs wherever user code can. */
const SHAPES = {
  numbers: () => [{}, (i) => i],
  u32: () => [{ keys: 'u32', values: 'u32' }, (i) => i],
  bigints: () => [{ values: 'json' }, (i) => BigInt(i)],
  strings: () => [{}, (i) => `key ${1000 + i}`],
  bytes: () => [{ keys: 'bytes' }, (i) => Uint8Array.of(i >> 8, i)],
  tuples: (hook) => [{ keys: 'tuple' }, (i) => watched(['key', i], hook)],
  compared: (hook) => [
    { keys: 'i32', values: 'f64', compare: (a, b) => (hook(), a - b) },
    (i) => i,
  ],
}

/** `target`, with a getter that calls `hook` in place of its last property. */
function watched(target, hook) {
  const name = Object.keys(target).at(-1)
  const value = target[name]
  return Object.defineProperty(target, name, { get: () => (hook(), value) })
}

/** Good arguments for each method. */
function callsOf(key, hook) {
  const callback = (result) => () => (hook(), result)
  const keys = (count) => watched(range(count, SIZE).map(key), hook)
  const values = (count) => watched(range(count), hook)
  const entries = (count) => range(count, SIZE).map((i) => watched([key(i), i], hook))
  const bounds = () => watched({ gte: key(8), lt: key(99) }, hook)
  const each = (names, make) => names.split(' ').map((name) => [name, make])
  const batches = (count) => [
    ...each('getMany deleteMany', () => [keys(count)]),
    ...each('indexOfMany lowerBoundMany upperBoundMany', () => [
      keys(count),
      new Int32Array(count),
    ]),
    ...each('getManyInto', () => [keys(count), new Float64Array(count), -1]),
    ...each('setMany', () => [keys(count), values(count)]),
    ...each('extend difference withEntries', () => [entries(count)]),
    ...each('union intersection', () => [entries(count), callback(5)]),
    ...each('mergeWith', () => [entries(count), { filter: callback(true), merge: callback(5) }]),
  ]
  const same = () => range(SIZE).map((i) => watched([key(2 * i), i], hook))
  return [
    ...each('keys values entries first last clone freeze toColumns toMap toJSON', () => []),
    ...each('memoryUsage clear drain shift pop', () => []),
    ...each('get has indexOf delete take', () => [key(8)]),
    ...each('lowerBound upperBound floor ceiling lower higher', () => [key(9)]),
    ...each('at keyAt valueAt deleteAt reserve shrinkToFit', () => [3]),
    ...each('slice', () => [3, 9]),
    ...each('set getOrInsert tryAppend', () => [key(999), 5]),
    ...each('replace', () => [key(8), 5]),
    ...each('update getOrInsertComputed', () => [key(9), callback(5)]),
    ...each('forEach retain extractIf findBy', () => [callback(1)]),
    ...each('range countRange deleteRange', () => [bounds()]),
    ...each('forEachInRange', () => [bounds(), callback()]),
    ...each('equals', () => [Object.assign(same(), { size: SIZE })]),
    ...batches(3),
    ...batches(40),
  ]
}

const JUNK = [
  [undefined, null, true, NaN, -1, 0.5, 2 ** 32, 2 ** 53, -Infinity, -1n, 2n ** 64n, 'text'],
  [Symbol('junk'), {}, { length: 2 ** 40 }, [], [NaN], [[]], [[{}, {}]], stop],
  [Object.assign([], { length: 2 ** 32 - 1 }), watched([0], stop), watched({ gte: 0 }, stop)],
  [detach(new Uint8Array(40)), detach(new Int32Array(40)), new BigInt64Array(40)],
  [new Float64Array(new SharedArrayBuffer(320)).fill(NaN)],
].flat()

const INTERFERENCES = {
  throws: stop,
  disposes: (map) => map.dispose(),
  clears: (map) => map.clear?.(),
  grows: (map, key) => range(150, 300).forEach((i) => map.set?.(key(i), i)),
  shrinks: (map) => range(SIZE - 9).forEach(() => map.shift?.()),
  repacks: (map) => map.shrinkToFit?.(),
}

/** What a call gives, with any iterator or map read to its end. */
function attempt(call) {
  try {
    const result = call()
    return { result: result?.next || result?.floor ? [...result] : result }
  } catch (error) {
    const isTheirs = error === STOP
    if (!isTheirs && !String(error.code).startsWith('ERR_FERROMAP_')) throw error
    return { error }
  }
}

function checkWhole(map) {
  const entries = [...map]
  assert.equal(entries.length, map.size)
  entries.forEach(([key, value], rank) => {
    assert.ok(rank === 0 || naturalOrder(entries[rank - 1][0], key) < 0)
    assert.equal(map.indexOf(key), rank)
    assert.deepEqual(map.get(key), value)
  })
}

function methodsOf(map) {
  const names = new Set()
  for (
    let at = Object.getPrototypeOf(map);
    at !== Object.prototype;
    at = Object.getPrototypeOf(at)
  ) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(at))) {
      if (typeof value === 'function') names.add(name)
    }
  }
  return names
}

describe.each(CLASSES.map((Class) => [Class.name, Class]))('%s', (_, Class) => {
  test('the sweep has every method, but for those of snapshots', () => {
    const swept = callsOf(String, stop).map(([name]) => name)
    const others = ['constructor', 'dispose', 'save', 'share', 'toBuffer']
    const left = [...methodsOf(new Class())].filter((name) => ![...swept, ...others].includes(name))
    assert.deepEqual(left, [])
  })

  const shapes = Object.keys(SHAPES).filter((name) => Class !== PgmMap || name !== 'compared')
  describe.each(shapes)('of %s', (shape) => {
    let pending
    function hook() {
      const action = pending
      pending = undefined
      action?.()
    }
    const [options, key] = SHAPES[shape](hook)
    const entries = range(SIZE).map((i) => [key(2 * i), i])
    const original = new Class(entries, options)
    const calls = callsOf(key, hook).filter(([name]) => name in original)

    test('a bad argument changes nothing', () => {
      let map = original.clone()
      for (const [name, makeArguments] of calls) {
        const good = makeArguments()
        for (const [place, junk] of good.flatMap((_good, i) => JUNK.map((item) => [i, item]))) {
          const { error } = attempt(() => map[name](...good.with(place, junk)))
          if (!map.set && !map.replace) continue
          if (map.equals(original)) continue
          assert.equal(error, undefined, `${name} threw and changed the map`)
          checkWhole(map)
          map = original.clone()
        }
      }
      checkWhole(map)
    })

    test('a bad argument builds no map, or a whole one', () => {
      for (const [build, good] of [
        [(...args) => new Class(...args), [entries, options]],
        [(...args) => Class.fromSorted(...args), [entries, options]],
        [(...args) => Class.fromColumns(...args), [range(40).map(key), range(40), options]],
      ]) {
        const named = ['keys', 'values', 'capacity', 'compare', 'epsilon']
        for (const junk of JUNK) {
          const lists = [
            ...good.map((_good, place) => good.with(place, junk)),
            ...named.map((name) => good.with(-1, { ...options, [name]: junk })),
          ]
          for (const args of lists) attempt(() => checkWhole(build(...args)))
        }
      }
    })

    test.each(Object.entries(INTERFERENCES))('survives user code that %s', (verb, interfere) => {
      for (const [name, makeArguments] of calls) {
        const [map, args] = [original.clone(), makeArguments()]
        pending = () => interfere(map, key)
        const { error } = attempt(() => map[name](...args))
        const hasRun = pending === undefined
        pending = undefined
        if (!hasRun) continue
        if (verb === 'disposes') assert.throws(() => map.size, DISPOSED)
        else checkWhole(map)
        if (verb === 'throws') assert.ok(error === STOP && map.equals(original), name)
      }
    })

    test('user code that only reads changes no answer', () => {
      for (const [name, makeArguments] of calls) {
        const [map, twin, args] = [original.clone(), original.clone(), makeArguments()]
        const expected = attempt(() => twin[name](...makeArguments()))
        pending = () => [map.floor(key(31)), map.getMany(range(20).map(key)), [...map]]
        const actual = attempt(() => map[name](...args))
        pending = undefined
        assert.deepEqual(actual, { result: expected.result }, name)
        assert.ok(map.equals(twin), name)
      }
    })

    test('every method throws once the map is disposed', () => {
      const map = original.clone()
      map.dispose()
      for (const [name, makeArguments] of calls) {
        assert.throws(() => map[name](...makeArguments()), DISPOSED, name)
      }
    })
  })

  test('an array that a getter or a comparator detaches is refused', () => {
    const map = new Class(range(SIZE).map((i) => [i, i]))
    const [keys, out, values] = [new Float64Array(2), new Int32Array(40), new Float64Array(2)]
    const taking = (array, count) => watched(range(count), () => detach(array))
    assert.throws(() => Class.fromColumns(keys, taking(keys, 2)), DETACHED)
    assert.throws(() => map.indexOfMany(taking(out, 40), out), DETACHED)
    if (Class === PgmMap) return
    const compare = (a, b) => (detach(values), a - b)
    assert.throws(() => Class.fromColumns([1, 2], values, { compare, values: 'f64' }), DETACHED)
  })

  test('a result too long for an array is refused before a key is read', () => {
    const keys = Object.assign(watched([0], stop), { length: 2 ** 28 })
    assert.throws(() => new Class().getMany(keys), PAST_LIMIT)
  })
})
