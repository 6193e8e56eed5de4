// What a release publishes, and in which order.

import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { PLATFORM_MANIFESTS, rootManifest, tarballName } from './release.mjs'

/** Each package's `spec`, and the `args` of the npm command. Throws unless the release is whole. */
export function planPublication(gitTag, folder) {
  const main = rootManifest()
  if (gitTag !== `v${main.version}`) {
    throw new Error(`The tag is ${gitTag}, but package.json is at ${main.version}.`)
  }
  // The root goes last: nobody can install it until every binary is there.
  const manifests = [...PLATFORM_MANIFESTS.values(), main]
  const missing = manifests.map(tarballName).filter((file) => !existsSync(join(folder, file)))
  if (missing.length > 0) throw new Error(`${folder} lacks ${missing.join(', ')}.`)

  const flags = ['--provenance', '--access=public']
  flags.push(`--tag=${main.version.includes('-') ? 'next' : 'latest'}`)
  return manifests.map((manifest) => ({
    spec: `${manifest.name}@${manifest.version}`,
    args: ['publish', join(folder, tarballName(manifest)), ...flags],
  }))
}
