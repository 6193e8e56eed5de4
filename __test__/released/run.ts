// One build's side of a run: it makes seeded calls on a collection, and logs all that it can observe.
// Two builds that behave alike draw the same numbers, and so write the same log.

import { Random } from '../support/random'
import { ARGUMENTS, items } from './arguments'
import { poolOf } from './pools'
import { labelled, show } from './show'

const STRANGERS = [undefined, null, -1, 1.5, NaN, -0, 2 ** 53, 1n, '', 'a', true]
const MAX_OPEN = 4

/** Results that describe a layout or a format, which may change, and what must hold of each. */
const isCount = (result) => Number.isInteger(result) && result >= 0
const reopened = (bytes, { Class }) => Class.fromBuffer(bytes)
const CONTRACTS = {
  capacity: (result, { subject }) =>
    isCount(result) && result >= (subject.keyCount ?? subject.size),
  memoryUsage: isCount,
  indexBytes: isCount,
  segmentCount: isCount,
  height: isCount,
  toBuffer: reopened,
  share: reopened,
}

export class Run {
  lines = []
  /** Iterators and borrows that are still open. */
  open = []
  depth = 0
  files = 0
  /** How many keys of the pool the bursts have added. */
  added = 0

  /** `members` has the names of the release's `methods`, `getters` and `statics`. */
  constructor(exports, members, plan, project) {
    Object.assign(this, { members, plan, project, random: new Random(plan.seed) })
    const Base = exports[plan.className]
    this.Class = plan.isSubclass ? class Subclass extends Base {} : Base
    this.keys = poolOf(plan.keyPool).slice(0, plan.keyCount)
    this.values = poolOf(plan.valuePool).slice(0, 50)
    this.options = { ...plan.options }
    if (plan.className === 'LruCache') {
      this.options.onEvict = (...args) => this.log(`onEvict(${args.map(show).join(', ')})`)
    }
  }

  log(line) {
    this.lines.push('  '.repeat(this.depth) + line)
  }

  show = (value) => (value !== undefined && value === this.subject ? 'this' : show(value))

  draw(pool) {
    // A stranger could change the structure of a large collection before its size does.
    return this.random.pick(!this.isRestricted && this.random.chance(0.01) ? STRANGERS : pool)
  }

  key = () => this.draw(this.keys)
  value = () => this.draw(this.values)
  size = () => this.subject.size

  newFile(contents) {
    return this.project.write(`snapshot-${this.files++}`, contents)
  }

  /** Logs what `act` throws. Returns what it returns. */
  attempt(act) {
    try {
      return act()
    } catch (error) {
      return this.log(`throws ${show(error)}`)
    }
  }

  /** A callback that logs its arguments. Some also use the collection, or throw. */
  callback(answer) {
    const meddling = this.random.pick([0, 0, 3 / (this.size() + 3)])
    let budget = 6
    return (...args) => {
      this.depth++
      try {
        this.log(`callback(${args.map(this.show).join(', ')})`)
        if (this.depth === 1 && this.random.chance(meddling) && budget-- > 0) this.meddle()
        return answer()
      } finally {
        this.depth--
      }
    }
  }

  meddle() {
    if (this.random.chance(0.05)) throw Object.assign(new Error(), { code: 'FROM_CALLBACK' })
    if (this.plan.burst && this.random.chance(0.3)) return this.burst()
    const names = ['get', 'set', 'add', 'delete', 'delete', 'shift', 'at']
    if (this.random.chance(0.2)) names.push('clear', 'reverse', 'shrinkToFit')
    return this.call(this.random.pick(this.allowed(names)))
  }

  allowed(names) {
    const { methods, getters } = this.members
    return names.filter(
      (name) =>
        (methods.includes(name) || getters.includes(name)) &&
        (!this.isRestricted || this.plan.atFirst.includes(name)),
    )
  }

  entriesOfBurst() {
    return Array.from({ length: this.plan.burst }, () => [
      this.keys[this.added++ % this.keys.length],
      this.random.pick(this.values),
    ])
  }

  /** Adds many keys, one by one where the class allows it. */
  burst() {
    this.log(`adds keys ${this.added} to ${this.added + this.plan.burst} of the pool`)
    const entries = this.entriesOfBurst()
    const name = ['add', 'set'].find((method) => this.members.methods.includes(method))
    if (name) for (const entry of entries) this.attempt(() => this.subject[name](...entry))
    else if (this.depth === 0) {
      this.attempt(
        () => (this.subject = new this.Class([...this.subject, ...entries], this.options)),
      )
    }
  }

