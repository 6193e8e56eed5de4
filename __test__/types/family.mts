import {
  type EvictReason,
  IntMap,
  LinkedMap,
  LruCache,
  MultiMap,
  OrderedMultiMap,
  Resources,
  VecMap,
  VecSet,
} from 'ferromap'

export const maps: Map<number, string>[] = [
  new LinkedMap<number, string>(),
  new LruCache<number, string>({ max: 1, keys: 'u32', weigh: (value) => value.length }),
  new LruCache([[1, 'a']], { onEvict: (value, key, reason: EvictReason) => value + key + reason }),
  new IntMap([[1, 'a']], { min: -1, values: 'string' }),
  new VecMap([[1, 'a']], { equals: (one, other) => one % 2 === other % 2 }),
]
export const set: Set<Date> = new VecSet([new Date()], { equals: (one, other) => +one === +other })
export const untyped = [new LruCache({ keys: 'string' }), new IntMap(null, { values: 'u32' })]

const tags = new MultiMap([['a', 1]], { keys: 'string', values: 'u32' })
export const grouped: Map<string, number[]> = tags.add('b', 2).clone().toMap()
export const taken: number[] = tags.take('a')
export const columns: ArrayLike<number> = tags.toColumns().values
export const pair: [boolean, number] | undefined = OrderedMultiMap.groupBy([1], (n) => n > 0).pop()

class Pool {
  size = 1
}
abstract class Clock {
  abstract now(): number
}
class Singleton {
  name = ''
  private constructor() {}
}
const PORT = Resources.token<number>('port')
const resources = new Resources()
  .insert(new Pool())
  .set(PORT, 80)
  .set(Clock, { now: () => 0 })
export const pool: Pool | undefined = resources.get(Pool)
export const clock: Clock | undefined = resources.take(Clock)
export const singleton: Singleton | undefined = resources.get(Singleton)
export const port: number = resources.borrow(PORT).value
resources.borrowMut(PORT).value++

// @ts-expect-error It may be absent.
export const surePool: Pool = resources.get(Pool)
// @ts-expect-error A pool is no clock.
export const wrongClass: Clock | undefined = resources.get(Pool)
// @ts-expect-error A port is a number.
resources.set(PORT, '80')
// @ts-expect-error A reader cannot write.
resources.borrow(PORT).value = 1
// @ts-expect-error A string is no u32.
export const wrongKind = new LruCache<string, number>({ keys: 'u32' })
// @ts-expect-error The keys are always integers.
export const withKeys = new IntMap(null, { keys: 'u32' })

export const widened: VecSet<number | string> = new VecSet([1]).symmetricDifference(new Set(['a']))

export const loaded: Promise<LruCache<number, string>> = LruCache.load<number, string>('cache', {
  weigh: (value, key) => value.length + key,
})
export const copied: IntMap<string> = IntMap.fromBuffer(new IntMap<string>().toBuffer())
// @ts-expect-error the kinds come from the file
MultiMap.fromBuffer(tags.toBuffer(), { keys: 'string' })
