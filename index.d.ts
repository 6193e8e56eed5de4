/// <reference lib="esnext.disposable" />
//#region src/base/node-types.d.ts
type Instance<Name extends string> = typeof globalThis extends { [Key in Name]: {
  prototype: infer T;
} } ? T : never;
/** A path, or a `file:` URL. */
type FilePath = string | Instance<'URL'>;
/** An `AbortSignal`. */
type Signal = Instance<'AbortSignal'>;
//#endregion
//#region src/engine/entries/iterator-base.d.ts
/** What a `Map`'s iterators are in the TypeScript library in use, whatever it calls them. */
type Iter<T> = ReturnType<Map<T, unknown>['keys']>;
//#endregion
//#region src/engine/slots/kinds.d.ts
/** Every kind of key. */
type KeyKind = 'any' | 'i32' | 'u32' | 'f64' | 'i64' | 'u64' | 'string' | 'bytes' | 'tuple';
/** Every kind of value. */
type ValueKind = 'any' | 'i32' | 'u32' | 'f64' | 'i64' | 'u64' | 'string' | 'bytes' | 'json';
/** A key of the kind `'tuple'`. */
type Tuple = readonly (null | boolean | number | bigint | string | Uint8Array)[];
/** The kinds that have one type each. */
interface KindTypes {
  i32: number;
  u32: number;
  f64: number;
  i64: bigint;
  u64: bigint;
  string: string;
  bytes: Uint8Array;
  tuple: Tuple;
}
/**
 * The type of the keys or values of a kind: `KindType<'u32'>` is `number`.
 *
 * The kinds `'any'` and `'json'` fit many types, and give `Otherwise`.
 */
type KindType<Name extends KeyKind | ValueKind, Otherwise = unknown> = Name extends keyof KindTypes ? KindTypes[Name] : Otherwise;
/**
 * A call of `typed` with type arguments infers no kind, which leaves `Inferred` as `'any'`. The
 * option `Name` then takes the kinds that fit those types, as it does in the constructor.
 */
type FittingKinds<Options, Name, Inferred> = 'any' extends Inferred ? Options[Name & keyof Options] : never;
/** The options of `typed`: those of the constructor, with kinds that the types are taken from. */
type WithKinds<Options, Keys, Values = never> = Omit<Options, 'keys' | 'values'> & {
  keys?: Keys | FittingKinds<Options, 'keys', Keys> | undefined;
  values?: Values | FittingKinds<Options, 'values', Values> | undefined;
};
type ScalarKindFor<T> = [T] extends [number] ? 'i32' | 'u32' | 'f64' : [T] extends [bigint] ? 'i64' | 'u64' : [T] extends [string] ? 'string' : [T] extends [Uint8Array] ? 'bytes' : never;
/** `T`, with `never` for each part that JSON cannot carry. */
type AsJson<T> = unknown extends T ? T : T extends null | boolean | number | string ? T : T extends undefined | bigint | symbol | ((...parameters: never) => unknown) ? never : T extends readonly (infer Item)[] ? readonly AsJson<Item>[] : { [Name in keyof T]: AsJson<T[Name]> };
/** The kinds that fit keys of type `K`. */
type KeyKindFor<K> = unknown extends K ? KeyKind : 'any' | ScalarKindFor<K> | ([K] extends [Tuple] ? 'tuple' : never);
/** The kinds that fit values of type `V`. */
type ValueKindFor<V> = unknown extends V ? ValueKind : 'any' | ScalarKindFor<V> | ([V] extends [AsJson<V>] ? 'json' : never);
interface SetOptions<K> {
  /** What the keys are. Any kind but `'any'`, the default, is checked and held outside the heap. */
  keys?: KeyKindFor<K> | undefined;
  /** How many entries to make room for at once. */
  capacity?: number | undefined;
}
interface MapOptions<K, V> extends SetOptions<K> {
  /** What the values are. Any kind but `'any'`, the default, is checked and held outside the heap. */
  values?: ValueKindFor<V> | undefined;
}
type NumberArray = Int8Array | Uint8Array | Uint8ClampedArray | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;
type BigIntArray = BigInt64Array | BigUint64Array;
/** A copy of a collection's keys or values: a typed array for a numeric kind, or else an array. */
type ColumnOf<T> = T[] | (unknown extends T ? Int32Array | Uint32Array | Float64Array | BigIntArray : [T] extends [number] ? Int32Array | Uint32Array | Float64Array : [T] extends [bigint] ? BigIntArray : never);
interface Columns<K, V> {
  keys: ColumnOf<K>;
  values: ColumnOf<V>;
}
//#endregion
//#region src/engine/snapshot/options.d.ts
interface SnapshotOptions {
  /**
   * Whether to read every byte and compare it with the checksum. The default is true. Without that,
   * damage can give wrong answers or errors later, but never a crash.
   */
  verify?: boolean | undefined;
}
//#endregion
//#region src/engine/snapshot/region.d.ts
/** What a snapshot can be read from. */
type SnapshotBytes = ArrayBufferLike | ArrayBufferView;
//#endregion
//#region src/api/hashed-key.d.ts
/** A key whose hash is known. `IndexMap.hashKey` makes one, for every map with that kind of key. */
declare class HashedKey<K> {
  #private;
  /** The key as it was given. Bytes and tuples were copied, so changing them has no effect. */
  readonly key: K;
}
//#endregion
//#region src/api/methods/batch.d.ts
/** The methods that read many entries in one call. */
declare abstract class BatchReadMethods<K, V> {
  /**
   * The value of each key, or `undefined`.
   *
   * @example
   * const map = new IndexMap([['a', 1], ['b', 2], ['c', 3]])
   * map.getMany(['c', 'z']) // => [3, undefined]
   */
  getMany(keys: ArrayLike<K>): (V | undefined)[];
  /**
   * Writes the value of each key, or `missing`, to the start of `out`, and returns `out`.
   *
   * @throws If `out` is too short or cannot hold a result exactly. Nothing is written.
   *
   * @example
   * const scores = IndexMap.typed({ keys: 'u32', values: 'f64' }, [[7, 0.5]])
   * scores.getManyInto(Uint32Array.of(7, 8), new Float64Array(2), -1) // => Float64Array.of(0.5, -1)
   */
  getManyInto<Out extends NumberArray>(keys: ArrayLike<K>, out: Out, missing: number): Out;
  getManyInto<Out extends BigIntArray>(keys: ArrayLike<K>, out: Out, missing: bigint): Out;
  /**
   * Whether `other` has the same entries, with the keys in any order. Values compare as `Map`
   * compares keys, but by content if their kind is `'bytes'` or `'json'`.
   */
  equals(other: Iterable<readonly [K, V]> & {
    readonly size: number;
  }): boolean;
  /**
   * Copies of the keys and the values, in order: typed arrays for the numeric kinds.
   *
   * @example
   * const scores = IndexMap.typed({ keys: 'string', values: 'f64' }, [['a', 0.5]])
   * scores.toColumns() // => { keys: ['a'], values: Float64Array.of(0.5) }
   */
  toColumns<Key = K, Value = V>(this: Iterable<[Key, Value]>): Columns<Key, Value>;
}
/** The methods that write many entries in one call. */
declare abstract class BatchWriteMethods<K, V> {
  /**
   * Does a `set` of each key and the value at the same index. If one is refused, none is set.
   *
   * @throws `RangeError` if the two lengths differ, and as `set` does for a key or a value.
   *
   * @example
   * const map = new IndexMap([['a', 1], ['b', 2], ['c', 3]])
   * map.setMany(['a', 'd'], [10, 40]).getMany(['a', 'd']) // => [10, 40]
   */
  setMany(keys: ArrayLike<K>, values: ArrayLike<V>): this;
  /** Adds entries as the constructor does. If one is refused, or the iterable throws, none is added. */
  extend(entries: Iterable<readonly [K, V]>): this;
  /** Removes each key, and returns how many were present. */
  deleteMany(keys: ArrayLike<K>): number;
}
//#endregion
//#region src/api/methods/capacity.d.ts
/** The methods that manage a collection's memory. */
declare abstract class CapacityMethods {
  /** The most entries that can fit before the collection next has to grow. */
  get capacity(): number;
  /** Makes room for that many more entries, so that adding them never pauses to grow the table. */
  reserve(additional: number): this;
  /** Gives back spare memory, but keeps room for `min` entries. O(n). */
  shrinkToFit(min?: number): this;
  /** The bytes that it has allocated. What undeclared keys and values refer to is not counted. */
  memoryUsage(): number;
}
//#endregion
//#region src/api/methods/contents.d.ts
/** What any collection of entries can do by iterating. `Mapped` is what `toMap` has for a key. */
declare abstract class ContentMethods<K, V, Mapped = V> {
  abstract get size(): number;
  abstract entries(): Iter<[K, V]>;
  abstract dispose(): void;
  [Symbol.iterator](): Iter<[K, V]>;
  /** Calls `visit` with each entry, in the order of iteration. */
  forEach(visit: (value: V, key: K, collection: this) => void, thisArg?: unknown): void;
  /** The entries in a built-in `Map`. */
  toMap(): Map<K, Mapped>;
  /**
   * The entries as an array, which the constructor or `fromEntries` takes.
   *
   * JSON text cannot carry bytes or bigints. `toBuffer` does.
   */
  toJSON(key?: unknown): [K, V][];
  [Symbol.dispose](): void;
}
//#endregion
//#region src/api/methods/ends.d.ts
/** The methods of a collection whose entries are in a sequence, with two ends. */
declare abstract class EndMethods<K, V> {
  /** The first entry, or `undefined`. O(1). */
  first(): [K, V] | undefined;
  /** The last entry, or `undefined`. O(1). */
  last(): [K, V] | undefined;
  /** Removes the first entry and returns it, or `undefined`. Amortised O(1). */
  shift(): [K, V] | undefined;
  /** Removes the last entry and returns it, or `undefined`. Amortised O(1). */
  pop(): [K, V] | undefined;
  /** As `equals`, but the order must be the same too. */
  equalsOrdered(other: Iterable<readonly [K, V]> & {
    readonly size: number;
  }): boolean;
}
//#endregion
//#region src/api/methods/map-positions.d.ts
/** The methods by position that take or give a value. */
declare abstract class MapPositionMethods<K, V> {
  /**
   * The entry at `index`, or `undefined`. A negative index counts from the end.
   *
   * O(1), and at worst O(log n) after deletes, as are the other reads by position.
   *
   * @example
   * const map = new IndexMap([['a', 1], ['b', 2], ['c', 3]])
   * map.at(-1) // => ['c', 3]
   * map.at(3) // => undefined
   */
  at(index: number): [K, V] | undefined;
  /** The key at `index`, or `undefined`. A negative index counts from the end. */
  keyAt(index: number): K | undefined;
  /** The value at `index`, or `undefined`. A negative index counts from the end. */
  valueAt(index: number): V | undefined;
  /**
   * Replaces the value at `index`.
   *
   * @throws `RangeError` if no entry has that position. A negative one does not count from the end.
   */
  setAt(index: number, value: V): this;
  /**
   * Sets `key`, and puts its entry at `index`, whether it is new or not.
   *
   * Shifts the entries in between. O(n).
   *
   * @throws `RangeError` if `index` would be out of range afterwards.
   *
   * @example
   * const map = new IndexMap([['a', 1], ['b', 2], ['c', 3]])
   * Array.from(map.insertAt(0, 'c', 30).keys()) // => ['c', 'a', 'b']
   */
  insertAt(index: number, key: K, value: V): this;
  /**
   * Removes the entry at `index` and returns it. Keeps the order.
   *
   * @throws `RangeError` if no entry has that position. A negative one does not count from the end.
   */
  deleteAt(index: number): [K, V];
  /**
   * Removes the entry at `index`, moves the last entry into its place, and returns the removed one.
   *
   * @throws `RangeError` if no entry has that position. A negative one does not count from the end.
   */
  swapDeleteAt(index: number): [K, V];
  /**
   * Sorts the entries in place. Stable. If `compare` throws, the order stays as it was.
   *
   * @example
   * const map = new IndexMap([['a', 1], ['b', 2], ['c', 3]])
   * map.sort(([, one], [, other]) => other - one).first() // => ['c', 3]
   */
  sort(compare: (one: [K, V], other: [K, V]) => number): this;
  /**
   * Sorts the entries in place by their keys: as a `SortedMap` does, unless `compare` is given.
   * Keys of different types are ordered as in a tuple.
   *
   * @throws Without `compare`, if a key is of a type that has no order, such as an object.
   */
  sortKeys(compare?: (one: K, other: K) => number): this;
}
//#endregion
//#region src/api/methods/positions.d.ts
/** The methods by position that maps and sets share. An item of a set counts as a key. */
declare abstract class PositionMethods<K> {
  /** The position of `key`, or -1. O(1), and at worst O(log n) after deletes. */
  indexOf(key: K): number;
  /** The position of each key, or -1, at the start of `out` or in a new array. */
  indexOfMany(keys: ArrayLike<K>, out?: Int32Array): Int32Array;
  /**
   * Removes `key` and moves the last entry into its place. Returns whether it was present.
   *
   * Changes the order; `delete` does not. O(1).
   *
   * @example
   * const map = new IndexMap([['a', 1], ['b', 2], ['c', 3]])
   * map.swapDelete('a')
   * map.keyAt(0) // => 'c'
   */
  swapDelete(key: K): boolean;
  /**
   * Exchanges the entries at two positions. O(1).
   *
   * @throws `RangeError` unless both have an entry.
   */
  swap(one: number, other: number): this;
  /**
   * Moves the entry at `from` to `to`, and shifts those in between. O(distance).
   *
   * @throws `RangeError` unless both positions have an entry.
   *
   * @example
   * const map = new IndexMap([['a', 1], ['b', 2], ['c', 3]])
   * Array.from(map.move(0, 2).keys()) // => ['b', 'c', 'a']
   */
  move(from: number, to: number): this;
  /** A copy, with the same options. It shares undeclared keys and values. */
  clone(): this;
  /** A copy of the entries from `start` up to `end`, as by an array's `slice`. */
  slice(start?: number, end?: number): this;
  /**
   * Removes `count` entries from `start` on, or all the rest, and returns them as a collection.
   *
   * @throws `RangeError` if `start` is past either end or `count` is negative, and `TypeError` if
   * it is given entries to insert.
   *
   * @example
   * const map = new IndexMap([['a', 1], ['b', 2], ['c', 3]])
   * map.splice(0, 2).toJSON() // => [['a', 1], ['b', 2]]
   * map.size // => 1
   */
  splice(start: number, count?: number): this;
  /**
   * Removes the entries from `index` on, and returns them as a collection.
   *
   * @throws `RangeError` unless `index` is from 0 to the size.
   */
  splitOff(index: number): this;
  /** Keeps at most the first `size` entries. */
  truncate(size: number): this;
  /** Reverses the order in place. O(n). */
  reverse(): this;
}
//#endregion
//#region src/api/methods/removal.d.ts
/** The methods that remove many entries. A callback is asked once about each entry. */
declare abstract class RemovalMethods<K, V> {
  abstract get size(): number;
  abstract [Symbol.iterator](): Iter<[K, V]>;
  abstract clear(): void;
  /**
   * Removes each entry that `keep` rejects, during the pass. O(n).
   *
   * @example
   * const map = new IndexMap([['a', 1], ['b', 2], ['c', 3]])
   * map.retain((value) => value > 2).toJSON() // => [['c', 3]]
   */
  retain(keep: (value: V, key: K) => unknown): this;
  /**
   * Removes the entries that `extract` accepts, and returns them. If it throws, all stay. O(n).
   *
   * @example
   * const map = new IndexMap([['a', 1], ['b', 2], ['c', 3]])
   * map.extractIf((value) => value > 2) // => [['c', 3]]
   * map.size // => 2
   */
  extractIf(extract: (value: V, key: K) => unknown): [K, V][];
  /** Removes every entry, and returns them in order. */
  drain(): [K, V][];
}
//#endregion
//#region src/api/methods/snapshots.d.ts
declare abstract class SaveMethods {
  /**
   * Writes the contents as they are now to a file, for `load`. A failure or a crash leaves the old
   * file whole, and of two saves to one path the later wins.
   *
   * It copies the contents before it returns, in O(n), and writes them off the event loop.
   *
   * @throws `ERR_FERROMAP_UNSAVABLE`, which names the key, if a key or a value cannot be saved.
   */
  save(path: FilePath): Promise<void>;
  /** The bytes that `save` would write, for `fromBuffer`. O(n). */
  toBuffer(): Uint8Array;
}
//#endregion
//#region src/api/methods/update.d.ts
/** The methods that read one key and then write it. */
declare abstract class UpdateMethods<K, V> {
  /** Returns the value of `key`, after setting it to `value` if it was absent. */
  getOrInsert(key: K, value: V): V;
  /**
   * Returns the value of `key`, after setting it to `compute(key)` if it was absent.
   *
   * @example
   * const lists = new IndexMap([['odd', [1]]])
   * lists.getOrInsertComputed('even', () => []).push(2)
   * lists.get('even') // => [2]
   */
  getOrInsertComputed(key: K, compute: (key: K) => V): V;
  /**
   * Sets `key` to what `next` makes of its value, or of `undefined`, and returns that.
   *
   * @example
   * const hits = new IndexMap([['/', 1]])
   * hits.update('/', (count = 0) => count + 1) // => 2
   * hits.update('/about', (count = 0) => count + 1) // => 1
   */
  update(key: K, next: (value: V | undefined, key: K) => V): V;
  /** Removes `key` and returns its value, or `undefined` if it was absent. */
  take(key: K): V | undefined;
}
//#endregion
//#region src/api/index-map.d.ts
interface IndexMap<K, V> extends ContentMethods<K, V>, UpdateMethods<K, V>, RemovalMethods<K, V>, BatchReadMethods<K, V>, BatchWriteMethods<K, V>, CapacityMethods, EndMethods<K, V>, PositionMethods<K>, MapPositionMethods<K, V>, SaveMethods {}
/**
 * A drop-in for `Map`, with the same equality, order and iteration, and access by position.
 *
 * With the options `keys` and `values`, the entries are checked and held outside the V8 heap, and
 * bytes and tuples are keys by their content.
 *
 * @example
 * const map = new IndexMap([['a', 1]])
 * map.set('b', 2).at(-1) // => ['b', 2]
 * map.indexOf('a') // => 0
 */
