// `typed` is each class's constructor, with the options first. The types are in types/typed.mts.

import { deepStrictEqual as same, throws } from 'node:assert/strict'
import { test } from 'vitest'
import { CLASSES } from '../support/classes'
import { INVALID_OPTION, WRONG_TYPE } from '../support/errors'

const WITHOUT_KINDS = ['TrieCounter', 'SpellDict', 'Resources']

test.each(CLASSES.filter(([name]) => !WITHOUT_KINDS.includes(name)))('%s', (name, Class) => {
  class Subclass extends Class {}
  const options = { IntMap: { values: 'u32' }, LruCache: { keys: 'u32', max: 9 } }[name] ?? {
    keys: 'u32',
  }
  const contents = (item) => (/Set|Counter/.test(name) ? [item] : [[item, item]])
  const made = Subclass.typed(options, contents(1))
  same([made.constructor, [...made]], [Subclass, [...new Class(contents(1), options)]])
  same(Class.typed(options).size, 0)
  throws(() => Class.typed(options, contents('1')), WRONG_TYPE)
  throws(() => Class.typed({ ...options, unknown: 1 }), INVALID_OPTION)
  throws(() => Class.typed(contents(1), options), WRONG_TYPE)
})
