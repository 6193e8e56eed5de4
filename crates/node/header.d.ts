// The head of the generated bindings: the types that napi-rs cannot derive.

type View<_Element> = NodeJS.TypedArray
type ViewMut<_Element> = NodeJS.TypedArray
type Bucket = [tag: number, slot: number]
type Key = string

/** A lexicon lives as long as this object does. */
export interface LexiconOwner {
  readonly handle: number
}

/**
 * The functions of `bareCalls`, which take numbers from `frame` and leave their results there. The
 * names in capitals are those of `Register`. A text has at most `MAX_BARE_TEXT_UNITS`.
 */
export interface BareCalls {
  readonly frame: ArrayBuffer

  /** From the handle of a content index, `Seed` and `Boundary`: sets `Slot` and `Tag`. */
  findText(key: string): void
  /** `findText`, and for an absent key, `writeText` to the index's arena from `Start` on. */
  findOrWriteText(key: string): void
  /** `findText` for the record in the first `Length` bytes. */
  findRecord(bytes: Uint8Array): void
  /** `findRecord` for the record in the frame. */
  findFrameRecord(): void
  /** `findRecord` for a record whose `Tag` is given. */
  findTaggedRecord(bytes: Uint8Array): void
  /** From the handle of a content index and `Slot`: sets `Tag`. */
  tagInSlot(): void

  /** Writes the record to the `Length` bytes from `Start`, if it fits, and sets `Length` to its own. */
  writeText(text: string, bytes: Uint8Array): void
  /** The text in the `Length` bytes from `Start`, which is UTF-16 if `Wide` is 1, or else Latin-1. */
  readText(bytes: Uint8Array): string

  /** From the handle of a lexicon: sets the frame's number to the count. */
  lexiconGet(key: string): void
  /** From the handle of a lexicon: adds the frame's number, and sets that to the new count. */
  lexiconAdd(key: string): void
  /** From the handle of a lexicon: makes the frame's number the count, and sets that to the old one. */
  lexiconSet(key: string): void
}

/** A key or a value of a shared map, as it crosses. */
export type SharedItem = string | number | bigint | Uint8Array

/**
 * The functions of `sharedCalls`, which have a frame of their own. Each takes the handle of a map from
 * it. One that writes takes the ttl from its number, and `KeepsDeadline`. One that answers yes or no
 * sets its number to 1 or 0.
 */
export interface SharedCalls {
  readonly frame: ArrayBuffer

  get(key: SharedItem): SharedItem | undefined
  set(key: SharedItem, value: SharedItem): void
  /** Throws if the entry is past a limit. */
  checkSize(key: SharedItem, value: SharedItem): void
  compareAndSet(key: SharedItem, expected?: SharedItem, next?: SharedItem): void
  increment(key: SharedItem, amount: number | bigint): number | bigint
  remove(key: SharedItem): void
  take(key: SharedItem): SharedItem | undefined
  /** Sets the frame's number to the milliseconds, or to -1 for an absent key. */
  remainingTtl(key: SharedItem): void
  setTtl(key: SharedItem): void
}
