// The packages of a release: one for each platform, and the root that depends on them.

import { readFileSync } from 'node:fs'
import { TARGETS } from './platforms.mjs'
import { readJson } from './shell.mjs'

export const PLATFORM_MANIFESTS = new Map(
  [...TARGETS.keys()].map((platform) => [platform, readJson(`npm/${platform}/package.json`)]),
)

/**
 * package.json as it is published. The checkout's cannot name the platform packages, because
 * `npm ci` fails on a version that is not on the registry yet. For the same reason, a root that
 * is packed with only some `platforms` names only those.
 */
export function rootManifest(platforms = [...PLATFORM_MANIFESTS.keys()]) {
  const manifest = readJson('package.json')
  for (const field of ['scripts', 'devDependencies', 'overrides', 'napi']) delete manifest[field]
  const names = platforms.map((platform) => PLATFORM_MANIFESTS.get(platform).name).sort()
  return {
    ...manifest,
    files: ['dist/adapters', 'dist/index.js', 'dist/parts', 'index.d.ts'],
    optionalDependencies: Object.fromEntries(names.map((name) => [name, manifest.version])),
  }
}

/** The name that `npm pack` gives a package's tarball. */
export const tarballName = ({ name, version }) =>
  `${name.replace('@', '').replace('/', '-')}-${version}.tgz`

const MAX_BINARY_BYTES = 3_500_000

/** Why a binary must not be shipped, if there is a reason. Only ELF files are checked for symbols. */
export function flawOfBinary(path) {
  const bytes = readFileSync(path)
  if (bytes.includes('\0.symtab\0')) return `${path} is not stripped.`
  if (bytes.length < MAX_BINARY_BYTES) return undefined
  return `${path} has ${bytes.length} bytes, and must stay under ${MAX_BINARY_BYTES}.`
}
