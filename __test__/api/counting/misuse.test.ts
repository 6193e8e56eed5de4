// Every public method, given what it does not expect: an error or a right answer, never a crash.

import { deepStrictEqual as same, ok, rejects, throws } from 'node:assert/strict'
import { Counter } from 'ferromap'
import { describe, test } from 'vitest'
import { coded } from '../../support/errors'
import { range } from '../../support/random'
import { CLASSES, byCount, byKey, countsOf, sumOf } from './support'

const WORDS = range(40).map((i) => `w${i}`)
/** Any string is a path to these, and they would write there. */
const WRITERS = ['save', 'toFrequencyFile']
const thrown = new Error('thrown by the user')

function fail() {
  throw thrown
}

function detach(array) {
  structuredClone(array.buffer, { transfer: [array.buffer] })
  return array
}

/** The names of the methods of `object`, its own and inherited, short of the built-in ones. */
function methodsOf(object) {
  if (object === Object.prototype || object === Function.prototype) return []
  const own = Object.entries(Object.getOwnPropertyDescriptors(object))
    .filter(([name, { value }]) => typeof value === 'function' && name !== 'constructor')
    .map(([name]) => name)
  const names = new Set([...own, ...methodsOf(Object.getPrototypeOf(object))])
  return [...names].filter((name) => !WRITERS.includes(name))
}

const withGetter = (object, name, get) => Object.defineProperty(object, name, { get })

/** Each makes one argument. */
const ODD = [
  ...[undefined, null, true, -1, 1.5, NaN, 2 ** 32, 2 ** 53, 1n, Symbol('odd')].map((x) => () => x),
  () => 'w1',
  () => '\ud800',
  () => ({}),
  () => fail,
  () => ['w1', 7],
  () => [['w1', 'x']],
  () => Object.assign([], { length: 2 ** 32 - 1 }).fill(Symbol('odd'), 0, 1),
  () => withGetter(['w1', 'new'], 1, fail),
  () => new Proxy({}, { get: fail, has: fail, ownKeys: fail }),
  () => new Map([['new', NaN]]),
  () => detach(new Uint8Array(8)),
  () => detach(new Float64Array(300)),
  () => new Uint8Array(new SharedArrayBuffer(2)).fill(97),
]

/** The errors of the package, the user's code, the engine's iterators and files. A panic is none. */
const isExpected = (error) =>
  error === thrown || /^(ERR_FERROMAP_(?!INTERNAL)|ENOENT$)/.test(error.code)

/** Every way to read `counter` agrees with its entries. */
function checkConsistent(counter) {
  const entries = [...counter]
  same([counter.size, counter.total], [entries.length, sumOf(entries)])
  ok(entries.every(([key, count]) => count !== 0 && counter.get(key) === count))
  same(counter.mostCommon(2), entries.toSorted(byCount).slice(0, 2))
  if ('correct' in counter) ok(entries.every(([word]) => counter.suggest(`${word}#`).length > 0))
}

const add = (model, key, count) => model.set(key, (model.get(key) ?? 0) + count)
const keepOnly = (model, isKept) => model.forEach((_, key) => isKept(key) || model.delete(key))
const addWords = (model) => ['w1', 'new'].forEach((word) => add(model, word, 1))
const FIRST_THREE = ['w1', 'w2', 'w3']

/** What each interrupted call does to a `Map` of the counts, after the meddling. The rest only read. */
const EFFECTS = {
  addAll: (model) => (addWords(model), add(model, 'w2', 1)),
  'addAll of an iterable': addWords,
  addStream: addWords,
  addText: addWords,
  'addText with a getter': addWords,
  deleteMany: (model) => keepOnly(model, (key) => !FIRST_THREE.includes(key)),
  extend: (model) => (add(model, 'w1', 1), add(model, 'new', 2)),
  extractIf: (model) => keepOnly(model, isBehind(model)),
  getOrInsertComputed: (model) => model.set('new', 2),
  intersectWith: (model) => keepOnly(model, (key) => FIRST_THREE.includes(key)),
  retain: (model) => keepOnly(model, isBehind(model)),
  setMany: (model) => model.set('w1', 1).set('new', 2),
  subtractAll: (model) => keepOnly(model, (key) => !FIRST_THREE.includes(key)),
  unionWith: (model) => ['w1', 'new', 'w3'].forEach((key) => model.set(key, 1)),
  update: (model) => model.set('w1', 2),
}

