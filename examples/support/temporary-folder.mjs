import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** A new folder, which goes when the process ends. A signal then runs every 'exit' listener too. */
export function temporaryFolder(name, parent = tmpdir()) {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit())
  const folder = mkdtempSync(join(parent, `${name}-`))
  // A child that was just killed may hold a file for a moment.
  process.on('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }))
  return folder
}
