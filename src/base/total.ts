/** A running sum that keeps what rounding drops, so that taking a fraction away undoes adding it. */
export class Total {
  rounded = 0
  dropped = 0

  get value(): number {
    return this.rounded + this.dropped
  }

  add(amount: number): void {
    const sum = this.rounded + amount
    const added = sum - this.rounded
    this.dropped += this.rounded - (sum - added) + (amount - added)
    this.rounded = sum
  }

  reset(rounded = 0, dropped = 0): void {
    this.rounded = rounded
    this.dropped = dropped
  }
}
