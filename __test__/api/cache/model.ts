// What the manual says of a cache, on an array and by linear search. Keys are small integers.

export class CacheModel {
  /** Oldest first. */
  entries = []
  told = []
  /** Every load that was begun, and by key those that are attached. */
  loads = []
  attached = new Map()

  /** `breakTie` chooses among the entries that expired first. */
  constructor(options, clock, breakTie) {
    const limits = { max: Infinity, maxWeight: Infinity, ttl: Infinity, weigh: () => 0 }
    const windows = { staleWhileRevalidate: 0, staleIfError: 0 }
    Object.assign(this, limits, windows, options, { clock, breakTie })
  }

  get weight() {
    return this.entries.reduce((sum, { value }) => sum + this.weigh(value), 0)
  }

  isWithin = (entry, window) => this.clock.now < entry.deadline + window
  isFresh = (entry) => this.isWithin(entry, 0)
  hasExpired = (entry) =>
    !this.isWithin(entry, Math.max(this.staleWhileRevalidate, this.staleIfError))

  held(key) {
    return this.entries.find((entry) => entry.key === key)
  }

  drop(entry, reason) {
    this.entries = this.entries.filter((other) => other !== entry)
    this.told.push([entry.key, entry.value, this.hasExpired(entry) ? 'expire' : reason])
  }

  refresh(entry) {
    this.entries = [...this.entries.filter((other) => other !== entry), entry]
    return entry
  }

  peek(key) {
    const entry = this.held(key)
    if (entry && this.hasExpired(entry)) this.drop(entry)
    return entry && this.isFresh(entry) ? entry : undefined
  }

  get(key) {
    const entry = this.peek(key)
    if (entry && this.sliding) entry.deadline = this.clock.now + entry.lifetime
    return entry && this.refresh(entry)
  }

  set(key, value, lifetime = this.ttl) {
    this.attached.delete(key)
    if (this.held(key)) this.drop(this.held(key), 'replace')
    if (this.weigh(value) > this.maxWeight) return value
    this.entries.push({ key, value, lifetime, deadline: this.clock.now + lifetime })
    while (this.entries.length > this.max || this.weight > this.maxWeight) {
      this.drop(this.victim(), 'evict')
    }
    return value
  }

  victim() {
    const expired = this.entries.filter(this.hasExpired)
    if (expired.length === 0 || this.hasExpired(this.entries[0])) return this.entries[0]
    const earliest = Math.min(...expired.map(({ deadline }) => deadline))
    return this.breakTie(expired.filter(({ deadline }) => deadline === earliest))
  }

  delete(key) {
    this.attached.delete(key)
    const entry = this.held(key)
    if (entry) this.drop(entry, 'delete')
    return entry !== undefined && this.isFresh(entry)
  }

  end(isLast) {
    const entries = isLast ? this.entries.toReversed() : this.entries
    return entries.find(({ key }) => this.peek(key))
  }

  purge() {
    return this.entries.filter(this.hasExpired).map((entry) => this.drop(entry)).length
  }

  contents() {
    this.purge()
    return this.entries.filter(this.isFresh)
  }

  resize(max) {
    this.max = max
    if (this.entries.length > max) this.purge()
    while (this.entries.length > max) this.drop(this.entries[0], 'evict')
  }

  clear() {
    this.attached.clear()
    this.purge()
    for (const entry of this.entries) this.drop(entry, 'delete')
  }

  stale(key, window) {
    const entry = this.held(key)
    return entry && this.isWithin(entry, window) ? this.refresh(entry) : undefined
  }

  /** Returns the caller, whose `outcome` gets a `value` or an `error`. */
  fetch(key, ttl) {
    const fresh = this.get(key)
    if (fresh) return { outcome: { value: fresh.value } }
    const stale = this.stale(key, this.staleWhileRevalidate)
    if (!this.attached.has(key)) {
      const load = { key, ttl, isBackground: Boolean(stale), callers: new Set(), isAborted: false }
      this.loads.push(load)
      this.attached.set(key, load)
    }
    if (stale) return { outcome: { value: stale.value } }
    const caller = { outcome: {}, load: this.attached.get(key) }
    caller.load.callers.add(caller)
    return caller
  }

  detach(load) {
    return this.attached.get(load.key) === load && this.attached.delete(load.key)
  }

  settle(load, outcome) {
    load.isSettled = true
    if (this.detach(load)) {
      if ('value' in outcome) this.set(load.key, outcome.value, load.ttl)
      else if (load.callers.size > 0) {
        const stale = this.stale(load.key, this.staleIfError)
        if (stale) outcome = { value: stale.value }
      }
    }
    for (const caller of load.callers) caller.outcome = outcome
    load.callers.clear()
  }

  abort(caller, error) {
    const { load } = caller
    if (!load?.callers.delete(caller)) return
    caller.outcome = { error }
    if (load.callers.size > 0 || load.isBackground) return
    load.isAborted = true
    this.detach(load)
  }
}
