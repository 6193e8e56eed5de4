// The set methods of ECMAScript, which take any set-like object. Results are in the order it gives.

import { checkFunction, isObject } from '../../base/checks'
import { outOfRange, wrongType } from '../../base/errors'
import { type InsertionStore, storeOver } from './insertion-store'

/** What the set methods take: a `Set`, a `Map`, or anything with these three members. */
export interface SetLike<T> {
  readonly size: number
  has(item: T): boolean
  keys(): Iterator<T>
}

type SetStore = InsertionStore<unknown, undefined>

export interface Operand extends Iterable<unknown> {
  readonly size: number
  has(item: unknown): boolean
}

const contains = (store: SetStore, item: unknown): boolean => store.keys.find(item) >= 0

/** Reads the members of `other` once, in the order that the standard gives. */
export function readOperand(store: SetStore, other: SetLike<unknown>): Operand {
  if (!isObject(other)) throw wrongType('the other set', 'set-like', other)
  const given = other.size
  const size = Math.trunc(+given)
  if (size !== size) throw wrongType('the size of the other set', 'a number', given)
  if (size < 0) throw outOfRange('the size of the other set', '0 or more', given)
  const { has } = other
  checkFunction('the method has of the other set', has)
  const { keys } = other
  checkFunction('the method keys of the other set', keys)

  const items = { [Symbol.iterator]: (): Iterator<unknown> => keys.call(other) }
  if (!store.keys.comparesByContent) return { ...items, size, has: (item) => has.call(other, item) }

  // The other set may compare by identity, so what it has is decided by our equality.
  let common: SetStore | undefined
  const hasByContent = (item: unknown): boolean =>
    contains((common ??= addCommon(storeOver(store.keys.empty(), 'unit', 0), store, items)), item)
  return { ...items, size, has: hasByContent }
}

function addCommon(result: SetStore, store: SetStore, items: Iterable<unknown>): SetStore {
  for (const item of items) {
    const slot = store.keys.find(item)
    if (slot >= 0) result.set(store.keys.column.get(slot), undefined)
  }
  return result
}

/** Whether `test` holds for each item, taken live. */
function every(store: SetStore, test: (item: unknown) => unknown): boolean {
  const cursor = store.cursor()
  for (let slot = cursor.next(); slot >= 0; slot = cursor.next()) {
    if (!test(store.keys.column.get(slot))) return false
  }
  return true
}

/** Gives a new set's store, which starts as a copy of ours or empty. */
export type Start = (contents: 'copy' | 'empty') => SetStore

/** The standard asks for the other set's iterator before it copies ours. */
function opened(other: Operand): Iterable<unknown> {
  const iterator = other[Symbol.iterator]()
  return { [Symbol.iterator]: () => iterator }
}

export function union(_store: SetStore, other: Operand, start: Start): void {
  const items = opened(other)
  const result = start('copy')
  for (const item of items) result.set(item, undefined)
}

export function intersection(store: SetStore, other: Operand, start: Start): void {
  const result = start('empty')
  if (store.size > other.size) addCommon(result, store, other)
  else every(store, (item) => !other.has(item) || result.set(item, undefined) >= 0)
}

export function difference(store: SetStore, other: Operand, start: Start): void {
  const result = start('copy')
  if (store.size > other.size) for (const item of other) result.delete(item)
  else every(result, (item) => !other.has(item) || result.delete(item))
}

export function symmetricDifference(store: SetStore, other: Operand, start: Start): void {
  const items = opened(other)
  const result = start('copy')
  for (const item of items) {
    if (contains(store, item)) result.delete(item)
    else result.set(item, undefined)
  }
}

export const isSubsetOf = (store: SetStore, other: Operand): boolean =>
  store.size <= other.size && every(store, other.has)

export function isSupersetOf(store: SetStore, other: Operand): boolean {
  // Two items of theirs may equal one of ours.
  if (store.size < other.size && !store.keys.comparesByContent) return false
  for (const item of other) if (!contains(store, item)) return false
  return true
}

export function isDisjointFrom(store: SetStore, other: Operand): boolean {
  if (store.size <= other.size) return every(store, (item) => !other.has(item))
  for (const item of other) if (contains(store, item)) return false
  return true
}
