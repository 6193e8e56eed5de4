import { checkFunction, forEachEntry, readOptions } from '../base/checks'
import { coded, wrongType } from '../base/errors'
import type { Iter } from '../engine/entries/iterator-base'
import { type Borrow, type BorrowMut, Borrows } from '../engine/resources/borrows'
import {
  type ResourceKey,
  type ResourceToken,
  checkResourceKey,
  classOf,
  nameOf,
} from '../engine/resources/keys'
import { IndexMap } from './index-map'
import { Opaque } from './interop/opaque'
import { spawn } from './methods/construct'
import { ContentMethods } from './methods/contents'
import { include } from './methods/include'

/** A key of a `Resources`, and its value. */
export type ResourceEntry = [ResourceKey, unknown]

export interface Resources extends ContentMethods<ResourceKey, unknown> {}

/**
 * One value for each class or token, in insertion order, typed by its key.
 *
 * A value can be borrowed by many readers or by one writer, for as long as it takes. While it is,
 * nothing can replace or remove it. `get` and iteration borrow nothing, and are never refused.
 */
export class Resources extends Opaque {
  readonly #values: IndexMap<ResourceKey, unknown>
  readonly #borrows = new Borrows()

  constructor(
    entries?: Iterable<readonly [ResourceKey, unknown]> | null,
    options?: { capacity?: number | undefined },
  ) {
    super()
    this.#values = new IndexMap(undefined, readOptions(options, ['capacity']))
    if (entries !== undefined && entries !== null) this.extend(entries)
  }

  /**
   * A new key for a value of type `T`, such as a number or an interface. Errors quote `name`.
   *
   * @example
   * const port = Resources.token('port')
   * new Resources().set(port, 8080).get(port) // => 8080
   */
  static token<T>(name?: string): ResourceToken<T> {
    if (name === undefined || typeof name === 'string') return Symbol(name)
    throw wrongType('the name of a token', 'a string', name)
  }

  get size(): number {
    return this.#values.size
  }

  /** How many resources fit before the collection next has to grow. */
  get capacity(): number {
    return this.#values.capacity
  }

  /** The value under `key`, or `undefined`. An instance of a subclass is under that subclass. */
  get<T>(key: ResourceKey<T>): T | undefined {
    return this.#values.get(key) as T | undefined
  }

  has(key: ResourceKey): boolean {
    return this.#values.has(key)
  }

  /**
   * Keeps `instance` under its own class.
   *
   * @throws `ERR_FERROMAP_BORROWED` if it would replace a borrowed value.
   *
   * @example
   * const resources = new Resources().insert(new Date(0))
   * resources.get(Date)?.getTime() // => 0
   */
  insert(instance: object): this {
    this.#write(classOf(instance), instance)
    return this
  }

  /**
   * Keeps `value` under a token or a class.
   *
   * @throws `ERR_FERROMAP_BORROWED` if it would replace a borrowed value.
   */
  set<T>(key: ResourceKey<T>, value: NoInfer<T>): this {
    this.#write(key, value)
    return this
  }