declare class IndexMap<K, V> extends Map<K, V> {
  #private;
  constructor(entries?: Iterable<readonly [K, V]> | null, options?: NoInfer<MapOptions<K, V>>);
  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * IndexMap.typed({ keys: 'u32', values: 'string' }) // IndexMap<number, string>
   */
  static typed<K, V, Keys extends KeyKind = 'any', Values extends ValueKind = 'any'>(options: WithKinds<MapOptions<KindType<Keys, K>, KindType<Values, V>>, Keys, Values>, entries?: Iterable<readonly [KindType<Keys, K>, KindType<Values, V>]> | null): IndexMap<KindType<Keys, K>, KindType<Values, V>>;
  /**
   * A map from each key to the value at the same index. The last of equal keys gives the value.
   *
   * @throws `RangeError` if the two lengths differ, and as `set` does for a key or a value.
   *
   * @example
   * const ids = Uint32Array.of(7, 9)
   * const scores = IndexMap.fromColumns(ids, [0.5, 2], { keys: 'u32', values: 'f64' })
   * scores.get(9) // => 2
   */
  static fromColumns<K, V>(keys: ArrayLike<K>, values: ArrayLike<V>, options?: NoInfer<MapOptions<K, V>>): IndexMap<K, V>;
  /**
   * Groups `items` into arrays by the key that `keyOf` gives, as `Map.groupBy` does.
   *
   * @example
   * IndexMap.groupBy(['ox', 'bee', 'ant'], (word) => word.length).get(3) // => ['bee', 'ant']
   */
  static groupBy<K, T>(items: Iterable<T>, keyOf: (item: T, index: number) => K, options?: NoInfer<SetOptions<K>>): IndexMap<K, T[]>;
  /** Reads a file that `save` wrote, off the event loop, and then builds the map. O(n). */
  static load<K, V>(path: FilePath, options?: SnapshotOptions): Promise<IndexMap<K, V>>;
  /** `load`, for the result of `toBuffer`. It keeps no reference to the bytes. */
  static fromBuffer<K, V>(bytes: SnapshotBytes, options?: SnapshotOptions): IndexMap<K, V>;
  get size(): number;
  /** How many entries fit before the map next has to grow. */
  get capacity(): number;
  /** The value of `key`, or `undefined`. O(1). */
  get(key: K): V | undefined;
  has(key: K): boolean;
  /**
   * Sets `key`. A new key goes last, and an old one keeps its place. Amortised O(1).
   *
   * @throws `TypeError` or `RangeError` if the key or the value is not of its declared kind.
   */
  set(key: K, value: V): this;
  /** Removes `key`, and keeps the order of the rest. Returns whether it was present. Amortised O(1). */
  delete(key: K): boolean;
  /** Removes every entry, and gives back their memory. */
  clear(): void;
  keys(): Iter<K>;
  values(): Iter<V>;
  entries(): Iter<[K, V]>;
  /** Calls `visit` with each entry, in order. */
  forEach(visit: (value: V, key: K, map: this) => void, thisArg?: unknown): void;
  /**
   * Hashes `key` once, for the methods below.
   *
   * @throws `TypeError` or `RangeError` if this map could not store it.
   *
   * @example
   * const stock = IndexMap.typed({ keys: 'tuple', values: 'u32' })
   * const key = stock.hashKey(['north', 7])
   * stock.setHashed(key, (stock.getHashed(key) ?? 0) + 1).get(['north', 7]) // => 1
   */
  hashKey(key: K): HashedKey<K>;
  /** `get`, for a key from `hashKey`. */
  getHashed(key: HashedKey<K>): V | undefined;
  /** `has`, for a key from `hashKey`. */
  hasHashed(key: HashedKey<K>): boolean;
  /** `set`, for a key from `hashKey`. */
  setHashed(key: HashedKey<K>, value: V): this;
  /** `delete`, for a key from `hashKey`. */
  deleteHashed(key: HashedKey<K>): boolean;
  /** The bytes that the map has allocated. What undeclared keys and values refer to is not counted. */
  memoryUsage(): number;
  /** Frees the map's memory at once. Any later use throws. Never required. */
  dispose(): void;
}
//#endregion
//#region src/engine/entries/set-algebra.d.ts
/** What the set methods take: a `Set`, a `Map`, or anything with these three members. */
interface SetLike<T> {
  readonly size: number;
  has(item: T): boolean;
  keys(): Iterator<T>;
}
//#endregion
//#region src/api/methods/set.d.ts
/** What the sets have beyond the members of `Set`. */
declare abstract class SetMethods<T> {
  abstract get size(): number;
  abstract [Symbol.iterator](): Iter<T>;
  abstract at(index: number): T | undefined;
  abstract deleteAt(index: number): T;
  abstract clear(): void;
  abstract dispose(): void;
  /** The stored item that equals `item`, or `undefined`. */
  get(item: T): T | undefined;
  /** Removes each item, and returns how many were present. */
  deleteMany(items: ArrayLike<T>): number;
  /** Removes each item that `keep` rejects, during the pass. */
  retain(keep: (item: T, sameItem: T) => unknown): this;
  /** Removes the items that `extract` accepts, and returns them. If it throws, all stay. */
  extractIf(extract: (item: T, sameItem: T) => unknown): T[];
  /** Removes every item, and returns them in order. */
  drain(): T[];
  /** As `at`, for code that takes a map too. */
  keyAt(index: number): T | undefined;
  /** As `at`, for code that takes a map too. */
  valueAt(index: number): T | undefined;
  /** The first item, or `undefined`. */
  first(): T | undefined;
  /** The last item, or `undefined`. */
  last(): T | undefined;
  /** Removes the last item and returns it, or `undefined`. */
  pop(): T | undefined;
  /** Removes the first item and returns it, or `undefined`. */
  shift(): T | undefined;
  /** Whether `other` has the same items, in any order. */
  equals(other: ReadonlySet<T>): boolean;
  /** The items in a built-in `Set`. */
  toSet(): Set<T>;
  /** The items as an array, which the constructor takes. JSON text cannot carry bytes or bigints. */
  toJSON(key?: unknown): T[];
  [Symbol.dispose](): void;
}
//#endregion
//#region src/api/methods/set-positions.d.ts
/** What the sets in insertion order have beyond `SetMethods`. */
declare abstract class SetPositionMethods<T> {
  /** Removes the stored item that equals `item` and returns it, or `undefined`. */
  take(item: T): T | undefined;
  /** Adds each item. If one is refused, or the iterable throws, none is added. */
  extend(items: Iterable<T>): this;
  /**
   * The item at `index`, or `undefined`. A negative index counts from the end.
   *
   * O(1), and at worst O(log n) after deletes.
   */
  at(index: number): T | undefined;
  /**
   * Puts `item` at `index`, whether it is new or not.
   *
   * Shifts the items in between. O(n).
   *
   * @throws `RangeError` if `index` would be out of range afterwards.
   */
  insertAt(index: number, item: T): this;
  /**
   * Removes the item at `index` and returns it. Keeps the order.
   *
   * @throws `RangeError` if no item has that position. A negative one does not count from the end.
   */
  deleteAt(index: number): T;
  /**
   * Removes the item at `index`, moves the last item into its place, and returns the removed one.
   *
   * @throws `RangeError` if no item has that position. A negative one does not count from the end.
   */
  swapDeleteAt(index: number): T;
  /**
   * Sorts the items in place: as a `SortedMap` sorts keys, unless `compare` is given.
   *
   * Stable. If `compare` throws, the order stays as it was.
   */
  sort(compare?: (one: T, other: T) => number): this;
  /** As `sort`, for code that takes a map too. */
  sortKeys(compare?: (one: T, other: T) => number): this;
  /** Whether `other` has the same items in the same order. */
  equalsOrdered(other: ReadonlySet<T>): boolean;
  /** Copies of the items, in order, as both keys and values: typed arrays for the numeric kinds. */
  toColumns<Item = T>(this: ReadonlySet<Item>): Columns<Item, Item>;
}
//#endregion
//#region src/api/index-set.d.ts
interface IndexSet<T> extends SetMethods<T>, SetPositionMethods<T>, PositionMethods<T>, CapacityMethods, SaveMethods {
  /** A new set, with the same options, of the items in either. This set's come first. */
  union(other: SetLike<T>): this;
  union<U>(other: SetLike<U>): IndexSet<T | U>;
  /** A new set, with the same options, of the items in both, in the order of the smaller. */
  intersection(other: SetLike<T>): this;
  intersection<U>(other: SetLike<U>): IndexSet<T & U>;
  /** A new set, with the same options, of the items that `other` lacks. */
  difference(other: SetLike<unknown>): this;
  /** A new set, with the same options, of the items in just one of the two. This set's come first. */
  symmetricDifference(other: SetLike<T>): this;
  symmetricDifference<U>(other: SetLike<U>): IndexSet<T | U>;
  /** Whether `other` has every item of this set. */
  isSubsetOf(other: SetLike<unknown>): boolean;
  /** Whether this set has every item of `other`. */
  isSupersetOf(other: SetLike<unknown>): boolean;
  /** Whether no item is in both. */
  isDisjointFrom(other: SetLike<unknown>): boolean;
}
/**
 * A drop-in for `Set`, with the same equality, order and iteration, the set methods on every Node,
 * and access by position.
 *
 * With the option `keys`, the items are checked and held outside the V8 heap, and bytes and tuples
 * are compared by their content.
 *
 * @example
 * const seen = IndexSet.typed({ keys: 'tuple' })
 * seen.add([0, 1]).add([2, 3]).add([0, 1]).size // => 2
 * seen.indexOf([2, 3]) // => 1
 */
declare class IndexSet<T> extends Set<T> {
  #private;
  constructor(items?: Iterable<T> | null, options?: NoInfer<SetOptions<T>>);
  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * IndexSet.typed({ keys: 'u32' }) // IndexSet<number>
   */
  static typed<T, Keys extends KeyKind = 'any'>(options: WithKinds<SetOptions<KindType<Keys, T>>, Keys>, items?: Iterable<KindType<Keys, T>> | null): IndexSet<KindType<Keys, T>>;
  /** Reads a file that `save` wrote, off the event loop, and then builds the set. O(n). */
  static load<T>(path: FilePath, options?: SnapshotOptions): Promise<IndexSet<T>>;
  /** `load`, for the result of `toBuffer`. It keeps no reference to the bytes. */
  static fromBuffer<T>(bytes: SnapshotBytes, options?: SnapshotOptions): IndexSet<T>;
  get size(): number;
  /** How many items fit before the set next has to grow. */
  get capacity(): number;
  has(item: T): boolean;
  /**
   * Adds `item` at the end, unless it is present. Amortised O(1).
   *
   * @throws `TypeError` or `RangeError` if it is not of the declared kind.
   */
  add(item: T): this;
  /** Removes `item`, and keeps the order of the rest. Returns whether it was present. Amortised O(1). */
  delete(item: T): boolean;
  /** Removes every item, and gives back their memory. */
  clear(): void;
  values(): Iter<T>;
  entries(): Iter<[T, T]>;
  /** Calls `visit` with each item, in order. */
  forEach(visit: (item: T, sameItem: T, set: this) => void, thisArg?: unknown): void;
  /**
   * Hashes `item` once, for the methods below.
   *
   * @throws `TypeError` or `RangeError` if this set could not store it.
   */
  hashKey(item: T): HashedKey<T>;
  /** `has`, for an item from `hashKey`. */
  hasHashed(item: HashedKey<T>): boolean;
  /** `add`, for an item from `hashKey`. */
  addHashed(item: HashedKey<T>): this;
  /** `delete`, for an item from `hashKey`. */
  deleteHashed(item: HashedKey<T>): boolean;
  /** The bytes that the set has allocated. What undeclared items refer to is not counted. */
  memoryUsage(): number;
  /** Frees the set's memory at once. Any later use throws. Never required. */
  dispose(): void;
}
//#endregion
//#region src/engine/cache/options.d.ts
/** Why an entry left a cache: for room, by age, for a new value of its key, or on request. */
type EvictReason = 'evict' | 'expire' | 'replace' | 'delete';
interface LruCacheOptions<K, V> extends MapOptions<K, V> {
  /** The most entries to keep. */
  max?: number | undefined;
  /** The most that the entries may weigh together. It needs `weigh`. */
  maxWeight?: number | undefined;
  /** Returns the weight of an entry, a number of 0 or more. Called once for each `set`. */
  weigh?: ((value: V, key: K) => number) | undefined;
  /** How many milliseconds an entry lasts after its last `set`, unless that gave it a `ttl`. */
  ttl?: number | undefined;
  /** Whether a read that makes an entry the newest also restarts its lifetime. */
  sliding?: boolean | undefined;
  /** For how many milliseconds past its lifetime `fetch` gives a value at once, and reloads it. */
  staleWhileRevalidate?: number | undefined;
  /** For how many milliseconds past its lifetime `fetch` gives a value if the load fails. */
  staleIfError?: number | undefined;
  /** Called for each value that leaves, once the cache is consistent again. It may use the cache. */
  onEvict?: ((value: V, key: K, reason: EvictReason) => void) | undefined;
}
/** The options of a write to an `LruCache`. */
interface EntryOptions {
  /** This entry's lifetime, in milliseconds, in place of the cache's. `Infinity` for none. */
  ttl?: number | undefined;
}
interface FetchOptions extends EntryOptions {
  /** Ends this caller's wait with the signal's reason. */
  signal?: Signal | undefined;
}
/** Loads the value of a key for `fetch`. `signal` aborts once nobody waits for the value. */
type Loader<K, V> = (key: K, context: {
  readonly signal: Signal;
}) => V | PromiseLike<V>;
//#endregion
//#region src/engine/cache/saved.d.ts
interface LruCacheLoadOptions<K, V> extends SnapshotOptions, Pick<LruCacheOptions<K, V>, 'weigh' | 'onEvict'> {}
//#endregion
//#region src/api/methods/linked.d.ts
/** The methods of a map whose order is a linked list. */
declare abstract class LinkedMethods<K, V> {
  /** The entries, from the last to the first. Live, as the other iterators are. */
  reversed(): Iter<[K, V]>;
  /** Makes the entry of `key` the first. Returns whether it was present. O(1). */
  moveToFront(key: K): boolean;
  /**
   * Makes the entry of `key` the last. Returns whether it was present. O(1).
   *
   * @example
   * const map = new LinkedMap([['a', 1], ['b', 2]])
   * map.moveToBack('a') // => true
   * map.last() // => ['a', 1]
   */
  moveToBack(key: K): boolean;
  /** A copy, with the same options. It shares undeclared keys and values. */
  clone(): this;
}
//#endregion
//#region src/api/methods/map.d.ts
/** The members of `Map` that are not worth a copy in each class. */
declare abstract class MapMethods<K, V> {
  get size(): number;
  /** Removes `key`, and keeps the order of the rest. Returns whether it was present. Amortised O(1). */
  delete(key: K): boolean;
  /** Removes every entry, and gives back their memory. */
  clear(): void;
  keys(): Iter<K>;
  values(): Iter<V>;
  entries(): Iter<[K, V]>;
}
//#endregion
//#region src/api/linked-map.d.ts
interface LinkedMap<K, V> extends ContentMethods<K, V>, MapMethods<K, V>, UpdateMethods<K, V>, RemovalMethods<K, V>, BatchReadMethods<K, V>, BatchWriteMethods<K, V>, CapacityMethods, EndMethods<K, V>, LinkedMethods<K, V>, SaveMethods {}
/**
 * A `Map` in insertion order, whose entries move to either end, and leave from either, in O(1).
 *
 * An iterator sees new entries, but skips those that are moved to the back after its first step,
 * or to the front if it is `reversed()`.
 */
