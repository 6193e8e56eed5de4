// A map as plainly as it can be written: an array of entries.

import { identityOf, storedKey, storedValue } from './kinds'

export class ArrayModel {
  entries = []
  /** The open iterators. Each has the position that it reads next. */
  cursors = new Set()

  /** With `compare` the entries are in key order, and without it in insertion order. */
  constructor({ keys = 'any', values = 'any', compare }) {
    Object.assign(this, { keyKind: keys, valueKind: values, compare })
  }

  get size() {
    return this.entries.length
  }

  #identities = new Map()

  #identityOf(key) {
    if (!this.#identities.has(key)) this.#identities.set(key, identityOf(this.keyKind, key))
    return this.#identities.get(key)
  }

  indexOf(key) {
    const identity = [this.#identityOf(key)]
    return this.entries.findIndex((entry) => identity.includes(this.#identityOf(entry[0])))
  }

  has(key) {
    return this.indexOf(key) >= 0
  }

  get(key) {
    return this.entries[this.indexOf(key)]?.[1]
  }

  /** Returns the position. */
  set(key, value) {
    let index = this.indexOf(key)
    if (index < 0) {
      index = this.compare ? this.#firstAbove(key) : this.size
      this.entries.splice(index, 0, [storedKey(this.keyKind, key)])
    }
    this.entries[index] = [this.entries[index][0], storedValue(this.valueKind, value)]
    return index
  }

  #firstAbove(key) {
    return this.entries.filter((entry) => this.compare(entry[0], key) <= 0).length
  }

  deleteAt(index) {
    for (const cursor of this.cursors) if (cursor.position > index) cursor.position--
    return this.entries.splice(index, 1)[0]
  }

  delete(key) {
    const index = this.indexOf(key)
    return index >= 0 && Boolean(this.deleteAt(index))
  }

  /** Removes the entries that `test` accepts, and returns them. */
  extractIf(test) {
    const extracted = this.entries.filter(test)
    for (const entry of extracted) this.deleteAt(this.entries.indexOf(entry))
    return extracted
  }

  /** A function that gives the next entry, live, and from the first time there is none, `undefined`. */
  iterate() {
    const cursor = { position: 0, last: undefined }
    this.cursors.add(cursor)
    return () => {
      if (!this.cursors.has(cursor)) return undefined
      if (this.compare) cursor.position = cursor.last ? this.#firstAbove(cursor.last[0]) : 0
      cursor.last = this.entries[cursor.position++]
      if (!cursor.last) this.cursors.delete(cursor)
      return cursor.last
    }
  }
}
