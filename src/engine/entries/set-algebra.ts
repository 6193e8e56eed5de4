// The set methods of ECMAScript, which take any set-like object. Results are in the order it gives.

import { checkFunction, isObject } from '../../base/checks'
import { outOfRange, wrongType } from '../../base/errors'
import { ABSENT } from './engines'

/** What the set methods take: a `Set`, a `Map`, or anything with these three members. */
export interface SetLike<T> {
  readonly size: number
  has(item: T): boolean
  keys(): Iterator<T>
}

/** One of our sets, past any methods that a subclass has overridden. */
export interface Items {
  size(): number
  /** The stored item that equals `item`. */
  find(item: unknown): unknown
  has(item: unknown): boolean
  add(item: unknown): void
  delete(item: unknown): void
  /** A live iterator. */
  values(): Iterable<unknown>
  /** An empty set that compares as this one does, if that is not as `Set` does. */
  emptyByContent?: (() => Items) | undefined
}

export interface Operand extends Iterable<unknown> {
  readonly size: number
  has(item: unknown): boolean
}

/** Reads the members of `other` once, in the order that the standard gives. */
export function readOperand(ours: Items, other: SetLike<unknown>): Operand {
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
  const { emptyByContent } = ours
  if (!emptyByContent) return { ...items, size, has: (item) => has.call(other, item) }

  // The other set may compare by identity, so what it has is decided by our equality.
  let common: Items | undefined
  const hasByContent = (item: unknown): boolean =>
    (common ??= addCommon(emptyByContent(), ours, items)).has(item)
  return { ...items, size, has: hasByContent }
}

function addCommon(result: Items, ours: Items, items: Iterable<unknown>): Items {
  for (const item of items) {
    const stored = ours.find(item)
    if (stored !== ABSENT) result.add(stored)
  }
  return result
}

function some(items: Iterable<unknown>, test: (item: unknown) => unknown): boolean {
  for (const item of items) if (test(item)) return true
  return false
}

/** Makes the set that an operation returns, as a copy of ours or empty. */
export type Start = (contents: 'copy' | 'empty') => Items

/** The standard asks for the other set's iterator before it copies ours. */
function opened(other: Operand): Iterable<unknown> {
  const iterator = other[Symbol.iterator]()
  return { [Symbol.iterator]: () => iterator }
}

export function union(_ours: Items, other: Operand, start: Start): void {
  const items = opened(other)
  const result = start('copy')
  for (const item of items) result.add(item)
}

export function intersection(ours: Items, other: Operand, start: Start): void {
  const result = start('empty')
  if (ours.size() > other.size) addCommon(result, ours, other)
  else for (const item of ours.values()) if (other.has(item)) result.add(item)
}

export function difference(ours: Items, other: Operand, start: Start): void {
  const result = start('copy')
  if (ours.size() > other.size) for (const item of other) result.delete(item)
  else for (const item of result.values()) if (other.has(item)) result.delete(item)
}

export function symmetricDifference(ours: Items, other: Operand, start: Start): void {
  const items = opened(other)
  const result = start('copy')
  for (const item of items) {
    if (ours.has(item)) result.delete(item)
    else result.add(item)
  }
}

export const isSubsetOf = (ours: Items, other: Operand): boolean =>
  ours.size() <= other.size && !some(ours.values(), (item) => !other.has(item))

export function isSupersetOf(ours: Items, other: Operand): boolean {
  // Two items of theirs may equal one of ours.
  if (ours.size() < other.size && !ours.emptyByContent) return false
  return !some(other, (item) => !ours.has(item))
}

export function isDisjointFrom(ours: Items, other: Operand): boolean {
  return ours.size() <= other.size ? !some(ours.values(), other.has) : !some(other, ours.has)
}
