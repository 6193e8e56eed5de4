// How a collection that is neither a Map nor a Set appears to other libraries: as an object with
// two properties, which they compare and copy as they would any others.

import { PLACEHOLDER } from '../../base/built-in'
import { INSPECT } from '../../base/inspect'
import { ENTRIES, ENTRIES_PROPERTY } from './entries'
import { INSPECT_PROPERTY } from './inspect'

interface Cloneable {
  clone(): unknown
}

// lodash copies an object by making a blank one with the same prototype, and assigning it each
// property in turn. A blank has no private fields, so it would be useless. Reading `uncloneable`
// therefore notes the original, and assigning it makes the blank the result of that one's `clone`.
let original: WeakRef<Cloneable> | undefined
let blank: object | undefined

function fillBlank(object: object): void {
  blank = object
  try {
    original?.deref()?.clone()
  } finally {
    blank = undefined
  }
}

const OWN_PROPERTIES: PropertyDescriptorMap = {
  uncloneable: {
    get(this: Cloneable): unknown {
      original = new WeakRef(this)
      return PLACEHOLDER
    },
    enumerable: true,
  },
  [ENTRIES]: ENTRIES_PROPERTY,
}

/** The base of every collection that is neither a Map nor a Set. It has no state and no methods. */
export abstract class Opaque {
  constructor() {
    const isForBlank = blank !== undefined && Object.getPrototypeOf(blank) === new.target.prototype
    const instance = isForBlank ? (blank as this) : this
    if (isForBlank) blank = undefined
    // What a base constructor returns is the `this` of the subclass, and gets its private fields.
    return Object.defineProperties(instance, OWN_PROPERTIES)
  }
}

Object.defineProperties(Opaque.prototype, {
  uncloneable: {
    set(this: object): void {
      fillBlank(this)
    },
  },
  [INSPECT]: INSPECT_PROPERTY,
  // The tag keeps Vue and MobX from wrapping a collection. lodash compares no object with a tag
  // that it does not know, unless it can hide the tag for a moment.
  [Symbol.toStringTag]: {
    get(this: object): string {
      return this.constructor.name
    },
    set(this: object, value: unknown): void {
      Object.defineProperty(this, Symbol.toStringTag, { value, writable: true, configurable: true })
    },
  },
})
