// For examples/redis, from which the packages of bench/package.json cannot be imported by name.

export { default as KeyvRedis } from '@keyv/redis'
