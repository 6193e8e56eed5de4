// Writes a file so that a crash leaves the old one whole.

import { promises as files } from 'node:fs'
import { dirname } from 'node:path'
import { throwAdopted } from '../../native/realm'

/** Makes a rename in `path` outlast a power cut. Windows and some file systems cannot, and need not. */
async function syncFolder(path: string): Promise<void> {
  const folder = await files.open(path).catch(() => undefined)
  await folder?.sync().catch(() => {})
  await folder?.close()
}

async function writeAndRename(path: string, chunks: Iterable<Uint8Array>): Promise<void> {
  const old = await files.stat(path).catch(() => undefined)
  // A device or a pipe cannot be replaced, and a link must go on pointing where it did.
  if (old && !old.isFile()) return files.writeFile(path, chunks)
  const target = old ? await files.realpath(path) : path
  const temporary = `${target}.${Math.random().toString(36).slice(2, 10)}.tmp`
  const file = await files.open(temporary, 'wx', old?.mode)
  try {
    try {
      // The umask has narrowed the mode. Some file systems have none to set.
      if (old) await file.chmod(old.mode).catch(() => {})
      await files.writeFile(file, chunks)
      await file.sync()
    } finally {
      await file.close()
    }
    await files.rename(temporary, target)
  } catch (error) {
    await files.rm(temporary, { force: true })
    throw error
  }
  await syncFolder(dirname(target))
}

/** Writes a temporary file beside `path`, syncs it and renames it. A failure leaves none behind. */
export const replaceFile = (path: string, chunks: Iterable<Uint8Array>): Promise<void> =>
  writeAndRename(path, chunks).catch(throwAdopted)