  /** A burst in the midst of a `forEach`, which must go on to visit what the burst adds. */
  burstInForEach() {
    const at = this.random.below(this.size())
    const visited = []
    const visit = (_, key) => {
      if (visited.push(key) - 1 === at) this.burst()
    }
    this.log('forEach(callback)')
    this.attempt(() => this.subject.forEach(visit))
    this.log(`=> visited ${show(visited.slice(at))}`)
  }

  call(name, target = this.subject) {
    return this.attempt(() => {
      if (target === this.subject && this.members.getters.includes(name)) {
        this.log(name)
        return this.receive(name, target[name])
      }
      const args = ARGUMENTS.get(name)(this)
      if (args.length > 0 && !this.isRestricted && this.random.chance(0.02)) {
        // No string, which would be a path, and no huge number, which would be a size.
        args[0] = this.random.pick([undefined, null, -1, 1.5, true])
      }
      this.log(`${name}(${args.map(this.show).join(', ')})`)
      const result = target[name](...args)
      if (!(result instanceof Promise)) return this.receive(name, result)
      return result.then(
        (value) => this.attempt(() => this.receive(name, value)),
        (error) => this.log(`rejects ${show(error)}`),
      )
    })
  }

  receive(name, result) {
    if (name === 'hashKey') labelled(`hashed ${show(result.key)}`, result)
    if (result?.release) labelled(`borrow of ${show(result.value)}`, result)
    this.log(
      `=> ${this.show(Object.hasOwn(CONTRACTS, name) ? CONTRACTS[name](result, this) : result)}`,
    )
    if (result?.next || result?.release) {
      this.open[this.random.below(Math.min(MAX_OPEN, this.open.length + 1))] = result
    } else if (result instanceof this.Class && result !== this.subject && this.depth === 0) {
      this.spare = result
      if (result.size * 2 >= this.size() && this.random.chance(0.3)) {
        this.log('goes on with the result')
        ;[this.subject, this.spare] = [result, this.subject]
      }
    }
  }

  /** Takes up to `count` items from an open iterator, or releases a borrow. */
  advance(at, count) {
    const open = this.open[at]
    this.log(`advances iterator ${at}`)
    this.attempt(() => {
      if (open.release) return open.release()
      for (let step = {}, taken = 0; !step.done && taken < count; taken++) {
        step = open.next()
        this.log(step.done ? '=> done' : `=> ${show(step.value)}`)
      }
      return undefined
    })
  }

  start() {
    this.isRestricted = this.plan.atFirst !== undefined
    const create = () => this.attempt(() => new this.Class(items(this), this.options))
    const createOrEmpty = () => create() ?? new this.Class(undefined, this.options)
    this.subject = createOrEmpty()
    this.spare = createOrEmpty()
    this.attempt(() => this.log(`starts as ${show(this.subject)}`))
  }

  /** Makes the call of step `number`. Returns a promise if the call does. */
  step(number) {
    const { random, plan, members } = this
    if (number > plan.steps * 0.7) this.isRestricted = false
    const choose = (names) => (this.method = random.pick(names))
    this.method = undefined
    if (plan.burst && number % 5 === 4) {
      return random.chance(0.2) ? this.burstInForEach() : this.burst()
    }
    if (this.open.length > 0 && random.chance(0.2)) {
      return this.advance(random.below(this.open.length), 1 + random.below(plan.burst ?? 3))
    }
    if (number === 1 || random.chance(0.07)) return this.call(choose(['keys', 'values', 'entries']))
    if (random.chance(0.3)) {
      return this.call(choose(this.allowed(['set', 'set', 'add', 'add', 'get', 'delete'])))
    }
    if (!this.isRestricted && members.statics.length > 0 && random.chance(0.04)) {
      return this.call(choose(members.statics), this.Class)
    }
    const names = this.allowed([...members.methods, ...members.getters])
    return this.call(choose(names.filter((name) => name !== 'dispose')))
  }

  observe(showsContents = this.plan.showsContents) {
    this.attempt(() => this.log(`size ${this.size()}`))
    if (showsContents) this.attempt(() => this.log(`holds ${show(this.subject)}`))
  }

  finish() {
    this.method = undefined
    for (const at of this.open.keys()) this.advance(at, 20_000)
    this.observe(true)
    this.attempt(() => this.log(`the spare holds ${show(this.spare)}`))
    for (const name of ['entries', 'dispose', 'size', 'get', 'clear']) {
      if (this.allowed([name]).length > 0) this.call(name)
    }
    for (const at of this.open.keys()) this.advance(at, 1)
    this.attempt(() => this.spare.dispose())
  }
}
