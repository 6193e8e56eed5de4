import {
  Counter,
  EytzingerMap,
  FrozenMap,
  IndexMap,
  IndexSet,
  IntMap,
  type KindType,
  LinkedMap,
  LruCache,
  MultiMap,
  OrderedMultiMap,
  PgmMap,
  SortedMap,
  SortedSet,
  type Tuple,
  VecMap,
  VecSet,
} from 'ferromap'

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false

/** `is<T>(true)` compiles only for exactly that type. It is a second call, so `T` guides no inference. */
declare function the<Actual>(value: Actual): { is<Expected>(same: Same<Actual, Expected>): void }

const kinds = { keys: 'u32', values: 'string' } as const
the(IndexMap.typed({ keys: 'u32', values: 'string' })).is<IndexMap<number, string>>(true)
the(LinkedMap.typed(kinds)).is<LinkedMap<number, string>>(true)
the(LruCache.typed({ ...kinds, max: 9 })).is<LruCache<number, string>>(true)
the(MultiMap.typed(kinds)).is<MultiMap<number, string>>(true)
the(OrderedMultiMap.typed(kinds)).is<OrderedMultiMap<number, string>>(true)
the(VecMap.typed(kinds)).is<VecMap<number, string>>(true)
the(SortedMap.typed(kinds)).is<SortedMap<number, string>>(true)
the(FrozenMap.typed(kinds, [[1, 'a']])).is<FrozenMap<number, string>>(true)
the(EytzingerMap.typed(kinds)).is<EytzingerMap<number, string>>(true)
the(PgmMap.typed({ ...kinds, epsilon: 8 })).is<PgmMap<number, string>>(true)
the(IndexSet.typed({ keys: 'tuple' }, [['a', 1]])).is<IndexSet<Tuple>>(true)
the(VecSet.typed({ keys: 'bytes' })).is<VecSet<Uint8Array>>(true)
the(SortedSet.typed({ keys: 'i64' }, [1n])).is<SortedSet<bigint>>(true)
the(Counter.typed({ keys: 'string', values: 'f64' }, ['a'])).is<Counter<string>>(true)
the(IntMap.typed({ values: 'u64', max: 9 })).is<IntMap<bigint>>(true)

// Where a kind leaves the type open, the entries, a callback or the context decide.
interface User {
  name: string
}
the(IndexMap.typed({})).is<IndexMap<unknown, unknown>>(true)
the(IndexMap.typed({ keys: 'f64', values: 'json' })).is<IndexMap<number, unknown>>(true)
the(IndexMap.typed({ keys: 'i32' }, [[1, { name: 'a' }]])).is<IndexMap<number, User>>(true)
the(IndexMap.typed({ values: 'u32' }, [['a', 1]])).is<IndexMap<string, number>>(true)
the(SortedSet.typed({ compare: (a: Date, b: Date) => +a - +b })).is<SortedSet<Date>>(true)
export const users: IndexMap<string, User> = IndexMap.typed({ keys: 'string', values: 'json' })

// Type arguments decide the types, and each kind must fit them.
const named = { keys: 'string', values: 'json' } as const
the(IndexMap.typed<string, User>(named)).is<IndexMap<string, User>>(true)
the(LinkedMap.typed<'a' | 'b', User>(named)).is<LinkedMap<'a' | 'b', User>>(true)
the(LruCache.typed<string, User>({ ...named, max: 9 })).is<LruCache<string, User>>(true)
the(MultiMap.typed<string, User>(named)).is<MultiMap<string, User>>(true)
the(OrderedMultiMap.typed<string, User>(named)).is<OrderedMultiMap<string, User>>(true)
the(VecMap.typed<string, User>({ keys: 'string' })).is<VecMap<string, User>>(true)
the(SortedMap.typed<string, User>(named)).is<SortedMap<string, User>>(true)
the(FrozenMap.typed<string, User>(named)).is<FrozenMap<string, User>>(true)
the(EytzingerMap.typed<string, User>(named)).is<EytzingerMap<string, User>>(true)
the(PgmMap.typed<number, string>(kinds)).is<PgmMap<number, string>>(true)
the(IndexSet.typed<[string, number]>({ keys: 'tuple' })).is<IndexSet<[string, number]>>(true)
the(VecSet.typed<bigint>({ keys: 'u64' })).is<VecSet<bigint>>(true)
the(SortedSet.typed<number>({ keys: 'f64' })).is<SortedSet<number>>(true)
the(Counter.typed<string>({ keys: 'string' })).is<Counter<string>>(true)
the(IntMap.typed<User>({ values: 'json' })).is<IntMap<User>>(true)
// @ts-expect-error A string is no u32.
IndexMap.typed<string, User>({ keys: 'u32' })
// @ts-expect-error JSON does not carry a Date.
IndexMap.typed<string, Date>({ values: 'json' })

// A caller's own type parameters pass through.
export const counts = <K,>(entries: [K, number][]): IndexMap<K, number> =>
  IndexMap.typed({ values: 'u32' }, entries)
export const byKind = <Keys extends 'u32' | 'string'>(keys: Keys): IndexSet<KindType<Keys>> =>
  IndexSet.typed({ keys })

// Callbacks among the options get the types too.
LruCache.typed({ weigh: (value, key) => value.length + key, keys: 'u32', values: 'bytes' })
SortedMap.typed({ keys: 'string', compare: (a, b) => a.localeCompare(b) })

export const open: KindType<'json', User> = { name: 'a' }
export const either: KindType<'u32' | 'u64'>[] = [1, 1n]

// @ts-expect-error The check above can fail.
the(IndexMap.typed(kinds)).is<IndexMap<number, unknown>>(true)
// @ts-expect-error The entries must fit the kinds.
IndexMap.typed(kinds, [['a', 'a']])
// @ts-expect-error And so must the context.
export const wrong: IndexMap<string, string> = IndexMap.typed(kinds)
// @ts-expect-error JSON is not a kind of key.
IndexMap.typed({ keys: 'json' })
// @ts-expect-error A set has no values.
IndexSet.typed({ values: 'u32' })
// @ts-expect-error The keys of an IntMap have no kind.
IntMap.typed({ keys: 'u32' })
// @ts-expect-error There is no such option.
IndexMap.typed({ keys: 'u32', max: 9 })