  #checkWritable(key: ResourceKey): void {
    checkResourceKey(key)
    this.#borrows.checkFree(key, 'replaced')
  }

  #write<T>(key: ResourceKey, value: T): T {
    this.#checkWritable(key)
    this.#values.set(key, value)
    return value
  }

  /** Returns the value under `key`, after setting it to `value` if it was absent. */
  getOrInsert<T>(key: ResourceKey<T>, value: NoInfer<T>): T {
    return this.getOrInsertComputed(key, () => value)
  }

  /** Returns the value under `key`, after setting it to `compute(key)` if it was absent. */
  getOrInsertComputed<T>(key: ResourceKey<T>, compute: (key: ResourceKey<T>) => NoInfer<T>): T {
    checkResourceKey(key)
    checkFunction('the callback', compute)
    return this.#values.has(key) ? (this.#values.get(key) as T) : this.#write(key, compute(key))
  }

  /** Sets `key` to what `next` makes of its value, or of `undefined`, and returns that. */
  update<T>(
    key: ResourceKey<T>,
    next: (value: T | undefined, key: ResourceKey<T>) => NoInfer<T>,
  ): T {
    this.#checkWritable(key)
    checkFunction('the callback', next)
    return this.#write(key, next(this.#values.get(key) as T | undefined, key))
  }

  /** Sets each entry. If one is refused, or would replace a borrowed value, none is set. */
  extend(entries: Iterable<readonly [ResourceKey, unknown]>): this {
    const read = new IndexMap<ResourceKey, unknown>()
    forEachEntry(entries, (key, value) => (checkResourceKey(key), read.set(key, value)))
    for (const key of read.keys()) this.#checkWritable(key)
    this.#values.extend(read)
    return this
  }

  /** As `extend` with the entries of `other`, which is left as it is. */
  merge(other: Resources): this {
    if (other instanceof Resources) return this.extend(other)
    throw wrongType('the other collection', 'a Resources', other)
  }

  /**
   * Removes `key`, and returns whether it was present.
   *
   * @throws `ERR_FERROMAP_BORROWED` if it is borrowed.
   */
  delete(key: ResourceKey): boolean {
    this.#borrows.checkFree(key, 'removed')
    return this.#values.delete(key)
  }

  /**
   * Removes `key` and returns its value, or `undefined`.
   *
   * @throws `ERR_FERROMAP_BORROWED` if it is borrowed.
   */
  take<T>(key: ResourceKey<T>): T | undefined {
    this.#borrows.checkFree(key, 'removed')
    return this.#values.take(key) as T | undefined
  }

  /** Removes the entries that `keep` rejects. If it throws, or one of them is borrowed, all stay. */
  retain(keep: (value: unknown, key: ResourceKey) => unknown): this {
    checkFunction('the callback', keep)
    this.extractIf((value, key) => !keep(value, key))
    return this
  }

  /** Removes and returns the entries that `extract` accepts. All or none, as `retain`. */
  extractIf(extract: (value: unknown, key: ResourceKey) => unknown): ResourceEntry[] {
    checkFunction('the callback', extract)
    const extracted = this.#values.toJSON().filter(([key, value]) => extract(value, key))
    for (const [key] of extracted) this.#borrows.checkFree(key, 'removed')
    for (const [key] of extracted) this.#values.delete(key)
    return extracted
  }

  /**
   * Removes every entry, and returns them in order.
   *
   * @throws `ERR_FERROMAP_BORROWED` if any is borrowed.
   */
  drain(): ResourceEntry[] {
    this.#borrows.checkAllFree('removed')
    return this.#values.drain()
  }

  /**
   * Removes every entry.
   *
   * @throws `ERR_FERROMAP_BORROWED` if any is borrowed.
   */
  clear(): void {
    this.drain()
  }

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
  borrow<T>(key: ResourceKey<T>): Borrow<T> {
    return this.tryBorrow(key) ?? this.#refuse(key, 'borrowed')
  }

  /**
   * Lends the value for writing.
   *
   * @throws `ERR_FERROMAP_NOT_FOUND` if it is absent, and `ERR_FERROMAP_BORROWED` if anyone has it.
   */
  borrowMut<T>(key: ResourceKey<T>): BorrowMut<T> {
    return this.tryBorrowMut(key) ?? this.#refuse(key, 'borrowed for writing')
  }

  /** As `borrow`, but gives `undefined` where that throws. */
  tryBorrow<T>(key: ResourceKey<T>): Borrow<T> | undefined {
    return this.#lend(key, undefined)
  }

  /** As `borrowMut`, but gives `undefined` where that throws. */
  tryBorrowMut<T>(key: ResourceKey<T>): BorrowMut<T> | undefined {
    return this.#lend(key, (value) => void this.#values.set(key, value))
  }

  #lend<T>(key: ResourceKey<T>, write: ((value: T) => void) | undefined): BorrowMut<T> | undefined {
    if (!this.#values.has(key) || !this.#borrows.allows(key, write !== undefined)) return undefined
    return this.#borrows.lend(key, this.#values.get(key) as T, write)
  }

  #refuse(key: ResourceKey, action: string): never {
    checkResourceKey(key)
    if (this.#values.has(key)) throw this.#borrows.conflict(key, action)
    throw coded(new Error(`there is no resource ${nameOf(key)} to borrow`), 'NOT_FOUND')
  }

  keys(): Iter<ResourceKey> {
    return this.#values.keys()
  }

  values(): Iter<unknown> {
    return this.#values.values()
  }

  entries(): Iter<ResourceEntry> {
    return this.#values.entries()
  }

  /** A copy that shares the values, and has none borrowed. */
  clone(): this {
    const copy = spawn(this)
    copy.#values.clear()
    copy.#values.extend(this.#values)
    return copy
  }

  /** Whether `other` has the same values under the same keys, in any order. */
  equals(other: Iterable<readonly [ResourceKey, unknown]> & { readonly size: number }): boolean {
    return this.#values.equals(other)
  }

  /** The keys and the values, in order, as two arrays. */
  toColumns(): { keys: ResourceKey[]; values: unknown[] } {
    return { keys: [...this.#values.keys()], values: [...this.#values.values()] }
  }

  /** Makes room for that many more resources. */
  reserve(additional: number): this {
    this.#values.reserve(additional)
    return this
  }

  /** Gives back spare memory, but keeps room for `min` resources. */
  shrinkToFit(min?: number): this {
    this.#values.shrinkToFit(min)
    return this
  }

  /** The bytes that the collection has allocated. The values themselves are not counted. */
  memoryUsage(): number {
    return this.#values.memoryUsage()
  }

  /** Drops the values, without disposing of them. Throws if any is borrowed, as does later use. */
  dispose(): void {
    this.#borrows.checkAllFree('removed')
    this.#values.dispose()
  }
}

include(Resources, ContentMethods)
