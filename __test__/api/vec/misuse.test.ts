import { VecMap, VecSet } from 'ferromap'
import { sweep } from '../../support/misuse'

const key = (i) => `key ${i}`

sweep('VecMap', { make: () => new VecMap(null, { equals: Object.is, values: 'json' }), key })
sweep('VecSet', { make: () => new VecSet(null, { equals: Object.is }), key })