declare class LinkedMap<K, V> extends Map<K, V> {
  #private;
  constructor(entries?: Iterable<readonly [K, V]> | null, options?: NoInfer<MapOptions<K, V>>);
  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * LinkedMap.typed({ keys: 'u32', values: 'string' }) // LinkedMap<number, string>
   */
  static typed<K, V, Keys extends KeyKind = 'any', Values extends ValueKind = 'any'>(options: WithKinds<MapOptions<KindType<Keys, K>, KindType<Values, V>>, Keys, Values>, entries?: Iterable<readonly [KindType<Keys, K>, KindType<Values, V>]> | null): LinkedMap<KindType<Keys, K>, KindType<Values, V>>;
  /** A map from each key to the value at the same index. The last of equal keys gives the value. */
  static fromColumns<K, V>(keys: ArrayLike<K>, values: ArrayLike<V>, options?: NoInfer<MapOptions<K, V>>): LinkedMap<K, V>;
  /** Reads a file that `save` wrote, off the event loop, and then builds the map. O(n). */
  static load<K, V>(path: FilePath, options?: SnapshotOptions): Promise<LinkedMap<K, V>>;
  /** `load`, for the result of `toBuffer`. It keeps no reference to the bytes. */
  static fromBuffer<K, V>(bytes: SnapshotBytes, options?: SnapshotOptions): LinkedMap<K, V>;
  /** The value of `key`, or `undefined`. */
  get(key: K): V | undefined;
  has(key: K): boolean;
  /**
   * Sets `key`. A new key goes last, and an old one keeps its place. Amortised O(1).
   *
   * @throws `TypeError` or `RangeError` if the key or the value is not of its declared kind.
   */
  set(key: K, value: V): this;
  /**
   * Sets `key`, and makes its entry the first, whether it is new or not. Amortised O(1).
   *
   * @example
   * const queue = new LinkedMap([['a', 1], ['b', 2]])
   * queue.setFirst('b', 3).shift() // => ['b', 3]
   */
  setFirst(key: K, value: V): this;
  /** Sets `key`, and makes its entry the last, whether it is new or not. Amortised O(1). */
  setLast(key: K, value: V): this;
  /** Calls `visit` with each entry, in the order of iteration. */
  forEach(visit: (value: V, key: K, map: this) => void, thisArg?: unknown): void;
  /** Frees the map's memory at once. Any later use throws. Never required. */
  dispose(): void;
}
//#endregion
//#region src/api/lru-cache.d.ts
interface LruCache<K, V> extends ContentMethods<K, V>, MapMethods<K, V>, RemovalMethods<K, V>, BatchReadMethods<K, V>, BatchWriteMethods<K, V>, CapacityMethods, EndMethods<K, V>, LinkedMethods<K, V>, SaveMethods {}
/**
 * A `Map` that drops its least recently used entries to stay within a count or a weight, and
 * entries that are too old. With no limits it is unbounded.
 *
 * `get` and `set` refresh an entry; `peek`, `has` and iteration do not. It iterates oldest first.
 */
declare class LruCache<K, V> extends Map<K, V> {
  #private;
  constructor(entries?: Iterable<readonly [K, V]> | null, options?: NoInfer<LruCacheOptions<K, V>>);
  constructor(options: LruCacheOptions<K, V>);
  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * LruCache.typed({ keys: 'u32', values: 'string', max: 100 }) // LruCache<number, string>
   */
  static typed<K, V, Keys extends KeyKind = 'any', Values extends ValueKind = 'any'>(options: WithKinds<LruCacheOptions<KindType<Keys, K>, KindType<Values, V>>, Keys, Values>, entries?: Iterable<readonly [KindType<Keys, K>, KindType<Values, V>]> | null): LruCache<KindType<Keys, K>, KindType<Values, V>>;
  /** A cache in which each key has been set, in order, to the value at the same index. */
  static fromColumns<K, V>(keys: ArrayLike<K>, values: ArrayLike<V>, options?: NoInfer<LruCacheOptions<K, V>>): LruCache<K, V>;
  /**
   * Reads a file that `save` wrote, off the event loop, and then builds the cache. O(n).
   *
   * The entries keep their order and their deadlines, and those that have expired since are left out.
   *
   * @throws `ERR_FERROMAP_INVALID_OPTION` if the cache had `weigh`, and `options` does not.
   */
  static load<K, V>(path: FilePath, options?: LruCacheLoadOptions<K, V>): Promise<LruCache<K, V>>;
  /** `load`, for the result of `toBuffer`. It keeps no reference to the bytes. */
  static fromBuffer<K, V>(bytes: SnapshotBytes, options?: LruCacheLoadOptions<K, V>): LruCache<K, V>;
  /** The most entries that the cache keeps, or `Infinity`. */
  get max(): number;
  /** The most that the entries may weigh together, or `Infinity`. */
  get maxWeight(): number;
  /** How many milliseconds an entry lasts unless it has a `ttl` of its own, or `Infinity`. */
  get ttl(): number;
  /** What the entries weigh together. Without `weigh` it is 0. */
  get weight(): number;
  /** The value of `key`, or `undefined`. Makes the entry the newest and, with `sliding`, renews it. */
  get(key: K): V | undefined;
  /** The value of `key`, or `undefined`. Leaves the order alone. */
  peek(key: K): V | undefined;
  /** Whether `key` is present and has not expired. Leaves the order alone. */
  has(key: K): boolean;
  /**
   * Sets `key`, makes its entry the newest, and evicts the oldest until the limits hold.
   *
   * An entry heavier than `maxWeight` is not kept, and removes only the old value of its key.
   * Amortised O(1), and O(log n) where entries expire.
   *
   * @example
   * const cache = new LruCache({ max: 100 })
   * cache.set('token', 'a1b2', { ttl: 60_000 })
   */
  set(key: K, value: V, options: EntryOptions | undefined): this;
  /** Sets `key` for the cache's `ttl`, makes its entry the newest, and evicts until the limits hold. */
  set(key: K, value: V): this;
  /** Returns the value of `key`, after setting it to `value`, for `ttl`, if it was absent. */
  getOrInsert(key: K, value: V, options: EntryOptions | undefined): V;
  /** Returns the value of `key`, after setting it to `value` if it was absent. */
  getOrInsert(key: K, value: V): V;
  /** Returns the value of `key`, after setting it to `compute(key)`, for `ttl`, if it was absent. */
  getOrInsertComputed(key: K, compute: (key: K) => V, options: EntryOptions | undefined): V;
  /** Returns the value of `key`, after setting it to `compute(key)` if it was absent. */
  getOrInsertComputed(key: K, compute: (key: K) => V): V;
  /** Sets `key` to what `next` makes of its value, or of `undefined`, for `ttl`, and returns that. */
  update(key: K, next: (value: V | undefined, key: K) => V, options: EntryOptions | undefined): V;
  /** Sets `key` to what `next` makes of its value, and returns that. The entry's lifetime restarts. */
  update(key: K, next: (value: V | undefined, key: K) => V): V;
  /** Removes `key` and returns its value, or `undefined` if it was absent. */
  take(key: K): V | undefined;
  /** The milliseconds that `key` has left: `Infinity` for no limit, and `undefined` if it is absent. */
  remainingTtl(key: K): number | undefined;
  /**
   * The value of `key`, which on a miss comes from `load` and is then set, for `ttl`.
   *
   * Callers for one key share one load. If it fails, they all reject and nothing is cached. If the
   * key is set or deleted meanwhile, they still get its result, but the cache does not.
   *
   * @example
   * const users = LruCache.typed({ keys: 'u32', max: 100 })
   * await users.fetch(7, async (id) => ({ id }), { ttl: 60_000 }) // => { id: 7 }
   */
  fetch(key: K, load: Loader<K, V>, options?: FetchOptions): Promise<V>;
  /** Calls `visit` with each entry, in the order of iteration. */
  forEach(visit: (value: V, key: K, map: this) => void, thisArg?: unknown): void;
  /** Changes `max`. If there are more entries, the expired go first, and then the oldest. */
  resize(max: number): this;
  /** Removes the entries that have expired, and returns how many. O(log n) for each. */
  purgeExpired(): number;
  /** Clears the cache and frees its memory at once. Any later use throws. Never required. */
  dispose(): void;
}
//#endregion
//#region src/api/interop/opaque.d.ts
/** The base of every collection that is neither a Map nor a Set. It has no state and no methods. */
declare abstract class Opaque {
  constructor();
}
//#endregion
//#region src/api/methods/multi.d.ts
/** The methods of the two multimaps, which differ only in the order of their pairs. */
declare abstract class MultiMethods<K, V> {
  /** The number of pairs. */
  get size(): number;
  /** The number of distinct keys. */
  get keyCount(): number;
  /** The first value of `key`, or `undefined`. O(1). */
  get(key: K): V | undefined;
  /** How many values `key` has. O(1). */
  count(key: K): number;
  has(key: K): boolean;
  /**
   * Whether `key` has `value`. Values compare as `Map` compares keys, but by content if their kind
   * is `'bytes'` or `'json'`. O(values of the key).
   */
  hasEntry(key: K, value: V): boolean;
  /** Adds a pair for `key` and each value. If one is refused, none is added. */
  addAll(key: K, values: Iterable<V>): this;
  /**
   * Adds a pair for each key and the value at the same index. If one is refused, none is added.
   *
   * @throws `RangeError` if the two lengths differ, and as `add` does for a key or a value.
   */
  addMany(keys: ArrayLike<K>, values: ArrayLike<V>): this;
  /** Makes `value` the only value of `key`. The key keeps its place in `keys()`. */
  set(key: K, value: V): this;
  /** Returns the first value of `key`, after adding `value` if it had none. */
  getOrInsert(key: K, value: V): V;
  /** Returns the first value of `key`, after adding `compute(key)` if it had none. */
  getOrInsertComputed(key: K, compute: (key: K) => V): V;
  /**
   * Replaces the first value of `key` by what `next` makes of it, or of `undefined`, and returns
   * that. The pair keeps its place, and the key its other values.
   */
  update(key: K, next: (value: V | undefined, key: K) => V): V;
  /** Removes `key` with all its values. Returns whether it was present. */
  delete(key: K): boolean;
  /**
   * Removes the first pair that `hasEntry` would find, and returns whether there was one.
   *
   * @example
   * const map = new MultiMap([['a', 1], ['b', 2], ['a', 3]])
   * map.deleteEntry('a', 1) // => true
   * map.getAll('a') // => [3]
   */
  deleteEntry(key: K, value: V): boolean;
  /** Removes `key` and returns its values. The array is empty if it was absent. */
  take(key: K): V[];
  /** Removes every pair, and gives back their memory. */
  clear(): void;
  /** Each key once, in the order they arrived. */
  keys(): Iter<K>;
  /** The value of each pair, in the order of `entries()`. */
  values(): Iter<V>;
  /** Each pair. */
  entries(): Iter<[K, V]>;
  /**
   * Each key with a new array of its values, in the order of `keys()`.
   *
   * @example
   * const map = new MultiMap([['a', 1], ['b', 2], ['a', 3]])
   * Array.from(map.groups()) // => [['a', [1, 3]], ['b', [2]]]
   */
  groups(): Iter<[K, V[]]>;
  /** Removes the pairs that `keep` rejects. If it throws, all stay. */
  retain(keep: (value: V, key: K) => unknown): this;
  /** A copy, with the same options. It shares undeclared keys and values. */
  clone(): this;
  /** A built-in `Map` from each key to an array of its values. */
  toMap(): Map<K, V[]>;
}
//#endregion
//#region src/api/multi-map.d.ts
interface MultiMap<K, V> extends MultiMethods<K, V>, ContentMethods<K, V, V[]>, RemovalMethods<K, V>, BatchReadMethods<K, V>, BatchWriteMethods<K, V>, CapacityMethods, SaveMethods {}
/**
 * A map with any number of values for each key. Once it is large, it needs no array for each key.
 *
 * It yields its pairs grouped by key: the keys in the order they arrived, and the values of each in
 * the order they were added.
 *
 * @example
 * const tags = new MultiMap([['post', 'news']])
 * tags.add('post', 'sport').getAll('post') // => ['news', 'sport']
 * tags.size // => 2
 */
