// The options of a shared map, and of its writes.

import { checkAmount, checkChoice, checkInteger, checkPlain, readOptions } from '../../base/checks'
import { outOfRange, pastLimit } from '../../base/errors'
import { addon } from '../../native'
import type { SharedOptions } from '../../native/bindings'
import { KEY_KINDS, type KeyKind, VALUE_KINDS, type ValueKind } from '../slots/kinds'

/** Every kind of key that a `SharedMap` can have. */
export type SharedKeyKind = Exclude<KeyKind, 'any'>
/** Every kind of value that a `SharedMap` can have. */
export type SharedValueKind = Exclude<ValueKind, 'any'>

/** `keys`, `values`, `maxBytes` and `whenFull` are stored in the file, and read from it if left out. */
export interface SharedMapOptions<Keys = SharedKeyKind, Values = SharedValueKind> {
  /** What the keys are. `'string'` by default. */
  keys?: Keys | undefined
  /** What the values are. `'json'` by default. */
  values?: Values | undefined
  /** The size of the file, from 16 KiB to 32 GiB. 16 MiB by default. */
  maxBytes?: number | undefined
  /** Whether a write that finds no room throws, which is the default, or evicts other entries. */
  whenFull?: 'throw' | 'evict' | undefined
  /** How many milliseconds an entry lasts, for the writes of this handle that name no `ttl`. */
  ttl?: number | undefined
  /** How many milliseconds to wait for a lock. 1,000 by default. */
  timeout?: number | undefined
  /** The permissions of a new file, whatever the umask. `0o600` by default. */
  mode?: number | undefined
}

/** The options of a write to a `SharedMap`. */
export interface SharedWriteOptions {
  /** This entry's lifetime in milliseconds, in place of the handle's. `Infinity` for none. */
  ttl?: number | undefined
}

export interface Settings extends SharedOptions {
  ttl: number
}

export const DEFAULT_TIMEOUT = 1000

const NAMES = ['keys', 'values', 'maxBytes', 'whenFull', 'ttl', 'timeout', 'mode'] as const
const WRITE_NAMES = ['ttl'] as const

const declared = (kinds: readonly string[]): string[] => kinds.filter((kind) => kind !== 'any')

function checkMaxBytes(option: unknown): number {
  const maxBytes = checkInteger('the option maxBytes', option, addon.MIN_SHARED_BYTES)
  if (maxBytes <= addon.MAX_SHARED_BYTES) return maxBytes
  throw pastLimit('the bytes of a shared map', addon.MAX_SHARED_BYTES, maxBytes)
}

function checkMode(option: unknown): number {
  const mode = checkInteger('the option mode', option)
  if (mode <= 0o777) return mode
  throw outOfRange('the option mode', 'octal permissions such as 0o660, up to 0o777', mode)
}

export function readSettings(options: SharedMapOptions<unknown, unknown> | undefined): Settings {
  const given = readOptions(options, NAMES)
  if (options && Object.keys(given).length === 0) checkPlain('the options', options)
  const { ttl = Infinity, timeout = DEFAULT_TIMEOUT, mode = 0o600 } = given
  const settings: Settings = {
    ttl: checkAmount('the option ttl', ttl),
    timeout: checkAmount('the option timeout', timeout),
    mode: checkMode(mode),
  }
  if ('keys' in given) settings.keys = checkChoice('keys', given.keys, declared(KEY_KINDS))
  if ('values' in given)
    settings.values = checkChoice('values', given.values, declared(VALUE_KINDS))
  if ('maxBytes' in given) settings.maxBytes = checkMaxBytes(given.maxBytes)
  if ('whenFull' in given)
    settings.whenFull = checkChoice('whenFull', given.whenFull, ['throw', 'evict'])
  return settings
}

/** The `ttl` that a write names, if any. */
export function readTtl(options: SharedWriteOptions | undefined): number | undefined {
  if (options === undefined) return undefined
  const { ttl } = readOptions(options, WRITE_NAMES)
  if (ttl !== undefined) return checkAmount('the option ttl', ttl)
  checkPlain('the options', options)
  return undefined
}
