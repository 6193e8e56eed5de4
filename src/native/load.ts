// Finds the binary for this platform, and says what went wrong and what to do if it cannot.

import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { coded } from '../base/errors'
import { currentPlatform, glibcVersion, type Platform } from './platform'

/** What a binary and the facade must agree on. */
export interface Versions {
  VERSION: string
  LAYOUT_VERSION: number
}

interface Binary {
  name: string
  load: () => Partial<Versions>
  /** How to get a binary from this source that matches the facade. */
  remedy: string
}

// Spelled out, so that tools which trace a program's files see every package.
const PREBUILT: Record<string, Binary['load'] | undefined> = {
  'darwin-arm64': () => require('@ferromap/core-darwin-arm64'),
  'darwin-x64': () => require('@ferromap/core-darwin-x64'),
  'linux-arm64-gnu': () => require('@ferromap/core-linux-arm64-gnu'),
  'linux-arm64-musl': () => require('@ferromap/core-linux-arm64-musl'),
  'linux-x64-gnu': () => require('@ferromap/core-linux-x64-gnu'),
  'linux-x64-musl': () => require('@ferromap/core-linux-x64-musl'),
  'win32-arm64-msvc': () => require('@ferromap/core-win32-arm64-msvc'),
  'win32-x64-msvc': () => require('@ferromap/core-win32-x64-msvc'),
}

const BUILD = 'Run `npm run build` in a checkout of ferromap on this platform, which needs Rust.'

/** A binary built into dist/, above this file's dist/parts/, or else the platform's package. */
function findBinary({ name: platform }: Platform, version: string): Binary | undefined {
  const path = join(__dirname, '..', `ferromap.${platform}.node`)
  if (existsSync(path)) return { name: path, load: () => require(path), remedy: BUILD }
  const name = `@ferromap/core-${platform}`
  const load = PREBUILT[platform]
  return load && { name, load, remedy: `Run \`npm install ${name}@${version}\`.` }
}

function failure(code: string, platform: Platform, why: string, remedy: string, cause?: unknown) {
  const libc = platform.libc === 'glibc' ? `glibc ${glibcVersion() ?? ''}`.trim() : platform.libc
  const runtime = [libc, `Node ${process.version}`].filter(Boolean).join(', ')
  const message = `ferromap cannot load its addon on ${platform.name} (${runtime}).
Cause: ${why}
Remedy: ${remedy}`
  return coded(new Error(message, cause === undefined ? undefined : { cause }), code)
}

function explain(cause: unknown, source: Binary, platform: Platform): Error {
  const { code, message } = cause as NodeJS.ErrnoException
  if (code === 'MODULE_NOT_FOUND' && message.includes(`'${source.name}'`)) {
    const remedy = `${source.remedy} It is an optional dependency, so it is left out by \
--omit=optional, by a node_modules or lock file made for another platform, and by a bundler \
that does not treat ferromap as external.`
    return failure('ADDON_MISSING', platform, `${source.name} is not installed.`, remedy, cause)
  }
  let { remedy } = source
  if (code === 'ERR_DLOPEN_DISABLED') {
    remedy = 'Start Node without --no-addons, and with --allow-addons under its permission model.'
  } else if (/GLIBC_[\d.]+' not found/.test(message)) {
    remedy = `The binary was built for a newer glibc. ${BUILD}`
  } else if (remedy !== BUILD) {
    remedy = `Delete node_modules/${source.name}. ${remedy}`
  }
  const why = `${source.name} did not load: ${message}`
  return failure('ADDON_UNLOADABLE', platform, why, remedy, cause)
}

const describeVersions = ({ VERSION, LAYOUT_VERSION }: Partial<Versions>): string =>
  `version ${VERSION ?? 'unknown'} with layout ${LAYOUT_VERSION ?? 'unknown'}`

/** The addon's exports. Both sides write to the same tables, so any other version is refused. */
export function loadAddon(expected: Versions): Versions {
  const platform = currentPlatform()
  const source = findBinary(platform, expected.VERSION)
  if (!source) {
    throw failure('ADDON_MISSING', platform, 'this platform has no prebuilt binary.', BUILD)
  }
  let addon: Partial<Versions>
  try {
    addon = source.load()
  } catch (cause) {
    throw explain(cause, source, platform)
  }
  const [found, needed] = [addon, expected].map(describeVersions)
  if (found !== needed) {
    const why = `${source.name} is ${found}, and ferromap needs ${needed}.`
    throw failure('ADDON_MISMATCH', platform, why, source.remedy)
  }
  return addon as Versions
}
