// Installs the build tools, then builds whichever of the addon and the facade is stale.
//
//   --js     leave the addon as it is
//   --rust   insist on Rust even if the addon is up to date
//   --bench  also install the peers and data of the benchmarks

import { renameSync } from 'node:fs'
import { join } from 'node:path'
import { buildAddon, isAddonStale, removeStaleAddons, requireRust } from './lib/addon.mjs'
import { installBenchDependencies, installTools } from './lib/dependencies.mjs'
import { hostPlatform } from './lib/platforms.mjs'
import { readArguments, root } from './lib/shell.mjs'
import { whenStale } from './lib/stale.mjs'

const flag = { type: 'boolean' }
const { values: flags } = readArguments(
  { options: { js: flag, rust: flag, bench: flag } },
  'Usage: npm run build -- [--js] [--rust] [--bench]',
)

const facade = {
  name: 'facade',
  inputs: ['index.ts', 'src', 'package.json', 'tsconfig.json', 'tsdown.config.mjs'],
  outputs: ['dist/index.js', 'index.d.ts'],
}

async function buildFacade() {
  // Imported late: on a fresh clone it is not installed when this script starts.
  const { build } = await import('tsdown')
  await build({ cwd: root, logLevel: 'warn' })
  renameSync(join(root, 'dist/index.d.ts'), join(root, 'index.d.ts'))
}

const platform = hostPlatform()
if (flags.rust || (!flags.js && isAddonStale(platform))) requireRust()
installTools()
if (flags.bench) installBenchDependencies()
if (!flags.js) {
  await buildAddon(platform)
  removeStaleAddons()
}
await whenStale(facade, buildFacade)
