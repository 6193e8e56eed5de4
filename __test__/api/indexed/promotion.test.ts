// An undeclared IndexMap or IndexSet lives in the built-in table until it is promoted to a store.

import { ok, deepStrictEqual as same, throws } from 'node:assert/strict'
import { IndexMap, IndexSet } from 'ferromap'
import { describe, test } from 'vitest'
import { collect } from '../../support/collect'
import { DISPOSED } from '../../support/errors'
import { isPromoted } from '../../support/internals'
import { Random, range } from '../../support/random'

const KEYS = [...range(12), ...'abcd', 'a long string of a key', NaN, -0, 0.5, 7n, undefined, {}]
const PARTS = ['keys', 'values', 'entries']

const put = (target, key, value?) =>
  target instanceof Set ? target.add(key) : target.set(key, value)
const filled = (Class, keys) => keys.reduce((target, key, i) => put(target, key, i), new Class())

/** Each promotes `ours`, and leaves it with the entries that it leaves `model`. */
const TRIGGERS = {
  'a position': (ours) => ours.at(0),
  'a batch': (ours) => ours.deleteMany([]),
  reserve: (ours) => ours.reserve(1),
  size(ours, model) {
    for (const key of range(4100, 100)) for (const target of [ours, model]) put(target, key, key)
    ok(isPromoted(ours))
    for (const key of range(4090, 105)) for (const target of [ours, model]) target.delete(key)
  },
  'deleting the oldest'(ours, model) {
    for (const key of range(3, 100)) {
      for (const target of [ours, model]) put(target, key, key).delete(target.keys().next().value)
    }
  },
}

/** Seeded steps, which treat any collection alike, and log all that they see. */
function play(target, seed, trigger) {
  const random = new Random(seed)
  const log: unknown[] = []
  const iterators: Iterator<unknown>[] = []
  const triggerStep = random.below(80)
  // A lone iterator takes another path than several do.
  const [maxIterators, deleteShare] = [random.pick([1, 1, 4]), random.pick([0, 0, 0.1])]
  let [steps, lastSeen] = [0, undefined]

  function step(depth) {
    if (steps++ === triggerStep) trigger()
    const choice = random.next()
    if (choice < 0.4) put(target, random.pick(KEYS), steps)
    else if (choice < 0.4 + deleteShare) log.push(target.delete(random.pick(KEYS)))
    else if (choice < 0.53) log.push(target.delete(lastSeen))
    else if (choice < 0.55) target.clear()
    else if (choice < 0.6 && depth === 0) visit()
    else if (choice < 0.7 && iterators.length < maxIterators) iterators.push(open())
    else if (iterators.length > 0) advance(random.below(iterators.length))
    log.push(target.size, [...target])
  }

  function open() {
    const part = random.pick(PARTS)
    return Object.assign(target[part](), { givesKeys: part !== 'values' })
  }

  function advance(index) {
    const { done, value } = iterators[index].next()
    log.push(done, value)
    if (done) log.push(iterators.splice(index, 1)[0].next())
    else if (iterators[index]['givesKeys']) lastSeen = Array.isArray(value) ? value[0] : value
  }

  function visit() {
    target.forEach((value, key, owner) => {
      log.push(value, (lastSeen = key), owner === target)
      for (let left = random.below(3); left > 0 && steps < 150; left--) step(1)
    })
  }

  while (steps < 120) step(0)
  for (const iterator of iterators) log.push([...iterator])
  return log
}

