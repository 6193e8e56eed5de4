export type { FilePath, Signal } from './src/base/node-types'
export type { Iter } from './src/engine/entries/iterator-base'
export type {
  BigIntArray,
  ColumnOf,
  Columns,
  KeyKind,
  KeyKindFor,
  KindType,
  MapOptions,
  NumberArray,
  SetOptions,
  Tuple,
  ValueKind,
  ValueKindFor,
  WithKinds,
} from './src/engine/slots/kinds'
export type { SnapshotOptions } from './src/engine/snapshot/options'
export type { SnapshotBytes } from './src/engine/snapshot/region'

export type { HashedKey } from './src/api/hashed-key'
export { IndexMap } from './src/api/index-map'
export { IndexSet } from './src/api/index-set'
export type { SetLike } from './src/engine/entries/set-algebra'

export type {
  EntryOptions,
  EvictReason,
  FetchOptions,
  Loader,
  LruCacheOptions,
} from './src/engine/cache/options'
export type { LruCacheLoadOptions } from './src/engine/cache/saved'
export { LinkedMap } from './src/api/linked-map'
export { LruCache } from './src/api/lru-cache'

export { MultiMap } from './src/api/multi-map'
export { OrderedMultiMap } from './src/api/ordered-multi-map'

export { Counter, type CounterOptions } from './src/api/counter'
export type { Countable, Counts, Ties } from './src/engine/counting/counts'
export {
  SpellDict,
  type SpellDictOptions,
  type Suggestion,
  type SuggestOptions,
  type FrequencyOptions,
} from './src/api/spell-dict'
export type { CorrectOptions } from './src/engine/counting/keep-case'
export type { ChosenColumns, ListColumns, ListReport } from './src/engine/counting/list-options'
export type { Progress, TextOptions, TextReport } from './src/engine/counting/text-options'
export { TrieCounter, type TrieCounterOptions } from './src/api/trie-counter'

export { IntMap, type IntMapOptions } from './src/api/int-map'

export { VecMap, type VecMapOptions } from './src/api/vec-map'
export { VecSet, type VecSetOptions } from './src/api/vec-set'

export type { Borrow, BorrowMut } from './src/engine/resources/borrows'
export type { ResourceKey, ResourceToken } from './src/engine/resources/keys'
export { type ResourceEntry, Resources } from './src/api/resources'

export { EytzingerMap } from './src/api/eytzinger-map'
export { FrozenMap } from './src/api/frozen-map'
export { PgmMap } from './src/api/pgm-map'
export type { SortedLoadOptions } from './src/engine/sorted/saved'
export type {
  Bound,
  KeyRange,
  PgmMapOptions,
  SortedMapOptions,
  SortedSetOptions,
} from './src/engine/sorted/settings'
export { type MergeOptions, SortedMap } from './src/api/sorted-map'
export { SortedSet } from './src/api/sorted-set'

export type {
  SharedKeyKind,
  SharedMapOptions,
  SharedValueKind,
  SharedWriteOptions,
} from './src/engine/shared/options'
export { SharedMap, type SharedMapStats } from './src/api/shared-map'
