// The paths that users give, and whether this process may open them.

import { closeSync, constants, openSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { isObject } from './checks'
import { wrongType } from './errors'

/** Not `instanceof`, since jsdom has a URL class of its own. */
const isUrl = (value: unknown): value is URL =>
  isObject(value) && Reflect.get(value, Symbol.toStringTag) === 'URL'

/** Node's `error` as an instance of `Class`, which under Jest is not Node's class of that name. */
const asLocal = (error: unknown, Class: ErrorConstructor): unknown =>
  error instanceof Error ? error : Object.setPrototypeOf(error, Class.prototype)

/** The path as a string, if it is one or is a `file:` URL. */
export function checkPath(path: unknown): string {
  if (typeof path === 'string') return path
  if (!isUrl(path)) throw wrongType('the path', 'a string or a URL', path)
  try {
    return fileURLToPath(path.href)
  } catch (error) {
    throw asLocal(error, TypeError)
  }
}

/**
 * Throws `ERR_ACCESS_DENIED` if Node's permission model forbids that access to `path`. The model
 * does not see what the addon opens, so call this first. Writing does not include reading.
 */
export function checkAccess(path: string, access: 'read' | 'write'): void {
  if (process.permission === undefined) return
  // Node decides and words the error. Nothing is created, and a pipe does not block.
  const flags = access === 'read' ? constants.O_RDONLY : constants.O_WRONLY
  try {
    closeSync(openSync(path, flags | constants.O_NONBLOCK))
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_ACCESS_DENIED') throw asLocal(error, Error)
  }
}
