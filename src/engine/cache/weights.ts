import { outOfRange } from '../../base/errors'
import { Total } from '../../base/total'
import { SlotNumbers } from '../slots/slot-numbers'
import { checkAmount } from '../../base/checks'

/** The weight of an entry that cannot be kept. */
export const TOO_HEAVY = Infinity

/** What the entries of a cache weigh, each and together. */
export class Weights {
  readonly bySlot: SlotNumbers = new SlotNumbers()
  readonly total: Total = new Total()

  constructor(
    private readonly weigh: (value: unknown, key: unknown) => unknown,
    private readonly maxWeight: number,
  ) {}

  get isOverLimit(): boolean {
    return this.total.value > this.maxWeight
  }

  /** Asks the user's function. */
  weightOf(key: unknown, value: unknown): number {
    const { weigh } = this
    const weight = checkAmount('a weight', weigh(value, key))
    if (weight > this.maxWeight || weight === Infinity) return TOO_HEAVY
    if (weight > Number.MAX_SAFE_INTEGER) throw outOfRange('a weight', 'below 2^53', weight)
    return weight
  }

  add(slot: number, weight: number): void {
    this.total.add((this.bySlot.cells[slot] = weight))
  }

  remove(slot: number): void {
    this.total.add(-this.bySlot.cells[slot])
  }
}
