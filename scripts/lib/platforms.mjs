// The platforms that have a prebuilt package, named as in npm/ and in the loader.

import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { readJson } from './shell.mjs'

const ARCHITECTURES = { x86_64: 'x64', aarch64: 'arm64' }
const SYSTEMS = { windows: 'win32' }

function platformOf(target) {
  const [architecture, , system, abi] = target.split('-')
  return [SYSTEMS[system] ?? system, ARCHITECTURES[architecture], abi].filter(Boolean).join('-')
}

/** Rust's target by platform, such as `aarch64-apple-darwin` for `darwin-arm64`. */
export const TARGETS = new Map(
  readJson('package.json').napi.targets.map((target) => [platformOf(target), target]),
)

/** The platform of this Node, which need not be Rust's: think of an x64 Node on Apple silicon. */
export function hostPlatform() {
  const name = `${process.platform}-${process.arch}`
  if (process.platform === 'win32') return `${name}-msvc`
  if (process.platform !== 'linux') return name
  return `${name}-${process.report.getReport().header.glibcVersionRuntime ? 'gnu' : 'musl'}`
}

export const binaryName = (platform) => `ferromap.${platform}.node`

/** The prebuilt platforms that have a binary in `folder`. */
export const platformsIn = (folder) =>
  [...TARGETS.keys()].filter((platform) => existsSync(join(folder, binaryName(platform))))
