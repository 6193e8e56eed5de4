import { BACKWARD, type Direction, FORWARD } from '../../engine/slots/order'
import { ENGINE } from './symbols'

interface OrderedEngine<K, V> {
  firstSlot(direction: Direction): number
  entryIn(slot: number): [K, V]
  remove(slot: number): void
  hasSameOrder(other: unknown): boolean
}

function readEnd<K, V>(engine: OrderedEngine<K, V>, direction: Direction): [K, V] | undefined {
  const slot = engine.firstSlot(direction)
  return slot < 0 ? undefined : engine.entryIn(slot)
}

function takeEnd<K, V>(engine: OrderedEngine<K, V>, direction: Direction): [K, V] | undefined {
  const slot = engine.firstSlot(direction)
  if (slot < 0) return undefined
  const entry = engine.entryIn(slot)
  engine.remove(slot)
  return entry
}

/** The methods of a collection whose entries are in a sequence, with two ends. */
export abstract class EndMethods<K, V> {
  /** @internal */
  abstract get [ENGINE](): OrderedEngine<K, V>

  /** The first entry, or `undefined`. O(1). */
  first(): [K, V] | undefined {
    return readEnd(this[ENGINE], FORWARD)
  }

  /** The last entry, or `undefined`. O(1). */
  last(): [K, V] | undefined {
    return readEnd(this[ENGINE], BACKWARD)
  }

  /** Removes the first entry and returns it, or `undefined`. Amortised O(1). */
  shift(): [K, V] | undefined {
    return takeEnd(this[ENGINE], FORWARD)
  }

  /** Removes the last entry and returns it, or `undefined`. Amortised O(1). */
  pop(): [K, V] | undefined {
    return takeEnd(this[ENGINE], BACKWARD)
  }

  /** As `equals`, but the order must be the same too. */
  equalsOrdered(other: Iterable<readonly [K, V]> & { readonly size: number }): boolean {
    return this[ENGINE].hasSameOrder(other)
  }
}
