// Calls every public method of a collection with arguments that it should not get. Each call must
// answer or throw one of our errors, and leave the collection with the contents of a model.

import { deepStrictEqual as same, notDeepStrictEqual, ok, throws } from 'node:assert/strict'
import { inspect } from 'node:util'
import { test } from 'vitest'
import { ContentsModel } from './contents-model'
import { DISPOSED, detach } from './errors'
import { range } from './random'

const FILLING = [0, 1, 2, 1]
const FAILURE = new Error('thrown by the argument')
const fail = () => {
  throw FAILURE
}

const WRONG = [
  undefined,
  null,
  'text',
  -1,
  0.5,
  NaN,
  2 ** 31,
  2 ** 53,
  Infinity,
  1n,
  Symbol('wrong'),
  {},
  [null],
  Object.assign([], { length: 2 ** 32 - 1 }),
  detach(new Uint32Array(4)),
  detach(new Uint8Array(4)),
  fail,
  Object.defineProperty([0], 0, { get: fail }),
  { size: 1, has: fail, keys: fail, [Symbol.iterator]: fail },
]

const NOT_FOR_USERS = ['constructor', 'uncloneable', '[[Entries]]']
/** It would take any string for a path. The tests of snapshots misuse it. */
const WRITES_FILES = 'save'

/** The methods and getters of our own classes. */
function membersOf(collection) {
  const members = new Map()
  const builtIn = [Object.prototype, Map.prototype, Set.prototype]
  let owner = collection
  while (!builtIn.includes((owner = Object.getPrototypeOf(owner)))) {
    for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (name === WRITES_FILES || NOT_FOR_USERS.includes(name)) continue
      if (!members.has(name)) members.set(name, member)
    }
  }
  return [...members]
}

const methodsOf = (collection) => membersOf(collection).filter(([, { value }]) => value)

function isDisposed(collection) {
  try {
    return collection.size < 0
  } catch (error) {
    same(error.code, DISPOSED.code)
    return true
  }
}

function checkIsExpected(error) {
  const isOurs = String(error.code).startsWith('ERR_FERROMAP_')
  if (error !== FAILURE && !isOurs) throw error
}

/** Returns whether the call threw. An unexpected rejection goes unhandled, and fails the run. */
function attempt(collection, name, args) {
  try {
    const result = collection[name](...args)
    if (result?.next) Array.from(result)
    if (result instanceof Promise) result.catch(checkIsExpected)
    result?.release?.()
    return false
  } catch (error) {
    checkIsExpected(error)
    return true
  }
}

function explain(name, args, check) {
  try {
    check()
  } catch (error) {
    const shown = args.map((argument) => inspect(argument, { depth: 0 })).join(', ')
    throw new Error(`${name}(${shown}): ${error.message}`, { cause: error })
  }
}

