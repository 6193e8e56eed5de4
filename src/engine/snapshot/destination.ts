// Which file a path names for writing. It is decided at the call, before the folder or a link changes.

import { readlinkSync, realpathSync } from 'node:fs'
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path'

/** As many as Linux follows. */
const MAX_LINKS = 40

export interface Destination {
  /** The path that was given, made absolute. */
  readonly path: string
  /** The same, or if that is a link, where it leads. There may be no file yet. */
  readonly target: string
  /** Equal for all spellings of one file. Two files may rarely share it. */
  readonly identity: string
}

/** `resolve` would cancel a `..` against a link, as only Windows does. */
function absolute(folder: () => string, path: string): string {
  if (sep !== '/') return resolve(folder(), path)
  return isAbsolute(path) ? path : `${folder()}/${path}`
}

/** Whatever fails here fails again in the write, which reports it. */
function attempt(look: (path: string) => string, path: string): string | undefined {
  try {
    return look(path)
  } catch {
    return undefined
  }
}

export function destinationOf(given: string): Destination {
  const path = absolute(() => process.cwd(), given)
  let target = path
  for (let links = 0; links < MAX_LINKS; links++) {
    const link = attempt(readlinkSync, target)
    if (link === undefined) break
    target = absolute(() => dirname(target), link)
  }
  const folder = attempt(realpathSync.native, dirname(target)) ?? dirname(target)
  return { path, target, identity: join(folder, basename(target)).toLowerCase() }
}
