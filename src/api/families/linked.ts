export type { EvictReason, LruCacheOptions } from '../../engine/cache/cache-options'
export { LinkedMap } from '../linked-map'
export { LruCache } from '../lru-cache'
