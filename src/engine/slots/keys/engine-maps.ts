// From key to slot in the engine's Maps, chained, since one cannot pass 2^24 entries.

/** A Map that churns needs a table of twice its size. */
const MAX_MAP_SIZE = 2 ** 23
/** What V8 takes for an entry, at its average load. */
const ENTRY_BYTES = 40

export class EngineMaps {
  private readonly map = new Map<unknown, number>()
  private next: EngineMaps | undefined = undefined

  find(key: unknown): number {
    const slot = this.map.get(key)
    if (slot !== undefined) return slot
    return this.next === undefined ? -1 : this.next.find(key)
  }

  add(key: unknown, slot: number): void {
    if (this.map.size < MAX_MAP_SIZE) this.map.set(key, slot)
    else (this.next ??= new EngineMaps()).add(key, slot)
  }

  move(key: unknown, slot: number): void {
    if (this.next === undefined || this.map.has(key)) this.map.set(key, slot)
    else this.next.move(key, slot)
  }

  remove(key: unknown): void {
    if (!this.map.delete(key)) this.next?.remove(key)
  }

  memoryUsage(): number {
    return this.map.size * ENTRY_BYTES + (this.next?.memoryUsage() ?? 0)
  }
}
