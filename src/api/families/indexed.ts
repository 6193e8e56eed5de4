export type { HashedKey } from '../hashed-key'
export { IndexMap } from '../index-map'
export { IndexSet } from '../index-set'
export type { SetLike } from '../../engine/order/set-algebra'
