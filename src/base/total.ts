/** A compensated sum: it keeps its rounding error, so subtracting a fraction undoes adding it. */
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
