// A copy of a subclass has that class, the right entries, and no tie to its original.

import { deepStrictEqual as same } from 'node:assert/strict'
import { describe, test } from 'vitest'
import { CLASSES, collectionOf } from '../support/classes'

const pairsOf = (ids) => ids.map((id) => [id, 10 + id])

// The original has the ids 1 to 4, and the operand 3 to 5. Each copy comes with the ids that it must
// have, and then those that stay in the original if it takes some away.
const COPIES = {
  clone: [(original) => original.clone(), [1, 2, 3, 4]],
  slice: [(original) => original.slice(1, 3), [2, 3]],
  splice: [(original) => original.splice(1, 2), [2, 3], [1, 4]],
  splitOff: [(original) => original.splitOff(3), [4], [1, 2, 3]],
  splitOffKey: [(original) => original.splitOffKey(3), [3, 4], [1, 2]],
  union: [(original, operand) => original.union(operand), [1, 2, 3, 4, 5]],
  intersection: [(original, operand) => original.intersection(operand), [3, 4]],
  difference: [(original, operand) => original.difference(operand), [1, 2]],
  symmetricDifference: [(original, operand) => original.symmetricDifference(operand), [1, 2, 5]],
  withEntries: [(original, operand) => original.withEntries(operand), [1, 2, 3, 4, 5]],
}

describe.each(CLASSES)('a subclass of %s', (name, Class) => {
  class Subclass extends Class {
    field = 'initialized'
  }
  const entriesOf = (ids) => [...collectionOf(name, pairsOf(ids))]

  test.each(Object.keys(COPIES).filter((method) => method in Class.prototype))('%s', (method) => {
    const [makeCopy, copied, kept = [1, 2, 3, 4]] = COPIES[method]
    const original = collectionOf(name, pairsOf([1, 2, 3, 4]), Subclass)
    const copy = makeCopy(original, collectionOf(name, pairsOf([3, 4, 5])))
    same([copy.constructor, copy.field], [Subclass, 'initialized'])
    same([...original], entriesOf(kept))
    original.dispose()
    same([copy.size, [...copy]], [copied.length, entriesOf(copied)])
  })
})
