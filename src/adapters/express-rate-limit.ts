// A store for express-rate-limit, over a SharedMap.
//
//   value:  | hits: f64 | end of the window, in milliseconds since 1970: f64 |     little-endian
//
// The two change in one `compareAndSet`, so a count never comes with the end of another window. The
// size is fixed, so a client that has a counter is still counted in a full map.

import { type FilePath, SharedMap, type SharedMapOptions } from 'ferromap'
import { clearNamespace, keyIn } from './namespace'
import { checkOptions, refusal } from './options'

/** `maxBytes`, `timeout` and `mode` are as for `SharedMap.open`. */
export interface RateLimitStoreOptions extends Pick<
  SharedMapOptions,
  'maxBytes' | 'timeout' | 'mode'
> {
  /** Names this limiter's counters. Limiters on one path need different prefixes. None by default. */
  prefix?: string | undefined
}

/** A client's hits in its current window, and the end of that window. */
export interface RateLimitCount {
  totalHits: number
  resetTime: Date
}

function encode({ totalHits, resetTime }: RateLimitCount): Uint8Array {
  const bytes = Buffer.allocUnsafe(16)
  bytes.writeDoubleLE(totalHits, 0)
  bytes.writeDoubleLE(resetTime.getTime(), 8)
  return bytes
}

/** The count, unless its window has ended. The entry may outlive that by a moment. */
function decode(bytes: Uint8Array | undefined): RateLimitCount | undefined {
  if (bytes === undefined) return undefined
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const end = view.getFloat64(8, true)
  if (end <= Date.now()) return undefined
  return { totalHits: view.getFloat64(0, true), resetTime: new Date(end) }
}

/** The latest time that a `Date` can hold. */
const END_OF_TIME = 8.64e15

function checkWindow(windowMs: unknown): number {
  if (typeof windowMs === 'number' && windowMs > 0) return windowMs
  const code = typeof windowMs === 'number' ? 'OUT_OF_RANGE' : 'INVALID_TYPE'
  throw refusal(code, "the limiter's windowMs", 'a number above 0', windowMs)
}

/**
 * Counters for express-rate-limit that all the processes and threads of a machine share.
 *
 * A client's window starts with its first request. No counter is evicted before its window ends.
 */
export class RateLimitStore {
  /** The map behind the store, for its `stats()`. */
  readonly map: SharedMap<string, Uint8Array>

  /** The option, or else the path. By this the limiter tells whether two stores count as one. */
  readonly prefix: string

  /** Other stores see the same counters. */
  readonly localKeys: boolean = false

  readonly #namespace: string
  #windowMs: number | undefined

  /** Attaches to the map at `path`, and creates it if there is none. Throws as `SharedMap.open` does. */
  constructor(path: FilePath, options: RateLimitStoreOptions = {}) {
    checkOptions(options, ['prefix', 'maxBytes', 'timeout', 'mode'])
    const { prefix = '', ...rest } = options
    if (typeof prefix !== 'string') {
      throw refusal('INVALID_TYPE', 'the option prefix', 'a string', prefix)
    }
    this.map = SharedMap.open(path, { ...rest, keys: 'string', values: 'bytes', whenFull: 'throw' })
    this.prefix = prefix || String(path)
    this.#namespace = prefix
  }

  /** Called by the limiter, with its options. */
  init({ windowMs }: { windowMs: number }): void {
    this.#windowMs = windowMs
    checkWindow(windowMs)
  }

  /** The count of `key`, or `undefined` if it has no window. */
  async get(key: string): Promise<RateLimitCount | undefined> {
    return decode(this.map.get(keyIn(this.#namespace, key)))
  }

  /**
   * Counts a hit for `key`, and starts its window if it has none.
   *
   * @throws `ERR_FERROMAP_FULL` if `key` is new and there is no room. The limiter's
   * `passOnStoreError` then decides about the request.
   */
  async increment(key: string): Promise<RateLimitCount> {
    // The limiter only logs what `init` throws, and goes on.
    const windowMs = checkWindow(this.#windowMs)
    const stored = keyIn(this.#namespace, key)
    for (;;) {
      const old = this.map.get(stored)
      const running = decode(old)
      const next = {
        totalHits: (running?.totalHits ?? 0) + 1,
        resetTime: running?.resetTime ?? new Date(Math.min(Date.now() + windowMs, END_OF_TIME)),
      }
      const lifetime = running ? undefined : { ttl: windowMs }
      if (this.map.compareAndSet(stored, old, encode(next), lifetime)) return next
    }
  }

  /** Takes back a hit of `key`, if its window has any. The window ends when it would have. */
  async decrement(key: string): Promise<void> {
    const stored = keyIn(this.#namespace, key)
    for (;;) {
      const old = this.map.get(stored)
      const running = decode(old)
      if (!running?.totalHits) return
      running.totalHits--
      if (this.map.compareAndSet(stored, old, encode(running))) return
    }
  }

  /** Ends the window of `key`. */
  async resetKey(key: string): Promise<void> {
    this.map.delete(keyIn(this.#namespace, key))
  }

  /** Ends every window under this prefix. It reads the whole map, in one turn of the event loop. */
  async resetAll(): Promise<void> {
    clearNamespace(this.#namespace, this.map)
  }

  /** Detaches from the file, which keeps its counters. Any later call rejects. */
  async shutdown(): Promise<void> {
    this.map.dispose()
  }
}