/** `make()` gives an empty collection, and `key(i)` and `value(i)` what it takes. */
export function sweep(title, { make, key, value = (i) => i }) {
  const put = (collection, i) =>
    (collection.add ?? collection.set).call(collection, key(i), value(i))
  function filled() {
    const collection = make()
    for (const i of FILLING) put(collection, i)
    return collection
  }

  const empty = make()
  function filledModel() {
    const model = new ContentsModel(empty, typeof key(0) === 'object')
    for (const i of FILLING) model.put(key(i), value(i))
    model.beginCall()
    return model
  }

  /** The collection holds what `model` does after `call`, by every way of reading, and still works. */
  function checkAgainst(model, collection, ...call) {
    if (isDisposed(collection)) return ok(model.isDisposed || call[0] === 'dispose')
    model.check([...collection.entries()], ...call)
    same(collection.size, model.entries.length)
    model.check([...collection.clone().entries()])
    for (const [k] of model.entries) {
      ok(collection.has(k))
      const values = collection.getAll?.(k) ?? [collection.peek?.(k) ?? collection.get(k)]
      same(values, model.valuesOf(k))
    }
    for (const i of [0, 1, 7]) same(collection.has(key(i)), model.has(key(i)))

    // A cache that was resized has a new limit.
    if (call[0] === 'resize') model.limit = Math.min(collection.max, collection.maxWeight)
    put(collection, 99).delete(key(1))
    model.put(key(99), value(99))
    return model.check([...collection.entries()], 'delete', [key(1)])
  }

  test(`${title} refuses wrong arguments, and stays as it was`, () => {
    const good = [key(1), [key(1)], value(1)]
    const lists = WRONG.flatMap((wrong) => [
      [wrong, wrong, wrong],
      [wrong, value(5)],
      ...good.map((first) => [first, wrong]),
      [[key(1)], new Float64Array(1), wrong],
    ])
    const before = filled().toJSON()
    for (const [name] of methodsOf(make())) {
      for (const args of lists) {
        explain(name, args, () => {
          const collection = filled()
          const threw = attempt(collection, name, args)
          if (threw) same(collection.toJSON(), before)
          checkAgainst(filledModel(), collection, ...(threw ? [] : [name, args]))
        })
      }
    }
  })

  const CHANGES = {
    clear(collection, model) {
      collection.clear()
      model.clear()
    },
    dispose(collection, model) {
      collection.dispose()
      model.isDisposed = true
    },
    grow(collection, model) {
      for (const i of range(40, 10)) {
        put(collection, i)
        model.put(key(i), value(i))
      }
    },
    compact(collection, model) {
      collection.delete(key(0))
      model.delete(key(0))
      collection.shrinkToFit()
    },
  }

  /** Lists of arguments that call `change` when they are read or called. */
  function reentrantLists(change) {
    const after = (result) => () => (change(), result)
    const list = (first, last) => Object.defineProperty([first, 0], 1, { get: after(last) })
    const iterable = (items) => ({
      size: items.length,
      has: after(true),
      keys: () => iterable(items)[Symbol.iterator](),
      *[Symbol.iterator]() {
        for (const item of items) yield after(item)()
      },
    })
    const json = Object.defineProperty({}, 'a', { get: after(1), enumerable: true })
    const tuple = list('key', 1)
    return [
      [after(true)],
      [after(false)],
      ...[1, 7].flatMap((i) => [
        [key(i), after(value(3))],
        [key(i), json],
        [key(i), list(value(3), value(4))],
      ]),
      [tuple, value(3)],
      [0, tuple, value(3)],
      [list(key(1), key(7)), [value(3), value(4)]],
      [list(key(1), key(7)), new Float64Array(2), 0],
      [[key(1), key(7)], list(value(3), value(4))],
      [iterable(filled().toJSON())],
    ]
  }

  test.each(Object.keys(CHANGES))(`${title} survives arguments that %s it`, (change) => {
    let [collection, model, isArmed] = [undefined, undefined, false]
    const lists = reentrantLists(() => {
      if (!isArmed) return
      isArmed = false
      CHANGES[change](collection, model)
    })
    for (const [name] of methodsOf(make())) {
      lists.forEach((args) =>
        explain(name, args, () => {
          collection = filled()
          model = filledModel()
          isArmed = true
          const threw = attempt(collection, name, args)
          isArmed = false
          checkAgainst(model, collection, ...(threw ? [] : [name, args]))
        }),
      )
    }
  })

  test(`${title} throws on any use after dispose`, async () => {
    const collection = filled()
    const [iterator, other] = [collection.entries(), filled()]
    iterator.next()
    collection[Symbol.dispose]()
    collection.dispose()
    throws(() => iterator.next(), DISPOSED)
    const lists = [
      [key(1), value(1)],
      [key(1), () => value(1)],
      [[key(1)], [value(1)]],
      [() => true],
      [{}, () => true],
      [other],
      [new Date(0)],
      [0, key(1), value(1)],
    ]
    for (const [name, { get }] of membersOf(collection)) {
      if (name === 'dispose') continue
      const call = async (args) => (get ? collection[name] : collection[name](...args))
      const codes = await Promise.all(lists.map((args) => call(args).catch(({ code }) => code)))
      ok(codes.includes(DISPOSED.code), `${name} gave ${inspect(codes)}`)
      ok(
        codes.every((code) => String(code).startsWith('ERR_FERROMAP_')),
        `${name} gave ${inspect(codes)}`,
      )
    }
  })

  test(`${title} prints, compares and refuses to be cloned as the others do`, () => {
    const collection = filled()
    const name = collection.constructor.name
    ok(inspect(collection).startsWith(`${name}(${collection.size}) {`), inspect(collection))
    same(inspect(collection.keys()), 'Object [ferromap Iterator] {}')
    same(collection, filled())
    notDeepStrictEqual(collection, put(filled(), 3))
    throws(() => structuredClone(collection), { name: 'DataCloneError' })
  })
}

/** Keys and values for `sweep`: undeclared, numeric, and those that are read through getters. */
export const SWEPT_KINDS = [
  { kinds: {}, key: (i) => `key ${i}` },
  { kinds: { keys: 'u32', values: 'f64' }, key: (i) => i },
  { kinds: { keys: 'tuple', values: 'json' }, key: (i) => ['key', i] },
  {
    kinds: { keys: 'bytes', values: 'bytes' },
    key: (i) => Uint8Array.of(i),
    value: (i) => Uint8Array.of(i),
  },
]
