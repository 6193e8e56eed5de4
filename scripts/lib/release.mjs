// The packages of a release: one for each platform, and the root that depends on them all.

import { TARGETS } from './platforms.mjs'
import { readJson } from './shell.mjs'

export const PLATFORM_MANIFESTS = new Map(
  [...TARGETS.keys()].map((platform) => [platform, readJson(`npm/${platform}/package.json`)]),
)

/**
 * package.json as it is published. The checkout's cannot name the platform packages, because
 * `npm ci` fails on a version that is not on the registry yet.
 */
export function rootManifest() {
  const manifest = readJson('package.json')
  for (const field of ['scripts', 'devDependencies', 'napi']) delete manifest[field]
  const names = [...PLATFORM_MANIFESTS.values()].map(({ name }) => name).sort()
  return {
    ...manifest,
    files: ['dist/index.js', 'index.d.ts'],
    optionalDependencies: Object.fromEntries(names.map((name) => [name, manifest.version])),
  }
}

/** The name that `npm pack` gives a package's tarball. */
export const tarballName = ({ name, version }) =>
  `${name.replace('@', '').replace('/', '-')}-${version}.tgz`
