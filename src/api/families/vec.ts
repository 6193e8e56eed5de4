export type { VecMapOptions, VecSetOptions } from '../../engine/vec/options'
export { VecMap } from '../vec-map'
export { VecSet } from '../vec-set'
