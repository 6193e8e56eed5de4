import { type HashedKey, IndexMap, IndexSet, type Tuple } from 'ferromap'

const ages = new IndexMap<string, number>()
export const asMap: Map<string, number> = ages
export const asReadonly: ReadonlyMap<string, number> = ages
export const asSet: Set<string> = new IndexSet<string>()
export const widened: IndexMap<string, number | string> = ages
export const chained: IndexMap<string, number> = ages.set('Ada', 36).sortKeys().clone()
export const entry: [string, number] | undefined = ages.at(-1)
export const hashed: HashedKey<string> = ages.hashKey('Ada')
export const copied: Map<string, number> = new Map(ages)
export const out: Float64Array = ages.getManyInto(['Ada'], new Float64Array(1), NaN)
export const both: IndexSet<number> = new IndexSet([1]).union(new Set([2]))
export const groups: IndexMap<boolean, number[]> = IndexMap.groupBy([1, 2], (n) => n > 1)

// A kind is taken with or without type arguments.
export const declared = [
  new IndexMap(null, { keys: 'u32', values: 'json' }),
  new IndexMap([[1, 'a']], { keys: 'f64', values: 'string' }),
  new IndexMap<bigint, Uint8Array>(null, { keys: 'u64', values: 'bytes' }),
  new IndexMap<[string, number], { tags: string[] }>(null, { keys: 'tuple', values: 'json' }),
  new IndexSet<Tuple>(null, { keys: 'tuple', capacity: 10 }),
  IndexMap.fromColumns(new Uint32Array(0), new Float64Array(0), { keys: 'u32', values: 'f64' }),
]

export const refused = [
  // @ts-expect-error A string is no u32.
  new IndexMap<string, number>(null, { keys: 'u32' }),
  // @ts-expect-error Nor when the type is inferred.
  new IndexMap([['a', 1]], { keys: 'u32' }),
  // @ts-expect-error An i64 is a bigint.
  new IndexMap<string, number>(null, { values: 'i64' }),
  // @ts-expect-error The kind must fit the whole union.
  new IndexSet<string | number>(null, { keys: 'string' }),
  // @ts-expect-error JSON carries no dates.
  new IndexMap<string, { at: Date }>(null, { values: 'json' }),
  // @ts-expect-error A tuple holds no objects.
  new IndexSet<object[]>(null, { keys: 'tuple' }),
  // @ts-expect-error JSON is not a kind of key.
  new IndexMap(null, { keys: 'json' }),
  // @ts-expect-error There is no such option.
  new IndexMap(null, { size: 1 }),
  // @ts-expect-error A bigint array needs a bigint for a miss.
  ages.getManyInto(['Ada'], new BigInt64Array(1), 0),
]

export const mixed: IndexSet<number | string> = new IndexSet([1]).union(new Set(['a']))
