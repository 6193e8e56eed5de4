export type { Borrow, BorrowMut } from '../../engine/resources/borrows'
export type { ResourceKey, ResourceToken } from '../../engine/resources/keys'
export { Resources } from '../resources'
