import { ok, deepStrictEqual as same, throws } from 'node:assert/strict'
import { IndexSet } from 'ferromap'
import { test } from 'vitest'
import { OUT_OF_RANGE, WRONG_TYPE } from '../../support/errors'
import { KEY_KINDS, identityOf, samplesOf, storedKey } from '../../support/kinds'
import { Random } from '../../support/random'

const inside = (items, others) => items.filter((item) => others.includes(item))
const outside = (items, others) => items.filter((item) => !others.includes(item))

/** The results that the standard gives, order included, on arrays without repeats. */
const MODEL = {
  union: (ours, theirs) => [...ours, ...outside(theirs, ours)],
  intersection: (ours, theirs) =>
    ours.length <= theirs.length ? inside(ours, theirs) : inside(theirs, ours),
  difference: outside,
  symmetricDifference: (ours, theirs) => [...outside(ours, theirs), ...outside(theirs, ours)],
  isSubsetOf: (ours, theirs) => outside(ours, theirs).length === 0,
  isSupersetOf: (ours, theirs) => outside(theirs, ours).length === 0,
  isDisjointFrom: (ours, theirs) => inside(ours, theirs).length === 0,
}
const METHODS = Object.keys(MODEL)

test.each(KEY_KINDS)('the set methods on %s agree with arrays', (keys) => {
  const random = new Random(5)
  const samples = samplesOf(keys, 25).map((key) => storedKey(keys, key))
  const pool = [...new Map(samples.map((key) => [identityOf(keys, key), key])).values()]
  const draw = () => [...new Set(random.list(random.pick([2, 60]), () => random.pick(pool)))]
  const operands = [
    (items) => new Set(items),
    (items) => new Map(items.map((item) => [item, 0])),
    (items) => new IndexSet(items, { keys }),
  ]
  for (let round = 0; round < 100; round++) {
    const [ours, theirs] = [draw(), draw()]
    const set = new IndexSet(ours, { keys })
    for (const method of METHODS) {
      const result = set[method](random.pick(operands)(theirs))
      same(result instanceof IndexSet ? [...result] : result, MODEL[method](ours, theirs), method)
      same([...set], ours)
    }
  }
})

test.each(METHODS)('%s checks the other set', (method) => {
  const set = new IndexSet([1])
  const setLike = { size: 0, has: () => false, keys: () => [].values() }
  for (const bad of [[1], null, 'a', { ...setLike, size: NaN }, { ...setLike, has: 1 }]) {
    throws(() => set[method](bad), WRONG_TYPE)
  }
  throws(() => set[method]({ ...setLike, size: -1 }), OUT_OF_RANGE)
})

test('an endless set-like is only asked what it has', () => {
  const evens = { size: Infinity, has: (n) => n % 2 === 0, keys: () => ok(false) }
  const set = new IndexSet([1, 2, 3, 4])
  same([...set.intersection(evens), ...set.difference(evens)], [2, 4, 1, 3])
  same([set.isSubsetOf(evens), set.isSupersetOf(evens)], [false, false])
})

test('a result keeps the kind', () => {
  const set = new IndexSet([1], { keys: 'u32' })
  throws(() => set.union(new Set([2])).add(-1), OUT_OF_RANGE)
  throws(() => set.union(new Set(['2'])), WRONG_TYPE)
  same([...set.difference(new Set(['2']))], [1])
})
