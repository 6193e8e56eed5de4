import { deepStrictEqual as same, ok, throws } from 'node:assert/strict'
import { Counter, IndexMap, TrieCounter } from 'ferromap'
import { test } from 'vitest'
import { coded } from '../../support/errors'
import { KEY_KINDS, identityOf, refusedBy, samplesOf, storedKey } from '../../support/kinds'
import { Random, range } from '../../support/random'
import { byCount, byKey, countsOf, sumOf } from './support'

const MAX = Number.MAX_SAFE_INTEGER

/** Counts in a Map, by the identity that a kind gives its keys. */
class Model {
  entries = new Map()

  constructor(kind) {
    this.kind = kind
  }

  get(key) {
    return this.entries.get(identityOf(this.kind, key))?.[1] ?? 0
  }

  /** Changes counts in turn. As in a batch, a key that passes through 0 keeps its place. */
  change(pairs, next) {
    for (const [key, amount] of pairs) {
      const entry = [storedKey(this.kind, key), next(this.get(key), amount)]
      this.entries.set(identityOf(this.kind, key), entry)
    }
    for (const [id, [, count]] of this.entries) if (count === 0) this.entries.delete(id)
    return this
  }

  list() {
    return [...this.entries.values()]
  }
}

const add = (count, amount) => count + amount
const subtract = (count, amount) => Math.max(count - amount, 0)
const set = (_, amount) => amount

test.each(KEY_KINDS)('a Counter of %s keys agrees with a Map', (kind) => {
  const random = new Random(5)
  const pool = samplesOf(kind, 40)
  const key = () => random.pick(pool)
  const amount = () => random.pick([1, 1, 2, 5, 0, -1, -3, 0.5])
  const pairs = () => random.list(30, () => [key(), amount()])
  const once = (keys) => keys.map((item) => [item, 1])
  let counter = new Counter(null, { keys: kind })
  const model = new Model(kind)
  const withOther = (run) => () => {
    const entries = pairs()
    run(Counter.fromEntries(entries, { keys: kind }), new Model(kind).change(entries, add))
  }

  const steps = [
    (k, n) => same(counter.add(k, n), model.change([[k, n]], add).get(k)),
    (k) => same(counter.add(k), model.change([[k, 1]], add).get(k)),
    (k, n) => same(counter.subtract(k, n), model.change([[k, n]], subtract).get(k)),
    (k, n) => same(counter.set(k, n).get(k), model.change([[k, n]], set).get(k)),
    (k, n) =>
      same(
        counter.addIfPresent(k, n),
        model.get(k) ? model.change([[k, n]], add).get(k) : undefined,
      ),
    (k) => (same(counter.delete(k), model.get(k) !== 0), model.change([[k, 0]], set)),
    (_, __, batch) => (counter.extend(batch), model.change(batch, add)),
    (_, __, batch, keys) => (
      counter.setMany(
        keys,
        batch.map(([, n]) => n),
      ),
      model.change(batch, set)
    ),
    (_, __, ___, keys) => (counter.addAll(keys.values()), model.change(once(keys), add)),
    (_, __, ___, keys) => (counter.subtractAll(keys), model.change(once(keys), subtract)),
    (_, __, ___, keys) =>
      same(
        counter.getMany(keys),
        keys.map((k) => model.get(k)),
      ),
    (_, __, ___, keys) =>
      same(
        counter.deleteMany(keys),
        model.entries.size - model.change(once(keys), () => 0).entries.size,
      ),
    () => (counter = counter.clone().shrinkToFit()),
    withOther(
      (other, theirs) => ((counter = counter.plus(other)), model.change(theirs.list(), add)),
    ),
    withOther(
      (other, theirs) => ((counter = counter.minus(other)), model.change(theirs.list(), subtract)),
    ),
    withOther((other, theirs) => {
      counter = counter.union(other)
      const keys = [...model.list(), ...theirs.list()]
      model.change(
        keys.map(([k]) => [k, Math.max(model.get(k), theirs.get(k))]),
        set,
      )
      same([counter.isSupersetOf(other), other.isSubsetOf(counter)], [true, true])
    }),
    withOther((other, theirs) => {
      counter = counter.intersection(other)
      model.change(
        model.list().map(([k, n]) => [k, theirs.get(k) && Math.min(n, theirs.get(k))]),
        set,
      )
    }),
    withOther((other, theirs) => {
      const keys = [...model.list(), ...theirs.list()]
      same(
        counter.isSubsetOf(other),
        keys.every(([k]) => model.get(k) <= theirs.get(k)),
      )
      same(
        counter.isSupersetOf(other),
        keys.every(([k]) => model.get(k) >= theirs.get(k)),
      )
    }),
  ]
  for (let step = 0; step < 600; step++) {
    const batch = pairs()
    random.pick(steps)(
      key(),
      amount(),
      batch,
      batch.map(([k]) => k),
    )
    const k = random.below(8)
    same([...counter], model.list())
    same([counter.size, counter.total], [model.entries.size, sumOf(model.list())])
    same(counter.mostCommon(k), model.list().sort(byCount).slice(0, k))
  }
})