declare class MultiMap<K, V> extends Opaque {
  #private;
  constructor(pairs?: Iterable<readonly [K, V]> | null, options?: NoInfer<MapOptions<K, V>>);
  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * MultiMap.typed({ keys: 'u32', values: 'string' }) // MultiMap<number, string>
   */
  static typed<K, V, Keys extends KeyKind = 'any', Values extends ValueKind = 'any'>(options: WithKinds<MapOptions<KindType<Keys, K>, KindType<Values, V>>, Keys, Values>, pairs?: Iterable<readonly [KindType<Keys, K>, KindType<Values, V>]> | null): MultiMap<KindType<Keys, K>, KindType<Values, V>>;
  /** A map with a pair for each key and the value at the same index. */
  static fromColumns<K, V>(keys: ArrayLike<K>, values: ArrayLike<V>, options?: NoInfer<MapOptions<K, V>>): MultiMap<K, V>;
  /**
   * A map with each item under the key that `keyOf` gives for it.
   *
   * @example
   * MultiMap.groupBy(['ox', 'bee', 'ant'], (word) => word.length).count(3) // => 2
   */
  static groupBy<K, T>(items: Iterable<T>, keyOf: (item: T, index: number) => K, options?: NoInfer<MapOptions<K, T>>): MultiMap<K, T>;
  /** Reads a file that `save` wrote, off the event loop, and then builds the map. O(n). */
  static load<K, V>(path: FilePath, options?: SnapshotOptions): Promise<MultiMap<K, V>>;
  /** `load`, for the result of `toBuffer`. It keeps no reference to the bytes. */
  static fromBuffer<K, V>(bytes: SnapshotBytes, options?: SnapshotOptions): MultiMap<K, V>;
  /** The number of pairs. */
  get size(): number;
  /** The number of distinct keys. */
  get keyCount(): number;
  /** The first value of `key`, or `undefined`. O(1). */
  get(key: K): V | undefined;
  /** The values of `key` in a new array, in the order they were added. It is empty if there are none. */
  getAll(key: K): V[];
  /** How many values `key` has. O(1). */
  count(key: K): number;
  has(key: K): boolean;
  /** Adds a pair, even if it is already there. Amortised O(1). */
  add(key: K, value: V): this;
  /** Frees the map's memory at once. Any later use throws. Never required. */
  dispose(): void;
}
//#endregion
//#region src/api/ordered-multi-map.d.ts
interface OrderedMultiMap<K, V> extends MultiMethods<K, V>, ContentMethods<K, V, V[]>, RemovalMethods<K, V>, BatchReadMethods<K, V>, BatchWriteMethods<K, V>, CapacityMethods, EndMethods<K, V>, SaveMethods {}
/**
 * A multimap that yields its pairs in the order they were added, across keys, as the headers of a
 * request are. `set` puts its pair last, where an iterator that has begun skips it.
 *
 * @example
 * const headers = new OrderedMultiMap([['via', 'a'], ['host', 'b'], ['via', 'c']])
 * Array.from(headers.values()) // => ['a', 'b', 'c']
 * headers.getAll('via') // => ['a', 'c']
 */
declare class OrderedMultiMap<K, V> extends Opaque {
  #private;
  constructor(pairs?: Iterable<readonly [K, V]> | null, options?: NoInfer<MapOptions<K, V>>);
  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * OrderedMultiMap.typed({ keys: 'u32', values: 'string' }) // OrderedMultiMap<number, string>
   */
  static typed<K, V, Keys extends KeyKind = 'any', Values extends ValueKind = 'any'>(options: WithKinds<MapOptions<KindType<Keys, K>, KindType<Values, V>>, Keys, Values>, pairs?: Iterable<readonly [KindType<Keys, K>, KindType<Values, V>]> | null): OrderedMultiMap<KindType<Keys, K>, KindType<Values, V>>;
  /** A map with a pair for each key and the value at the same index. */
  static fromColumns<K, V>(keys: ArrayLike<K>, values: ArrayLike<V>, options?: NoInfer<MapOptions<K, V>>): OrderedMultiMap<K, V>;
  /** A map with each item under the key that `keyOf` gives for it. */
  static groupBy<K, T>(items: Iterable<T>, keyOf: (item: T, index: number) => K, options?: NoInfer<MapOptions<K, T>>): OrderedMultiMap<K, T>;
  /** Reads a file that `save` wrote, off the event loop, and then builds the map. O(n). */
  static load<K, V>(path: FilePath, options?: SnapshotOptions): Promise<OrderedMultiMap<K, V>>;
  /** `load`, for the result of `toBuffer`. It keeps no reference to the bytes. */
  static fromBuffer<K, V>(bytes: SnapshotBytes, options?: SnapshotOptions): OrderedMultiMap<K, V>;
  /** The values of `key` in a new array, in the order they were added. It is empty if there are none. */
  getAll(key: K): V[];
  /** Adds a pair, even if it is already there. Amortised O(1). */
  add(key: K, value: V): this;
  /** Keeps at most the first `size` pairs. O(pairs removed). */
  truncate(size: number): this;
  /** The pairs, from the last to the first. Live, as the other iterators are. */
  reversed(): Iter<[K, V]>;
  /** Frees the map's memory at once. Any later use throws. Never required. */
  dispose(): void;
}
//#endregion
//#region src/engine/counting/counts.d.ts
/** Keys with their counts: a counter, a `Map`, or any other map. */
interface Counts<K> extends Iterable<readonly [K, number]> {
  readonly size: number;
  get(key: never): number | undefined;
}
/** Items to count, or counts that were already made. */
type Countable<K> = Counts<K> | (Iterable<K> & ({
  get?: never;
} | {
  toSet(): unknown;
}));
/** How keys with the same count are ranked: in their natural order, or by a comparator. */
type Ties<K> = 'key' | ((one: K, other: K) => number);
//#endregion
//#region src/engine/counting/text-options.d.ts
/** How much of the input has been read. */
interface Progress {
  /** In bytes; a string counts its UTF-16 code units. */
  bytes: number;
  /** The size of the whole input, unless it is a stream or a pipe. */
  totalBytes: number | undefined;
}
/** The options of every call that reads text. */
interface ReadOptions {
  /** The Unicode normal form to give each token, before `lowercase`. By default, none. */
  normalize?: 'NFC' | 'NFKC' | undefined;
  /** Whether to lower-case each token, as `toLowerCase` does. Off by default. */
  lowercase?: boolean | undefined;
  /** The encoding of bytes, as `TextDecoder` names it. Detected by default. A byte order mark wins. */
  encoding?: string | undefined;
  /** Called after each chunk of the input. */
  onProgress?: ((progress: Progress) => void) | undefined;
  /** Ends the call with the signal's reason. Nothing is added then. */
  signal?: Signal | undefined;
}
interface TextOptions extends ReadOptions {
  /**
   * What a token is: a run of letters and digits (the default), a word as `Intl.Segmenter` finds it
   * in any script, a run without white space, a line or a code point.
   */
  split?: 'words' | 'unicode' | 'whitespace' | 'lines' | 'chars' | undefined;
}
interface TextReport {
  /** How many tokens were counted. */
  tokens: number;
  /** The encoding that bytes were read in, as `TextDecoder` names it. For a string, `'utf-8'`. */
  encoding: string;
  /** How many bytes could not be decoded. They were read as U+FFFD. */
  malformed: number;
}
//#endregion
//#region src/api/methods/counting.d.ts
/** What Counter, TrieCounter and SpellDict have in common. */
declare abstract class CountingMethods<K> {
  /** Sets the count of `key`. A count of 0 deletes it. */
  set(key: K, count: number): this;
  /** Counts each item, or adds the counts of a counter or a map. If one is refused, none is added. */
  addAll(items: Countable<K>): this;
  /** Adds each `[key, count]` pair to the counts. If one is refused, none is added. */
  extend(entries: Iterable<readonly [K, number]>): this;
  /** Sets each key to the count at the same index. If one is refused, none is set. */
  setMany(keys: ArrayLike<K>, counts: ArrayLike<number>): this;
  /** The count of each key, or 0. */
  getMany(keys: ArrayLike<K>): number[];
  /**
   * Writes the count of each key, or `missing`, to the start of `out`, and returns `out`.
   *
   * Throws, and writes nothing, if `out` is too short or cannot hold a result exactly.
   */
  getManyInto<Out extends NumberArray>(keys: ArrayLike<K>, out: Out, missing?: number): Out;
  /**
   * Splits a string or the bytes of a text into tokens, and counts them. If it throws, nothing was
   * added. O(n), in Rust.
   *
   * @example
   * const words = new Counter()
   * words.addText('猫が好き。Café, CAFÉ', { split: 'unicode', normalize: 'NFC', lowercase: true })
   * words.get('café') // => 2
   */
  addText(text: string | Uint8Array, options?: TextOptions): TextReport;
  /**
   * `addText` for a file, off the event loop and in memory proportional to the distinct tokens. They
   * are added all at once, just before the promise resolves. The counter may be used meanwhile.
   */
  addFile(path: FilePath, options?: TextOptions): Promise<TextReport>;
  /** `addFile` for a stream or another iterable, whose chunks may be cut anywhere. */
  addStream(chunks: AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>, options?: TextOptions): Promise<TextReport>;
}
//#endregion
//#region src/api/counter.d.ts
interface CounterOptions<K> extends SetOptions<K> {
  /** Counts are always of this kind. */
  values?: 'f64' | undefined;
}
interface Counter<K = unknown> extends CountingMethods<K>, ContentMethods<K, number>, MapMethods<K, number>, UpdateMethods<K, number>, RemovalMethods<K, number>, CapacityMethods, SaveMethods {}
/**
 * Counts keys of any kind, in order of first appearance: a multiset, or a tally of weights.
 *
 * A count is a number from -(2^53 - 1) to 2^53 - 1. A key whose count is 0 is absent.
 */
declare class Counter<K = unknown> extends Opaque {
  #private;
  /** Counts `items`. A counter or a map is taken as counts. */
  constructor(items?: Countable<K> | null, options?: NoInfer<CounterOptions<K>>);
  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * Counter.typed({ keys: 'u32' }) // Counter<number>
   */
  static typed<K, Keys extends KeyKind = 'any'>(options: WithKinds<CounterOptions<KindType<Keys, K>>, Keys, 'f64'>, items?: Countable<KindType<Keys, K>> | null): Counter<KindType<Keys, K>>;
  /** A counter of `[key, count]` pairs, such as `toJSON` gives. The counts of equal keys add up. */
  static fromEntries<K>(entries: Iterable<readonly [K, number]>, options?: NoInfer<CounterOptions<K>>): Counter<K>;
  /** A counter from each key to the count at the same index. The last of equal keys gives the count. */
  static fromColumns<K>(keys: ArrayLike<K>, counts: ArrayLike<number>, options?: NoInfer<CounterOptions<K>>): Counter<K>;
  /** Reads a file that `save` wrote, off the event loop, and then builds the counter. O(n). */
  static load<K>(path: FilePath, options?: SnapshotOptions): Promise<Counter<K>>;
  /** `load`, for the result of `toBuffer`. It keeps no reference to the bytes. */
  static fromBuffer<K>(bytes: SnapshotBytes, options?: SnapshotOptions): Counter<K>;
  /** The sum of all counts. O(1). */
  get total(): number;
  /** The count of `key`, or 0. */
  get(key: K): number;
  has(key: K): boolean;
  /** Adds `n`, 1 by default, to the count of `key`, and returns the new count. Amortised O(1). */
  add(key: K, n?: number): number;
  /** As `add` if `key` is present. Otherwise it adds nothing, and returns `undefined`. */
  addIfPresent(key: K, n?: number): number | undefined;
  /** Subtracts `n`, 1 by default, and returns the new count. At 0 or less, the key is removed. */
  subtract(key: K, n?: number): number;
  /** Removes each key, and returns how many were present. */
  deleteMany(keys: ArrayLike<K>): number;
  /**
   * Counts each item, or adds the counts of a counter or a map. If one is refused, none is added.
   *
   * A typed array is counted in Rust.
   */
  addAll(items: Countable<K>): this;
  /** `subtract` for each item, or for each count of a counter or a map. */
  subtractAll(items: Countable<K>): this;
  /** Gives each key the greater of its counts here and in `other`, where an absent key has 0. */
  unionWith(other: Countable<K>): this;
  /** Keeps the keys that `other` has too, each with the lesser of its counts. */
  intersectWith(other: Countable<K>): this;
  /** A new counter with the sums of the counts. */
  plus(other: Countable<K>): this;
  /** A new counter, as `subtractAll` would leave this one. */
  minus(other: Countable<K>): this;
  /** A new counter, as `unionWith` would leave this one. */
  union(other: Countable<K>): this;
  /** A new counter, as `intersectWith` would leave this one. O(size of `other`). */
  intersection(other: Countable<K>): this;
  /** Whether no key has a greater count here than in `other`, where an absent key has 0. */
  isSubsetOf(other: Countable<K>): boolean;
  /** Whether no key has a lesser count here than in `other`, where an absent key has 0. */
  isSupersetOf(other: Countable<K>): boolean;
  /**
   * The `k` entries with the greatest counts, or all, most common first. Ties go by first
   * appearance, or as `ties` says. O(n + k log k).
   */
  mostCommon(k?: number, ties?: Ties<K>): [K, number][];
  /** Yields each key as many times as its count, rounded down. */
  elements(): Iter<K>;
  /** Calls `visit` with each entry, in order of first appearance. */
  forEach(visit: (count: number, key: K, counter: this) => void, thisArg?: unknown): void;
  /** A counter with the same kind of keys, and the same entries in the same order. */
  clone(): this;
  /** Whether `other` has the same keys with the same counts, in any order. */
  equals(other: Counts<K>): boolean;
  /** Copies of the keys and the counts, in order. Keys of a numeric kind come as a typed array. */
  toColumns(): {
    keys: ColumnOf<K> & ArrayLike<K>;
    values: Float64Array;
  };
  /** Frees the counter's memory at once. Any later use throws. Never required. */
  dispose(): void;
}
//#endregion
//#region src/api/methods/lexicon.d.ts
interface LexiconOptions {
  /** Keys are always of this kind. */
  keys?: 'string' | undefined;
  /** Counts are always of this kind. */
  values?: 'f64' | undefined;
  /** Checked as for every collection. A trie sizes itself, and has no use for it. */
  capacity?: number | undefined;
}
/** What TrieCounter and SpellDict have in common: strings in key order, counted in a trie. */
declare abstract class LexiconMethods {
  /** The option `alphabet`, if it was given. */
  get alphabet(): string | undefined;
  /** How many keys have a count. */
  get size(): number;
  /** The sum of all counts. O(1). */
  get total(): number;
  /** The count of `key`, or 0. O(length of the key). */
  get(key: string): number;
  has(key: string): boolean;
  /**
   * Adds `n` to the count of `key`, and returns the new count. `n` may be negative, but the count
   * may not. Amortised O(length of the key).
   */
  add(key: string, n?: number): number;
  /** Removes `key`, and returns whether it was present. Amortised O(length of the key). */
  delete(key: string): boolean;
  /** Removes each key, and returns how many were present. */
  deleteMany(keys: ArrayLike<string>): number;
  /** Removes every key, and gives back their memory. */
  clear(): void;
  /**
   * The `k` entries with the greatest counts, or all, most common first. Ties go by key, or by a
   * comparator. It visits only the nodes that hold a result.
   */
  mostCommon(k?: number, ties?: Ties<string>): [string, number][];
  /** The keys that start with `prefix`, or all, in the order of `<`. */
  keys(prefix?: string): Iter<string>;
  /** The counts of the keys that start with `prefix`, or of all, in key order. */
  values(prefix?: string): Iter<number>;
  /** The entries whose key starts with `prefix`, or all, in key order. */
  entries(prefix?: string): Iter<[string, number]>;
  /** A copy, with the same options. */
  clone(): this;
  /** Whether `other` has the same keys with the same counts, in any order. */
  equals(other: Counts<string>): boolean;
  /** Copies of the keys and the counts, in key order. */
  toColumns(): {
    keys: string[];
    values: Float64Array;
  };
  /** Writes a snapshot of the contents as they are now. A failure or a crash leaves the old file whole. */
  save(path: FilePath): Promise<void>;
  /** The bytes that `save` would write. */
  toBuffer(): Uint8Array;
  /** Rebuilds in the least memory. O(n). */
  shrinkToFit(): this;
  /** The bytes that Rust holds for this collection. */
  memoryUsage(): number;
}
//#endregion
//#region src/engine/counting/keep-case.d.ts
interface CorrectOptions {
  /**
   * Whether a capitalised or upper-case word that is not known is looked up in lower case, and
   * answered in its own case. Off by default.
   */
  keepCase?: boolean | undefined;
}
//#endregion
//#region src/engine/counting/list-options.d.ts
/** Two columns among any number, each by its number from 0 or by its header. */
interface ChosenColumns {
  word: number | string;
  /** Without it, each row counts once. */
  count?: number | string | undefined;
}
/** What a row holds, and in which order. */
type ListColumns = 'word-count' | 'count-word' | 'word' | ChosenColumns;
/** How a list was read. */
interface ListReport {
  /** The encoding that bytes were read in, as `TextDecoder` names it. For a string, `'utf-8'`. */
  encoding: string;
  /** How many bytes could not be decoded. They were read as U+FFFD. */
  malformed: number;
  /** In the form of the option. Chosen columns are given by their numbers. */
  columns: ListColumns;
  /** In the form of the option. A list of words alone has none. */
  separator: string | undefined;
  /** How many rows were read, repeated words too. */
  rows: number;
  /** The lines above the first row that were skipped: comments, titles and the header. */
  skipped: string[];
  /** What looks wrong and was read all the same, each with its line and the option that settles it. */
  doubts: string[];
}
interface ListOptions extends ReadOptions {
  /** Detected by default. Giving it also settles any doubt about the words and the counts. */
  columns?: ListColumns | undefined;
  /** What stands between the columns. `' '` is any run of spaces and tabs. Detected by default. */
  separator?: string | undefined;
  /** Whether the first row is a header. By default, titles and a header are detected. */
  header?: boolean | undefined;
  /** Called once the list is read, with what was detected. If it throws, so does the call. */
  onRead?: ((report: ListReport) => void) | undefined;
}
//#endregion
//#region src/api/spell-dict.d.ts
interface SpellDictOptions extends LexiconOptions {
  /** How many edits away a correction may be, from 0 to 3. The default is 2. */
  maxDistance?: number | undefined;
  /** The code points that an edit may insert or replace with. By default, any. */
  alphabet?: string | undefined;
}
interface FrequencyOptions extends SpellDictOptions, ListOptions {}
interface SuggestOptions extends CorrectOptions {
  /** How many suggestions to give at most. By default, all. */
  limit?: number | undefined;
  /** How many edits away they may be: at most, and by default, the dictionary's `maxDistance`. */
  maxDistance?: number | undefined;
}
interface Suggestion {
  word: string;
  /** The least number of edits that make it. */
  distance: number;
  count: number;
}
interface SpellDict extends LexiconMethods, CountingMethods<string>, ContentMethods<string, number>, UpdateMethods<string, number>, RemovalMethods<string, number> {
  /** The entries whose key starts with `prefix`, or all, in key order. */
  entries(prefix?: string): Iter<[string, number]>;
}
/**
 * Counts words, and corrects a misspelt one to the most common that is fewest edits away.
 *
 * An edit inserts, deletes or replaces a code point, or swaps two neighbours. A count is a whole
 * number up to 2^53 - 1. Iteration is in key order.
 */