describe.each([
  [IndexMap, Map],
  [IndexSet, Set],
])('%o', (Class, BuiltIn) => {
  test.each(Object.keys(TRIGGERS))(
    'behaves as the built-in class across a promotion by %s',
    (name) => {
      let promotedByTrigger = 0
      for (const seed of range(name === 'size' ? 25 : 250)) {
        const [ours, model] = [new Class(), new BuiltIn()]
        const ourLog = play(ours, seed, () => {
          if (!isPromoted(ours)) promotedByTrigger++
          TRIGGERS[name](ours, new BuiltIn())
          ok(isPromoted(ours))
        })
        const modelLog = play(model, seed, () => TRIGGERS[name](new Class(), model))
        same(ourLog, modelLog, `seed ${seed}`)
      }
      ok(promotedByTrigger > 5)
    },
  )

  test('an open iterator keeps its position when a swap promotes', () => {
    const ours = filled(Class, [...'abcd'])
    const iterator = ours.keys()
    iterator.next()
    ours.swap(0, 1).delete('b')
    same([...iterator], [...'acd'])
  })

  test('stays in the built-in table through all that the built-in class can do', () => {
    const ours = filled(Class, range(3000))
    ours.forEach((_, key) => key % 2 && ours.delete(key))
    for (const key of ours.keys()) if (key % 4) ours.delete(key)
    const copies = [ours.clone()]
    if (ours instanceof Map)
      same([ours.getOrInsert(0, 9), ours.update(4, (n) => n + 1), ours.take(8)], [0, 5, 8])
    else
      copies.push(ours.union(ours), ours.difference(new Set(range(4000))), ours.intersection(ours))
    ok(ours.capacity >= ours.size && ours.memoryUsage() > 8 * ours.size)
    same(JSON.parse(JSON.stringify(ours)).length, ours.size)
    ours.keys().next()
    ours.clear()
    same([ours, ...copies].filter(isPromoted), [])
    same(copies[0].size, 750)
  })

  test.each([
    ['integers', (i) => i, true],
    ['short strings', (i) => `k${i}`, true],
    ['long strings', (i) => `a key that is long, number ${i}`, false],
    ['objects', (i) => ({ i }), false],
  ])('is promoted by size alone only where that pays: %s', (_, makeKey, isDue) => {
    const keys = range(20_000).map(makeKey)
    const [small, large] = [filled(Class, keys.slice(0, 3000)), filled(Class, keys)]
    same([isPromoted(small), isPromoted(large)], [false, isDue])
    same([...large.keys()], keys)
  })

  test('cannot be cloned by the runtime, on either side', () => {
    for (const ours of [new Class(), filled(Class, [1]), filled(Class, [1]).reserve(1)]) {
      throws(() => structuredClone(ours), /A ferromap collection/)
      ours.clear()
      throws(() => structuredClone(ours), /A ferromap collection/)
    }
  })

  test('an open iterator or a running forEach notices dispose', () => {
    const ours = filled(Class, range(3))
    const iterator = ours.keys()
    throws(() => ours.forEach(() => ours.dispose()), DISPOSED)
    throws(() => iterator.next(), DISPOSED)
  })

  test('a subclass sees only the calls that its user makes', () => {
    const calls: unknown[] = []
    class Logging extends Class {}
    for (const name of ['set', 'add', 'delete', 'clear', 'forEach', 'keys', 'values']) {
      Logging.prototype[name] = function (...args) {
        calls.push(name)
        return Class.prototype[name].apply(this, args)
      }
    }
    const ours = put(new Logging(), 'a', 1)
    same([ours.clone().size, ours.keyAt(0), ours.clone().size], [1, 'a', 1])
    same(calls, [ours instanceof Set ? 'add' : 'set'])
  })

  test.each([
    ['delete', (ours, key) => ours.delete(key)],
    ['clear', (ours) => ours.clear()],
    ['drain', (ours) => void ours.drain()],
  ])('%s lets a key go, on either side, with an iterator open', async (_, remove) => {
    const open = [0, 1, 2].map((promotionStep) => {
      const key = {}
      const ours = filled(Class, [key, 'other'])
      if (promotionStep === 1) ours.at(0)
      const iterator = ours.keys()
      iterator.next()
      ours.keys().next()
      if (promotionStep === 2) ours.at(0)
      ok(ours.has(key))
      remove(ours, key)
      // Until its next step, an iterator of a built-in Map holds the old table too.
      iterator.next()
      return { ours, iterator, reference: new WeakRef(key) }
    })
    await collect(open.map(({ reference }) => reference))
    same(
      open.map(({ reference }) => reference.deref()),
      [undefined, undefined, undefined],
    )
  })
})