/** A sweep in key order does not go back for the digits that were added behind it. */
const isBehind = (model) => (key) => model.isSorted && key < 'w'

/** Whether the call threw. */
async function attempt(label, call) {
  try {
    await call()
    return false
  } catch (error) {
    ok(isExpected(error), `${label}: ${error.stack}`)
    return true
  }
}

describe.each(CLASSES)('%s', (_, Class) => {
  const methods = methodsOf(Class.prototype).filter((name) => name !== 'dispose')
  const FIRSTS = [() => 'w1', () => ['w1', 'new']]
  const argumentLists = ODD.flatMap((odd) => [[odd], ...FIRSTS.map((first) => [first, odd])])

  test.each(methods)('%s takes odd arguments, and changes nothing if it throws', async (name) => {
    for (const [index, makers] of argumentLists.entries()) {
      const counter = new Class(['w1', 'w2', 'w2'])
      const args = makers.map((make) => make())
      if (await attempt(`arguments ${index}`, () => counter[name](...args))) {
        same(counter.toJSON().flat(), ['w1', 1, 'w2', 2])
      }
      checkConsistent(counter)
      counter.dispose()
    }
  })

  test.each(['constructor', ...methodsOf(Class)])('%s takes odd arguments', async (name) => {
    for (const [index, makers] of argumentLists.entries()) {
      const args = makers.map((make) => make())
      await attempt(`arguments ${index}`, async () =>
        checkConsistent(name === 'constructor' ? new Class(...args) : await Class[name](...args)),
      )
    }
  })

  /** Calls that run `meddle` in their midst. */
  const interrupted = (counter, meddle) => {
    const list = (...items) => withGetter([...items], 1, () => (meddle(), items[1]))
    const callback = (result) => () => (meddle(), result)
    function* iterable(...items) {
      for (const item of items) yield (meddle(), item)
    }
    const options = (name, value) => withGetter({}, name, callback(value))
    return {
      addAll: () => counter.addAll(list('w1', 'new', 'w2')),
      'addAll of an iterable': () => counter.addAll(iterable('w1', 'new')),
      addStream: () => counter.addStream(iterable('w1 ', 'new')),
      addText: () => counter.addText('w1 new', { onProgress: meddle }),
      'addText with a getter': () => counter.addText('w1 new', options('lowercase', true)),
      correctMany: () => counter.correctMany?.(list('w1', 'new')),
      deleteMany: () => counter.deleteMany(list('w1', 'w2', 'w3')),
      equals: () => counter.equals(Object.assign(iterable(...counter), { size: counter.size })),
      extend: () => counter.extend(iterable(['w1', 1], ['new', 2])),
      extractIf: () => counter.extractIf(callback(true)),
      forEach: () => counter.forEach(meddle),
      getMany: () => counter.getMany(list('w1', 'w2', 'w3')),
      getOrInsertComputed: () => counter.getOrInsertComputed('new', callback(2)),
      intersectWith: () => counter.intersectWith?.(list('w1', 'w2', 'w3')),
      isSubsetOf: () => counter.isSubsetOf?.(list('w1', 'w2', 'w3')),
      mostCommon: () => counter.mostCommon(3, callback(-1)),
      retain: () => counter.retain(callback(false)),
      setMany: () => counter.setMany(list('w1', 'new'), list(1, 2)),
      subtractAll: () => counter.subtractAll?.(list('w1', 'w2', 'w3')),
      suggest: () => counter.suggest?.('w', options('limit', 2)),
      unionWith: () => counter.unionWith?.(list('w1', 'new', 'w3')),
      update: () => counter.update('w1', callback(2)),
    }
  }

  test.each(
    Object.entries({
      clears: (counter, model) => (counter.clear(), model.clear()),
      grows(counter, model) {
        counter.addText(range(100).join(' '))
        for (const number of range(100)) add(model, `${number}`, 1)
      },
      shrinks(counter, model) {
        if (counter.deleteMany(WORDS.slice(2))) counter.shrinkToFit()
        for (const word of WORDS.slice(2)) model.delete(word)
      },
      reads: (counter) => [counter.mostCommon(), counter.getMany(WORDS), counter.clone()],
      throws: fail,
    }),
  )('holds what a model does if a callback or a getter %s', async (_what, meddle) => {
    for (const name of Object.keys(interrupted())) {
      if (!(name.split(' ')[0] in Class.prototype)) continue
      const counter = new Class(WORDS)
      const model = Object.assign(countsOf(WORDS), { isSorted: Class !== Counter })
      // A live loop would never end if every step added keys.
      let turns = 3
      const call = interrupted(counter, () => turns-- > 0 && meddle(counter, model))[name]
      if (!(await attempt(name, call))) EFFECTS[name]?.(model)
      same([name, [...counter].sort(byKey)], [name, [...model].sort(byKey)])
      checkConsistent(counter)
    }
  })

  test('stays disposed if a callback or a getter disposes of it', async () => {
    for (const name of Object.keys(interrupted())) {
      const counter = new Class(WORDS)
      await attempt(name, interrupted(counter, () => counter.dispose())[name])
      counter.dispose()
      throws(() => counter.size, coded('Error', 'DISPOSED'))
    }
  })

  test('every method throws once it is disposed', async () => {
    const counter = new Class(WORDS)
    counter.dispose()
    const argumentsOf = {
      extend: [[['a', 1]]],
      extractIf: [Boolean],
      forEach: [Boolean],
      getManyInto: [['a'], new Float64Array(1)],
      getOrInsertComputed: ['a', Number],
      mostCommon: [],
      retain: [Boolean],
      setMany: [['a'], [1]],
      suggest: ['a'],
      update: ['a', Number],
    }
    for (const name of methods) {
      const args = argumentsOf[name] ?? [name.endsWith('Many') ? ['a'] : 'a', 1]
      await rejects(async () => counter[name](...args), coded('Error', 'DISPOSED'), name)
    }
  })

  test('a buffer that is detached in mid-call is an error, and adds nothing', async () => {
    const counter = new Class(['a'])
    for (const name of ['addText', 'addStream']) {
      const bytes = new Uint8Array(3 << 20).fill(32).fill(98, 0, 1)
      const onProgress = () => bytes.length > 0 && detach(bytes)
      await rejects(async () => counter[name](bytes, { onProgress }), /detached/)
    }
    const out = new Float64Array(2)
    const keys = withGetter(['a', 'b'], 1, () => (detach(out), 'b'))
    throws(() => counter.getManyInto(keys, out), isExpected)
    same([...counter], [['a', 1]])
  })

  test('a batch that a getter cuts short or extends is read at its first length', () => {
    const counter = new Class(['a', 'b', 'b'])
    const keys = withGetter(['a', 'b'], 0, () => (keys.push('b'), 'a'))
    same(counter.getMany(keys), [1, 2])
    const longer = ['x']
    const counts = withGetter([1, 2], 1, () => (longer.push('y'), 2))
    same(counter.setMany(longer, counts).getMany(['x', 'y']), [1, 2])
    const shorter = withGetter(['p', 'q'], 0, () => (shorter.pop(), 'p'))
    same(counter.getMany(shorter), [0, 0])
  })
})
