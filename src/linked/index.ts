export type { EvictReason, LruCacheOptions } from './cache-options'
export { LinkedMap } from './linked-map'
export { LruCache } from './lru-cache'
