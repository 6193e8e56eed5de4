// What keeps something for each slot, and what decides the order of the slots.

/** Something with an item for each slot, such as the weights of a cache. */
export interface SlotData {
  /** Grows to that many slots. */
  grow(slotCount: number): void
  /**
   * Allocates for a move of slot `from[i]` to slot `i` among `slotCount`, and returns the function
   * that makes the move. That cannot fail, so several of them can move together or not at all.
   */
  prepareMove(from: Int32Array, slotCount: number): () => void
  /** Drops all slots. */
  clear(): void
  memoryUsage(): number
  /** Frees large buffers at once. */
  dispose(): void
}

export const FORWARD = 1
export const BACKWARD = -1
export type Direction = typeof FORWARD | typeof BACKWARD

/** Steps through the slots in use, and survives any change to them. */
export interface SlotCursor {
  /** The next slot, or -1. */
  next(): number
  /** Lets go of what the cursor has attached to the slots. */
  close?(): void
}

/** What lets more data follow the entries for a while. */
export interface Attachments {
  attach<D extends SlotData>(data: D): D
  detach(data: SlotData): void
}

/** Knows which slots are in use, and in which order. */
export interface Order extends SlotData {
  readonly size: number
  /** Slots from here on are unused. Some below may be too. */
  readonly end: number
  readonly slotCount: number
  /** How many unused slots cannot be used again until the entries are moved together. */
  readonly holeCount: number

  /** The slot for the next entry, or -1 if there is no room. It stays unused until `occupy`. */
  freeSlot(): number
  /** Puts the free slot last. */
  occupy(slot: number): void
  /** Puts the `count` slots from `end` on last. */
  occupyMany(count: number): void
  /** Makes sure that vacating this slot, or without one any slots, cannot fail. */
  prepareVacate(slot?: number): void
  vacate(slot: number): void
  vacateMany(slots: Int32Array): void

  /** The slot that a walk in that direction meets first, or -1. */
  firstSlot(direction: Direction): number
  /** The slots in use, in order. */
  liveSlots(): Int32Array
  cursor(direction?: Direction): SlotCursor
  /** A cursor that also meets the entries that are moved out of its way. It must be closed. */
  sweepCursor(slots: Attachments): SlotCursor
}
