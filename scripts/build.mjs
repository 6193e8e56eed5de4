// Installs the build tools, then builds whichever of the addon and the facade is stale.
//
//   --js     leave the addon as it is
//   --rust   insist on Rust even if the addon is up to date
//   --bench  also install the peers and data of the benchmarks

import { readFileSync, rmSync, writeFileSync } from 'node:fs'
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
  inputs: [
    'index.ts',
    'src',
    'package.json',
    'tsconfig.json',
    'tsdown.config.mjs',
    'scripts/build.mjs',
    'scripts/lib/link-parts.mjs',
  ],
  outputs: ['dist/index.js', 'dist/parts', 'dist/adapters', 'index.d.ts'],
}

// The bundler drops `type` from an export that passes through `export *`. A class that is exported
// as a type alone would then look constructible, and be undefined at run time.
function markTypeOnlyExports(declarations, bundle) {
  const isValue = (name) => bundle.includes(`\nexports.${name.split(' ').at(-1)} =`)
  const mark = (name) => (name.startsWith('type ') || isValue(name) ? name : `type ${name}`)
  return declarations.replace(
    /^export \{ (.*) \};$/m,
    (_, names) => `export {\n  ${names.split(', ').map(mark).join(',\n  ')},\n};\n`,
  )
}

async function buildFacade() {
  // Imported late: on a fresh clone it is not installed when this script starts.
  const { build } = await import('tsdown')
  for (const folder of ['dist/parts', 'dist/adapters']) {
    rmSync(join(root, folder), { recursive: true, force: true })
  }
  await build({ cwd: root, logLevel: 'warn' })
  const read = (file) => readFileSync(join(root, 'dist', file), 'utf8')
  writeFileSync(join(root, 'index.d.ts'), markTypeOnlyExports(read('index.d.ts'), read('index.js')))
  rmSync(join(root, 'dist/index.d.ts'))
}

const platform = hostPlatform()
if (flags.rust || (!flags.js && isAddonStale(platform))) requireRust()
installTools()
if (flags.bench) installBenchDependencies()
if (!flags.js) {
  await buildAddon(platform)
  removeStaleAddons(platform)
}
await whenStale(facade, buildFacade)
