import { checkArrayLength } from '../../base/limits'
import type { BatchReader, BatchWriter } from '../../engine/slots/batch-engine'
import { readSlots } from '../../engine/slots/columns/any'
import { readList } from '../../engine/slots/columns/batch'
import { writeValues } from '../../engine/slots/columns/output'
import type { BigIntArray, Columns, NumberArray } from '../../engine/slots/kinds'
import { ENGINE } from './symbols'

/** The methods that read many entries in one call. */
export abstract class BatchReadMethods<K, V> {
  /** @internal */
  abstract get [ENGINE](): BatchReader<K, V>

  /**
   * The value of each key, or `undefined`.
   *
   * @example
   * const map = new IndexMap([['a', 1], ['b', 2], ['c', 3]])
   * map.getMany(['c', 'z']) // => [3, undefined]
   */
  getMany(keys: ArrayLike<K>): (V | undefined)[] {
    const engine = this[ENGINE]
    checkArrayLength(readList(keys, 'the keys')[1])
    return engine.readMany(keys, readSlots)
  }

  /**
   * Writes the value of each key, or `missing`, to the start of `out`, and returns `out`.
   *
   * @throws If `out` is too short or cannot hold a result exactly. Nothing is written.
   *
   * @example
   * const scores = IndexMap.typed({ keys: 'u32', values: 'f64' }, [[7, 0.5]])
   * scores.getManyInto(Uint32Array.of(7, 8), new Float64Array(2), -1) // => Float64Array.of(0.5, -1)
   */
  getManyInto<Out extends NumberArray>(keys: ArrayLike<K>, out: Out, missing: number): Out
  getManyInto<Out extends BigIntArray>(keys: ArrayLike<K>, out: Out, missing: bigint): Out
  getManyInto(keys: ArrayLike<K>, out: NumberArray | BigIntArray, missing: unknown): unknown {
    return this[ENGINE].readMany(keys, (values, slots) => writeValues(values, slots, out, missing))
  }

  /**
   * Whether `other` has the same entries, with the keys in any order. Values compare as `Map`
   * compares keys, but by content if their kind is `'bytes'` or `'json'`.
   */
  equals(other: Iterable<readonly [K, V]> & { readonly size: number }): boolean {
    return this[ENGINE].hasSameEntries(other)
  }

  /**
   * Copies of the keys and the values, in order: typed arrays for the numeric kinds.
   *
   * @example
   * const scores = IndexMap.typed({ keys: 'string', values: 'f64' }, [['a', 0.5]])
   * scores.toColumns() // => { keys: ['a'], values: Float64Array.of(0.5) }
   */
  toColumns<Key = K, Value = V>(this: Iterable<[Key, Value]>): Columns<Key, Value>
  toColumns(): unknown {
    return this[ENGINE].toColumns()
  }
}

/** The methods that write many entries in one call. */
export abstract class BatchWriteMethods<K, V> {
  /** @internal */
  abstract get [ENGINE](): BatchWriter<K, V>

  /**
   * Does a `set` of each key and the value at the same index. If one is refused, none is set.
   *
   * @throws `RangeError` if the two lengths differ, and as `set` does for a key or a value.
   *
   * @example
   * const map = new IndexMap([['a', 1], ['b', 2], ['c', 3]])
   * map.setMany(['a', 'd'], [10, 40]).getMany(['a', 'd']) // => [10, 40]
   */
  setMany(keys: ArrayLike<K>, values: ArrayLike<V>): this {
    this[ENGINE].setMany(keys, values)
    return this
  }

  /** Adds entries as the constructor does. If one is refused, or the iterable throws, none is added. */
  extend(entries: Iterable<readonly [K, V]>): this {
    this[ENGINE].extend(entries)
    return this
  }

  /** Removes each key, and returns how many were present. */
  deleteMany(keys: ArrayLike<K>): number {
    return this[ENGINE].deleteMany(keys)
  }
}