test.each(KEY_KINDS)('a Counter of %s keys refuses the rest, and is left as it was', (kind) => {
  const [good, other] = samplesOf(kind, 2).slice(-2)
  const counter = new Counter([good], { keys: kind })
  for (const [bad, ErrorClass] of refusedBy(kind)) {
    throws(() => counter.add(bad), ErrorClass)
    throws(() => counter.set(bad, 0), ErrorClass)
    throws(() => counter.addAll([good, other, bad]), ErrorClass)
    throws(
      () =>
        counter.extend([
          [other, 1],
          [bad, 1],
        ]),
      ErrorClass,
    )
    same(
      [counter.get(bad), counter.has(bad), counter.delete(bad), counter.subtract(bad)],
      [0, false, false, 0],
    )
    counter.subtractAll([bad])
  }
  same([[...counter], counter.total], [[[storedKey(kind, good), 1]], 1])
})

test('subtracting past zero, and deleting an absent key, leave nothing', () => {
  const counter = new Counter(['x', 'x'])
  same(
    range(3).map(() => counter.subtract('x')),
    [1, 0, 0],
  )
  same([counter.delete('y'), counter.size, counter.total], [false, 0, 0])
})

test.each(KEY_KINDS)('the intersection with a few %s keys is that of a copy', (kind) => {
  const random = new Random(6)
  const pool = samplesOf(kind, 200)
  const pair = () => [random.pick(pool), random.pick([1, 2, 5, -1, 0.5])]
  const counter = Counter.fromEntries(range(400).map(pair), { keys: kind })
  counter.deleteMany(pool.slice(0, 20))
  const before = counter.toJSON()
  for (let round = 0; round < 40; round++) {
    const pairs = random.list(12, pair)
    const items = pairs.flatMap(([key]) => [key, key, Symbol('absent')])
    for (const other of [Counter.fromEntries(pairs, { keys: kind }), items]) {
      const [shared, expected] = [counter.intersection(other), counter.clone().intersectWith(other)]
      same([shared.toJSON(), shared.total], [expected.toJSON(), expected.total])
      same(shared.union([]).toJSON(), expected.union([]).toJSON())
    }
  }
  same(counter.toJSON(), before)
})

test('mostCommon takes any k, and three ways to break ties', () => {
  const counter = new Counter('mississippi')
  same(counter.mostCommon(2), [
    ['i', 4],
    ['s', 4],
  ])
  same(counter.mostCommon(0, 'key'), [])
  for (const k of [2 ** 32, Infinity, undefined]) same(counter.mostCommon(k).length, 4)
  throws(() => counter.mostCommon(-1), RangeError)
  throws(() => counter.mostCommon(1, 'size'), TypeError)

  const random = new Random(2)
  const many = new Counter(range(3000).map(() => random.below(1500)))
  for (const k of [1, 7, 200, 1000, 5000]) {
    same(many.mostCommon(k), [...many].sort(byCount).slice(0, k))
    same(many.mostCommon(k, 'key'), [...many].sort(byKey).sort(byCount).slice(0, k))
    const byParity = (a, b) => (a % 2) - (b % 2)
    same(
      many.mostCommon(k, byParity),
      [...many].sort((a, b) => byCount(a, b) || byParity(a[0], b[0])).slice(0, k),
    )
  }
})

test('the best few of many ties take about one comparison each', () => {
  const random = new Random(3)
  const counter = new Counter(range(20_000).map(() => random.next()))
  let comparisons = 0
  counter.mostCommon(10, (a, b) => (comparisons++, a - b))
  ok(comparisons < 1.1 * counter.size, `${comparisons} comparisons`)
})

