// Who has borrowed what: for each key, many readers or one writer.

import { coded } from '../../base/errors'
import { type ResourceKey, nameOf } from './keys'

/** A resource that is lent for reading. No writer can borrow it until this is released. */
export interface Borrow<T> extends Disposable {
  /** Throws once the borrow is released. */
  readonly value: T
  /** Ends the borrow. A second call does nothing. */
  release(): void
}

/** A resource that is lent to one writer, who may also replace it by assigning to `value`. */
export interface BorrowMut<T> extends Borrow<T> {
  value: T
}

const WRITER = -1

export class Borrows {
  /** The number of readers, or `WRITER`. A key that is not borrowed is absent. */
  private readonly holders = new Map<ResourceKey, number>()

  /** Whether `key` can be borrowed in that way now. */
  allows(key: ResourceKey, isWriter: boolean): boolean {
    return isWriter ? !this.holders.has(key) : this.holders.get(key) !== WRITER
  }

  /** `action` is a participle, such as "replaced". */
  conflict(key: ResourceKey, action: string): Error {
    const count = this.holders.get(key)
    const holder = count === WRITER ? 'a writer' : count === 1 ? 'a reader' : `${count} readers`
    const message = `the resource ${nameOf(key)} cannot be ${action} while it is borrowed by ${holder}`
    return coded(new Error(message), 'BORROWED')
  }

  checkFree(key: ResourceKey, action: string): void {
    if (this.holders.has(key)) throw this.conflict(key, action)
  }

  checkAllFree(action: string): void {
    for (const key of this.holders.keys()) throw this.conflict(key, action)
  }

  /** Records a borrow that `allows` accepted. Only a writer has `write`. */
  lend<T>(key: ResourceKey, value: T, write?: (value: T) => void): BorrowMut<T> {
    const { holders } = this
    holders.set(key, write ? WRITER : (holders.get(key) ?? 0) + 1)
    return new Guard(key, value, write, () => {
      const count = holders.get(key)!
      if (count > 1) holders.set(key, count - 1)
      else holders.delete(key)
    })
  }
}

class Guard<T> implements BorrowMut<T> {
  readonly #key: ResourceKey
  readonly #write: ((value: T) => void) | undefined
  #value: T | undefined
  #end: (() => void) | undefined

  constructor(
    key: ResourceKey,
    value: T,
    write: ((value: T) => void) | undefined,
    end: () => void,
  ) {
    this.#key = key
    this.#value = value
    this.#write = write
    this.#end = end
  }

  #checkHeld(): void {
    if (this.#end !== undefined) return
    const message = `the borrow of the resource ${nameOf(this.#key)} was released`
    throw coded(new Error(message), 'RELEASED')
  }

  get value(): T {
    this.#checkHeld()
    return this.#value as T
  }

  set value(value: T) {
    this.#checkHeld()
    if (this.#write === undefined) {
      const message = `the resource ${nameOf(this.#key)} is borrowed for reading, and needs borrowMut`
      throw coded(new TypeError(message), 'BORROWED')
    }
    this.#write(value)
    this.#value = value
  }

  release(): void {
    this.#end?.()
    this.#end = this.#value = undefined
  }

  [Symbol.dispose](): void {
    this.release()
  }
}