declare class SpellDict extends Opaque {
  #private;
  /** Counts `words`. A counter or a map is taken as counts. */
  constructor(words?: Countable<string> | null, options?: SpellDictOptions);
  /** A dictionary of `[word, count]` pairs, such as `toJSON` gives. The counts of equal words add up. */
  static fromEntries(entries: Iterable<readonly [string, number]>, options?: SpellDictOptions): SpellDict;
  /** A dictionary from each word to the count at the same index. The last of equal words gives the count. */
  static fromColumns(words: ArrayLike<string>, counts: ArrayLike<number>, options?: SpellDictOptions): SpellDict;
  /** Reads a file that `save` wrote, off the event loop. Nothing is rebuilt. */
  static load(path: FilePath, options?: SnapshotOptions): Promise<SpellDict>;
  /** Reads a copy of the result of `toBuffer`. */
  static fromBuffer(bytes: SnapshotBytes, options?: SnapshotOptions): SpellDict;
  /**
   * Reads a list with a word and its count on each line, or with words alone. The encoding, the
   * separator, the order of the columns and a header are detected. Repeated words add up.
   *
   * @example
   * const sheet = 'term;uses;year\nthe;500;1990'
   * const dictionary = SpellDict.fromFrequencies(sheet, { columns: { word: 'term', count: 'uses' } })
   * dictionary.get('the') // => 500
   *
   * @throws `ERR_FERROMAP_INVALID_LIST` on a row that does not fit, and `ERR_FERROMAP_AMBIGUOUS` on
   * a list that could be read in two ways. Both name the line.
   */
  static fromFrequencies(text: string | Uint8Array, options?: FrequencyOptions): SpellDict;
  /** `fromFrequencies` for a file. It is read, parsed and indexed off the event loop. */
  static fromFrequencyFile(path: FilePath, options?: FrequencyOptions): Promise<SpellDict>;
  /** How many edits away a correction may be. */
  get maxDistance(): number;
  /**
   * `word` if it is known, or else the most common word among those fewest edits away. Ties go to
   * the word that sorts first. Returns `undefined` if there is none within `maxDistance`.
   *
   * @example
   * const dictionary = SpellDict.fromFrequencies('at 90\ncat 5')
   * dictionary.correct('Cat') // => 'at'
   * dictionary.correct('Catt', { keepCase: true }) // => 'Cat'
   */
  correct(word: string, options: CorrectOptions | undefined): string | undefined;
  /** `correct` with no options, which suits a callback that is passed an index too. */
  correct(word: string): string | undefined;
  /** `correct` for each word, in one call into Rust. */
  correctMany(words: ArrayLike<string>, options: CorrectOptions | undefined): (string | undefined)[];
  /** `correctMany` with no options. */
  correctMany(words: ArrayLike<string>): (string | undefined)[];
  /** The words near `word`, itself included: by distance, then most common first, then by word. */
  suggest(word: string, options?: SuggestOptions): Suggestion[];
  /** A line of `word count` for each word, most common first. `fromFrequencies` reads it back the same. */
  toFrequencies(): string;
  /** Writes `toFrequencies()` as UTF-8. A failure or a crash leaves the old file whole. */
  toFrequencyFile(path: FilePath): Promise<void>;
  /** Frees the memory at once. Any later use throws. Never required. */
  dispose(): void;
}
//#endregion
//#region src/api/trie-counter.d.ts
interface TrieCounterOptions extends LexiconOptions {
  /** The code points that keys may have. A key with any other is refused. By default, all may. */
  alphabet?: string | undefined;
}
interface TrieCounter extends LexiconMethods, CountingMethods<string>, ContentMethods<string, number>, UpdateMethods<string, number>, RemovalMethods<string, number> {
  /** The entries whose key starts with `prefix`, or all, in key order. */
  entries(prefix?: string): Iter<[string, number]>;
}
/**
 * Counts strings in key order, and answers for a prefix: its total, its most common completions.
 *
 * A count is a whole number up to 2^53 - 1. A key whose count is 0 is absent.
 */
declare class TrieCounter extends Opaque {
  #private;
  /** Counts `items`. A counter or a map is taken as counts. */
  constructor(items?: Countable<string> | null, options?: TrieCounterOptions);
  /** A counter of `[key, count]` pairs, such as `toJSON` gives. The counts of equal keys add up. */
  static fromEntries(entries: Iterable<readonly [string, number]>, options?: TrieCounterOptions): TrieCounter;
  /** A counter from each key to the count at the same index. The last of equal keys gives the count. */
  static fromColumns(keys: ArrayLike<string>, counts: ArrayLike<number>, options?: TrieCounterOptions): TrieCounter;
  /** Reads a file that `save` wrote, off the event loop. Nothing is rebuilt. */
  static load(path: FilePath, options?: SnapshotOptions): Promise<TrieCounter>;
  /** Reads a copy of the result of `toBuffer`. */
  static fromBuffer(bytes: SnapshotBytes, options?: SnapshotOptions): TrieCounter;
  /** The sum of the counts of the keys that start with `prefix`. O(length of the prefix). */
  countPrefix(prefix: string): number;
  /**
   * The `k` most common entries whose key starts with `prefix`, or all of them. Ties go by key.
   *
   * Its cost depends on `k` and the length of the keys, not on how many match.
   */
  complete(prefix: string, k?: number): [string, number][];
  /** The longest key that `text` starts with, or `undefined`. */
  longestPrefixOf(text: string): string | undefined;
  /** Removes the keys that start with `prefix`, and returns how many there were. */
  deletePrefix(prefix: string): number;
  /** Frees the memory at once. Any later use throws. Never required. */
  dispose(): void;
}
//#endregion
//#region src/api/int-map.d.ts
interface IntMapOptions<V> extends Omit<MapOptions<number, V>, 'keys'> {
  /** The least key: 0 by default. It may be negative. */
  min?: number | undefined;
  /** The greatest key: 2^32 - 1 by default, and never more than that above `min`. */
  max?: number | undefined;
}
interface IntMap<V> extends ContentMethods<number, V>, MapMethods<number, V>, UpdateMethods<number, V>, RemovalMethods<number, V>, BatchReadMethods<number, V>, BatchWriteMethods<number, V>, CapacityMethods, SaveMethods {
  /** Calls `visit` with each entry, in ascending order. */
  forEach(visit: (value: V, key: number, map: this) => void, thisArg?: unknown): void;
}
/**
 * A `Map` whose integer keys are indexes, so that a look-up hashes nothing. It iterates in
 * ascending order.
 *
 * Memory comes in pages of 32 neighbouring keys, and grows with the pages in use.
 *
 * @example
 * const statuses = new IntMap([[404, 'Not Found'], [200, 'OK']], { max: 599 })
 * statuses.first() // => [200, 'OK']
 */
declare class IntMap<V> extends Map<number, V> {
  #private;
  constructor(entries?: Iterable<readonly [number, V]> | null, options?: NoInfer<IntMapOptions<V>>);
  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * IntMap.typed({ values: 'string' }) // IntMap<string>
   */
  static typed<V, Values extends ValueKind = 'any'>(options: WithKinds<IntMapOptions<KindType<Values, V>>, never, Values>, entries?: Iterable<readonly [number, KindType<Values, V>]> | null): IntMap<KindType<Values, V>>;
  /** A map from each key to the value at the same index. The last of equal keys gives the value. */
  static fromColumns<V>(keys: ArrayLike<number>, values: ArrayLike<V>, options?: NoInfer<IntMapOptions<V>>): IntMap<V>;
  /** Reads a file that `save` wrote, off the event loop, and then builds the map. O(n). */
  static load<V>(path: FilePath, options?: SnapshotOptions): Promise<IntMap<V>>;
  /** `load`, for the result of `toBuffer`. It keeps no reference to the bytes. */
  static fromBuffer<V>(bytes: SnapshotBytes, options?: SnapshotOptions): IntMap<V>;
  /** The least key that the map takes. */
  get min(): number;
  /** The greatest key that the map takes. */
  get max(): number;
  /** The value of `key`, or `undefined`. O(1). */
  get(key: number): V | undefined;
  has(key: number): boolean;
  /**
   * Sets `key`. Amortised O(1).
   *
   * @throws `TypeError` or `RangeError` unless the key is an integer from `min` to `max`, and the
   * value is of its declared kind.
   */
  set(key: number, value: V): this;
  /** The entry with the least key, or `undefined`. O(1). */
  first(): [number, V] | undefined;
  /** The entry with the greatest key, or `undefined`. O(1). */
  last(): [number, V] | undefined;
  /** A copy, with the same options. It shares undeclared values. */
  clone(): this;
  /**
   * Removes the entries from `key` on, and returns them as a map with the same options.
   *
   * `key` is any integer, in bounds or not. O(entries removed).
   *
   * @example
   * const low = new IntMap([[1, 'a'], [5, 'b']])
   * low.splitOffKey(3).toJSON() // => [[5, 'b']]
   * low.size // => 1
   */
  splitOffKey(key: number): this;
  /** Frees the map's memory at once. Any later use throws. Never required. */
  dispose(): void;
}
//#endregion
//#region src/api/vec-set.d.ts
interface VecSetOptions<K> extends SetOptions<K> {
  /** Whether a stored key and a given one are the same. By default, keys compare as in `Map`. */
  equals?: ((stored: K, given: K) => boolean) | undefined;
}
interface VecSet<T> extends SetMethods<T>, SetPositionMethods<T>, PositionMethods<T>, CapacityMethods {
  /** A new set, with the same options, of the items in either. This set's come first. */
  union(other: SetLike<T>): this;
  union<U>(other: SetLike<U>): VecSet<T | U>;
  /** A new set, with the same options, of the items in both, in the order of the smaller. */
  intersection(other: SetLike<T>): this;
  intersection<U>(other: SetLike<U>): VecSet<T & U>;
  /** A new set, with the same options, of the items that `other` lacks. */
  difference(other: SetLike<unknown>): this;
  /** A new set, with the same options, of the items in just one of the two. This set's come first. */
  symmetricDifference(other: SetLike<T>): this;
  symmetricDifference<U>(other: SetLike<U>): VecSet<T | U>;
  /** Whether `other` has every item of this set. */
  isSubsetOf(other: SetLike<unknown>): boolean;
  /** Whether this set has every item of `other`. */
  isSupersetOf(other: SetLike<unknown>): boolean;
  /** Whether no item is in both. */
  isDisjointFrom(other: SetLike<unknown>): boolean;
}
/**
 * A `Set` in insertion order, with access by position, for items that can only be compared.
 *
 * With the option `equals`, each look-up calls it on the items in order, and so is O(n). The set
 * methods use it too, whatever the other set compares by.
 */
declare class VecSet<T> extends Set<T> {
  #private;
  constructor(items?: Iterable<T> | null, options?: NoInfer<VecSetOptions<T>>);
  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * VecSet.typed({ keys: 'u32' }) // VecSet<number>
   */
  static typed<T, Keys extends KeyKind = 'any'>(options: WithKinds<VecSetOptions<KindType<Keys, T>>, Keys>, items?: Iterable<KindType<Keys, T>> | null): VecSet<KindType<Keys, T>>;
  get size(): number;
  has(item: T): boolean;
  /** Adds `item` at the end, unless an equal one is present. */
  add(item: T): this;
  /** Removes the item that equals `item`, and keeps the order. Returns whether there was one. */
  delete(item: T): boolean;
  /** Removes every item, and gives back their memory. */
  clear(): void;
  values(): Iter<T>;
  entries(): Iter<[T, T]>;
  /** Calls `visit` with each item, in order. */
  forEach(visit: (item: T, sameItem: T, set: this) => void, thisArg?: unknown): void;
  /** Frees the set's memory at once. Any later use throws. Never required. */
  dispose(): void;
}
//#endregion
//#region src/api/vec-map.d.ts
interface VecMapOptions<K, V> extends VecSetOptions<K>, MapOptions<K, V> {}
interface VecMap<K, V> extends ContentMethods<K, V>, MapMethods<K, V>, UpdateMethods<K, V>, RemovalMethods<K, V>, BatchReadMethods<K, V>, BatchWriteMethods<K, V>, CapacityMethods, EndMethods<K, V>, PositionMethods<K>, MapPositionMethods<K, V> {}
/**
 * A `Map` in insertion order, with access by position, for keys that can only be compared.
 *
 * With the option `equals`, each look-up calls it on the keys in order, and so is O(n).
 *
 * @example
 * const events = new VecMap([[new Date(0), 'start']], { equals: (a, b) => +a === +b })
 * events.get(new Date(0)) // => 'start'
 */