test.each([
  [Uint32Array, 'u32'],
  [Uint32Array, 'any'],
  [Int32Array, 'f64'],
  [Float64Array, 'f64'],
  [Uint8Array, 'u32'],
  [Int16Array, 'any'],
  [Float32Array, 'f64'],
  [BigInt64Array, 'any'],
])('a typed array is counted in order of first appearance (%#)', (Type, keys) => {
  const random = new Random(4)
  const convert = Type === BigInt64Array ? BigInt : Number
  const items = Type.from(range(150_000), (i) => convert(random.below(1 + i / 40)))
  const counter = new Counter(items.subarray(0, 1000), { keys }).addAll(items.subarray(1000))
  same([[...counter], counter.total], [[...countsOf(items)], items.length])
  ok(counter.capacity < 16 * counter.size)
})

test('a map or a counter is taken as counts, and anything else as items', () => {
  const entries = [
    ['a', 2],
    ['b', 3],
  ]
  for (const counts of [
    new Map(entries),
    new IndexMap(entries),
    TrieCounter.fromEntries(entries),
  ]) {
    same([...new Counter(counts)], entries)
  }
  same(
    [...new Counter(entries)],
    entries.map((entry) => [entry, 1]),
  )
  same(
    [...new Counter(new Set('ab')).plus('b').minus(['a']).union('ccb').intersection('bbbc')],
    [
      ['b', 2],
      ['c', 1],
    ],
  )
  const counter = Counter.fromEntries(entries)
  same(
    [...counter.addAll(counter).unionWith(counter).intersectWith(counter)],
    [
      ['a', 4],
      ['b', 6],
    ],
  )
  same(counter.subtractAll(counter).size, 0)
})

test('counts may be fractions or negative, and the total does not drift', () => {
  const counter = Counter.fromEntries([
    ['a', 0.1],
    ['b', 1e9],
    ['c', -2],
    ['d', 2.5],
  ])
  counter.delete('b')
  same([...counter.elements()], ['d', 'd'])
  counter.deleteMany(['c', 'd', 'd'])
  same(counter.total, 0.1)
  counter.set('e', -MAX)
  throws(() => counter.add('e', -1), coded('RangeError', 'LIMIT'))
})

test('keys are those of a Map', () => {
  const keys = [1, '1', 1n, '', NaN, -0, 'constructor', '__proto__', Object.freeze({})]
  same([...new Counter([...keys, ...keys])], [...countsOf([...keys, ...keys])])
})

test('an iterable that changes the counter, or throws, leaves it consistent', () => {
  const counter = new Counter('ab')
  counter.addAll(
    (function* () {
      yield 'a'
      counter.clear()
      yield 'c'
    })(),
  )
  throws(
    () =>
      counter.addAll(
        (function* () {
          yield 'z'
          throw new SyntaxError('mine')
        })(),
      ),
    SyntaxError,
  )
  same(
    [[...counter], counter.total],
    [
      [
        ['a', 1],
        ['c', 1],
      ],
      2,
    ],
  )
})

test('text needs keys that can be strings', () => {
  throws(
    () => new Counter(null, { keys: 'u32' }).addText('a'),
    coded('TypeError', 'INVALID_TYPE', /'u32'/),
  )
  same(new Counter(null, { capacity: 100 }).capacity, 100)
})

test.each(
  Object.entries({
    add: (counter) => (counter.add('owed', -2), counter),
    set: (counter) => counter.set('owed', 1).set('owed', -2),
    extend: (counter) => counter.extend([['owed', -2]]),
    setMany: (counter) => counter.setMany(['owed'], [-2]),
    clone: (counter) => counter.set('owed', -2).clone(),
    intersectWith: (counter) =>
      counter.set('owed', 1).intersectWith(
        new Map([
          ['a', 1],
          ['owed', -2],
        ]),
      ),
  }),
)('the algebra sees a negative count that came by %s', (_, lower) => {
  const counter = lower(new Counter('a'))
  same([counter.isSubsetOf('a'), counter.isSupersetOf('a')], [true, false])
  same(
    [-3, -1].map((count) => counter.isSupersetOf(new Map([['owed', count]]))),
    [true, false],
  )
  same(counter.unionWith(new Map([['owed', -1]])).get('owed'), -1)
  same([...counter.unionWith('b').keys(), counter.isSupersetOf('ab')], ['a', 'b', true])
})

test('the algebra copies a subclass by its own clone', () => {
  class Named extends Counter {
    name = 'unnamed'

    override clone() {
      return Object.assign(super.clone(), { name: this.name })
    }
  }
  const votes = Object.assign(new Named('aabcdefgh'), { name: 'votes' })
  for (const method of ['plus', 'minus', 'union', 'intersection']) {
    same(votes[method]('a').name, 'votes')
  }
})
