// Installs the build tools, then builds whichever of the addon and the facade is stale.
//
//   --js     leave the addon as it is
//   --bench  also install the peers and data of the benchmarks

import { renameSync } from 'node:fs'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { installBenchDependencies, installTools } from './lib/dependencies.mjs'
import { binOf, fail, isInstalled, root, run } from './lib/shell.mjs'
import { whenStale } from './lib/stale.mjs'

const { values: flags } = parseArgs({
  options: { js: { type: 'boolean' }, bench: { type: 'boolean' } },
})

const move = (from, to) => renameSync(join(root, from), join(root, to))

const addon = {
  name: 'addon',
  inputs: ['crates', 'Cargo.toml', 'Cargo.lock', '.cargo'],
  outputs: ['dist/ferromap.linux-x64-gnu.node', 'src/addon/bindings.d.ts'],
}

function buildAddon() {
  if (!isInstalled('cargo')) {
    fail('Building ferromap needs Rust, and `cargo` is not on the PATH. See https://rustup.rs')
  }
  const args = 'build --release --platform --no-js -p ferromap-node -o dist --dts bindings.d.ts'
  run(process.execPath, [binOf('@napi-rs/cli', 'napi'), ...args.split(' ')])
  move('dist/bindings.d.ts', 'src/addon/bindings.d.ts')
}

const facade = {
  name: 'facade',
  inputs: ['index.ts', 'src', 'package.json', 'tsconfig.json', 'tsdown.config.mjs'],
  outputs: ['dist/index.js', 'index.d.ts'],
}

async function buildFacade() {
  // Imported late: on a fresh clone it is not installed when this script starts.
  const { build } = await import('tsdown')
  await build({ cwd: root, logLevel: 'warn' })
  move('dist/index.d.ts', 'index.d.ts')
}

installTools()
if (flags.bench) installBenchDependencies()
if (!flags.js) await whenStale(addon, buildAddon)
await whenStale(facade, buildFacade)
