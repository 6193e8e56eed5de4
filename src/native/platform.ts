// Which binary this process can load.

import { readFileSync } from 'node:fs'

export interface Platform {
  /** As in the names of the prebuilt packages, such as `linux-x64-gnu`. */
  name: string
  libc?: 'glibc' | 'musl'
}

/** The version of glibc that this process runs on, if it does. Takes milliseconds. */
export function glibcVersion(): string | undefined {
  const report = process.report as NodeJS.ProcessReport & { excludeNetwork?: boolean }
  const { excludeNetwork } = report
  // Otherwise a report looks up the host name of every open socket.
  report.excludeNetwork = true
  const { header } = report.getReport() as { header: { glibcVersionRuntime?: string } }
  report.excludeNetwork = excludeNetwork
  return header.glibcVersionRuntime
}

// Asks what this process has loaded, since a system may have both libraries installed.
function usesMusl(): boolean {
  try {
    const maps = readFileSync('/proc/self/maps', 'utf8')
    if (maps.includes('/ld-musl-')) return true
    if (/\/libc(\.so\.6|-2\.\d+\.so)/.test(maps)) return false
  } catch {
    // There is no /proc, or it may not be read.
  }
  // Where musl's loader is a link, the list has the name behind it, which may be any.
  return glibcVersion() === undefined
}

export function currentPlatform(): Platform {
  const name = `${process.platform}-${process.arch}`
  if (process.platform === 'win32') return { name: `${name}-msvc` }
  if (process.platform !== 'linux') return { name }
  return usesMusl()
    ? { name: `${name}-musl`, libc: 'musl' }
    : { name: `${name}-gnu`, libc: 'glibc' }
}
