// Gives the crates and the platform packages the version in package.json. `npm version` runs this.

import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { PLATFORM_MANIFESTS } from './lib/release.mjs'
import { readJson, root, run, writeJson } from './lib/shell.mjs'

const { version } = readJson('package.json')

for (const [platform, manifest] of PLATFORM_MANIFESTS) {
  writeJson(`npm/${platform}/package.json`, { ...manifest, version })
}
const workspace = join(root, 'Cargo.toml')
const text = readFileSync(workspace, 'utf8')
writeFileSync(workspace, text.replace(/^version = ".*"/m, `version = "${version}"`))
run('cargo', ['update', '--workspace', '--quiet'])
run('git', ['add', 'npm', 'Cargo.toml', 'Cargo.lock'])
