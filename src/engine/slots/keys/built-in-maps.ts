// From key to slot in built-in Maps, chained, since one cannot pass 2^24 entries.

/** A built-in table that churns needs room for twice its size. */
export const MAX_BUILT_IN_SIZE: number = 2 ** 23
/** What V8 takes for an entry, at its average load. */
const ENTRY_BYTES = 40

export class BuiltInMaps {
  private readonly map = new Map<unknown, number>()
  private next: BuiltInMaps | undefined = undefined

  find(key: unknown): number {
    const slot = this.map.get(key)
    if (slot !== undefined) return slot
    return this.next === undefined ? -1 : this.next.find(key)
  }

  add(key: unknown, slot: number): void {
    if (this.map.size < MAX_BUILT_IN_SIZE) this.map.set(key, slot)
    else (this.next ??= new BuiltInMaps()).add(key, slot)
  }

  move(key: unknown, slot: number): void {
    if (this.next === undefined || this.map.has(key)) this.map.set(key, slot)
    else this.next.move(key, slot)
  }

  remove(key: unknown): void {
    if (!this.map.delete(key)) this.next?.remove(key)
  }

  forEach(visit: (slot: number, key: unknown) => void): void {
    this.map.forEach(visit)
    this.next?.forEach(visit)
  }

  memoryUsage(): number {
    return this.map.size * ENTRY_BYTES + (this.next?.memoryUsage() ?? 0)
  }
}
