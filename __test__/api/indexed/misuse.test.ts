import { IndexMap, IndexSet } from 'ferromap'
import { SWEPT_KINDS, sweep } from '../../support/misuse'

sweep('IndexMap without options', { make: () => new IndexMap(), key: (i) => i })

for (const { kinds, key, value } of SWEPT_KINDS) {
  const { keys = 'any' } = kinds
  sweep(`IndexMap of ${keys}`, { make: () => new IndexMap(null, kinds), key, value })
  sweep(`IndexSet of ${keys}`, { make: () => new IndexSet(null, { keys }), key })
}
