// The addon reads a file where it can. Where it cannot, or the file is small, Node does: that
// reaches files that only Node sees, and gives the system's error in the form that users know.

import { type Stats, promises as files, readFileSync, statSync } from 'node:fs'
import { coded } from '../../base/errors'
import { adopt } from '../../native/realm'

const REFUSAL =
  /^ERR_FERROMAP_(NOT_A_SNAPSHOT|TRUNCATED|DAMAGED|NEWER_VERSION|WRONG_CLASS|READ_FAILED)$/

/** A device might never end. A folder is left for the read to refuse. */
function checkRegular(stats: Stats): void {
  if (stats.isFile() || stats.isDirectory()) return
  const message = 'a snapshot must be a regular file: read a stream yourself, and use fromBuffer'
  throw coded(new Error(message), 'NOT_A_SNAPSHOT')
}

export function readWholeSync(path: string): Uint8Array {
  checkRegular(statSync(path))
  return readFileSync(path)
}

export async function readWhole(path: string): Promise<Uint8Array> {
  checkRegular(await files.stat(path))
  return files.readFile(path)
}

/** `error`, with the path in front if it is a refusal of that file's contents. */
export function withPath(error: unknown, path: string): unknown {
  adopt(error)
  const code = error instanceof Error && REFUSAL.exec(String(Reflect.get(error, 'code')))?.[1]
  return code ? coded(new Error(`${path}: ${error.message}`), code) : error
}
