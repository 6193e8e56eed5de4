export type { Borrow, BorrowMut } from './borrows'
export type { ResourceKey, ResourceToken } from './keys'
export { Resources } from './resources'
