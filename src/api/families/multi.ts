export { MultiMap } from '../multi-map'
export { OrderedMultiMap } from '../ordered-multi-map'
