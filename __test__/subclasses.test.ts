import { deepStrictEqual as same } from 'node:assert/strict'
import * as ferromap from 'ferromap'
import { test } from 'vitest'

const COPIES = ['clone', 'slice', 'union', 'intersection', 'difference']
const classes = Object.entries(ferromap).filter(([, value]) => typeof value === 'function')

test.each(classes)('the copies of a subclass of %s have that class', (_, Class) => {
  class Subclass extends Class {}
  const original = new Subclass()
  for (const method of COPIES.filter((name) => name in original)) {
    const copy = method === 'slice' ? original.slice() : original[method](original)
    same([method, copy.constructor, copy.size], [method, Subclass, 0])
  }
})
