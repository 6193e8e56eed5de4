// Iterators and `forEach` loops over a built-in table, that survive the promotion of its collection.
//
// A promotion empties the built-in table, so that it keeps no key alive, and V8 then sends each
// open iterator back to the placeholder. From there a walk goes on in the store, at the position
// that it has counted. A delete could make that count wrong, so while a walk is open, a delete
// promotes the collection first. That is also what catches a queue that deletes its oldest key.
// Only the commonest case is spared: a lone walk that deletes the entry that it is at.

import { FORGET_WALKS, PLACEHOLDER } from '../../base/built-in'
import { type EntryCursor, iterate, visitAll } from './cursor'
import { IteratorBase, type Part } from './iterator-base'

interface Owner {
  [FORGET_WALKS](): void
}

/** What a collection shares with its unfinished walks. It cannot list them: some are abandoned. */
export class OpenWalks {
  count = 0
  clears = 0
  /** The key that a walk has just given, while it is present. */
  lastKey: unknown = PLACEHOLDER
  /** How many entries were deleted behind a lone walk. */
  deleted = 0
  /** Set by the promotion. Gives a cursor from a position that the entries had then. */
  resume: ((position: number) => EntryCursor<unknown, unknown>) | undefined = undefined

  /** Whether every walk keeps its count if `key` is deleted now. If so, it must be. */
  allowsDelete(key: unknown): boolean {
    if (this.count > 1 || key !== this.lastKey) return false
    this.lastKey = PLACEHOLDER
    this.deleted++
    return true
  }

  noteClear(): void {
    this.lastKey = PLACEHOLDER
    this.clears++
  }

  notePromotion(resume: (position: number) => EntryCursor<unknown, unknown>): void {
    this.lastKey = PLACEHOLDER
    this.resume = resume
  }
}

class Walk {
  /** Its position, plus the `deleted` of the walks. */
  private passed: number
  private clears: number

  constructor(private readonly walks: OpenWalks) {
    walks.count++
    this.passed = walks.deleted
    this.clears = walks.clears
  }

  pass(key: unknown): void {
    this.passed++
    this.walks.lastKey = key
  }

  /** Call on meeting the placeholder. Gives the rest of the walk, if the collection was promoted. */
  restart(): EntryCursor<unknown, unknown> | undefined {
    const { walks } = this
    if (this.clears !== walks.clears) {
      this.clears = walks.clears
      this.passed = walks.deleted
    }
    return walks.resume?.(this.passed - walks.deleted)
  }

  end(owner: Owner): void {
    this.walks.lastKey = PLACEHOLDER
    if (--this.walks.count === 0) owner[FORGET_WALKS]()
  }
}

export class BuiltInIterator<T> extends IteratorBase<T> {
  /** Absent once `source` has ended, or has become an iterator of the store. */
  private walk: Walk | undefined

  /** `source` gives keys if that is the `part`, and otherwise entries. */
  constructor(
    private source: Iterator<unknown>,
    private readonly part: Part,
    private readonly owner: Owner,
    walks: OpenWalks,
  ) {
    super()
    this.walk = new Walk(walks)
    source.next()
  }

  next(): IteratorResult<T, undefined> {
    const { walk, part } = this
    const step = this.source.next()
    if (walk === undefined) return step as IteratorResult<T, undefined>
    if (step.done === true) {
      this.walk = undefined
      walk.end(this.owner)
      return step
    }
    const key = part === 'keys' ? step.value : (step.value as unknown[])[0]
    if (key === PLACEHOLDER) return this.restart(walk)
    walk.pass(key)
    if (part === 'values') step.value = (step.value as unknown[])[1]
    return step as IteratorResult<T, undefined>
  }

  private restart(walk: Walk): IteratorResult<T, undefined> {
    const rest = walk.restart()
    if (rest !== undefined) {
      this.source = iterate(rest, this.part)
      this.walk = undefined
    }
    return this.next()
  }
}

/** `forEach` of `owner`, by the built-in one of `Map` or `Set`. */
export function visitBuiltIn<K, V, O extends Owner>(
  builtInForEach: (visit: (value: V, key: K) => void) => void,
  owner: O,
  walks: OpenWalks,
  visit: (value: V, key: K, owner: O) => void,
): void {
  const walk = new Walk(walks)
  let rest: EntryCursor<unknown, unknown> | undefined
  builtInForEach.call(owner, (value, key) => {
    if (key === PLACEHOLDER) {
      rest = walk.restart()
    } else if (rest === undefined) {
      walk.pass(key)
      visit(value, key, owner)
    }
  })
  if (rest === undefined) walk.end(owner)
  else visitAll(rest as EntryCursor<K, V>, owner, visit)
}
