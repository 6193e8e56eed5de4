import { MultiMap, OrderedMultiMap } from 'ferromap'
import { describe } from 'vitest'
import { SWEPT_KINDS, sweep } from '../../support/misuse'

describe.each(SWEPT_KINDS)('$kinds', ({ kinds, ...samples }) => {
  for (const Class of [MultiMap, OrderedMultiMap]) {
    sweep(Class.name, { make: () => new Class(null, kinds), ...samples })
  }
})
