// What a collection of any class should hold after a call, as a plain list of entries.

import { fail } from 'node:assert/strict'
import { inspect, isDeepStrictEqual } from 'node:util'

const isSame = (one, other) => one === other || Object.is(one, other)

/** For the copies that declared kinds give. `isDeepStrictEqual` would double the suite's time. */
function isAlike(one, other) {
  if (isSame(one, other)) return true
  if (!one || typeof one !== 'object' || one.constructor !== other?.constructor) return false
  if (one.length !== other.length) return false
  if (one.every) return one.every((item, i) => isAlike(item, other[i]))
  return isDeepStrictEqual(one, other)
}

const zip = (keys, values) => Array.from(keys, (key, i) => [key, values[i]])

/** The writes whose effect is the same on every class. */
const EFFECTS = {
  add: (model, key, value) => model.put(key, value),
  set: (model, key, value) => model.set(key, value),
  setFirst: (model, key, value) => model.set(key, value),
  setLast: (model, key, value) => model.set(key, value),
  getOrInsert: (model, key, value) => model.has(key) || model.set(key, value),
  getOrInsertComputed: (model, key, compute) => model.had(key) || model.set(key, compute()),
  update: (model, key, next) => model.replaceFirst(key, next()),
  addAll: (model, key, values) => Array.from(values, (value) => model.put(key, value)),
  addMany: (model, keys, values) => zip(keys, values).map((entry) => model.put(...entry)),
  setMany: (model, keys, values) => zip(keys, values).map((entry) => model.set(...entry)),
  extend: (model, items) =>
    Array.from(items, (item) => (model.isSet ? model.put(item) : model.put(item[0], item[1]))),
  delete: (model, key) => model.delete(key),
  take: (model, key) => model.delete(key),
  swapDelete: (model, key) => model.delete(key),
  deleteMany: (model, keys) => Array.from(keys, (key) => model.delete(key)),
  clear: (model) => model.clear(),
  drain: (model) => model.clear(),
}

/** Writes whose effect depends on the class's order or on a callback. Any other method is a read. */
const REMOVES = /^(retain|extractIf|pop|shift|splice|splitOff|truncate|resize|delete|swapDelete)/
const ADDS = /^(insert|setAt|merge)/

export class ContentsModel {
  entries = []

  /** Takes the rules of the empty collection `like`, and none of its behaviour. */
  constructor(like, hasContentKeys) {
    this.isSet = like instanceof Set
    this.isMulti = 'getAll' in like
    // The caches under test weigh each entry as 1.
    this.limit = 'maxWeight' in like ? Math.min(like.max, like.maxWeight) : Infinity
    this.isSameKey = hasContentKeys ? isAlike : isSame
  }

  valuesOf(key) {
    return this.entries.filter(([other]) => this.isSameKey(key, other)).map(([, value]) => value)
  }

  has(key) {
    return this.valuesOf(key).length > 0
  }

  /** Whether it had `key` when the call began. */
  had(key) {
    return this.before.some(([other]) => this.isSameKey(key, other))
  }

  beginCall() {
    this.before = [...this.entries]
  }

  put(key, value) {
    if (!this.isMulti) this.delete(key)
    this.entries.push([key, this.isSet ? key : value])
    if (this.entries.length > this.limit) this.entries.shift()
  }

  set(key, value) {
    this.delete(key)
    this.put(key, value)
  }

  replaceFirst(key, value) {
    const later = this.valuesOf(key).slice(1)
    this.delete(key)
    for (const each of [value, ...later]) this.put(key, each)
  }

  delete(key) {
    this.entries = this.entries.filter(([other]) => !this.isSameKey(key, other))
  }

  clear() {
    this.entries = []
  }

  /** The items of `entries` that are left when each of `others` has cancelled one like it. */
  #without(entries, others) {
    const left = [...entries]
    for (const [key, value] of others) {
      const at = left.findIndex(
        (entry) => this.isSameKey(entry[0], key) && isAlike(entry[1], value),
      )
      if (at >= 0) left.splice(at, 1)
    }
    return left
  }

  /** Throws unless `actual` is what the model holds, in any order, after the call if it is given. */
  check(actual, name = '', args = []) {
    const effect = Object.hasOwn(EFFECTS, name) ? EFFECTS[name] : undefined
    effect?.(this, ...args)
    const lost = this.#without(this.entries, actual)
    const extra = this.#without(actual, this.entries)
    const [mayLose, mayGain] =
      !effect && ADDS.test(name) ? [1, 1] : [!effect && REMOVES.test(name) ? Infinity : 0, 0]
    if (lost.length > mayLose || extra.length > mayGain) {
      fail(`it lacks ${inspect(lost)}, and should not have ${inspect(extra)}`)
    }
    // From here on the model has the collection's order, by which a cache evicts.
    this.entries = [...actual]
  }
}
