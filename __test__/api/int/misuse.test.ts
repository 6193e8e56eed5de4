import { IntMap } from 'ferromap'
import { SWEPT_KINDS, sweep } from '../../support/misuse'

for (const { kinds, value } of SWEPT_KINDS) {
  const { values = 'any' } = kinds
  sweep(`IntMap to ${values}`, {
    make: () => new IntMap(null, { values }),
    key: (i) => 20 * i,
    value,
  })
}
