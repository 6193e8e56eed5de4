// Iterators and `forEach` loops over a built-in table, that survive the promotion of its collection.
//
// A promotion empties the built-in table, so that it keeps no key alive, and V8 then sends each
// open iterator back to the placeholder. From there a walk goes on in the store, at the position
// that it has counted. A delete could make that count wrong, so while a walk is open, a delete
// promotes the collection first. That is also what catches a queue that deletes its oldest key.
// Only the commonest case is spared: a lone walk that deletes the entry that it is at.

import { FORGET_WALKS, PLACEHOLDER } from '../../base/built-in'
import { type EntryCursor, readPart, visitAll } from './cursor'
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

/** One iterator's or loop's count of its position. */
export class Walk {
  /** Its position, plus the `deleted` of the walks. */
  private passed: number
  private clears: number
  private isCounted = true
  /** What is left of it, once the collection is promoted. */
  rest: EntryCursor<unknown, unknown> | undefined = undefined

  constructor(
    private readonly owner: Owner,
    private readonly walks: OpenWalks,
  ) {
    walks.count++
    this.passed = walks.deleted
    this.clears = walks.clears
  }

  pass(key: unknown): void {
    this.passed++
    this.walks.lastKey = key
  }

  /** Call on meeting the placeholder, after a clear or a promotion. Returns whether to read `rest`. */
  restart(): boolean {
    const { walks } = this
    if (this.clears !== walks.clears) {
      this.clears = walks.clears
      this.passed = walks.deleted
    }
    this.rest = walks.resume?.(this.passed - walks.deleted)
    return this.rest !== undefined
  }

  end(): void {
    if (!this.isCounted) return
    this.isCounted = false
    this.walks.lastKey = PLACEHOLDER
    if (--this.walks.count === 0) this.owner[FORGET_WALKS]()
  }
}

// What follows stands twice, for maps and for sets. V8 inlines a built-in iterator, and does without
// its results, only in a function that has met just one sort.

const END: unique symbol = Symbol('end')

/** The next result of `iterator`, or `END`, once its `source` is done or has given the placeholder. */
function afterInterruption(
  iterator: Iterator<unknown>,
  source: Iterator<unknown>,
  isDone: boolean,
  walk: Walk,
  part: Part,
): unknown {
  if (!isDone && !walk.restart()) {
    const step = iterator.next()
    return step.done ? END : step.value
  }
  // From now on the source is done, so every step comes here.
  while (!isDone) isDone = source.next().done === true
  walk.end()
  return walk.rest?.next() ? readPart(walk.rest, part) : END
}

/** It steps through the keys and the values side by side, since V8 would allocate each entry. */
export class BuiltInMapIterator<T> extends IteratorBase<T> {
  constructor(
    private readonly keys: Iterator<unknown, undefined>,
    private readonly values: Iterator<unknown, undefined> | undefined,
    private readonly walk: Walk,
    private readonly part: Part,
  ) {
    super()
    keys.next()
    values?.next()
  }

  next(): IteratorResult<T, undefined> {
    const { keys, values, walk, part } = this
    const { done: isDone, value: key } = keys.next()
    let value = values === undefined ? key : values.next().value
    if (isDone === true || key === PLACEHOLDER) {
      value = afterInterruption(this, keys, isDone === true, walk, part)
    } else {
      walk.pass(key)
      if (part === 'entries') value = [key, value]
    }
    const done = value === END
    return { value: done ? undefined : value, done } as IteratorResult<T, undefined>
  }
}

export class BuiltInSetIterator<T> extends IteratorBase<T> {
  constructor(
    private readonly source: Iterator<unknown, undefined>,
    private readonly walk: Walk,
    private readonly part: Part,
  ) {
    super()
    source.next()
  }

  next(): IteratorResult<T, undefined> {
    const { source, walk, part } = this
    const step = source.next()
    let value = step.value
    if (step.done === true || value === PLACEHOLDER) {
      value = afterInterruption(this, source, step.done === true, walk, part)
    } else {
      walk.pass(value)
      if (part === 'entries') value = [value, value]
    }
    const done = value === END
    return { value: done ? undefined : value, done } as IteratorResult<T, undefined>
  }
}

type Visit<K, V, O> = (value: V, key: K, owner: O) => void

export function visitBuiltInMap<K, V, O>(
  keys: Iterable<K>,
  values: Iterator<V>,
  walk: Walk,
  owner: O,
  visit: Visit<K, V, O>,
): void {
  for (const key of keys) {
    const { value } = values.next()
    if (key !== PLACEHOLDER) {
      walk.pass(key)
      visit(value, key, owner)
    } else if (walk.restart()) {
      return visitAll(walk.rest as EntryCursor<K, V>, owner, visit)
    }
  }
  walk.end()
}

export function visitBuiltInSet<T, O>(
  items: Iterable<T>,
  walk: Walk,
  owner: O,
  visit: Visit<T, T, O>,
): void {
  for (const item of items) {
    if (item !== PLACEHOLDER) {
      walk.pass(item)
      visit(item, item, owner)
    } else if (walk.restart()) {
      return visitAll(walk.rest as EntryCursor<T, T>, owner, visit)
    }
  }
  walk.end()
}
