export { IntMap, type IntMapOptions } from '../int-map'
