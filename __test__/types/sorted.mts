import { EytzingerMap, FrozenMap, type KeyRange, PgmMap, SortedMap, SortedSet } from 'ferromap'

const prices = new SortedMap<number, string>()
export const asMap: Map<number, string> = prices
export const chained: SortedMap<number, string> = prices
  .set(1, 'a')
  .slice(0, 1)
  .union([[2, 'b']])
export const entry: [number, string] | undefined = prices.floor(1.5)
export const cheap: KeyRange<number> = { lt: 10, reverse: true }
export const listed: [number, string][] = [...prices.range(cheap)]
export const ranks: Int32Array = prices.lowerBoundMany(new Float64Array(1))
export const frozen: ReadonlyMap<number, string>[] = [
  prices.freeze(),
  new EytzingerMap(prices),
  new PgmMap(prices, { keys: 'u32', epsilon: 8 }).set(2, 'b').shrinkToFit(),
]
export const typed: FrozenMap<number, bigint> = FrozenMap.fromColumns(
  new Uint32Array(1),
  new BigInt64Array(1),
)
export const bounded: number = new FrozenMap([[1n, 'a']], { keys: 'u64' }).lowerBound(0.5)
export const dates = new SortedMap<Date, string>(null, { compare: (a, b) => +a - +b })
export const removed: number = prices.deleteRange(cheap)

const ports = new SortedSet([80, 443], { keys: 'u32' })
export const asSet: Set<number> = ports
export const widened: SortedSet<number | string> = ports
export const chainedSet: SortedSet<number> = ports
  .add(22)
  .slice(1)
  .union(new Set([8080]))
export const items: (number | undefined)[] = [
  ports.floor(99.5),
  ports.at(-1),
  ...ports.range(cheap),
]

// @ts-expect-error a sorted set has no positions to insert at
ports.insertAt(0, 1)
// @ts-expect-error a range is needed
prices.deleteRange()
// @ts-expect-error a frozen map has no set
prices.freeze().set(1, 'a')
// @ts-expect-error the kind does not fit the keys
new SortedMap<string, number>(null, { keys: 'u32' })
// @ts-expect-error a learned index takes no comparator
new PgmMap<number, number>(null, { compare: (a: number, b: number) => a - b })
// @ts-expect-error a bound is of the type of the keys
prices.range({ gte: 'a' })
