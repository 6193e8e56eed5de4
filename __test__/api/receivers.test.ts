// As the standard has it, a map's methods refuse a set, and a set's a map.

import { deepStrictEqual as same, strictEqual, throws } from 'node:assert/strict'
import { IndexSet, SortedSet, VecSet } from 'ferromap'
import { describe, test } from 'vitest'
import { CLASSES, collectionOf } from '../support/classes'

const subclassesOf = (Base) => CLASSES.filter(([, Class]) => Class.prototype instanceof Base)
const [MAPS, SETS] = [Map, Set].map(subclassesOf)

const COMMON = ['size', 'has', 'delete', 'clear', 'forEach', 'keys', 'values', 'entries']
const OF_MAPS = ['get', 'set', 'getOrInsert', 'getOrInsertComputed', 'take', 'retain', 'extend']
const OF_SETS = [
  'add',
  'union',
  'intersection',
  'difference',
  'symmetricDifference',
  'isSubsetOf',
  'isSupersetOf',
  'isDisjointFrom',
  'take',
  'retain',
  'extend',
]

/** Arguments that the method would take from the right receiver. */
function argumentsOf(name) {
  if (name === 'forEach' || name === 'retain') return [() => {}]
  if (name === 'extend') return [[[7, 7]]]
  return /union|section|ifference|^is/.test(String(name)) ? [new Set([1])] : [1, () => 1]
}

describe.each([
  ...MAPS.map(([name, Class]) => [name, Class, OF_MAPS, SETS, () => new Set([1])]),
  ...SETS.map(([name, Class]) => [name, Class, OF_SETS, MAPS, () => new Map([[1, 1]])]),
])('%s', (_, Class, own, others, makeBuiltIn) => {
  test('refuses a collection of the other sort, and leaves it alone', () => {
    const receivers = [makeBuiltIn(), ...others.map(([name]) => collectionOf(name, [[1, 0]]))]
    for (const receiver of receivers) {
      const before = [...receiver]
      for (const name of [...COMMON, Symbol.iterator, ...own]) {
        const { get, value = get } = Object.getOwnPropertyDescriptor(Class.prototype, name)
        const title = `${String(name)} on a ${receiver.constructor.name}`
        throws(() => value.apply(receiver, argumentsOf(name)), TypeError, title)
      }
      same([...receiver], before)
    }
  })
})

test.each([IndexSet, SortedSet, VecSet])(
  'keys, values and the iterator of $name are one function',
  (Class) => {
    strictEqual(Class.prototype.keys, Class.prototype.values)
    strictEqual(Class.prototype[Symbol.iterator], Class.prototype.values)
  },
)
