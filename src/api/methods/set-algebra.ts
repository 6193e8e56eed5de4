import * as algebra from '../../engine/entries/set-algebra'
import { type Items, type SetLike, readOperand } from '../../engine/entries/set-algebra'
import { COPY, ITEMS } from './symbols'

function combine<S extends SetAlgebraMethods>(
  set: S,
  other: SetLike<unknown>,
  operation: typeof algebra.union,
): S {
  const ours = set[ITEMS]
  let result!: S
  operation(ours, readOperand(ours, other), (contents) => (result = set[COPY](contents))[ITEMS])
  return result
}

function relate(
  ours: Items,
  other: SetLike<unknown>,
  relation: typeof algebra.isSubsetOf,
): boolean {
  return relation(ours, readOperand(ours, other))
}

/**
 * The set methods of ECMAScript. Each class declares and documents them itself, since TypeScript
 * cannot merge these signatures with those that its newer libraries give `Set`.
 */
export abstract class SetAlgebraMethods {
  abstract get [ITEMS](): Items
  abstract [COPY](contents: 'copy' | 'empty'): this

  union(other: SetLike<unknown>): this {
    return combine(this, other, algebra.union)
  }

  intersection(other: SetLike<unknown>): this {
    return combine(this, other, algebra.intersection)
  }

  difference(other: SetLike<unknown>): this {
    return combine(this, other, algebra.difference)
  }

  symmetricDifference(other: SetLike<unknown>): this {
    return combine(this, other, algebra.symmetricDifference)
  }

  isSubsetOf(other: SetLike<unknown>): boolean {
    return relate(this[ITEMS], other, algebra.isSubsetOf)
  }

  isSupersetOf(other: SetLike<unknown>): boolean {
    return relate(this[ITEMS], other, algebra.isSupersetOf)
  }

  isDisjointFrom(other: SetLike<unknown>): boolean {
    return relate(this[ITEMS], other, algebra.isDisjointFrom)
  }
}