declare class VecMap<K, V> extends Map<K, V> {
  #private;
  constructor(entries?: Iterable<readonly [K, V]> | null, options?: NoInfer<VecMapOptions<K, V>>);
  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * VecMap.typed({ keys: 'u32', values: 'string' }) // VecMap<number, string>
   */
  static typed<K, V, Keys extends KeyKind = 'any', Values extends ValueKind = 'any'>(options: WithKinds<VecMapOptions<KindType<Keys, K>, KindType<Values, V>>, Keys, Values>, entries?: Iterable<readonly [KindType<Keys, K>, KindType<Values, V>]> | null): VecMap<KindType<Keys, K>, KindType<Values, V>>;
  /** A map from each key to the value at the same index. The last of equal keys gives the value. */
  static fromColumns<K, V>(keys: ArrayLike<K>, values: ArrayLike<V>, options?: NoInfer<VecMapOptions<K, V>>): VecMap<K, V>;
  /** Groups `items` into arrays by the key that `keyOf` gives, as `Map.groupBy` does. */
  static groupBy<K, T>(items: Iterable<T>, keyOf: (item: T, index: number) => K, options?: NoInfer<VecSetOptions<K>>): VecMap<K, T[]>;
  /** The value of the first key that equals `key`, or `undefined`. */
  get(key: K): V | undefined;
  has(key: K): boolean;
  /**
   * Sets `key`. A new key goes last. An equal one stays, in its place, and gets the value.
   *
   * @throws `TypeError` or `RangeError` if the key or the value is not of its declared kind.
   */
  set(key: K, value: V): this;
  /** Calls `visit` with each entry, in the order of iteration. */
  forEach(visit: (value: V, key: K, map: this) => void, thisArg?: unknown): void;
  /** Frees the map's memory at once. Any later use throws. Never required. */
  dispose(): void;
}
//#endregion
//#region src/engine/resources/keys.d.ts
declare const holds: unique symbol;
/** A symbol under which a `T` is kept. `Resources.token` makes one. */
type ResourceToken<T> = symbol & {
  readonly [holds]?: T;
};
/** A class, abstract or not, whose instances are of type `T`; or a token for one. */
type ResourceKey<T = unknown> = ResourceToken<T> | (abstract new (...parameters: never) => T) | (Function & {
  readonly prototype: T;
});
//#endregion
//#region src/engine/resources/borrows.d.ts
/** A resource that is lent for reading. No writer can borrow it until this is released. */
interface Borrow<T> extends Disposable {
  /** Throws once the borrow is released. */
  readonly value: T;
  /** Ends the borrow. A second call does nothing. */
  release(): void;
}
/** A resource that is lent to one writer, who may also replace it by assigning to `value`. */
interface BorrowMut<T> extends Borrow<T> {
  value: T;
}
//#endregion
//#region src/api/resources.d.ts
/** A key of a `Resources`, and its value. */
type ResourceEntry = [ResourceKey, unknown];
interface Resources extends ContentMethods<ResourceKey, unknown> {}
/**
 * One value for each class or token, in insertion order, typed by its key.
 *
 * A value can be borrowed by many readers or by one writer, for as long as it takes. While it is,
 * nothing can replace or remove it. `get` and iteration borrow nothing, and are never refused.
 */
declare class Resources extends Opaque {
  #private;
  constructor(entries?: Iterable<readonly [ResourceKey, unknown]> | null, options?: {
    capacity?: number | undefined;
  });
  /**
   * A new key for a value of type `T`, such as a number or an interface. Errors quote `name`.
   *
   * @example
   * const port = Resources.token('port')
   * new Resources().set(port, 8080).get(port) // => 8080
   */
  static token<T>(name?: string): ResourceToken<T>;
  get size(): number;
  /** How many resources fit before the collection next has to grow. */
  get capacity(): number;
  /** The value under `key`, or `undefined`. An instance of a subclass is under that subclass. */
  get<T>(key: ResourceKey<T>): T | undefined;
  has(key: ResourceKey): boolean;
  /**
   * Keeps `instance` under its own class.
   *
   * @throws `ERR_FERROMAP_BORROWED` if it would replace a borrowed value.
   *
   * @example
   * const resources = new Resources().insert(new Date(0))
   * resources.get(Date)?.getTime() // => 0
   */
  insert(instance: object): this;
  /**
   * Keeps `value` under a token or a class.
   *
   * @throws `ERR_FERROMAP_BORROWED` if it would replace a borrowed value.
   */
  set<T>(key: ResourceKey<T>, value: NoInfer<T>): this;
  /** Returns the value under `key`, after setting it to `value` if it was absent. */
  getOrInsert<T>(key: ResourceKey<T>, value: NoInfer<T>): T;
  /** Returns the value under `key`, after setting it to `compute(key)` if it was absent. */
  getOrInsertComputed<T>(key: ResourceKey<T>, compute: (key: ResourceKey<T>) => NoInfer<T>): T;
  /** Sets `key` to what `next` makes of its value, or of `undefined`, and returns that. */
  update<T>(key: ResourceKey<T>, next: (value: T | undefined, key: ResourceKey<T>) => NoInfer<T>): T;
  /** Sets each entry. If one is refused, or would replace a borrowed value, none is set. */
  extend(entries: Iterable<readonly [ResourceKey, unknown]>): this;
  /** As `extend` with the entries of `other`, which is left as it is. */
  merge(other: Resources): this;
  /**
   * Removes `key`, and returns whether it was present.
   *
   * @throws `ERR_FERROMAP_BORROWED` if it is borrowed.
   */
  delete(key: ResourceKey): boolean;
  /**
   * Removes `key` and returns its value, or `undefined`.
   *
   * @throws `ERR_FERROMAP_BORROWED` if it is borrowed.
   */
  take<T>(key: ResourceKey<T>): T | undefined;
  /** Removes the entries that `keep` rejects. If it throws, or one of them is borrowed, all stay. */
  retain(keep: (value: unknown, key: ResourceKey) => unknown): this;
  /** Removes and returns the entries that `extract` accepts. All or none, as `retain`. */
  extractIf(extract: (value: unknown, key: ResourceKey) => unknown): ResourceEntry[];
  /**
   * Removes every entry, and returns them in order.
   *
   * @throws `ERR_FERROMAP_BORROWED` if any is borrowed.
   */
  drain(): ResourceEntry[];
  /**
   * Removes every entry.
   *
   * @throws `ERR_FERROMAP_BORROWED` if any is borrowed.
   */
  clear(): void;
  /**
   * Lends the value for reading.
   *
   * @throws `ERR_FERROMAP_NOT_FOUND` if it is absent, and `ERR_FERROMAP_BORROWED` if a writer has
   * it.
   *
   * @example
   * const resources = new Resources().insert(new Date(0))
   * const loan = resources.borrow(Date)
   * resources.tryBorrowMut(Date) // => undefined
   * loan.release()
   */
  borrow<T>(key: ResourceKey<T>): Borrow<T>;
  /**
   * Lends the value for writing.
   *
   * @throws `ERR_FERROMAP_NOT_FOUND` if it is absent, and `ERR_FERROMAP_BORROWED` if anyone has it.
   */
  borrowMut<T>(key: ResourceKey<T>): BorrowMut<T>;
  /** As `borrow`, but gives `undefined` where that throws. */
  tryBorrow<T>(key: ResourceKey<T>): Borrow<T> | undefined;
  /** As `borrowMut`, but gives `undefined` where that throws. */
  tryBorrowMut<T>(key: ResourceKey<T>): BorrowMut<T> | undefined;
  keys(): Iter<ResourceKey>;
  values(): Iter<unknown>;
  entries(): Iter<ResourceEntry>;
  /** A copy that shares the values, and has none borrowed. */
  clone(): this;
  /** Whether `other` has the same values under the same keys, in any order. */
  equals(other: Iterable<readonly [ResourceKey, unknown]> & {
    readonly size: number;
  }): boolean;
  /** The keys and the values, in order, as two arrays. */
  toColumns(): {
    keys: ResourceKey[];
    values: unknown[];
  };
  /** Makes room for that many more resources. */
  reserve(additional: number): this;
  /** Gives back spare memory, but keeps room for `min` resources. */
  shrinkToFit(min?: number): this;
  /** The bytes that the collection has allocated. The values themselves are not counted. */
  memoryUsage(): number;
  /** Drops the values, without disposing of them. Throws if any is borrowed, as does later use. */
  dispose(): void;
}
//#endregion
//#region src/engine/sorted/settings.d.ts
interface SortedSetOptions<K> extends SetOptions<K> {
  /** Orders the keys, in place of their natural order: negative if `a` comes first, 0 if equal. */
  compare?: ((a: K, b: K) => number) | undefined;
}
interface SortedMapOptions<K, V> extends SortedSetOptions<K>, MapOptions<K, V> {}
interface PgmMapOptions<K, V> extends MapOptions<K, V> {
  /** How far the index may be from a key's rank. Larger is smaller and slower. 64 by default. */
  epsilon?: number | undefined;
  /** The same for the upper levels of the index. 4 by default. */
  epsilonRecursive?: number | undefined;
}
/** What a key can be compared with: another key, or for bigints any number too. */
type Bound<K> = K | (K extends bigint ? number : never);
/** The keys that meet every bound that is given. */
interface KeyRange<K> {
  gte?: Bound<K> | undefined;
  gt?: Bound<K> | undefined;
  lte?: Bound<K> | undefined;
  lt?: Bound<K> | undefined;
  /** Whether to go from the greatest key down. */
  reverse?: boolean | undefined;
}
//#endregion
//#region src/api/methods/sorted-ranks.d.ts
/** What any collection in key order can do. The keys of a set are its items. */
declare abstract class RankMethods<K> {
  /** The key with that rank, or `undefined`. A negative one counts from the end. */
  keyAt(index: number): K | undefined;
  /** The rank of `key`, or -1 if it is absent. */
  indexOf(key: K): number;
  /**
   * How many keys are below `key`.
   *
   * @throws If `key` has no order among the keys, as every bound does.
   *
   * @example
   * const map = new SortedMap([[10, 'a'], [20, 'b'], [30, 'c']])
   * map.lowerBound(20) // => 1
   * map.upperBound(20) // => 2
   */
  lowerBound(key: Bound<K>): number;
  /** How many keys are below `key` or equal to it. */
  upperBound(key: Bound<K>): number;
  /**
   * How many entries `range` would give, without visiting them. O(log n).
   *
   * @throws If a bound has no order among the keys: `NaN`, or of another type.
   *
   * @example
   * const map = new SortedMap([[10, 'a'], [20, 'b'], [30, 'c']])
   * map.countRange({ gte: 15, lte: 30 }) // => 2
   */
  countRange(range?: KeyRange<K>): number;
  /** `indexOf` for each key, at the start of `out` or in a new array. */
  indexOfMany(keys: ArrayLike<K>, out?: Int32Array): Int32Array;
  /**
   * `lowerBound` for each key, at the start of `out` or in a new array.
   *
   * @throws `RangeError` if `out` is too short, and as `lowerBound` does for a key.
   *
   * @example
   * const map = new SortedMap([[10, 'a'], [20, 'b'], [30, 'c']])
   * map.lowerBoundMany([5, 20, 99]) // => Int32Array.of(0, 1, 3)
   */
  lowerBoundMany(keys: ArrayLike<Bound<K>>, out?: Int32Array): Int32Array;
  /** `upperBound` for each key, at the start of `out` or in a new array. */
  upperBoundMany(keys: ArrayLike<Bound<K>>, out?: Int32Array): Int32Array;
  /** A new collection of the entries with ranks from `start` up to `end`, taken as by an array's `slice`. */
  slice(start?: number, end?: number): this;
  /** A new collection with the same entries and options. */
  clone(): this;
  /** The bytes that it has allocated. What undeclared keys and values refer to is not counted. */
  memoryUsage(): number;
  /** Frees its memory at once. Any later use throws. Never required. */
  dispose(): void;
}
//#endregion
//#region src/api/methods/sorted-reads.d.ts
interface SortedReadMethods<K, V> extends RankMethods<K> {}
/** What `SortedMap`, `FrozenMap`, `EytzingerMap` and `PgmMap` can all do. */
declare abstract class SortedReadMethods<K, V> {
  get size(): number;
  /** The value of `key`, or `undefined`. */
  get(key: K): V | undefined;
  has(key: K): boolean;
  /** The keys in ascending order. */
  keys(): Iter<K>;
  /** The values in the order of their keys. */
  values(): Iter<V>;
  /** The entries in the order of their keys. */
  entries(): Iter<[K, V]>;
  /** Calls `visit` with each entry, in the order of their keys. */
  forEach(visit: (value: V, key: K, map: this) => void, thisArg?: unknown): void;
  /** The entry with the least key, or `undefined`. */
  first(): [K, V] | undefined;
  /** The entry with the greatest key, or `undefined`. */
  last(): [K, V] | undefined;
  /** The entry with that rank, or `undefined`. A negative one counts from the end. */
  at(index: number): [K, V] | undefined;
  /** The value of `at(index)`. */
  valueAt(index: number): V | undefined;
  /**
   * The entry with the greatest key that is not above `key`, or `undefined`.
   *
   * @throws If `key` has no order among the keys: `NaN`, or of another type.
   *
   * @example
   * const map = new SortedMap([[10, 'a'], [20, 'b'], [30, 'c']])
   * map.floor(25) // => [20, 'b']
   * map.floor(5) // => undefined
   */
  floor(key: Bound<K>): [K, V] | undefined;
  /** The entry with the least key that is not below `key`, or `undefined`. */
  ceiling(key: Bound<K>): [K, V] | undefined;
  /** The entry with the greatest key below `key`, or `undefined`. */
  lower(key: Bound<K>): [K, V] | undefined;
  /** The entry with the least key above `key`, or `undefined`. */
  higher(key: Bound<K>): [K, V] | undefined;
  /**
   * The entries whose keys meet every bound. O(log n) to start, then O(1) for each.
   *
   * @throws If a bound has no order among the keys: `NaN`, or of another type.
   *
   * @example
   * const map = new SortedMap([[10, 'a'], [20, 'b'], [30, 'c']])
   * Array.from(map.range({ gt: 10, reverse: true })) // => [[30, 'c'], [20, 'b']]
   */
  range(range?: KeyRange<K>): Iter<[K, V]>;
  /**
   * Calls `visit` with each entry that `range` would give, at a fraction of an iterator's cost.
   *
   * @throws If a bound has no order among the keys: `NaN`, or of another type.
   *
   * @example
   * const map = new SortedMap([[10, 'a'], [20, 'b'], [30, 'c']])
   * let text = ''
   * map.forEachInRange({ lt: 30 }, (value) => (text += value))
   * text // => 'ab'
   */
  forEachInRange(range: KeyRange<K>, visit: (value: V, key: K, map: this) => void): void;
  /**
   * The first entry for whose key `locate` gives 0, or `undefined`.
   *
   * `locate` must be negative for keys below the target and positive for those above. O(log n) calls.
   *
   * @example
   * const map = new SortedMap([['ant', 1], ['bee', 2], ['bug', 3]])
   * map.findBy((key) => key[0].localeCompare('b')) // => ['bee', 2]
   */
  findBy(locate: (key: K) => number): [K, V] | undefined;
  /**
   * A new map with the keys of both. A key that both have gets `merge(mine, theirs, key)`, or else
   * their value. O(n + m) if `other` is sorted the same way.
   *
   * @example
   * const stock = new SortedMap([['a', 1], ['b', 2]])
   * stock.union([['b', 5]], (mine, theirs) => mine + theirs).get('b') // => 7
   */
  union(other: Iterable<readonly [K, V]>, merge?: (mine: V, theirs: V, key: K) => V): this;
  /** As `union`, but with only the keys that both have. O(m log n) if one map is much smaller. */
  intersection(other: Iterable<readonly [K, V]>, merge?: (mine: V, theirs: V, key: K) => V): this;
  /** A new map without the keys of `other`. O(n + m) if `other` is sorted the same way. */
  difference(other: Iterable<readonly [K, unknown]>): this;
}
//#endregion
//#region src/api/methods/sorted-snapshots.d.ts
/** What `FrozenMap`, `EytzingerMap` and `PgmMap` can all do. */
declare abstract class SnapshotMethods<K, V> {
  /**
   * Writes a snapshot of the map as it is now. A failure or a crash leaves the old file whole.
   *
   * Rejects, naming the key, if a value cannot be saved.
   */
  save(path: FilePath): Promise<void>;
  /** The bytes that `save` would write. */
  toBuffer(): Uint8Array;
  /**
   * A snapshot to post to workers, where `fromBuffer` reads it in place. It must not be written to.
   *
   * Gives the same buffer for as long as the contents are the same. O(n).
   */
  share(): SharedArrayBuffer;
}
//#endregion
//#region src/api/eytzinger-map.d.ts
interface EytzingerMap<K, V> extends SortedReadMethods<K, V>, SnapshotMethods<K, V>, ContentMethods<K, V>, BatchReadMethods<K, V> {}
/** A sorted map with fixed keys, searched in Eytzinger order, and values that can be replaced. */
declare class EytzingerMap<K, V> extends Opaque implements ReadonlyMap<K, V> {
  #private;
  /** The last of equal keys wins. O(n log n), or O(n) if the entries are sorted. */
  constructor(entries?: Iterable<readonly [K, V]> | null, options?: NoInfer<SortedMapOptions<K, V>>);
  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * EytzingerMap.typed({ keys: 'u32', values: 'string' }) // EytzingerMap<number, string>
   */
  static typed<K, V, Keys extends KeyKind = 'any', Values extends ValueKind = 'any'>(options: WithKinds<SortedMapOptions<KindType<Keys, K>, KindType<Values, V>>, Keys, Values>, entries?: Iterable<readonly [KindType<Keys, K>, KindType<Values, V>]> | null): EytzingerMap<KindType<Keys, K>, KindType<Values, V>>;
  /**
   * A map of entries whose keys ascend, with no duplicates. O(n).
   *
   * @throws `ERR_FERROMAP_UNSORTED` if they do not.
   */
  static fromSorted<K, V>(entries: Iterable<readonly [K, V]>, options?: NoInfer<SortedMapOptions<K, V>>): EytzingerMap<K, V>;
  /** A map from each key to the value at the same index. The last of equal keys wins. */
  static fromColumns<K, V>(keys: ArrayLike<K>, values: ArrayLike<V>, options?: NoInfer<SortedMapOptions<K, V>>): EytzingerMap<K, V>;
  /** Reads a file that `save` wrote into memory, off the event loop. */
  static load<K, V>(path: FilePath, options?: SnapshotOptions): Promise<EytzingerMap<K, V>>;
  /** Memory-maps a file that `save` wrote, so processes share one copy. Replace it only by renaming. */
  static open<K, V>(path: FilePath, options?: SnapshotOptions): EytzingerMap<K, V>;
  /** Reads the result of `share` in place, or a copy of the result of `toBuffer`. */
  static fromBuffer<K, V>(bytes: SnapshotBytes, options?: SnapshotOptions): EytzingerMap<K, V>;
  /**
   * Gives `key` a new value, and returns whether it is present. An absent key is not added.
   *
   * @example
   * const limits = new EytzingerMap([['a', 1]])
   * limits.replace('a', 2) // => true
   * limits.replace('b', 2) // => false
   */
  replace(key: K, value: V): boolean;
}
//#endregion
//#region src/api/frozen-map.d.ts
interface FrozenMap<K, V> extends SortedReadMethods<K, V>, SnapshotMethods<K, V>, ContentMethods<K, V>, BatchReadMethods<K, V> {}
/**
 * A sorted map that never changes, with the fastest index for its keys: a static B+ tree, and for
 * strings, bytes and tuples a hash table as well.
 *
 * @example
 * const bands = FrozenMap.fromColumns([0, 1000], ['free', 'standard'], { keys: 'u32' })
 * bands.floor(1200) // => [1000, 'standard']
 */
