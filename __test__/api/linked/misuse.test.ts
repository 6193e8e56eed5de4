import { LinkedMap, LruCache } from 'ferromap'
import { describe } from 'vitest'
import { SWEPT_KINDS, sweep } from '../../support/misuse'

const POLICY = { max: 8, maxWeight: 6, weigh: () => 1, ttl: 1e9, onEvict() {} }

describe.each(SWEPT_KINDS)('$kinds', ({ kinds, ...samples }) => {
  sweep('LinkedMap', { make: () => new LinkedMap(null, kinds), ...samples })
  sweep('LruCache', { make: () => new LruCache({ ...kinds, max: 4 }), ...samples })
  sweep('LruCache with a policy', { make: () => new LruCache({ ...kinds, ...POLICY }), ...samples })
})
