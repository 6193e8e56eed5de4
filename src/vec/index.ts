export type { VecMapOptions, VecSetOptions } from './options'
export { VecMap } from './vec-map'
export { VecSet } from './vec-set'