declare class FrozenMap<K, V> extends Opaque implements ReadonlyMap<K, V> {
  #private;
  /** The last of equal keys wins. O(n log n), or O(n) if the entries are sorted. */
  constructor(entries?: Iterable<readonly [K, V]> | null, options?: NoInfer<SortedMapOptions<K, V>>);
  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * FrozenMap.typed({ keys: 'u32', values: 'string' }) // FrozenMap<number, string>
   */
  static typed<K, V, Keys extends KeyKind = 'any', Values extends ValueKind = 'any'>(options: WithKinds<SortedMapOptions<KindType<Keys, K>, KindType<Values, V>>, Keys, Values>, entries?: Iterable<readonly [KindType<Keys, K>, KindType<Values, V>]> | null): FrozenMap<KindType<Keys, K>, KindType<Values, V>>;
  /**
   * A map of entries whose keys ascend, with no duplicates. O(n).
   *
   * @throws `ERR_FERROMAP_UNSORTED` if they do not.
   */
  static fromSorted<K, V>(entries: Iterable<readonly [K, V]>, options?: NoInfer<SortedMapOptions<K, V>>): FrozenMap<K, V>;
  /** A map from each key to the value at the same index. The last of equal keys wins. */
  static fromColumns<K, V>(keys: ArrayLike<K>, values: ArrayLike<V>, options?: NoInfer<SortedMapOptions<K, V>>): FrozenMap<K, V>;
  /** Reads a file that `save` wrote into memory, off the event loop. */
  static load<K, V>(path: FilePath, options?: SnapshotOptions): Promise<FrozenMap<K, V>>;
  /** Memory-maps a file that `save` wrote, so processes share one copy. Replace it only by renaming. */
  static open<K, V>(path: FilePath, options?: SnapshotOptions): FrozenMap<K, V>;
  /** Reads the result of `share` in place, or a copy of the result of `toBuffer`. */
  static fromBuffer<K, V>(bytes: SnapshotBytes, options?: SnapshotOptions): FrozenMap<K, V>;
  /** A new map with these entries too. They win over any with equal keys. */
  withEntries(entries: Iterable<readonly [K, V]>): this;
}
//#endregion
//#region src/api/methods/sorted-writes.d.ts
/** What `SortedMap` and `PgmMap` can both do. */
declare abstract class SortedWriteMethods<K, V> {
  /**
   * Sets `key`. An equal key that is present stays, and takes the value. O(log n).
   *
   * @throws If the key or the value is not of its declared kind, or the key has no order among the
   * others.
   */
  set(key: K, value: V): this;
  /** Removes `key`, and returns whether it was present. O(log n). */
  delete(key: K): boolean;
  /**
   * Removes the entries that `range` would give, and returns how many. O(log n), and amortised O(1)
   * for each.
   *
   * @throws If a bound has no order among the keys. Nothing is removed.
   *
   * @example
   * const hits = new SortedMap([[10, 'a'], [20, 'b'], [30, 'c']])
   * hits.deleteRange({ lte: 20 }) // => 2
   * hits.first() // => [30, 'c']
   */
  deleteRange(range: KeyRange<K>): number;
  /** Removes every entry, and gives back their memory. */
  clear(): void;
  /**
   * Removes the entry with that rank, and returns it. O(log n).
   *
   * @throws `RangeError` if no entry has that rank. A negative one does not count from the end.
   */
  deleteAt(index: number): [K, V];
  /** Removes the entry with the least key, and returns it, or `undefined`. */
  shift(): [K, V] | undefined;
  /** Removes the entry with the greatest key, and returns it, or `undefined`. */
  pop(): [K, V] | undefined;
}
//#endregion
//#region src/api/pgm-map.d.ts
interface PgmMap<K, V> extends SortedReadMethods<K, V>, SortedWriteMethods<K, V>, SnapshotMethods<K, V>, ContentMethods<K, V>, BatchReadMethods<K, V>, BatchWriteMethods<K, V>, UpdateMethods<K, V>, RemovalMethods<K, V> {}
/**
 * A sorted map with a learned index: line segments that predict each key's rank to within `epsilon`.
 *
 * It suits large tables that seldom change. The first insert or delete moves the entries to a B+ tree,
 * in O(n). Calls then take O(log n), until a long run of reads rebuilds the index.
 */
declare class PgmMap<K, V> extends Opaque implements ReadonlyMap<K, V> {
  #private;
  /** The last of equal keys wins. O(n log n), or O(n) if the entries are sorted. */
  constructor(entries?: Iterable<readonly [K, V]> | null, options?: NoInfer<PgmMapOptions<K, V>>);
  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * PgmMap.typed({ keys: 'u32', values: 'string' }) // PgmMap<number, string>
   */
  static typed<K, V, Keys extends KeyKind = 'any', Values extends ValueKind = 'any'>(options: WithKinds<PgmMapOptions<KindType<Keys, K>, KindType<Values, V>>, Keys, Values>, entries?: Iterable<readonly [KindType<Keys, K>, KindType<Values, V>]> | null): PgmMap<KindType<Keys, K>, KindType<Values, V>>;
  /**
   * A map of entries whose keys ascend, with no duplicates. O(n).
   *
   * @throws `ERR_FERROMAP_UNSORTED` if they do not.
   */
  static fromSorted<K, V>(entries: Iterable<readonly [K, V]>, options?: NoInfer<PgmMapOptions<K, V>>): PgmMap<K, V>;
  /** A map from each key to the value at the same index. The last of equal keys wins. */
  static fromColumns<K, V>(keys: ArrayLike<K>, values: ArrayLike<V>, options?: NoInfer<PgmMapOptions<K, V>>): PgmMap<K, V>;
  /** Reads a file that `save` wrote into memory, off the event loop. */
  static load<K, V>(path: FilePath, options?: SnapshotOptions): Promise<PgmMap<K, V>>;
  /** Memory-maps a file that `save` wrote, so processes share one copy. Replace it only by renaming. */
  static open<K, V>(path: FilePath, options?: SnapshotOptions): PgmMap<K, V>;
  /** Reads the result of `share` in place, or a copy of the result of `toBuffer`. */
  static fromBuffer<K, V>(bytes: SnapshotBytes, options?: SnapshotOptions): PgmMap<K, V>;
  /** How far the index may be from a key's rank. */
  get epsilon(): number;
  /** The same for the upper levels of the index. */
  get epsilonRecursive(): number;
  /** How many segments cover the keys. After writes, this, `height` and `indexBytes` rebuild the index. */
  get segmentCount(): number;
  /** How many levels of segments the index has. */
  get height(): number;
  /** The size of the index, without the keys and values. */
  get indexBytes(): number;
  /** Rebuilds the index after writes, which gives back the memory that they took. O(n). */
  shrinkToFit(): this;
}
//#endregion
//#region src/engine/sorted/saved.d.ts
interface SortedLoadOptions<K> extends SnapshotOptions {
  /** The comparator that it was saved with, if it had one. */
  compare?: ((a: K, b: K) => number) | undefined;
}
//#endregion
//#region src/api/sorted-map.d.ts
interface MergeOptions<K, V> {
  /** Whether to add an entry whose key is new. By default all are added. */
  filter?: ((value: V, key: K) => unknown) | undefined;
  /** The value for a key that both maps have. By default theirs wins. */
  merge?: ((mine: V, theirs: V, key: K) => V) | undefined;
}
interface SortedMap<K, V> extends SortedReadMethods<K, V>, SortedWriteMethods<K, V>, ContentMethods<K, V>, BatchReadMethods<K, V>, BatchWriteMethods<K, V>, UpdateMethods<K, V>, RemovalMethods<K, V>, CapacityMethods, SaveMethods {
  /** Calls `visit` with each entry, in the order of their keys. */
  forEach(visit: (value: V, key: K, map: this) => void, thisArg?: unknown): void;
}
/**
 * A `Map` that keeps its keys in ascending order, with ranges and ranks.
 *
 * It is a B+ tree, so a write is O(log n). An iterator goes on from the last key it gave,
 * whatever has changed since.
 *
 * @example
 * const tiers = new SortedMap([[100, 'pro'], [0, 'free']])
 * tiers.floor(42) // => [0, 'free']
 * tiers.indexOf(100) // => 1
 */
declare class SortedMap<K, V> extends Map<K, V> {
  #private;
  /** The last of equal keys wins. O(n log n), or O(n) if the entries are sorted. */
  constructor(entries?: Iterable<readonly [K, V]> | null, options?: NoInfer<SortedMapOptions<K, V>>);
  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * SortedMap.typed({ keys: 'u32', values: 'string' }) // SortedMap<number, string>
   */
  static typed<K, V, Keys extends KeyKind = 'any', Values extends ValueKind = 'any'>(options: WithKinds<SortedMapOptions<KindType<Keys, K>, KindType<Values, V>>, Keys, Values>, entries?: Iterable<readonly [KindType<Keys, K>, KindType<Values, V>]> | null): SortedMap<KindType<Keys, K>, KindType<Values, V>>;
  /**
   * A map of entries whose keys ascend, with no duplicates. O(n).
   *
   * @throws `ERR_FERROMAP_UNSORTED` if they do not.
   */
  static fromSorted<K, V>(entries: Iterable<readonly [K, V]>, options?: NoInfer<SortedMapOptions<K, V>>): SortedMap<K, V>;
  /** A map from each key to the value at the same index. The last of equal keys wins. */
  static fromColumns<K, V>(keys: ArrayLike<K>, values: ArrayLike<V>, options?: NoInfer<SortedMapOptions<K, V>>): SortedMap<K, V>;
  /**
   * Reads a file that `save` wrote, off the event loop, and then builds the map. O(n).
   *
   * @throws `ERR_FERROMAP_INVALID_OPTION` if `compare` is given for a map that had none, or the reverse.
   */
  static load<K, V>(path: FilePath, options?: SortedLoadOptions<K>): Promise<SortedMap<K, V>>;
  /** `load`, for the result of `toBuffer`. It keeps no reference to the bytes. */
  static fromBuffer<K, V>(bytes: SnapshotBytes, options?: SortedLoadOptions<K>): SortedMap<K, V>;
  /** The value of `key`, or `undefined`. */
  get(key: K): V | undefined;
  /**
   * Sets `key`. An equal key that is present stays, and takes the value. O(log n).
   *
   * @throws If the key or the value is not of its declared kind, or the key has no order among the
   * others.
   */
  set(key: K, value: V): this;
  /**
   * Adds the entry if `key` is above every key present, and returns whether it did.
   *
   * @example
   * const map = new SortedMap([[10, 'a'], [20, 'b'], [30, 'c']])
   * map.tryAppend(25, 'late') // => false
   * map.tryAppend(40, 'd') // => true
   */
  tryAppend(key: K, value: V): boolean;
  /**
   * Merges `other` into this map. A new key is added if `filter` accepts it, and a key that both have
   * gets what `merge` gives. If a callback throws, or an entry is refused, nothing changes.
   *
   * The lesser of O(n + m) and O(m log n), if `other` is sorted the same way.
   *
   * @example
   * const best = new SortedMap([['a', 5]])
   * best.mergeWith([['a', 3], ['b', 1]], { merge: (mine, theirs) => Math.max(mine, theirs) })
   * best.toJSON() // => [['a', 5], ['b', 1]]
   */
  mergeWith(other: Iterable<readonly [K, V]>, options?: MergeOptions<K, V>): this;
  /** A `FrozenMap` with the same entries, kinds and order. This map is left as it is. O(n). */
  freeze(): FrozenMap<K, V>;
}
//#endregion
//#region src/api/sorted-set.d.ts
interface SortedSet<T> extends SetMethods<T>, RankMethods<T>, CapacityMethods, SaveMethods {
  /** Whether `other` has every item of this set. */
  isSubsetOf(other: SetLike<unknown>): boolean;
  /** Whether this set has every item of `other`. */
  isSupersetOf(other: SetLike<unknown>): boolean;
  /** Whether no item is in both. */
  isDisjointFrom(other: SetLike<unknown>): boolean;
}
/**
 * A `Set` that keeps its items in ascending order, with ranges, ranks and the set methods.
 *
 * It is the B+ tree of a `SortedMap`, without the values. A write is O(log n), and an iterator goes
 * on from the last item it gave, whatever has changed since.
 *
 * @example
 * const free = new SortedSet([8080, 3000, 9090])
 * free.ceiling(4000) // => 8080
 * Array.from(free.range({ lt: 9000 })) // => [3000, 8080]
 */
