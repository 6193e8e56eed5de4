// Writes a file so that a crash leaves the old one whole, and the later of two writes wins.

import { type Stats, constants, promises as files } from 'node:fs'
import { basename, dirname } from 'node:path'
import { throwAdopted } from '../../native/realm'
import { type Destination, destinationOf } from './destination'

type Chunks = Iterable<Uint8Array>

/** File systems allow a name 255 bytes, and the temporary one is 13 longer. */
const MAX_KEPT_NAME_BYTES = 242
const SHORTENED_NAME_LENGTH = 32
/** The waits before each further try of a rename. They add up to three seconds. */
const RENAME_DELAYS_MS = [10, 20, 50, 100, 200, 370, 500, 750, 1000]
const MIN_EARLY_SYNC_BYTES = 1 << 20
const CREATE = constants.O_WRONLY | constants.O_CREAT | constants.O_EXCL

const ignore = (): void => {}
const hasCode = (error: unknown, ...codes: string[]): boolean =>
  codes.includes(String((error as NodeJS.ErrnoException).code))

/** Node's permission model forbids syncing or changing a file by its descriptor. */
const isRestricted = (): boolean => process.permission !== undefined

function temporaryBeside(target: string): string {
  const name = basename(target)
  const isLong = Buffer.byteLength(name) > MAX_KEPT_NAME_BYTES
  const stem = isLong ? target.slice(0, SHORTENED_NAME_LENGTH - name.length) : target
  return `${stem}.${Math.random().toString(36).slice(2, 10)}.tmp`
}

/** Only root may give a file away, and some file systems have no owners or modes. */
async function copyOwnerAndMode(old: Stats, file: files.FileHandle, path: string): Promise<void> {
  const chown = (uid: number): Promise<void> =>
    isRestricted() ? files.lchown(path, uid, old.gid) : file.chown(uid, old.gid)
  await chown(old.uid)
    .catch(() => chown(-1))
    .catch(ignore)
  // The umask has narrowed the mode.
  await (isRestricted() ? files.chmod(path, old.mode) : file.chmod(old.mode)).catch(ignore)
}

/** The disk works on the earlier chunks while the later ones are written. */
async function writeAndSync(file: files.FileHandle, chunks: Chunks): Promise<void> {
  let syncing: Promise<void> | undefined
  function* syncingMeanwhile(): Chunks {
    for (const chunk of chunks) {
      yield chunk
      if (syncing || chunk.length < MIN_EARLY_SYNC_BYTES) continue
      // The system reports a failure only once, so one that failed stays to be awaited.
      syncing = file.datasync().then(() => (syncing = undefined))
      syncing.catch(ignore)
    }
  }
  await files.writeFile(file, syncingMeanwhile())
  await syncing
  await file.sync()
}

/** Freeing the old file takes as long as writing one. While it is open, the rename need not wait. */
async function renameOver(from: string, to: string): Promise<void> {
  const old = await files.open(to, constants.O_RDONLY | constants.O_NONBLOCK).catch(() => undefined)
  await files.rename(from, to).finally(() => void old?.close().catch(ignore))
}

/** Windows refuses while another program, often a virus scanner, has either file open. */
async function renameWithRetries(from: string, to: string): Promise<void> {
  for (const delay of RENAME_DELAYS_MS) {
    try {
      return await files.rename(from, to)
    } catch (error) {
      if (!hasCode(error, 'EPERM', 'EACCES', 'EBUSY')) throw error
      await new Promise((resolve) => setTimeout(resolve, delay))
    }
  }
  await files.rename(from, to)
}

/** Makes a rename in `path` outlast a power cut. Windows and some file systems cannot, and need not. */
async function syncFolder(path: string): Promise<void> {
  const folder = await files.open(path).catch(() => undefined)
  await folder?.sync().catch(ignore)
  await folder?.close()
}

async function writeAndRename({ path, target }: Destination, chunks: Chunks): Promise<void> {
  const old = await files.stat(path).catch((error: unknown) => {
    // The system will not follow this link, so neither may we.
    if (hasCode(error, 'ELOOP', 'EACCES')) throw error
  })
  // A device or a pipe cannot be replaced.
  if (old && !old.isFile()) return files.writeFile(path, chunks)
  const temporary = temporaryBeside(target)
  const flags = isRestricted() ? CREATE | constants.O_SYNC : CREATE
  const file = await files.open(temporary, flags, old?.mode)
  try {
    try {
      if (old) await copyOwnerAndMode(old, file, temporary)
      await (isRestricted() ? files.writeFile(file, chunks) : writeAndSync(file, chunks))
    } finally {
      await file.close()
    }
    await (process.platform === 'win32' ? renameWithRetries : renameOver)(temporary, target)
  } catch (error) {
    await files.unlink(temporary).catch(ignore)
    throw error
  }
  await syncFolder(dirname(target))
}

/** For each file that is being written, the end of the last write that was asked for. */
const lastWrites = new Map<string, Promise<void>>()

/**
 * Writes a temporary file beside `path`, syncs it and renames it, after any earlier write of that
 * file by this thread. A failure leaves no temporary file behind.
 */
export async function replaceFile(path: string, chunks: Chunks): Promise<void> {
  const destination = destinationOf(path)
  const { identity } = destination
  const write = (): Promise<void> => writeAndRename(destination, chunks)
  const written = lastWrites.get(identity)?.then(write, write) ?? write()
  lastWrites.set(identity, written)
  try {
    await written.catch(throwAdopted)
  } finally {
    if (lastWrites.get(identity) === written) lastWrites.delete(identity)
  }
}