declare class SortedSet<T> extends Set<T> {
  #private;
  /** O(n log n), or O(n) if the items are sorted. */
  constructor(items?: Iterable<T> | null, options?: NoInfer<SortedSetOptions<T>>);
  /**
   * As the constructor, but it takes the types from the kinds.
   *
   * @example
   * SortedSet.typed({ keys: 'u32' }) // SortedSet<number>
   */
  static typed<T, Keys extends KeyKind = 'any'>(options: WithKinds<SortedSetOptions<KindType<Keys, T>>, Keys>, items?: Iterable<KindType<Keys, T>> | null): SortedSet<KindType<Keys, T>>;
  /**
   * A set of items that ascend, with no duplicates. O(n).
   *
   * @throws `ERR_FERROMAP_UNSORTED` if they do not.
   */
  static fromSorted<T>(items: Iterable<T>, options?: NoInfer<SortedSetOptions<T>>): SortedSet<T>;
  /**
   * Reads a file that `save` wrote, off the event loop, and then builds the set. O(n).
   *
   * @throws `ERR_FERROMAP_INVALID_OPTION` if `compare` is given for a set that had none, or the reverse.
   */
  static load<T>(path: FilePath, options?: SortedLoadOptions<T>): Promise<SortedSet<T>>;
  /** `load`, for the result of `toBuffer`. It keeps no reference to the bytes. */
  static fromBuffer<T>(bytes: SnapshotBytes, options?: SortedLoadOptions<T>): SortedSet<T>;
  get size(): number;
  has(item: T): boolean;
  /** The items in ascending order. */
  values(): Iter<T>;
  entries(): Iter<[T, T]>;
  /** Calls `visit` with each item, in ascending order. */
  forEach(visit: (item: T, sameItem: T, set: this) => void, thisArg?: unknown): void;
  /** The item with that rank, or `undefined`. A negative one counts from the end. O(log n). */
  at(index: number): T | undefined;
  /** The greatest item that is not above `item`, or `undefined`. */
  floor(item: Bound<T>): T | undefined;
  /** The least item that is not below `item`, or `undefined`. */
  ceiling(item: Bound<T>): T | undefined;
  /** The greatest item below `item`, or `undefined`. */
  lower(item: Bound<T>): T | undefined;
  /** The least item above `item`, or `undefined`. */
  higher(item: Bound<T>): T | undefined;
  /** The items that meet every bound. O(log n) to start, then O(1) for each. */
  range(range?: KeyRange<T>): Iter<T>;
  /** Calls `visit` with each item that `range` would give. */
  forEachInRange(range: KeyRange<T>, visit: (item: T, sameItem: T, set: this) => void): void;
  /**
   * The first item for which `locate` gives 0, or `undefined`.
   *
   * `locate` must be negative for items below the target and positive for those above. O(log n) calls.
   */
  findBy(locate: (item: T) => number): T | undefined;
  /** Copies of the items, in order, as both keys and values: typed arrays for the numeric kinds. */
  toColumns<Item = T>(this: ReadonlySet<Item>): Columns<Item, Item>;
  /**
   * Adds `item`, unless an equal one is present. O(log n).
   *
   * @throws If `item` is not of the declared kind, or has no order among the items.
   */
  add(item: T): this;
  /** Adds each item. If one is refused, or the iterable throws, none is added. */
  extend(items: Iterable<T>): this;
  /** Removes `item`, and returns whether it was present. O(log n). */
  delete(item: T): boolean;
  /** Removes the stored item that equals `item` and returns it, or `undefined`. */
  take(item: T): T | undefined;
  /**
   * Removes the item with that rank, and returns it. O(log n).
   *
   * @throws `RangeError` if there is none.
   */
  deleteAt(index: number): T;
  /**
   * Removes the items that `range` would give, and returns how many. O(log n), and amortised O(1)
   * for each.
   *
   * @throws If a bound has no order among the items. Nothing is removed.
   */
  deleteRange(range: KeyRange<T>): number;
  /** Removes every item, and gives back their memory. */
  clear(): void;
  /**
   * A new set, with the same options, of the items in either.
   *
   * Like the next three, it takes any set-like object, and is O(n + m) if that is a `SortedSet` with
   * the same options.
   *
   * @throws If an item of `other` could not be added.
   *
   * @example
   * Array.from(new SortedSet([3, 1]).union(new Set([2, 3]))) // => [1, 2, 3]
   */
  union(other: SetLike<T>): this;
  union<U>(other: SetLike<U>): SortedSet<T | U>;
  /** A new set, with the same options, of the items in both. O(m log n) if one is much smaller. */
  intersection(other: SetLike<T>): this;
  intersection<U>(other: SetLike<U>): SortedSet<T & U>;
  /** A new set, with the same options, of the items that `other` lacks. */
  difference(other: SetLike<unknown>): this;
  /** A new set, with the same options, of the items in just one of the two. */
  symmetricDifference(other: SetLike<T>): this;
  symmetricDifference<U>(other: SetLike<U>): SortedSet<T | U>;
}
//#endregion
//#region src/engine/shared/options.d.ts
/** Every kind of key that a `SharedMap` can have. */
type SharedKeyKind = Exclude<KeyKind, 'any'>;
/** Every kind of value that a `SharedMap` can have. */
type SharedValueKind = Exclude<ValueKind, 'any'>;
/** `keys`, `values`, `maxBytes` and `whenFull` are stored in the file, and read from it if left out. */
interface SharedMapOptions<Keys = SharedKeyKind, Values = SharedValueKind> {
  /** What the keys are. `'string'` by default. */
  keys?: Keys | undefined;
  /** What the values are. `'json'` by default. */
  values?: Values | undefined;
  /** The size of the file, from 16 KiB to 32 GiB. 16 MiB by default. */
  maxBytes?: number | undefined;
  /** Whether a write that finds no room throws, which is the default, or evicts other entries. */
  whenFull?: 'throw' | 'evict' | undefined;
  /** How many milliseconds an entry lasts, for the writes of this handle that name no `ttl`. */
  ttl?: number | undefined;
  /** How many milliseconds to wait for a lock. 1,000 by default. */
  timeout?: number | undefined;
  /** The permissions of a new file, whatever the umask. `0o600` by default. */
  mode?: number | undefined;
}
/** The options of a write to a `SharedMap`. */
interface SharedWriteOptions {
  /** This entry's lifetime in milliseconds, in place of the handle's. `Infinity` for none. */
  ttl?: number | undefined;
}
//#endregion
//#region src/api/shared-map.d.ts
/** The state of a `SharedMap`. The counts of events are those of all its users, since its creation. */
interface SharedMapStats {
  /** As `size`. */
  entries: number;
  /** What the entries take, with their headers. A full map has about 88% of `maxBytes`. */
  usedBytes: number;
  maxBytes: number;
  /** Entries that were removed to make room. */
  evictions: number;
  /** Expired entries whose room was reclaimed. */
  expirations: number;
  /** How often a shard was repaired, after a process died in a write, a machine crash or damage. */
  repairs: number;
}
interface SharedMap<K, V> extends ContentMethods<K, V> {}
/**
 * A map in a file, which all the processes and threads of a machine can read and write at once.
 *
 * Every call is synchronous, and each call on one key is atomic, even if its process is killed.
 * Any call can throw `ERR_FERROMAP_TIMEOUT`, if another process is stopped while it holds a lock.
 *
 * @example
 * const hits = SharedMap.open('hits.map', { values: 'u32' })
 * hits.increment('/docs') // => 1
 */
declare class SharedMap<K = string, V = unknown> extends Opaque {
  #private;
  private constructor();
  /**
   * Attaches to the map at `path`, and creates it if there is none. Any number may do so at once.
   *
   * The types follow from the kinds, or can be given: `SharedMap.open<string, Session>(path)`.
   * Types choose no kinds: for keys that are not strings, also pass the option `keys`.
   *
   * @throws `ERR_FERROMAP_INVALID_OPTION` if an option contradicts the file, and
   * `ERR_FERROMAP_NOT_A_SHARED_MAP` for any other kind of file, which is left as it is.
   */
  static open<Keys extends SharedKeyKind = 'string', Values extends SharedValueKind = 'json', Json = unknown>(path: FilePath, options?: SharedMapOptions<Keys, Values>): SharedMap<KindType<Keys>, KindType<Values, Json>>;
  static open<K, V>(path: FilePath, options?: SharedMapOptions<Exclude<KeyKindFor<K>, 'any'>, Exclude<ValueKindFor<V>, 'any'>>): SharedMap<K, V>;
  /**
   * Removes the map at `path`, even a damaged one, and returns whether there was one.
   *
   * Every handle on it, in any process, throws `ERR_FERROMAP_DESTROYED` from then on.
   *
   * @throws `ERR_FERROMAP_NOT_A_SHARED_MAP` for any other kind of file, which is left as it is.
   */
  static destroy(path: FilePath): boolean;
  /** How many entries there are. It counts an expired one until its room is reclaimed. */
  get size(): number;
  /** A copy of the value of `key`, or `undefined`. Eviction prefers entries that are not read. */
  get(key: K): V | undefined;
  /** Whether `key` is present and has not expired. It does not count as a read. */
  has(key: K): boolean;
  /**
   * Sets `key` to a copy of `value`, and starts its lifetime afresh.
   *
   * @throws `ERR_FERROMAP_FULL` if there is no room and the map does not evict. Nothing has changed.
   */
  set(key: K, value: V, options?: SharedWriteOptions): this;
  /**
   * Sets `key` unless it is present, and returns whether it did. Of many who try at once, one wins.
   *
   * @example
   * const jobs = SharedMap.open('jobs.map')
   * jobs.setIfAbsent('nightly', process.pid, { ttl: 60_000 }) // => true
   * jobs.setIfAbsent('nightly', process.pid, { ttl: 60_000 }) // => false
   */
  setIfAbsent(key: K, value: V, options?: SharedWriteOptions): boolean;
  /** The value of `key`, which is first set to `value` if it is absent. */
  getOrInsert(key: K, value: V, options?: SharedWriteOptions): V;
  /**
   * The value of `key`, which is first set to what `compute` returns if it is absent.
   *
   * Several processes may compute at once. They all get the value that was stored first.
   */
  getOrInsertComputed(key: K, compute: (key: K) => V, options?: SharedWriteOptions): V;
  /**
   * Adds `by`, 1 by default, to the number of `key`, and returns the sum. An absent key starts at 0.
   *
   * The `ttl` applies only when the key is created, so a count covers a fixed window of time.
   *
   * @throws `ERR_FERROMAP_OUT_OF_RANGE` if the sum does not fit the kind, or is a count past 2^53
   * that would be rounded, and `ERR_FERROMAP_INVALID_TYPE` if the value is not a number.
   */
  increment(this: SharedMap<K, bigint>, key: K, by?: bigint, options?: SharedWriteOptions): bigint;
  increment(key: K, by?: number, options?: SharedWriteOptions): number;
  /**
   * Sets `key` to `next` if its value is `expected`, and returns whether it did.
   *
   * `undefined` expects an absent key, and as `next` deletes it. Values compare as they are stored, so
   * JSON by its text. The entry keeps its deadline unless a `ttl` is given.
   *
   * @example
   * const orders = SharedMap.open('orders.map').set('a7', 'paid')
   * orders.compareAndSet('a7', 'paid', 'shipped') // => true
   * orders.compareAndSet('a7', 'paid', 'refunded') // => false
   */
  compareAndSet(key: K, expected: V | undefined, next: V | undefined, options?: SharedWriteOptions): boolean;
  /**
   * Sets `key` to what `change` makes of its value, or of `undefined`, and returns that.
   *
   * If another writer comes between, `change` runs again, so it should have no other effect. The entry
   * keeps its deadline unless a `ttl` is given.
   *
   * @throws `ERR_FERROMAP_TIMEOUT` if every attempt within the `timeout` met a conflict.
   */
  update(key: K, change: (value: V | undefined, key: K) => V, options?: SharedWriteOptions): V;
  /** Removes `key`, and returns whether it was present. */
  delete(key: K): boolean;
  /** Removes `key`, and returns its value or `undefined`. Of many who try at once, one gets it. */
  take(key: K): V | undefined;
  /** The milliseconds until `key` expires: `Infinity` if it never does, `undefined` if it is absent. */
  remainingTtl(key: K): number | undefined;
  /** Makes `key` expire in `ttl` milliseconds, or for `Infinity` never. Returns whether it is present. */
  setTtl(key: K, ttl: number): boolean;
  /** The value of each key, or `undefined`. Each is read atomically, but not all together. */
  getMany(keys: ArrayLike<K>): (V | undefined)[];
  /**
   * Does a `set` of each key and the value at the same index. If one is of the wrong kind or too
   * long, none is set. If the map runs out of room, those before stay set.
   */
  setMany(keys: ArrayLike<K>, values: ArrayLike<V>, options?: SharedWriteOptions): this;
  /** Removes each key, and returns how many were present. */
  deleteMany(keys: ArrayLike<K>): number;
  /** Removes every entry, for all users. What another writes meanwhile may stay. O(`maxBytes`). */
  clear(): void;
  /**
   * The entries, in no order. A key that is present throughout is seen exactly once.
   *
   * They are copied a few hundred at a time, so one may have changed or gone when it is yielded.
   */
  entries(): Iter<[K, V]>;
  /** The keys, as in `entries`. */
  keys(): Iter<K>;
  /** The values, as in `entries`. */
  values(): Iter<V>;
  /** How full the map is, and what has happened in it. */
  stats(): SharedMapStats;
  /** Detaches from the file, which stays. Any later use of this handle throws. Never required. */
  dispose(): void;
}
//#endregion
export {
  type BigIntArray,
  type Borrow,
  type BorrowMut,
  type Bound,
  type ChosenColumns,
  type ColumnOf,
  type Columns,
  type CorrectOptions,
  type Countable,
  Counter,
  type CounterOptions,
  type Counts,
  type EntryOptions,
  type EvictReason,
  EytzingerMap,
  type FetchOptions,
  type FilePath,
  type FrequencyOptions,
  FrozenMap,
  type HashedKey,
  IndexMap,
  IndexSet,
  IntMap,
  type IntMapOptions,
  type Iter,
  type KeyKind,
  type KeyKindFor,
  type KeyRange,
  type KindType,
  LinkedMap,
  type ListColumns,
  type ListReport,
  type Loader,
  LruCache,
  type LruCacheLoadOptions,
  type LruCacheOptions,
  type MapOptions,
  type MergeOptions,
  MultiMap,
  type NumberArray,
  OrderedMultiMap,
  PgmMap,
  type PgmMapOptions,
  type Progress,
  type ResourceEntry,
  type ResourceKey,
  type ResourceToken,
  Resources,
  type SetLike,
  type SetOptions,
  type SharedKeyKind,
  SharedMap,
  type SharedMapOptions,
  type SharedMapStats,
  type SharedValueKind,
  type SharedWriteOptions,
  type Signal,
  type SnapshotBytes,
  type SnapshotOptions,
  type SortedLoadOptions,
  SortedMap,
  type SortedMapOptions,
  SortedSet,
  type SortedSetOptions,
  SpellDict,
  type SpellDictOptions,
  type SuggestOptions,
  type Suggestion,
  type TextOptions,
  type TextReport,
  type Ties,
  TrieCounter,
  type TrieCounterOptions,
  type Tuple,
  type ValueKind,
  type ValueKindFor,
  VecMap,
  type VecMapOptions,
  VecSet,
  type VecSetOptions,
  type WithKinds,
};
